/** What `ompf.json` may hold, and what is said about one that is wrong. */

import { parseConfig } from '../../src/regress/config.js';

const parse = (text) =>
  parseConfig(
    Buffer.from(typeof text === 'object' && !text.buffer ? JSON.stringify(text) : text),
    'ompf.json',
  );

/** Files like this are stored by users. It must open in every later release: only add to it. */
const VERSION_1 = {
  version: 1,
  comment: 'every key',
  exclude: ['old/**'],
  defaults: {
    link: ['lib/*.f'],
    input: '{name}.DAT',
    data: ['{dir}/mesh.dat', { from: '{name}.10', to: 'fort.10' }],
    args: ['-v', ''],
    env: { OMP_SCHEDULE: 'static' },
    output: 'expected/{name}.txt',
    outputFiles: ['fort.7', { file: 'log', baseline: '{name}.log' }],
    exitCode: 3,
    tolerance: { absolute: 0, relative: 1e-6 },
    ignoreLines: ['^ *TIME'],
    anyOrder: true,
    threads: [1, 2],
    seeds: 5,
    seed: 0,
    memory: 'relaxed',
    engine: 'tree',
    openmp: true,
    lineLength: 'none',
    includeDirs: ['include'],
    dLines: true,
    boundsCheck: false,
    signZero: false,
    timeout: 0.5,
    maxMemory: 100,
    maxOutput: 1,
    sandbox: true,
  },
  cases: [
    { match: ['a*'], comment: '', skip: 'slow', error: 'bounds', check: ['data-race'] },
    { name: 'big', sources: ['a.f'], skip: false, lineLength: 132 },
    { match: ['b'], input: null, output: null, error: null, check: null, tolerance: null },
  ],
};

test('every key of version 1 is read', async () => {
  expect(await parse(VERSION_1)).toEqual(VERSION_1);
});

test('one item stands for a list', async () => {
  const { defaults } = await parse({ version: 1, defaults: { threads: 2, data: 'x' } });
  expect(defaults).toEqual({ threads: [2], data: ['x'] });
});

test.each(['utf8', 'utf16le'])('a byte order mark in %s is accepted', async (encoding) => {
  expect(await parse(Buffer.from('\ufeff{"version": 1}\r\n', encoding))).toEqual({ version: 1 });
});

const withDefaults = (defaults) => ({ version: 1, defaults });
const withCase = (entry) => ({ version: 1, cases: [{ match: 'a' }, entry] });

test.each([
  [{ version: 3, novel: 1 }, 'is of version 3, and this ompf reads only up to version 2'],
  [{}, 'version is missing; add "version": 2'],
  [{ version: '1' }, 'version must be 1 or 2, not "1"'],
  [[], 'the file must be an object, not []'],
  ['null', 'the file must be an object, not null'],
  ['', 'ompf.json: this is not valid JSON'],
  ['{\n "version": 1,\n}', 'ompf.json:3:1: this is not valid JSON'],
  [{ version: 1, default: {} }, 'default is an unknown key; did you mean "defaults"?'],
  [{ version: 1, timeout: 5 }, 'the keys here are version, comment, exclude, defaults, cases'],
  [{ version: 1, cases: {} }, 'cases must be a list, not {}'],
  [
    withCase({ match: 'b', exit_code: 1 }),
    'cases[1].exit_code is an unknown key; did you mean "exitCode"?',
  ],
  [withCase({ name: 'b' }), 'cases[1] needs either "match"'],
  [withCase({ match: 'b', sources: 'c.f' }), 'cases[1] needs either "match"'],
  [
    withCase({ match: 'b', check: ['data-rase'] }),
    'cases[1].check[0] must be a diagnostic code, not "data-rase"; did you mean "data-race"?',
  ],
  [
    withDefaults({ tolerance: { relativ: 1 } }),
    'defaults.tolerance.relativ is an unknown key; did you mean "relative"?',
  ],
  [withDefaults({ tolerance: 1e-6 }), 'defaults.tolerance must be an object'],
  [withDefaults({ threads: [1, 0] }), 'defaults.threads[1] must be a whole number from 1 to'],
  [withDefaults({ threads: [] }), 'defaults.threads must not be empty'],
  [withDefaults({ timeout: '5' }), 'defaults.timeout must be a number above 0, not "5"'],
  [withDefaults({ anyOrder: 'yes' }), 'defaults.anyOrder must be true or false'],
  [withDefaults({ memory: 'relax' }), 'must be "native" or "relaxed", not "relax"; did you mean'],
  [withDefaults({ ignoreLines: ['('] }), 'defaults.ignoreLines[0] must be a regular expression'],
  [withDefaults({ input: '{nam}.in' }), 'only {name}, {dir} and {input} are replaced'],
  [withDefaults({ env: ['A=1'] }), 'defaults.env must be an object'],
  [withDefaults({ data: [{ from: 'a' }] }), 'defaults.data[0].to is missing'],
  [
    withDefaults({ data: [{ from: 'a', to: '../a' }] }),
    'defaults.data[0].to must be a path inside',
  ],
])('%j is refused', async (config, message) => {
  await expect(parse(config)).rejects.toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining(message),
  });
});

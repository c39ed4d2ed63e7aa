/** However a program or its input is damaged, the outcome is a run or a diagnostic. */

import fs from 'node:fs';
import fc from 'fast-check';
import { run } from '../dist/index.js';
import { casesIn, scratch } from './support/ompf.js';

function programsIn(folder) {
  return casesIn(folder).map(({ file, stdin }) => ({
    text: fs.readFileSync(file, 'latin1'),
    input: stdin?.toString('latin1') ?? '',
  }));
}

const NUMBERS = ['0', '1', '2', '77', '99999', '2147483647'];

/** Replaces one match of `pattern` by another match, or by one of `others`. */
function swap(text, pattern, from, to, others = []) {
  const found = [...text.matchAll(pattern)];
  if (found.length === 0) return text;
  const { 0: old, index } = found[from % found.length];
  const choices = [...others, found[to % found.length][0]];
  return text.slice(0, index) + choices[to % choices.length] + text.slice(index + old.length);
}

/** Most of these leave the statements readable, and so reach semantics and the runtime. */
const FIXED_FORM = [
  (text, from, to) => swap(text, /(?<=^ .*[(,=*/+-] ?)[A-Z]\w*/gim, from, to),
  (text, from, to) => swap(text, /(?<=^ .{5,})\b\d+/gm, from, to, NUMBERS),
  (text, from, to) => swap(text, /^ {6}.*\n/gm, from, to, ['']),
  (text, from, to) => swap(text, /\b(?:INTEGER|REAL|LOGICAL|COMPLEX|CHARACTER)\b/g, from, to),
  (text, from, to) => swap(text, /'[^'\n]*'/g, from, to),
];

const ATTRIBUTES = ['pointer', 'allocatable', 'target', 'optional', 'value', 'save', 'parameter'];

const FREE_FORM = [
  (text, from, to) => swap(text, /(?<=^ .*[(,=*/+%>-] ?)[a-z]\w*/gim, from, to),
  (text, from, to) => swap(text, /\b\d+/g, from, to, NUMBERS),
  (text, from, to) => swap(text, /^ +(?!end)\S.*\n/gm, from, to, ['']),
  (text, from, to) => swap(text, /\b(?:integer|real|logical|(?:type|class)\(\w+\))/g, from, to),
  (text, from, to) =>
    swap(
      text,
      /(?<=, )(?:pointer|allocatable|target|optional|intent\(\w+\))/g,
      from,
      to,
      ATTRIBUTES,
    ),
  (text, from, to) => swap(text, /(?<=\w)\([^()'\n]*\)/g, from, to, ['', '(:)', '(::-1)', '(*)']),
  (text, from, to) => swap(text, / =>? /g, from, to, [' => ']),
];

const position = fc.noBias(fc.nat());

test.each([
  ['language', 'p.f', FIXED_FORM, 120],
  ['modern', 'p.f90', FREE_FORM, 50],
])('mutants of the %s cases never fault ompf itself', async (folder, name, mutations, runs) => {
  const edit = fc.tuple(fc.constantFrom(...mutations), position, position);
  const statuses = new Set();
  const property = fc.asyncProperty(
    fc.constantFrom(...programsIn(folder)),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    async ({ text, input }, changes) => {
      for (const [mutate, from, to] of changes) {
        text = mutate(text, from, to);
        input = swap(input, /[^]/g, from, to);
      }
      const cwd = scratch();
      const limits = { sandbox: cwd, timeout: 0.5, maxMemory: 64, maxOutput: 1 };
      const files = [{ name, text: Buffer.from(text, 'latin1') }];
      const { exitCode, diagnostics } = await run({ files, stdin: input, cwd, env: {}, ...limits });
      expect(
        diagnostics.filter(
          ({ code, message }) => code === 'internal' || /undefined|NaN|\[object/.test(message),
        ),
      ).toEqual([]);
      statuses.add(exitCode);
    },
  );
  const { FUZZ_SEED = 1966, FUZZ_RUNS = runs } = process.env;
  // Few mutants get as far as a fault of their own, so it may take more of them to see one.
  const hasSeenAll = () => [0, 1, 2].every((status) => statuses.has(status));
  for (let round = 0; round < 10 && !hasSeenAll(); round++) {
    const seed = Number(FUZZ_SEED) + round;
    await fc.assert(property, { seed, numRuns: Number(FUZZ_RUNS), endOnFailure: true });
  }
  expect([...statuses]).toEqual(expect.arrayContaining([0, 1, 2]));
});

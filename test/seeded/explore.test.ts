import fs from 'node:fs';
import path from 'node:path';
import { explore, run } from '../../dist/index.js';
import { excerpt } from '../../src/explore/excerpt.js';
import { casesIn, fortran, ompf, scratch } from '../support/ompf.js';
import { exploreFortran, team } from './programs.js';

const LOST_UPDATE = team(['X = X + 1', 'X = X + 1'], { print: 'X' });

test.each(casesIn('explore'))(
  '$name gives exactly its outcomes, which replay',
  async ({ file }) => {
    const options = { files: [file], env: {}, memory: 'relaxed' };
    const { runs, outcomes } = await explore(options);
    const expected = fs.readFileSync(file.replace(/\.f$/, '.outcomes'), 'utf8');
    expect(
      outcomes
        .map(({ stdout }) => stdout)
        .sort()
        .join(''),
    ).toBe(expected);
    const counts = outcomes.map(({ count }) => count);
    expect(counts).toEqual(counts.toSorted((a, b) => b - a));
    expect([runs, counts.reduce((a, b) => a + b)]).toEqual([200, 200]);
    for (const { seed, stdout } of outcomes) {
      expect((await run({ ...options, seed })).stdout).toBe(stdout);
    }
  },
);

test('each run starts from fresh memory, input and files, and changes no file', async () => {
  const text = `
    COMMON /C/ K
    LOGICAL THERE
    READ *, I
    OPEN (10, FILE='count')
    READ (10, *) J
    REWIND 10
    WRITE (10, *) J + 1
    INQUIRE (FILE='new', EXIST=THERE)
    OPEN (11, FILE='new', STATUS='NEW')
    OPEN (12, FILE='doomed', STATUS='OLD')
    CLOSE (12, STATUS='DELETE')
    K = K + 1
    PRINT '(3I2, L2)', I, J, K, THERE
    END`;
  const cwd = scratch({ count: '5\n', doomed: '' });
  async function* stdin() {
    yield Buffer.from('4');
    yield Buffer.from('2\n');
  }
  const { outcomes } = await exploreFortran(text, { cwd, stdin: stdin(), runs: 3 });
  expect(outcomes).toMatchObject([{ stdout: '42 5 1 F\n', count: 3 }]);
  expect(fs.readdirSync(cwd)).toEqual(['count', 'doomed']);
  expect(fs.readFileSync(path.join(cwd, 'count'), 'utf8')).toBe('5\n');
});

test('errors and exit statuses are outcomes', async () => {
  const text = team(['X = 1; X = 2', 'N = X; IF (N .EQ. 1) STOP 3; A = 4 / N'], { print: 'A' });
  const { outcomes, exitCode } = await exploreFortran(text, { runs: 60 });
  expect(exitCode).toBe(0);
  expect(outcomes.toSorted((a, b) => a.exitCode - b.exitCode)).toMatchObject([
    { exitCode: 0, stdout: '2\n' },
    { exitCode: 2, code: 'divide-by-zero' },
    { exitCode: 3, stderr: 'STOP 3\n' },
  ]);
});

test('a run that never ends is an outcome too', async () => {
  const text = 'DO WHILE (X .GE. 0)\nX = ABS(SIN(X))\nEND DO\nEND';
  const { outcomes } = await exploreFortran(text, { runs: 2, timeout: 0.1 });
  expect(outcomes).toMatchObject([{ code: 'timeout', exitCode: 124, count: 2 }]);
});

test('an interruption keeps the runs made so far', async () => {
  const stop = new AbortController();
  const onProgress = ({ done }) => done === 7 && stop.abort();
  const result = await exploreFortran(LOST_UPDATE, { signal: stop.signal, onProgress });
  expect(result).toMatchObject({ runs: 7, exitCode: 130 });
});

describe('the command', () => {
  const cwd = scratch({ 'a b.f': fortran(LOST_UPDATE), 'bad.f': fortran('X = (\nEND') });

  test('lists outcomes with their replays, without waiting for input that nobody reads', async () => {
    const { stdout, stderr, status } = await ompf(['explore', 'a b.f'], { cwd, input: null });
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
    const replay = "  replay: ompf run 'a b.f' --threads 4 --seed N";
    expect(
      stdout
        .replace(/\d+ of/g, 'N of')
        .replace(/seed \d+/g, 'seed N')
        .split('\n'),
    ).toEqual([
      ...['Outcome 1: N of 200 runs', '     1 | 2', replay, ''],
      ...['Outcome 2: N of 200 runs', '     1 | 1', replay, ''],
      '2 outcomes in 200 runs (default team size 4, native memory).',
      'This samples the possible orders; it does not prove that there are no other outcomes.',
      'A missing FLUSH shows only with --memory relaxed.',
      '',
    ]);
  });

  test('prints JSON, from the first seed that it is given', async () => {
    const args = ['explore', 'a b.f', '--format', 'json', '--runs', '1', '--seed', '77'];
    expect(JSON.parse((await ompf(args, { cwd })).stdout)).toMatchObject({
      runs: 1,
      outcomes: [{ stdout: expect.stringMatching(/^[12]\n$/), exitCode: 0, count: 1, seed: 77 }],
    });
  });

  test.each([
    [['bad.f'], 1, 'error[syntax]'],
    [['a b.f', '--runs', '0'], 64, 'the number of runs'],
  ])('refuses %j', async (args, status, words) => {
    expect(await ompf(['explore', ...args], { cwd })).toEqual({
      status,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  });
});

describe('a long output', () => {
  const lines = Array.from({ length: 1000 }, (_, i) => `line ${i + 1}\n`);
  const base = lines.join('');

  test('is shown by its ends', () => {
    expect(excerpt(base).slice(3, 6)).toEqual([
      '     4 | line 4',
      '  ... 992 more lines',
      '   997 | line 997',
    ]);
  });

  test('is shown by where it differs from the first', () => {
    expect(excerpt(lines.with(499, 'odd\x1b\n').toSpliced(9, 1).join(''), base)).toEqual([
      '  999 lines, unlike outcome 1 here:',
      '    10 - line 10',
      '   500 - line 500',
      '   499 + odd\\x1b',
    ]);
  });

  test('that differs throughout is shown by its first differences', () => {
    const shown = excerpt(lines.toReversed().join(''), base);
    expect(shown.slice(1, 3)).toEqual(['     1 - line 1', '     1 + line 1000']);
    expect(shown.slice(9)).toEqual(['  ... and more differences']);
  });

  test('in one line is shown around the difference', () => {
    const wide = (middle) => `${'a'.repeat(500)}${middle}${'z'.repeat(500)}\n`;
    expect(excerpt(wide('2'), wide('1'))[2]).toMatch(/^ +1 \+ \.\.\.a{66}2z{65}\.\.\.$/);
  });
});

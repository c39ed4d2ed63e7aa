import fs from 'node:fs';
import { explore, run, UsageError } from '../../dist/index.js';
import { SEARCH_LIMITS } from '../../src/explore/exhaustive.js';
import { Random } from '../../src/threads/seeded/random.js';
import { casesIn, fortran, ompf, scratch } from '../support/ompf.js';
import { exploreOn, withPool } from '../support/internals.js';
import { exploreFortran, outcomesOf, team } from './programs.js';

const RELAXED = { all: true, memory: 'relaxed' };
const ALL = { all: true };
const litmus = casesIn('explore').map((it) => ({ ...it, options: { memory: 'relaxed' } }));

test.each([...casesIn('exhaustive'), ...litmus])(
  '$name gives exactly its outcomes, which replay',
  async ({ file, options: own }) => {
    const options = { files: [file], env: {}, ...own };
    const { complete, outcomes } = await explore({ ...options, all: true });
    const printed = outcomes.map(({ stdout }) => stdout).sort();
    expect(complete).toBe(true);
    expect(printed.join('')).toBe(fs.readFileSync(file.replace(/\.f$/, '.outcomes'), 'utf8'));
    for (const { schedule, stdout } of outcomes.slice(-3)) {
      expect((await run({ ...options, schedule })).stdout).toBe(stdout);
    }
  },
  60_000,
);

const STATEMENTS = [
  ...['X = X + 1', 'Y = 2', 'X = 3', 'N = X', 'N = Y', 'IF (X .EQ. 0) Y = 1', 'FLUSH', 'FLUSH(X)'],
  ...['ATOMIC; Y = Y + 1', 'CRITICAL; X = 2*X + 1; END CRITICAL', 'PRINT *, Y'],
  ...['IF (Y .EQ. 2) STOP', 'DO WHILE (X .EQ. 0); FLUSH; END DO', 'N = 1/X'],
  'CRITICAL; DO WHILE (Y .EQ. 0); END DO; END CRITICAL',
];

const SEEDS = Number(process.env.OMPF_SEARCH_SEEDS ?? 12);

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'the reduction loses no outcome of random program %i',
  async (seed) => {
    const random = new Random(seed, 0);
    const sizes = seed % 3 === 0 ? [1, 1, 1] : [2, 2];
    const threads = sizes.map((length, number) => {
      const body = Array.from({ length }, () => random.pick(STATEMENTS)).join(';');
      return number === 0 ? `${body}; A = N` : body;
    });
    const source = fortran(team(threads, { print: 'X, Y, A' }));
    const options = { source, env: {}, all: true, memory: seed % 2 ? 'relaxed' : 'native' };
    const search = async (reduces) => {
      const limits = { ...SEARCH_LIMITS, reduces };
      const { result } = await withPool((pool) => exploreOn(pool, options, limits));
      expect(result.complete).toBe(true);
      return result.outcomes
        .map(({ stdout, code, exitCode }) => `${stdout} ${code} ${exitCode}`)
        .sort();
    };
    expect([threads, await search(true)]).toEqual([threads, await search(false)]);
  },
  120_000,
);

test('a spin is finite, also through a copy of the flag under CRITICAL', async () => {
  const reader = 'DO WHILE (N .EQ. 0); CRITICAL; N = Y; END CRITICAL; END DO; A = X';
  const text = team(['X = 7; CRITICAL; Y = 1; END CRITICAL', reader], { print: 'A' });
  const { complete, outcomes } = await exploreFortran(text, RELAXED);
  expect([complete, outcomes.map(({ stdout }) => stdout)]).toEqual([true, ['7\n']]);
});

test('a wait that counts its laps has no last schedule, and the search says so', async () => {
  const text = team(['DO WHILE (X .EQ. 0); N = N + 1; FLUSH; END DO', 'X = 1'], { print: 'X' });
  const { complete, outcomes } = await exploreFortran(text, { all: true, runs: 20 });
  expect([complete, outcomes.map(({ stdout }) => stdout)]).toEqual([false, ['1\n']]);
});

test.each([
  ['FLUSH(X)', 'FLUSH(X, Y)', ['0', '7']],
  ['FLUSH(X, Y)', 'FLUSH(X)', ['0', '7']],
  ['FLUSH(X, Y)', 'FLUSH(X, Y)', ['7']],
])('data sent with %s and received with %s', async (send, receive, expected) => {
  const reader = `DO WHILE (Y .EQ. 0); FLUSH(Y); END DO; ${receive}; A = X`;
  const text = team([`X = 7; ${send}; Y = 1; FLUSH(Y)`, reader], { print: 'A' });
  expect(await outcomesOf(text, RELAXED)).toEqual(expected);
});

test('locks in two orders may deadlock, and a test may fail', async () => {
  const before = 'CALL OMP_INIT_LOCK(X); CALL OMP_INIT_LOCK(Y)';
  const both = (a, b) =>
    `CALL OMP_SET_LOCK(${a}); CALL OMP_SET_LOCK(${b}); CALL OMP_UNSET_LOCK(X); CALL OMP_UNSET_LOCK(Y)`;
  const jam = team([both('X', 'Y'), both('Y', 'X')], { before });
  expect(await outcomesOf(jam, ALL)).toEqual(['00', 'deadlock']);
  const tests = 'IF (OMP_TEST_LOCK(X)) THEN; A = 1; CALL OMP_UNSET_LOCK(X); END IF';
  expect(await outcomesOf(team([tests, both('X', 'Y')], { before }), ALL)).toEqual(['00', '10']);
});

test('tasks run in any order', async () => {
  const task = (digit) => `C$OMP TASK; CRITICAL; X = 10*X + ${digit}; END CRITICAL; C$OMP END TASK`;
  const text = team([`${task(1)}; ${task(2)}; C$OMP TASKWAIT; A = X`, 'N = 1'], { print: 'A' });
  expect(await outcomesOf(text, ALL)).toEqual(['12', '21']);
});

test('a task and its parent may lose an update of a local', async () => {
  const text = `
    C$OMP PARALLEL NUM_THREADS(2)
    C$OMP MASTER
    CALL BOTH
    C$OMP END MASTER
    C$OMP END PARALLEL
    END
    SUBROUTINE BOTH
    N = 0
    C$OMP TASK SHARED(N)
    N = N + 1
    C$OMP END TASK
    N = N + 2
    C$OMP TASKWAIT
    PRINT *, N
    END`;
  expect(await outcomesOf(text, ALL)).toEqual(['1', '2', '3']);
});

test('a result of a REDUCTION that is read after NOWAIT may be there or not', async () => {
  const text = `
    N = 0
    C$OMP PARALLEL NUM_THREADS(2)
    C$OMP DO REDUCTION(+:N)
    DO I = 1, 2
    N = N + 1
    END DO
    C$OMP END DO NOWAIT
    C$OMP MASTER
    PRINT *, N
    C$OMP END MASTER
    C$OMP END PARALLEL
    END`;
  expect(await outcomesOf(text, ALL)).toEqual(['0', '2']);
});

describe('the command', () => {
  const files = { 'p.f': fortran(team(['PRINT *, 5; X = X + 1', 'X = X + 1'], { print: 'X' })) };

  test('says that it has all outcomes, or how far it came', async () => {
    const cwd = scratch(files);
    const whole = await ompf(['explore', 'p.f', '--all'], { cwd });
    expect(whole.stdout).toContain('These are all the outcomes, for this input and team size.');
    expect(whole.stdout).toContain('replay: ompf run p.f --threads 4 --schedule 0x3.1x2.end\n');
    const cut = await ompf(['explore', 'p.f', '--all', '--runs', '1'], { cwd });
    expect(cut.stdout).toMatch(/not complete.*\n.*at least 1 more/);
  });

  test.each(['0x9', '2', '0.end', '0s1', 'first'])('refuses the schedule %s', async (schedule) => {
    const source = files['p.f'];
    const onOutput = () => Promise.reject(new Error('it has printed'));
    await expect(run({ source, schedule, onOutput })).rejects.toThrow(UsageError);
  });

  test('lists only the first few outcomes', async () => {
    const { file } = casesIn('exhaustive').find(({ name }) => name.startsWith('critical-four'));
    const { stdout } = await ompf(['explore', file, '--all']);
    expect(stdout.match(/^Outcome/gm)).toHaveLength(6);
    expect(stdout).toContain('... and 18 more outcomes');
  });
});

import path from 'node:path';
import { run, UsageError } from '../../dist/index.js';
import { branchSchedule } from '../../src/threads/moves/schedule.js';
import { fortran, ompf, ROOT, runFreeForm, scratch } from '../support/ompf.js';
import { stepsOn, withPool } from '../support/internals.js';
import { team } from './programs.js';

const LOST_UPDATE = fortran(team(['X = X + 1', 'X = X + 2'], { print: 'X' }));

const marked = ({ steps }) =>
  steps.filter(({ marks }) => marks?.some(({ kind }) => kind !== 'unflushed')).map((it) => it.text);

test('the command shows a column for each thread, on standard error', async () => {
  const cwd = scratch({ 'p.f': LOST_UPDATE });
  const { stdout, stderr } = await ompf(['run', 'p.f', '--schedule', '0.1x2.0', '--steps'], {
    cwd,
  });
  expect(stdout).toBe('1\n');
  expect(stderr.split('\n').slice(2, 6)).toEqual([
    '   7   thread 0 reads X = 0',
    '   9   |                         thread 1 reads X = 0',
    '   9   |                         thread 1 writes X = 2',
    "   7 ! thread 0 writes X = 1, losing thread 1's update",
  ]);
});

test('steps need turns', async () => {
  await expect(run({ source: LOST_UPDATE, steps: true })).rejects.toThrow(UsageError);
});

test('a stepper can choose who moves next, and so make the race happen', async () => {
  await withPool(async (pool) => {
    const first = await stepsOn(pool, { source: LOST_UPDATE });
    expect([first.stdout, first.schedule, marked(first)]).toEqual(['3\n', '0x2.1x2.end', []]);
    expect(first.moves.map(({ couldMove }) => couldMove)).toEqual([[0, 1], [0, 1], [1], [1]]);
    const schedule = branchSchedule(first.schedule, 1, 1);
    const second = await stepsOn(pool, { source: LOST_UPDATE, schedule });
    expect([second.stdout, second.schedule]).toEqual(['1\n', '0.1x2.0.end']);
  });
});

test.each([
  ['04-reduction-broken.f', 'native'],
  ['15-flush-list-broken.f', 'relaxed'],
  ['17-tasks-broken.f90', 'native'],
])('a seeded run of %s is stepped under a schedule that does the same', async (name, memory) => {
  const options = { files: [path.join(ROOT, 'programs', name)], threads: 2, memory, env: {} };
  const seeded = await run({ ...options, seed: 2, steps: true });
  const found = await withPool((pool) => stepsOn(pool, { ...options, seed: 2 }));
  expect(found.moves.some(({ couldMove }) => couldMove.length > 1)).toBe(true);
  expect(new Set(marked(found))).toEqual(new Set(marked(seeded)));
  expect((await run({ ...options, schedule: found.schedule })).stdout).toBe(seeded.stdout);
});

test.each([
  ['X = 1', 'A = X', '0.1s1', 'FLUSH(X) by thread 0 after line 7, and then one before line 9'],
  ['X = 1; FLUSH', 'A = X', '0.1s1', 'FLUSH(X) before line 10'],
  ['X = 1; FLUSH', 'B = Y; FLUSH(X); A = X', '0.1x2.1s1', 'FLUSH without a list before line 12'],
])('a stale read of %s by %s names its flush', async (writer, reader, schedule, help) => {
  const source = fortran(team([writer, reader]));
  expect(marked(await run({ source, schedule, memory: 'relaxed', steps: true }))).toEqual([
    expect.stringContaining(
      `thread 1 reads X = 0, which is stale: thread 0 wrote 1; it needs a ${help}`,
    ),
  ]);
});

test('names, values and waits are in the terms of the program', async () => {
  const text = `
    module store
      real :: a(0:2, 2)
      logical :: done = .false.
    end module
    program p
      use store
      !$omp parallel do ordered num_threads(2) schedule(static, 1)
      do i = 1, 2
        a(i, 2) = 0.1*i
        !$omp ordered
        done = .not. done
        !$omp end ordered
      end do
    end`;
  const { steps } = await runFreeForm(text, { schedule: '1', steps: true });
  expect(steps.map((it) => it.text)).toEqual(
    expect.arrayContaining([
      'thread 1 writes A(2,2) = 0.2',
      'thread 1 waits at the ORDERED gate with I=2',
      'thread 0 writes DONE = .TRUE.',
      'thread 1 writes DONE = .FALSE.',
    ]),
  );
});

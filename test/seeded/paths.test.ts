import { Operation } from '../../src/threads/operation.js';
import { Preemption } from '../../src/threads/seeded/choices.js';
import { Choice, Path } from '../../src/threads/seeded/path.js';
import { ThreadTable } from '../../src/threads/seeded/thread-table.js';
import { casesIn, fortran } from '../support/ompf.js';
import { supervised } from '../support/supervised.js';
import { team } from './programs.js';

/** Runs by the seed, or by `branches` if there are any, and yields the path that was taken. */
async function recorded(options, branches?, onTick?) {
  const record = Path.withRoomFor(20_000);
  const replay = branches && Path.of(branches);
  const paths = { record: record.buffer, replay: replay?.buffer };
  const result = await supervised(options, { observation: { paths }, onTick });
  return { ...result, branches: record.branches(), left: replay?.branchesLeft ?? 0 };
}

const preempt = (step) => ({ kind: Choice.preemption, ordinal: step, answer: Preemption.preempt });
const teamOf = (threads, options) => ({ source: fortran(team(threads, options)), seed: 1 });

test('a recorded path gives the same run under another seed, whatever was chosen', async () => {
  const kinds = new Set();
  // Random numbers are an input of the run, and no choice. The other two only take long.
  const programs = casesIn('seeds').filter(({ name }) => !/^(random|races|locks)/.test(name));
  programs.push(...casesIn('tasks').filter(({ name }) => name.startsWith('depend')));
  for (const { file } of programs) {
    for (const [seed, memory] of [
      [2, 'native'],
      [8, 'relaxed'],
      [9, 'relaxed'],
    ]) {
      const first = await recorded({ files: [file], seed, memory });
      expect(await recorded({ files: [file], seed: 77, memory }, first.branches)).toEqual(first);
      first.branches.forEach(({ kind }) => kinds.add(kind));
    }
  }
  expect(kinds).toEqual(new Set(Object.values(Choice)));
});

test('sleepers wake at the same virtual times in a replay', async () => {
  const threads = ['CALL SLEEP(2); X = 1', 'DO WHILE (X .EQ. 0); N = N + 1; END DO; A = N'];
  const program = teamOf(threads, { print: 'A, NINT(1D8*OMP_GET_WTIME())' });
  const first = await recorded(program);
  expect(await recorded({ ...program, seed: 2 }, first.branches)).toEqual(first);
});

describe('the empty path', () => {
  test('runs each thread until it blocks, lowest first, and misses no write', async () => {
    const program = teamOf(['X = 10*X + 1', 'X = 10*X + 2', 'X = 10*X + 3'], { print: 'X' });
    const result = await recorded({ ...program, seed: 9, memory: 'relaxed' }, []);
    expect(result).toMatchObject({ stdout: '123\n', branches: [] });
  });

  test('lets no polling thread keep the others out', async () => {
    const poll = 'DO WHILE (X .EQ. 0 .AND. N .GE. 0); N = N + 1; END DO; A = X';
    expect((await recorded(teamOf([poll, poll, 'X = 1'], { print: 'A' }), [])).stdout).toBe('1\n');
  });
});

test('one preemption, between the read and the write, loses an update', async () => {
  const program = teamOf(['X = X + 1', 'X = X + 1'], { print: 'X' });
  const losing = [];
  for (let step = 1; step <= 6; step++) {
    if ((await recorded(program, [preempt(step)])).stdout === '1\n') losing.push(step);
  }
  // The steps of thread 0 are the PARALLEL, the read and the write.
  expect(losing).toEqual([3]);
});

test('a path that names a thread which cannot run is refused', async () => {
  const branches = [{ kind: Choice.nextThread, ordinal: 1, answer: 5 }];
  const { diagnostic } = await recorded(teamOf(['X = 1', 'Y = 1']), branches);
  expect(diagnostic.message).toMatch(/names thread 5 at step \d+, where it cannot run/);
});

test('a path that has run out of room says so', async () => {
  const record = Path.withRoomFor(1);
  const { file } = casesIn('seeds')[0];
  await supervised(
    { files: [file], seed: 1 },
    { observation: { paths: { record: record.buffer } } },
  );
  expect(record.branches()).toBeUndefined();
});

test('a thread has declared its next operation when another is chosen', async () => {
  // Thread 1 stops the run, which leaves thread 0 where it was preempted.
  const text = 'Y = X; ATOMIC; X = X + 1; CRITICAL; END CRITICAL; FLUSH; BARRIER';
  const program = teamOf([text, 'STOP']);
  const operations = [];
  let table;
  for (let step = 2; step <= 7; step++) {
    await recorded(program, [preempt(step)], (words) => (table = new ThreadTable(words)));
    operations.push(table.nextOperation(0));
  }
  const [read, write, atomic] = operations;
  const kinds = ['read', 'write', 'atomic', 'lock', 'flush', 'barrier'];
  expect(operations.map(({ kind }) => kind)).toEqual(kinds.map((name) => Operation[name]));
  expect(operations.map(({ length }) => length)).toEqual([4, 4, 4, 4, 0, 4]);
  expect(atomic.address).toBe(read.address);
  expect(write.address).not.toBe(read.address);
});

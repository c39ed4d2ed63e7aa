import { run } from '../../dist/index.js';
import { casePath, checkFile, checkFortran } from './support.js';

const fault = (name, options) => checkFile(casePath(`faults/${name}`), options);

describe('the remedy fits the race', () => {
  test.each([
    ['race-missing-reduction', 'add REDUCTION(+:TOTAL)'],
    ['race-maximum', 'add REDUCTION(MAX:BIG)'],
    ['race-missing-private', 'add PRIVATE(T)'],
    ['race-work-array', 'add PRIVATE(W)'],
    ['race-shared-thread-number', 'add PRIVATE(ME)'],
    ['race-shared-text-buffer', 'add PRIVATE(BUF)'],
    ['race-common-scratch', 'THREADPRIVATE(/ARG/)'],
    ['race-saved-local', 'THREADPRIVATE(SQ)'],
    ['race-histogram', 'put ATOMIC before'],
    ['race-through-arguments', 'REDUCTION(+:TOTAL)'],
    ['race-atomic-one-side', 'ATOMIC too'],
    ['race-critical-names', 'use the same one'],
    ['race-master-no-barrier', 'add a BARRIER'],
    ['race-missing-second-barrier', 'add a BARRIER'],
    ['race-wrong-nowait', 'remove NOWAIT'],
    ['race-nowait-dynamic', 'the same SCHEDULE(STATIC)'],
    ['race-reduction-nowait', 'remove NOWAIT'],
    ['race-loop-carried', 'this loop carries a dependence'],
    ['race-outside-ordered', 'into the ORDERED block'],
    ['race-two-sections', 'in one SECTION'],
  ])('%s: %s', async (name, remedy) => {
    const { diagnostics } = await fault(name);
    expect(diagnostics.filter(({ help }) => help.includes(remedy))).not.toEqual([]);
  });
});

describe('a race is told in the terms of the source', () => {
  test('with the element, the iterations and why the variable is shared', async () => {
    const [race, ...others] = (await fault('race-adjacent-iterations')).diagnostics;
    expect(others).toEqual([]);
    expect(race).toMatchObject({
      message: 'I=4 reads A(3), which I=3 writes, and they may run on different threads at once',
      line: 13,
      related: [{ line: 12 }, { line: 10, message: 'A is shared here by default' }],
    });
  });

  test('with the subscripts of an adjustable dummy array', async () => {
    const { diagnostics } = await checkFortran(`
      REAL A(4,6)
      CALL FILL(A, 4)
      END
      SUBROUTINE FILL(B, N)
      REAL B(0:N-1,-2:*)
      C$OMP PARALLEL DO
      DO I = 1, 8
        B(2,1) = I
      END DO
      END`);
    expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining('B(2,1)')]);
  });

  test('once for its cause, with the other lines beside it', async () => {
    const { diagnostics } = await fault('race-missing-private');
    expect(diagnostics).toMatchObject([{ line: 13, help: 'add PRIVATE(T)' }]);
    expect(diagnostics[0].related.at(-1).message).toBe('T races here too');
  });

  test('even if the default team is of one thread', async () => {
    const { diagnostics } = await fault('race-missing-reduction', { threads: 1 });
    expect(diagnostics.map(({ code }) => code)).toEqual(['data-race']);
  });
});

describe('a broken handshake is one report, with the side and the variable', () => {
  test.each([
    ['flush-data-not-listed', /^the writer, thread 0, does not flush ITEM/],
    ['flush-none-after-spin', /^the reader, thread 1, does not flush BOX\(1\)/],
    ['flush-none-in-spin', /^the reader, thread 1, waits for GO without flushing/],
    ['flush-none-in-sections', /^the reader, thread \d, waits for UP without flushing/],
    ['flush-writer-waits', /^the writer, thread 0, sets KNOCK and goes on to wait/],
  ])('%s', async (name, message) => {
    const { diagnostics } = await fault(name);
    expect(diagnostics.map((found) => found.message)).toEqual([expect.stringMatching(message)]);
  });
});

describe('a replay command shows the misbehaviour', () => {
  async function replay(name) {
    const [{ replay: command }] = (await fault(name)).diagnostics;
    const flag = (word) => new RegExp(`--${word} (\\w+)`).exec(command)?.[1];
    const options = { files: [casePath(`faults/${name}`)], env: {}, memory: flag('memory') };
    return run({ ...options, threads: Number(flag('threads')), seed: Number(flag('seed')) });
  }

  test.each([
    ['race-missing-reduction', '3348900'],
    ['race-master-no-barrier', '15   360'],
    ['race-adjacent-iterations', '6   14'],
    ['flush-data-not-listed', '391'],
  ])('%s does not print %s', async (name, right) => {
    const { stdout } = await replay(name);
    expect(stdout).toMatch(/\d/);
    expect(stdout).not.toContain(right);
  });

  test.each([
    ['deadlock-lock-order', 'deadlock'],
    ['flush-none-in-spin', 'missing-flush'],
  ])('%s ends in %s', async (name, code) => {
    expect((await replay(name)).diagnostics.map((found) => found.code)).toEqual([code]);
  });
});

test('the same program gets the same report each time', async () => {
  for (const name of ['race-work-array', 'deadlock-philosophers', 'flush-atomic-flag-only']) {
    expect(await fault(name)).toEqual(await fault(name));
  }
});

test('a program too long for a second schedule needs no luck', async () => {
  const { diagnostics, coverage } = await checkFortran(`
    INCLUDE 'omp_lib.h'
    DO K = 1, 2000000
      S = S + 1
    END DO
    C$OMP PARALLEL DO
    DO I = 1, 40
      IF (I .EQ. 1) X = 1
      C$OMP CRITICAL
      N = N + 1
      C$OMP END CRITICAL
      IF (I .EQ. 2) Y = X
    END DO
    END`);
  expect(coverage.schedules).toBe(1);
  expect(diagnostics).toMatchObject([{ code: 'data-race', line: 11 }]);
});

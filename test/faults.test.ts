import { errorsOf, runFortran } from './support/ompf.js';

async function failure(text, options) {
  const result = await runFortran(text, options);
  const [error, ...others] = errorsOf(result);
  expect(others).toEqual([]);
  const notes = (error.related ?? []).map(({ line, message }) => `${line}: ${message}`);
  return { ...result, ...error, notes };
}

describe.each(['tree', 'wasm'])('serial faults (%s)', (engine) => {
  test('a subscript is reported with its array, bounds, thread and call chain', async () => {
    const error = await failure(
      `PROGRAM TOP
      REAL A(3,0:4)
      PRINT *, 'BEFORE'
      C$OMP PARALLEL DO SCHEDULE(STATIC,1)
      DO J = 4, 5
        CALL MIDDLE(A, J)
      END DO
      END
      SUBROUTINE MIDDLE(A, J)
      REAL A(3,0:4)
      CALL INNER(A, J)
      END
      SUBROUTINE INNER(GRID, J)
      REAL GRID(3,0:4)
      GRID(1,J) = 0
      END`,
      { engine, threads: 2 },
    );
    expect(error).toMatchObject({ code: 'bounds', line: 15, exitCode: 2, stdout: ' BEFORE\n' });
    expect(error.message).toBe(
      'subscript 2 of GRID is 5, which is outside the bounds 0:4 (thread 1)',
    );
    expect(error.notes).toEqual([
      '11: called from here, in MIDDLE',
      '6: called from here, in TOP',
      '4: thread 1 is in this region',
    ]);
  });

  test('a last bound of 1 means the whole actual argument, and no more', async () => {
    const error = await failure(
      `INTEGER A(5)
      CALL FILL(A(2), 4)
      PRINT '(4I2)', (A(I), I = 2, 5)
      CALL FILL(A(2), 5)
      END
      SUBROUTINE FILL(K, N)
      DIMENSION K(1)
      DO 10 I = 1, N
      10 K(I) = I
      END`,
      { engine },
    );
    expect(error).toMatchObject({ code: 'bounds', line: 9, stdout: ' 1 2 3 4\n' });
    expect(error.message).toContain('K(5) is past the end of the actual argument');
  });

  test.each([
    ["CHARACTER*4 S; N = 5; S = 'A'; PRINT *, S(2:N)", 'bounds', 'substring 2:5 of S'],
    ['READ *, N; PRINT *, 7/N', 'divide-by-zero', 'division by zero'],
    ['INTEGER*8 N; READ *, N; PRINT *, MOD(7_8, N)', 'divide-by-zero', 'division by zero'],
    ['READ *, N; DO I = 1, 2, N; END DO', 'divide-by-zero', 'step'],
  ])('%s', async (line, code, words) => {
    const error = await failure(`${line}\nEND`, { engine, stdin: '0\n' });
    expect(error).toMatchObject({ code, line: 1, exitCode: 2 });
    expect(error.message).toContain(words);
  });

  test("without bounds checks, an overrun works and a wild one stays out of ompf's own words", async () => {
    const error = await failure(
      `COMMON A(2), B
      B = 7
      DO I = 3, -20000000, -10000003
        PRINT '(F3.1)', A(I)
      END DO
      END`,
      { engine, boundsCheck: false },
    );
    expect(error).toMatchObject({ code: 'bounds', line: 4, stdout: '7.0\n' });
  });

  test('recursion goes deep, and one that never ends meets a limit', async () => {
    const source = `
      READ *, N
      PRINT '(I0)', IDEPTH(N)
      END
      RECURSIVE FUNCTION IDEPTH(N) RESULT (K)
      K = 0
      IF (N .NE. 0) K = IDEPTH(N - 1) + 1
      END`;
    expect((await runFortran(source, { engine, stdin: '90000' })).stdout).toBe('90000\n');
    expect(await failure(source, { engine, stdin: '-1' })).toMatchObject({
      code: 'limit',
      line: 6,
    });
  });
});

describe('a run in which no thread can go on', () => {
  test('says who waits for which lock, and who took it where', async () => {
    const error = await failure(`
      USE OMP_LIB
      INTEGER L(0:1)
      CALL OMP_INIT_LOCK(L(0))
      CALL OMP_INIT_LOCK(L(1))
      C$OMP PARALLEL NUM_THREADS(3) PRIVATE(ME)
      ME = OMP_GET_THREAD_NUM()
      IF (ME .LT. 2) CALL OMP_SET_LOCK(L(ME))
      C$OMP BARRIER
      IF (ME .LT. 2) CALL OMP_SET_LOCK(L(1-ME))
      C$OMP END PARALLEL
      END`);
    expect(error).toMatchObject({ code: 'deadlock', line: 9, exitCode: 2 });
    expect(error.label).toBe('thread 0 is waiting for a lock, which thread 1 holds');
    expect(error.notes).toEqual([
      '9: thread 1 is waiting for a lock, which thread 0 holds',
      '10: thread 2 is at the end of the region',
      '7: thread 1 took it here',
      '7: thread 0 took it here',
    ]);
  });

  test('may be one thread that waits for itself', async () => {
    const error = await failure(`
      CALL OMP_INIT_LOCK(L)
      CALL OMP_SET_LOCK(L)
      CALL OMP_SET_LOCK(L)
      END`);
    expect(error).toMatchObject({ code: 'deadlock', line: 3 });
    expect(error.message).toContain('it already holds');
  });

  test.each([
    ['a BARRIER', 'C$OMP BARRIER'],
    ['a SINGLE', 'C$OMP SINGLE\nC$OMP END SINGLE'],
    ['a DO with NOWAIT', 'C$OMP DO\nDO I = 1, 9\nEND DO\nC$OMP END DO NOWAIT'],
    ['an ordered DO', 'C$OMP DO ORDERED\nDO I = 1, 9\nC$OMP ORDERED\nC$OMP END ORDERED\nEND DO'],
  ])('is a barrier-mismatch when only some threads meet %s', async (_, construct) => {
    const source = `
      USE OMP_LIB
      C$OMP PARALLEL NUM_THREADS(3)
      IF (OMP_GET_THREAD_NUM() .GT. 0) THEN
      ${construct}
      END IF
      C$OMP END PARALLEL
      END`;
    expect(await failure(source)).toMatchObject({ code: 'barrier-mismatch', exitCode: 2 });
  });

  test('is not one in which a thread is merely slow', async () => {
    const { stdout } = await runFortran(`
      C$OMP PARALLEL NUM_THREADS(3)
      C$OMP MASTER
      CALL SLEEP(1)
      C$OMP END MASTER
      C$OMP BARRIER
      C$OMP END PARALLEL
      PRINT *, 'DONE'
      END`);
    expect(stdout).toBe(' DONE\n');
  });
});

test.each([
  ['CALL OMP_SET_LOCK(L)', 'never initialised'],
  ['CALL OMP_INIT_LOCK(L); CALL OMP_UNSET_LOCK(L)', 'no thread holds'],
  ['CALL OMP_INIT_LOCK(L); CALL OMP_SET_NEST_LOCK(L)', 'simple lock'],
  ['CALL OMP_INIT_LOCK(L); M = L; CALL OMP_SET_LOCK(M)', 'copy of a lock'],
  ['CALL OMP_INIT_LOCK(L); CALL OMP_SET_LOCK(L)\nCALL OMP_DESTROY_LOCK(L)', 'is set'],
  ['CALL OMP_INIT_LOCK(L); CALL OMP_DESTROY_LOCK(L)\nCALL OMP_SET_LOCK(L)', 'destroyed'],
])('lock-misuse: %s', async (body, words) => {
  const error = await failure(`${body}\nEND`);
  expect(error.code).toBe('lock-misuse');
  expect(error.message).toContain(words);
});

describe.each(['tree', 'wasm'])('ending every thread (%s)', (engine) => {
  const program = (ending) => `
    USE OMP_LIB
    INTEGER GO
    GO = 0
    C$OMP PARALLEL NUM_THREADS(4) PRIVATE(X)
    C$OMP BARRIER
    SELECT CASE (OMP_GET_THREAD_NUM())
    CASE (1)
      DO WHILE (GO .EQ. 0)
    C$OMP FLUSH(GO)
      END DO
    CASE (2)
      10 X = SIN(X) + 1
      GO TO 10
    CASE (3)
      PRINT *, 'LAST WORDS'
      ${ending}
    END SELECT
    C$OMP END PARALLEL
    END`;

  test('STOP in one ends the others, and keeps the output', async () => {
    const result = await runFortran(program('STOP 3'), { engine });
    expect(result).toMatchObject({ stdout: ' LAST WORDS\n', stderr: 'STOP 3\n', exitCode: 3 });
  });

  test('a time limit says where each one is', async () => {
    const error = await failure(program('CONTINUE'), { engine, timeout: 1.5 });
    expect(error).toMatchObject({ code: 'timeout', exitCode: 124, stdout: ' LAST WORDS\n' });
    expect(error.message).toMatch(/thread 1 is (spinning|running) \(line (8|9|10)\)/);
    expect(error.message).toMatch(/thread 2 is running \(line 1[23]\)/);
    expect(error.message).toContain('threads 0 and 3 are at the end of the region (line 18)');
  });
});

describe('limits', () => {
  test('a private array of 100 MB needs no tuning, and --max-memory refuses it', async () => {
    const source = `
      REAL A(25000000)
      C$OMP PARALLEL PRIVATE(A) NUM_THREADS(4)
      A(25000000) = 1
      C$OMP END PARALLEL
      PRINT *, 'DONE'
      END`;
    expect((await runFortran(source)).stdout).toBe(' DONE\n');
    expect(await failure(source, { maxMemory: 250 })).toMatchObject({ code: 'limit', exitCode: 2 });
  });

  test('--max-output keeps what fits', async () => {
    const error = await failure("10 PRINT '(A)', '1234567'\nGO TO 10\nEND", {
      maxOutput: 1 / 1024,
    });
    expect(error).toMatchObject({ code: 'limit', exitCode: 2, stdout: '1234567\n'.repeat(128) });
  });

  test('a team past the limit is refused', async () => {
    const error = await failure('C$OMP PARALLEL NUM_THREADS(5000)\nC$OMP END PARALLEL\nEND');
    expect(error).toMatchObject({ code: 'limit', line: 1 });
  });
});

test('nothing of one run is left for the next', async () => {
  const source = `
    COMMON K(1000)
    PRINT '(2I1)', K(1000), L
    K(1000) = 1
    L = 1
    C$OMP CRITICAL
    STOP
    C$OMP END CRITICAL
    END`;
  for (let round = 0; round < 3; round++) {
    expect(await runFortran(source)).toMatchObject({ stdout: '00\n', exitCode: 0 });
  }
});

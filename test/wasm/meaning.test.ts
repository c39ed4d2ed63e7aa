import { errorsOf, runFortran } from '../support/ompf.js';
import { underEveryEngine } from './compilations.js';

/** Runs under every engine, which must all agree, and yields the result. */
async function agreed(text, options = {}) {
  const { result, compiled } = await underEveryEngine((engine) =>
    runFortran(text, { ...options, engine }),
  );
  expect(compiled).not.toEqual([]);
  return { ...result, words: result.stdout.trim().split(/\s+/), error: errorsOf(result)[0] };
}

describe('a fault in hot code', () => {
  test('comes at its own iteration, after the output before it', async () => {
    const { words, error } = await agreed(`
      REAL A(100000)
      DO K = 99990, 100005
        CALL FILL(A, K)
        IF (K .GT. 99998) PRINT *, INT(A(K))
      END DO
      END
      SUBROUTINE FILL(A, N)
      REAL A(*)
      DO I = N - 20000, N
        A(I) = I
      END DO
      END`);
    expect(words).toEqual(['99999', '100000']);
    expect(error.message).toContain('A(100001) is past the end');
  });

  test('is not raised for an iteration that is never reached', async () => {
    const { words, exitCode } = await agreed(`
      INTEGER A(200000)
      A(199999) = 1
      DO I = 1, 1000000
        IF (A(I) .NE. 0) GO TO 10
      END DO
      10 PRINT *, I
      END`);
    expect([exitCode, words]).toEqual([0, ['199999']]);
  });

  test('names the calls that were inlined', async () => {
    const { error } = await agreed(`
      DO I = 200000, 0, -1
        CALL OUTER(I, J)
      END DO
      END
      SUBROUTINE OUTER(I, J)
      J = INNER(I)
      END
      FUNCTION INNER(I)
      INNER = 100 / I
      END`);
    expect(error.code).toBe('divide-by-zero');
    expect(JSON.stringify(error)).toContain('OUTER');
  });

  test('stops a recursion that never ends', async () => {
    const { error } = await agreed(`
      CALL DOWN(1)
      END
      RECURSIVE SUBROUTINE DOWN(N)
      CALL DOWN(NEXT(N))
      END
      FUNCTION NEXT(N)
      NEXT = N + 1
      END`);
    expect(error.message).toBe('calls are nested too deeply');
  });

  test('keeps an unchecked subscript inside the memory of the program', async () => {
    const text = `
      COMMON A(10)
      DO I = 1, 300000
        A(1 + I/300000*400000000) = I
      END DO
      END`;
    expect((await agreed(text, { boundsCheck: false })).error.code).toBe('bounds');
  });
});

describe('hot code keeps to the order of memory', () => {
  test('when one array is passed twice, a little apart', async () => {
    const { words } = await agreed(`
      INTEGER A(100001)
      A(1) = 1
      CALL SHIFT(100000, A(1), A(2))
      PRINT *, A(100001)
      END
      SUBROUTINE SHIFT(N, FROM, TO)
      INTEGER FROM(N), TO(N)
      DO I = 1, N
        TO(I) = FROM(I) + 1
      END DO
      END`);
    expect(words).toEqual(['100001']);
  });

  test('when a scalar argument lies inside the array that is written', async () => {
    const { words } = await agreed(`
      INTEGER A(200000)
      A(150000) = 5
      CALL ADD(200000, A(150000), A)
      PRINT *, A(149999), A(150000), A(150001)
      END
      SUBROUTINE ADD(N, K, A)
      INTEGER A(N)
      DO I = 1, N
        A(I) = A(I) + K
      END DO
      END`);
    expect(words).toEqual(['5', '10', '10']);
  });

  test('when a local keeps its value from call to call', async () => {
    const { words } = await agreed(`
      DO I = 1, 100000
        J = NEXT()
      END DO
      PRINT *, J, NEXT()
      END
      FUNCTION NEXT()
      N = N + 1
      NEXT = N
      END`);
    expect(words).toEqual(['100000', '100001']);
  });

  test('when a hot loop waits on FLUSH for a flag', async () => {
    const text = `
      INTEGER FLAG, LAPS, SEEN
      FLAG = 0
      LAPS = 0
      C$OMP PARALLEL SECTIONS
      10 LAPS = LAPS + 1
      C$OMP FLUSH
      IF (FLAG .EQ. 0) GO TO 10
      C$OMP SECTION
      20 CONTINUE
      C$OMP FLUSH
      IF (LAPS .LT. 500000) GO TO 20
      FLAG = 7
      C$OMP END PARALLEL SECTIONS
      PRINT *, FLAG
      END`;
    expect((await agreed(text, { threads: 2 })).words).toEqual(['7']);
  });
});

test('results of every type pass between the engines', async () => {
  // The caller is compiled first. Its callees are too long to inline, and are called rarely.
  const types = ['INTEGER', 'INTEGER*8', 'REAL', 'REAL*8', 'COMPLEX', 'COMPLEX*16'];
  const functions = types.map(
    (type, i) =>
      `${type} FUNCTION F${i}(N)\nF${i} = (0.5, 2.0)*N\n${`F${i} = F${i} + 1\n`.repeat(120)}END`,
  );
  const { words } = await agreed(`
    ${types.map((type, i) => `${type} F${i}`).join('\n')}
    COMPLEX*16 TOTAL
    DO I = 1, 400000
      IF (I .GT. 399990) TOTAL = TOTAL + F0(2) + F1(2) + F2(2)
      IF (I .GT. 390000) TOTAL = TOTAL + F3(2) + F4(2) + F5(2)
    END DO
    PRINT *, NINT(DBLE(TOTAL)), NINT(AIMAG(TOTAL))
    END
    ${functions.join('\n')}`);
  expect(words).toEqual([`${10_010 * 3 * 121}`, `${10_000 * 2 * 4}`]);
});

describe('--timeout stops', () => {
  const loops = {
    'a DO loop': 'DO I = 1, 2000000000\nDO J = 1, 2000000000\nX = SIN(X + J)\nEND DO\nEND DO',
    'a DO WHILE loop': 'DO WHILE (X .GE. 0)\nX = X + 1\nEND DO',
    'a GOTO loop': '10 X = X + 1\nIF (X .GE. 0) GO TO 10',
    'a recursion': 'X = TREE(200)',
  };
  const tree = `RECURSIVE FUNCTION TREE(N) RESULT(T)
    T = 1
    IF (N .GT. 0) T = TREE(N - 1) + TREE(N - 1)
    END`;

  test.each(Object.entries(loops))('%s', async (_, loop) => {
    const result = await runFortran(`${loop}\nPRINT *, X\nEND\n${tree}`, { timeout: 0.3 });
    expect(errorsOf(result).map(({ code }) => code)).toEqual(['timeout']);
  });
});

describe('the quick cases that stay in WebAssembly', () => {
  test('complex EXP, SQRT and powers agree with the runtime, also on odd arguments', async () => {
    const text = `
      DOUBLE PRECISION P(12)
      DOUBLE COMPLEX Z
      COMPLEX C
      DATA P / 0D0, 1D0, -2.7D0, 0.3D0, 41D0, 88.9D0, 710D0, -1D-17,
      & 1D-19, 3D17, -1D300, 1D-310 /
      DO I = 1, 12
        DO J = 1, 12
          Z = DCMPLX(P(I), -P(J))
          C = Z
          PRINT *, EXP(Z), SQRT(Z), Z**3, Z**(-2), Z**0
          PRINT *, EXP(C), SQRT(C), C**5, C**(-1)
        END DO
      END DO
      END`;
    const { result } = await underEveryEngine((engine) => runFortran(text, { engine }));
    expect(result.stdout.trim().split(/\s+/).length).toBeGreaterThan(144 * 9 - 1);
  });

  test('a gate is taken over half-way through a loop, and past skipped blocks', async () => {
    const text = `
      K = 0
      C$OMP PARALLEL DO ORDERED SCHEDULE(RUNTIME)
      DO I = 1, 60000
        IF (MOD(I, 7) .GT. 2) THEN
      C$OMP ORDERED
          K = MOD(31*K + I, 1000003)
      C$OMP END ORDERED
        END IF
      END DO
      PRINT *, K
      END`;
    let expected = 0;
    for (let i = 1; i <= 60000; i++) if (i % 7 > 2) expected = (31 * expected + i) % 1000003;
    for (const OMP_SCHEDULE of ['static', 'static,50', 'dynamic,30', 'guided']) {
      const { words } = await agreed(text, { threads: 2, env: { OMP_SCHEDULE } });
      expect(words).toEqual([String(expected)]);
    }
  });

  test('locks exclude, and their misuse is still named', async () => {
    const { words, error } = await agreed(`
      INTEGER*8 L
      CALL OMP_INIT_LOCK(L)
      N = 0
      C$OMP PARALLEL DO NUM_THREADS(3)
      DO I = 1, 90000
        CALL OMP_SET_LOCK(L)
        N = N + 1
        CALL OMP_UNSET_LOCK(L)
      END DO
      PRINT *, N
      DO I = 1, 90000
        IF (I .LT. 90000) CALL OMP_SET_LOCK(L)
        CALL OMP_UNSET_LOCK(L)
      END DO
      END`);
    expect([words, error.code, error.line]).toEqual([['90000'], 'lock-misuse', 13]);
  });
});

test('random numbers and automatic arrays are the same in compiled code', async () => {
  const { words } = await agreed(
    `
    DOUBLE PRECISION D, SUM
    REAL R(2)
    INTEGER SEED(8)
    DATA SEED / 1, 2, 3, 4, 5, 6, 7, 8 /
    CALL RANDOM_SEED(PUT=SEED)
    DO I = 1, 50000
      CALL RANDOM_NUMBER(D)
      CALL RANDOM_NUMBER(R(1 + MOD(I, 2)))
      SUM = SUM + D - R(1)
      CALL FRESH(MOD(I*I, 1100), NZ)
    END DO
    CALL RANDOM_NUMBER(R)
    PRINT *, NZ, SUM, R
    END
    SUBROUTINE FRESH(N, NZ)
    INTEGER W(N)
    DO I = 1, N, 50
      NZ = NZ + W(I)
      W(I) = 1
    END DO
    END`,
  );
  expect(words[0]).toBe('0');
});

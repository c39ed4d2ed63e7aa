/** Short programs as a class writes them. */

import { loop, pair, region, reportOn } from './support.js';

const SEND = 'D = 42; @FLUSH; K = 1; @FLUSH';
const enter = (own, other, listed) => `${own} = 1; @FLUSH(${listed}); IF (${other} .EQ. 0) N = N+1`;

const pipeline = (wait) => `INTEGER F(0:63); REAL U(12,4)
  @PARALLEL PRIVATE(M, N); M = ME(); N = OMP_GET_NUM_THREADS(); DO J = 2, 4
  IF (M .GT. 0) THEN; DO WHILE (F(M-1) .LT. ${wait}); @FLUSH; END DO; @FLUSH; END IF
  @DO SCHEDULE(STATIC); DO I = 2, 12; U(I,J) = U(I-1,J) + U(I,J-1) + 1; END DO; @END DO NOWAIT
  @FLUSH; F(M) = J; @FLUSH; END DO; @END PARALLEL; PRINT *, U(12,4); END`;

test('a pipeline that waits for too little is a race', async () => {
  expect((await reportOn(pipeline('J-1'))).map(({ code }) => code)).toContain('data-race');
});

test.each([
  ['a pipeline over the blocks of a static loop', pipeline('J')],
  [
    'a flag of text',
    `CHARACTER*4 F; F = 'WAIT'
     ${pair("D = 42; @FLUSH; F = 'GO'", "DO WHILE (F .NE. 'GO'); @FLUSH; END DO; @FLUSH; X = D")}; END`,
  ],
  [
    'two flags that keep each other out',
    `${pair(enter('K', 'L', 'K, L'), enter('L', 'K', 'K, L'))}; END`,
  ],
  [
    "Dekker's lock",
    `LOGICAL W(0:1); @PARALLEL NUM_THREADS(2) PRIVATE(M); M = ME(); DO K = 1, 2
     W(M) = .TRUE.; @FLUSH
     DO WHILE (W(1-M))
       IF (J .NE. M) THEN
         W(M) = .FALSE.; @FLUSH; DO WHILE (J .NE. M); @FLUSH; END DO; W(M) = .TRUE.
       END IF; @FLUSH
     END DO; @FLUSH
     N = N + 1; @FLUSH; J = 1 - M; @FLUSH; W(M) = .FALSE.; @FLUSH
     END DO; @END PARALLEL; END`,
  ],
  [
    'a search that any thread may end',
    `LOGICAL F; F = .FALSE.; @PARALLEL PRIVATE(K); K = ME(); DO WHILE (.NOT. F)
     K = K + 1; IF (K .EQ. 4) F = .TRUE.; @FLUSH(F); END DO; @END PARALLEL; END`,
  ],
  [
    'a ring buffer',
    `INTEGER B(0:2), H, T; ${pair(
      `DO I = 1, 8; DO WHILE (H - T .GE. 3); @FLUSH; END DO; @FLUSH
       B(MOD(H,3)) = I; @FLUSH; H = H + 1; @FLUSH; END DO`,
      `DO I = 1, 8; DO WHILE (H .EQ. T); @FLUSH; END DO; @FLUSH
       N = N + B(MOD(T,3)); @FLUSH; T = T + 1; @FLUSH; END DO`,
    )}; END`,
  ],
  [
    'a lock made of ATOMIC',
    `@PARALLEL PRIVATE(M); 10 CONTINUE; @ATOMIC CAPTURE; M = L; L = 1; @END ATOMIC
     IF (M .NE. 0) GO TO 10; @FLUSH; N = N + 1; @FLUSH; @ATOMIC WRITE; L = 0; @END PARALLEL; END`,
  ],
])('%s gets no report', async (_, text) => {
  expect(await reportOn(text)).toEqual([]);
});

test.each([
  [
    'two flags, each left out of its own flush',
    `${pair(enter('K', 'L', 'L'), enter('L', 'K', 'K'))}; END`,
    ['missing-flush', 'put FLUSH(K, L) right after setting K'],
  ],
  [
    'a spin that keeps a shared count',
    `${pair(SEND, 'DO WHILE (K .EQ. 0); N = N + 1; END DO; @FLUSH; X = D')}; END`,
    ['missing-flush', 'put FLUSH(K) inside the loop'],
  ],
  [
    'a spin that looks through a call',
    `${pair(SEND, 'CALL AWAIT(K); @FLUSH; X = D')}; END
     SUBROUTINE AWAIT(K); DO WHILE (M .EQ. 0); CALL PEEK(K, M); END DO; END
     SUBROUTINE PEEK(K, M); M = K; END`,
    ['missing-flush', 'put FLUSH(K) inside the loop'],
  ],
  [
    'a spin that flushes only on a path that it does not take',
    `${pair(SEND, 'DO WHILE (K .EQ. 0); IF (L .GT. 0) THEN; @FLUSH; END IF; END DO')}; END`,
    ['missing-flush', 'put FLUSH(K) inside the loop'],
  ],
  [
    'data that neither side flushes',
    `${pair('D = 1; K = 1; @FLUSH(K)', 'DO WHILE (K .EQ. 0); @FLUSH(K); END DO; X = D')}; END`,
    ['missing-flush', 'before setting K and after the test of K'],
  ],
  [
    'a flag that is set before its data',
    `${pair('K = 1; @FLUSH; D = 42', 'DO WHILE (K .EQ. 0); @FLUSH; END DO; @FLUSH; X = D')}; END`,
    ['data-race', 'no flag stands between'],
  ],
  [
    'a maximum and its place',
    `${loop('IF (I .GT. M) THEN; M = I; K = -I; END IF')}; END`,
    ['data-race', 'CRITICAL'],
  ],
  [
    'a mark that several iterations set',
    `LOGICAL F; ${loop('IF (MOD(I,5) .EQ. 0) F = .TRUE.')}; END`,
    ['data-race', 'use a REDUCTION'],
  ],
  [
    'a loop with no DO directive',
    `REAL A(9); ${region('DO I = 1, 9; A(I) = A(I) + 1; END DO')}; END`,
    ['data-race', 'share the loop out with DO'],
  ],
  [
    'a work array that a call fills',
    `REAL W(2), B(12); ${loop('CALL F(W, I); B(I) = W(2)')}; END
     SUBROUTINE F(V, I); REAL V(2); DO J = 1, 2; V(J) = I*J; END DO; END`,
    ['data-race', 'add PRIVATE(W)'],
  ],
  [
    'a generator with a saved seed',
    `INTEGER A(12); ${loop('A(I) = NEXT()')}; END
     FUNCTION NEXT(); DATA K /1/; K = MOD(75*K, 65537); NEXT = K; END`,
    ['data-race', 'THREADPRIVATE(K)'],
  ],
  [
    'a sweep that the last step of a time loop has not finished',
    `REAL A(12), B(12); ${region(`DO K = 1, 2; @DO; DO I = 1, 12; B(I) = A(13-I); END DO
     @DO; DO I = 1, 12; A(I) = B(I); END DO; @END DO NOWAIT; END DO`)}; END`,
    ['data-race', 'remove NOWAIT'],
  ],
  [
    'an array that an inner region only reads',
    `COMMON W(12); ${loop('W(I) = I; CALL S')}; END
     SUBROUTINE S; COMMON W(12); ${loop('X = W(I)', 'PRIVATE(X)')}; END`,
    ['data-race', 'carries a dependence'],
  ],
  [
    'arguments that overlap',
    `REAL A(13); CALL S(A, A(2)); END
     SUBROUTINE S(X, Y); REAL X(12), Y(12); ${loop('Y(I) = X(I) + 1')}; END`,
    ['data-race', 'carries a dependence'],
  ],
  [
    'a racing subscript, without its overrun',
    `COMMON /C/ J; REAL A(8,12); ${loop('CALL R(A(1,I))')}; END
     SUBROUTINE R(V); COMMON /C/ J; REAL V(8); DO J = 1, 8; V(J) = J; END DO; END`,
    ['data-race', 'THREADPRIVATE'],
  ],
  [
    'a lock that every thread initialises',
    `INTEGER*8 L; ${region('CALL OMP_INIT_LOCK(L); CALL OMP_SET_LOCK(L); N = N + 1; CALL OMP_UNSET_LOCK(L)')}; END`,
    ['lock-misuse', 'initialise a lock once'],
  ],
  [
    'a DO directive on bounds that are already shared out',
    `REAL A(0:99); ${region('M = 5*ME(); @DO; DO I = M, M + 4; A(I) = 1; END DO', 'PRIVATE(M)')}; END`,
    ['barrier-mismatch', 'the same bounds'],
  ],
  [
    'an ATOMIC update of a private copy',
    `${region('@ATOMIC; N = N + 1', 'PRIVATE(N)')}; END`,
    ['uninitialized', 'FIRSTPRIVATE'],
  ],
  [
    'a LASTPRIVATE that the last iteration does not set',
    `${loop('IF (I .EQ. 2) K = I', 'LASTPRIVATE(K)')}; PRINT *, K; END`,
    ['uninitialized', 'set K in every iteration'],
  ],
  [
    'a divisor that MASTER has yet to set, without its fault',
    `${region('@MASTER; N = 5; @END MASTER; PRINT *, 10/N')}; END`,
    ['data-race', 'BARRIER'],
  ],
  [
    'a value that a call stores in a private copy',
    `${loop('CALL S(X, I)', 'PRIVATE(X)')}; PRINT *, X; END; SUBROUTINE S(Y, I); Y = I; END`,
    ['private-value-lost', 'LASTPRIVATE(X)'],
  ],
  [
    'a result that a caller misses',
    `CALL S(Y); PRINT *, Y; END; SUBROUTINE S(X); ${loop('X = I', 'PRIVATE(X)')}; END`,
    ['private-value-lost', 'LASTPRIVATE'],
  ],
])('%s gets its code and its remedy', async (_, text, [code, remedy]) => {
  const found = await reportOn(text);
  expect([...new Set(found.map((it) => it.code))]).toEqual([code]);
  for (const { help } of found) expect(help).toContain(remedy);
});

test('a call that is wrong by reading and by running is told once', async () => {
  const found = await reportOn('X = F(1.); END; DOUBLE PRECISION FUNCTION F(X); F = X; END');
  expect(found.map(({ code }) => code)).toEqual(['argument-mismatch']);
});

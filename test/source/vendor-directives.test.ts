import { check, run, test as runTests } from '../../dist/index.js';
import { fortran, ROOT, runFortran, runFreeForm } from '../support/ompf.js';
import { bodyOf, soleFinding } from '../syntax/helpers.js';

const MP = { mp: true };
const loop = (body = 'X = 1') => `DO 10 I = 1, N\n${body}\n10 CONTINUE`;
const tree = (text, options?) => bodyOf(fortran(`${text}\nEND`), options);

test.each([
  ['C$DOACROSS', 'LASTPRIVATE(I) SCHEDULE(STATIC)'],
  [
    'C$DOACROSS LOCAL(I,T,T),\nC$& SHARE(A) IF(N.GT.1)',
    'PRIVATE(I,T)SHARED(A)IF(N.GT.1)SCHEDULE(STATIC)',
  ],
  ['C$DOACROSS CHUNK=N/2 LOCAL(I)', 'PRIVATE(I) SCHEDULE(DYNAMIC,N/2)'],
  ['C$CHUNK=3\nC$MP_SCHEDTYPE=GSS\nC$DOACROSS LOCAL(I)', 'PRIVATE(I) SCHEDULE(GUIDED,3)'],
  ['C$PAR CHUNK = 3\nC$PAR DOACROSS INTERLEAVED BLOCKED(2)', 'SCHEDULE(STATIC,2)'],
  [
    'C$PAR PARALLEL DO LAST LOCAL(T),\nC$PAR& (ORDERED) CHUNK(4)',
    'LASTPRIVATE(T) SCHEDULE(STATIC)',
  ],
  ['C$PAR PARALLEL DO LOCAL(A B, C)', 'PRIVATE(A,B,C) SCHEDULE(STATIC)'],
  ['C$DOACROSS LOCAL(I), AFFINITY(I) = DATA(A(I, 1))', 'PRIVATE(I) SCHEDULE(STATIC)'],
  ['C$DOACROSS NEST(I) ONTO(2, *) AFFINITY(I)=THREAD(I/2)', 'LASTPRIVATE(I) SCHEDULE(STATIC)'],
  ['C$DOACROSS LOCAL(I)\nC$OMP PARALLEL DO', ''],
])('%j', (directive, clauses) => {
  expect(tree(`${directive}\n${loop()}`, MP)).toEqual(
    tree(`C$OMP PARALLEL DO ${clauses}\n${loop()}`),
  );
});

test.each([
  ['S = S - A(I)*1E-3', '+'],
  ['S = A(I) + S\nIF (L) S = S + 1', '+'],
  ['S = S * 1E-3 / (A + B)', '*'],
  ['S = AMAX1(F(X, Y), S)', 'max'],
  ['IF (A(I) .LT. S) S = A(I)', 'min'],
  ['IF (S <= X) THEN\nS = X\nEND IF', 'max'],
  ['S = S .OR. X .AND. Y', '.or.'],
  ['DO 5 J = 1, 2\n5 S = S + J', '+'],
])('%j is reduced by %s', (body, operator) => {
  const [{ clauses }] = tree(`C$DOACROSS REDUCTION(S)\n${loop(body)}\nS = 0`, MP);
  const [twin] = tree(`C$OMP PARALLEL DO REDUCTION(${operator}:S)\n${loop()}`);
  expect(clauses[0]).toEqual(twin.clauses[0]);
});

test.each([
  [`C$DOACROSS REDUCTION(S)\n${loop('S = X - S')}`, 'syntax', 22, /how S is reduced/],
  [`C$DOACROSS REDUCTION(S)\n${loop('S = S + 1\nS = S * 2')}`, 'syntax', 22, /how S is reduced/],
  [`C$DOACROSS LOKAL(I)\n${loop()}`, 'syntax', 12, /an option/],
  ['C$OMP PDONE', 'syntax', 7, /not an OpenMP directive/],
  [`C$PAR DOALL\n${loop()}`, 'unsupported', 7, /Sun/],
])('%j is refused', (text, code, column, cause) => {
  const finding = { code, line: 1, column, text: expect.stringMatching(cause) };
  expect(soleFinding(fortran(`${text}\nEND`), MP)).toMatchObject(finding);
});

const PROGRAM = `
  COMMON /OWN/ K
  C$PAR TASKCOMMON OWN
  DATA LATCH, N, M, L, NSUM /5*0/
  CALL MP_SET_NUMTHREADS(3)
  K = 5
  C$COPYIN /OWN/
  C$PAR PARALLEL LOCAL(I) SHARE(N)
  C$PAR CRITICAL SECTION (LATCH)
  N = N + K + MP_MY_THREADNUM()
  C$PAR END CRITICAL SECTION
  CALL MP_SETLOCK
  M = M + MP_NUMTHREADS() + MP_IS_MASTER()
  CALL MP_UNSETLOCK
  CALL MP_BARRIER
  C$PAR SINGLE PROCESS
  L = M
  C$PAR END SINGLE PROCESS
  C$PAR PDO DYNAMIC REDUCTION(NSUM)
  DO 10 I = 1, 4
  10 NSUM = NSUM + I
  C$PAR END PDO NOWAIT
  C$PAR PSECTIONS
  C$PAR SECTION
  N = -N
  C$PAR SECTION
  L = -L
  C$PAR END PSECTIONS
  C$PAR END PARALLEL
  PRINT '(3I4)', N, L, NSUM
  END`;

test('a team runs the directives and the routines, and check finds nothing', async () => {
  expect(await runFortran(PROGRAM, MP)).toMatchObject({
    stdout: ' -18 -10  10\n',
    diagnostics: [],
  });
  expect((await check({ source: fortran(PROGRAM), ...MP, env: {} })).diagnostics).toEqual([]);
});

const search = (mode) => `
  INTEGER RAN(300)
  DATA RAN /300*0/
  C$PAR PARALLEL DO ${mode}
  DO 10 I = 1, 300
  IF (I .EQ. 30) THEN
  C$PAR CRITICAL SECTION
  C$PAR PDONE
  C$PAR END CRITICAL SECTION
  END IF
  IF (I .GT. 30) CALL SLEEP(NAP)
  10 RAN(I) = 1
  PRINT *, SUM(RAN(:30)), SUM(RAN)
  END`;

test.each([
  ['STATIC', { threads: 1 }, 30, 30],
  ['STATIC', { threads: 3, engine: 'wasm' }, 230, 230],
  ['DYNAMIC', { threads: 1, engine: 'wasm' }, 30, 30],
  ['DYNAMIC', { threads: 3, seed: 1 }, 30, 32],
  ['GSS', { threads: 2, seed: 1 }, 30, 105],
])('PDONE ends a %s loop with %j', async (mode, options, least, most) => {
  const source = search(mode).replace('NAP', 'seed' in options ? '1' : '0');
  const { stdout } = await runFortran(source, { ...MP, ...options });
  const [before, all] = stdout.trim().split(/ +/).map(Number);
  expect(before).toBe(30);
  expect(all).toBeGreaterThanOrEqual(least);
  expect(all).toBeLessThanOrEqual(most);
});

test('PDONE outside a loop is refused', async () => {
  const { diagnostics } = await runFortran('C$PAR PDONE\nEND', MP);
  expect(diagnostics).toMatchObject([{ code: 'illegal-nesting', line: 1 }]);
});

test('C$COPYIN gives each thread the block, and copies just the element that it names', async () => {
  const source = fortran(`
    INTEGER A, SEEN(3)
    COMMON /ALL/ SEEN /OWN/ A(2), K
    C$DOACROSS
    DO 10 I = 1, 3
    10 A(1) = I
    A(2) = 20
    K = 300
    C$COPYIN K, A(2)
    C$DOACROSS
    DO 20 I = 1, 3
    20 CALL LOOK(SEEN(I))
    PRINT '(3I4)', SEEN
    END
    SUBROUTINE LOOK(N)
    COMMON /OWN/ L(3)
    N = L(1) + L(2) + L(3)
    END`);
  const options = { ...MP, threads: 3 };
  expect(await run({ source, ...options })).toMatchObject({ stdout: ' 321 322 323\n' });
  const { diagnostics } = await check({ source, ...options, env: {} });
  expect(diagnostics).toMatchObject([{ code: 'schedule-dependent' }]);
});

test("the vendors' environment variables stand in for OpenMP's", async () => {
  const text = `INTEGER K(6)\nC$DOACROSS MP_SCHEDTYPE=RUNTIME\nDO 10 I = 1, 6\n10 K(I) = MP_MY_THREADNUM()\nPRINT '(6I1)', K\nEND`;
  const env = { MP_SET_NUMTHREADS: '2', MP_SCHEDTYPE: 'interleave', MP_CHUNK: '2' };
  expect(await run({ source: fortran(text), ...MP, env })).toMatchObject({ stdout: '001100\n' });
});

test('whole programs with a library print what gfortran prints with one thread', async () => {
  const { summary } = await runTests({
    paths: ['test/regress/vendor'],
    cwd: ROOT,
    env: {},
    jobs: 1,
  });
  expect(summary).toMatchObject({ passed: 3, failed: 0 });
});

test('free form has them too', async () => {
  const text = `k = 0\n  !$par parallel do &\n  !$par reduction(k)\ndo i = 0, 1\nk = k + mp_my_threadnum()\nend do\nprint '(i1)', k\nend`;
  expect(await runFreeForm(text, { ...MP, threads: 2 })).toMatchObject({ stdout: '1\n' });
});

test("check sees that SGI shares an inner loop's index, and without the flag names it", async () => {
  const source = fortran(
    `REAL A(8, 8)\nC$DOACROSS\nDO 10 I = 1, 8\nDO 10 J = 1, 8\n10 A(J, I) = 0\nEND`,
  );
  const found = async (options) => (await check({ source, env: {}, ...options })).diagnostics;
  expect(await found(MP)).toContainEqual(
    expect.objectContaining({ severity: 'error', message: expect.stringMatching(/\bJ\b/) }),
  );
  expect(await found({})).toMatchObject([
    { code: 'vendor-directive', line: 2, help: expect.stringContaining('--mp') },
  ]);
});

test('a routine of the vendors names the flag', async () => {
  const { diagnostics } = await runFortran('CALL MP_SETUP\nEND');
  expect(diagnostics).toMatchObject([
    { code: 'undefined-procedure', help: expect.stringContaining('--mp') },
  ]);
});

test('C$ lines alone get a warning that names --no-openmp', async () => {
  const codes = async (text, options?) =>
    (await runFortran(`C$    N = 1\n${text}\nEND`, options)).diagnostics;
  expect(await codes('')).toMatchObject([
    { code: 'conditional-line', help: expect.stringContaining('--no-openmp') },
  ]);
  expect(await codes('C$OMP BARRIER')).toEqual([]);
  expect(await codes('', { openmp: false })).toEqual([]);
});

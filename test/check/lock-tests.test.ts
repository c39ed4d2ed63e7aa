import { run } from '../../dist/index.js';
import { fortran } from '../support/ompf.js';
import { checkFortran } from './support.js';

/** Thread 0 holds the lock for a while, and thread 1 does `attempt`, from line 13 on. */
const program = (attempt, printed, kind = '') => `INCLUDE 'omp_lib.h'
  INTEGER*8 L
  CALL OMP_INIT_${kind}LOCK(L)
  N = 0
  C$OMP PARALLEL NUM_THREADS(2)
  IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
  CALL OMP_SET_${kind}LOCK(L)
  DO I = 1, 5
  M = M + I
  END DO
  CALL OMP_UNSET_${kind}LOCK(L)
  ELSE
  ${attempt}
  END IF
  C$OMP END PARALLEL
  PRINT *, ${printed}
  END`;

const ONCE = 'IF (OMP_TEST_LOCK(L)) N = 1\nIF (N .EQ. 1) CALL OMP_UNSET_LOCK(L)';
const NESTED = 'N = OMP_TEST_NEST_LOCK(L)\nIF (N .EQ. 1) CALL OMP_UNSET_NEST_LOCK(L)';
const POLLING = 'DO WHILE (.NOT. OMP_TEST_LOCK(L))\nN = N + 1\nEND DO\nCALL OMP_UNSET_LOCK(L)';

test.each([
  ['simple', program(ONCE, 'N')],
  ['nestable', program(NESTED, 'N', 'NEST_')],
])('a test of a %s lock that decides the output is named, and replayed', async (_, text) => {
  const { diagnostics, exitCode } = await checkFortran(text);
  expect(diagnostics).toMatchObject([
    { code: 'unordered-lock-test', severity: 'warning', line: 13, related: [{ line: 7 }] },
  ]);
  expect(exitCode).toBe(0);
  const seed = Number(/--seed (\d+)/.exec(diagnostics[0].replay)[1]);
  const { stdout } = await run({ source: fortran(text), env: {}, seed });
  expect(stdout.trim()).toBe('0');
});

test.each([
  ['a test that does not change the output', program(ONCE, 'M')],
  ['a loop that polls', program(POLLING, 'M')],
  ['output that varies for another reason', program(`${ONCE}\nT = OMP_GET_WTIME()`, 'T')],
])('%s gets no report', async (_, text) => {
  expect((await checkFortran(text)).diagnostics).toEqual([]);
});

test('a count of the laps of such a loop varies, and the test of the lock is not blamed', async () => {
  const { diagnostics } = await checkFortran(program(POLLING, 'N'));
  expect(diagnostics).toMatchObject([{ code: 'schedule-dependent', severity: 'warning' }]);
});

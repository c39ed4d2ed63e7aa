import { errorsOf, runFortran } from '../support/ompf.js';

/** OMP_GET_MAX_THREADS and the team's size, three levels deep; then two after OMP_SET_NUM_THREADS. */
const SIZES = `
  USE OMP_LIB
  INTEGER A(10)
  A(1) = OMP_GET_MAX_THREADS()
  C$OMP PARALLEL
  IF (OMP_GET_THREAD_NUM() .EQ. OMP_GET_NUM_THREADS() - 1) THEN
    A(2) = OMP_GET_NUM_THREADS()
    A(3) = OMP_GET_MAX_THREADS()
    C$OMP PARALLEL
    C$OMP MASTER
    A(4) = OMP_GET_NUM_THREADS()
    A(5) = OMP_GET_MAX_THREADS()
    C$OMP PARALLEL
    C$OMP MASTER
    A(6) = OMP_GET_NUM_THREADS()
    C$OMP END MASTER
    C$OMP END PARALLEL
    C$OMP END MASTER
    C$OMP END PARALLEL
  END IF
  C$OMP END PARALLEL
  CALL OMP_SET_NUM_THREADS(5)
  C$OMP PARALLEL
  C$OMP MASTER
  A(7) = OMP_GET_NUM_THREADS()
  A(8) = OMP_GET_MAX_THREADS()
  CALL OMP_SET_NUM_THREADS(6)
  C$OMP PARALLEL NUM_THREADS(2)
  C$OMP MASTER
  A(9) = OMP_GET_NUM_THREADS()
  A(10) = OMP_GET_MAX_THREADS()
  C$OMP END MASTER
  C$OMP END PARALLEL
  C$OMP END MASTER
  C$OMP END PARALLEL
  PRINT '(10(1X,I0))', A
  END`;

// The sizes are those of gfortran 12.
test.each([
  [{ OMP_NUM_THREADS: '2,3' }, '2 2 3 3 3 3 5 3 2 6'],
  [{ OMP_NUM_THREADS: '2, 3, 4' }, '2 2 3 3 4 4 5 3 2 4'],
  [{ OMP_NUM_THREADS: '1,3' }, '1 1 3 3 3 3 5 3 2 6'],
  [{ OMP_NUM_THREADS: '2,3', OMP_NESTED: 'false' }, '2 2 3 1 3 1 5 3 1 6'],
  [{ OMP_NUM_THREADS: '4', OMP_THREAD_LIMIT: '3' }, '4 3 4 1 4 1 3 5 1 6'],
  [{ OMP_NUM_THREADS: '2,3,4', OMP_THREAD_LIMIT: '5' }, '2 2 3 3 4 2 5 3 1 4'],
  [{ OMP_NUM_THREADS: '2,3,4', OMP_THREAD_LIMIT: '3' }, '2 2 3 2 4 1 3 3 1 4'],
  [{ OMP_NUM_THREADS: '2,3', OMP_THREAD_LIMIT: '1' }, '2 1 3 1 3 1 1 3 1 6'],
  [{ OMP_NUM_THREADS: '2000', OMP_THREAD_LIMIT: '2' }, '2000 2 2000 1 2000 1 2 5 1 6'],
])('teams have the sizes that %j allows', async (env, sizes) => {
  expect(await runFortran(SIZES, { env })).toMatchObject({ stdout: ` ${sizes}\n`, exitCode: 0 });
});

test('OMP_GET_THREAD_LIMIT tells the limit, and a replay keeps it', async () => {
  const text = `
    USE OMP_LIB
    INTEGER A(2)
    PRINT '(I0)', OMP_GET_THREAD_LIMIT()
    A(OMP_GET_THREAD_LIMIT()) = 0
    END`;
  const result = await runFortran(text, { seed: 1, env: { OMP_THREAD_LIMIT: '3' } });
  expect(result.stdout).toBe('3\n');
  expect(errorsOf(result)[0].replay).toMatch(/OMP_THREAD_LIMIT\W+3/);
});

test.each([
  ['OMP_NUM_THREADS', '2,0'],
  ['OMP_THREAD_LIMIT', '0'],
])('%s=%s is ignored, with a message', async (name, value) => {
  const messages = [];
  const options = { seed: 1, env: { [name]: value }, onMessage: (text) => messages.push(text) };
  expect((await runFortran(SIZES, options)).stdout).toBe(' 4 4 4 1 4 1 5 5 1 6\n');
  expect(messages).toEqual([expect.stringContaining(`${name}=${value} is ignored`)]);
});

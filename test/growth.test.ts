/** The memory grows as it is needed, on any thread, and every thread then sees all of it. */

import { spawnSync } from 'node:child_process';
import { check } from '../dist/index.js';
import { COMMAND, errorsOf, fortran, runFortran, scratch } from './support/ompf.js';

/** All that S touches lies beyond the memory that the run began with, and beyond the views of it. */
const FAR_DATA = `
  C$OMP PARALLEL
  N = 0
  C$OMP END PARALLEL
  CALL PAD(9000000)
  END
  SUBROUTINE PAD(N)
  REAL A(N)
  A(N) = 1
  CALL S(4)
  END
  SUBROUTINE S(N)
  INTEGER K(N), TOTAL, COUNT, LAST
  CHARACTER*40 TEXT, FORM
  COMPLEX Z
  REAL R(2)
  TOTAL = 0
  COUNT = 0
  Z = 0
  TEXT = ' '
  C$OMP PARALLEL PRIVATE(M)
  C$OMP SINGLE
  CALL OWN(9000000, M)
  C$OMP END SINGLE COPYPRIVATE(M)
  C$OMP DO REDUCTION(+:TOTAL) LASTPRIVATE(LAST)
  DO I = 1, N
  CALL OWN(5000000, K(I))
  K(I) = K(I) + M
  TOTAL = TOTAL + K(I)
  LAST = I
  TEXT(I:I) = CHAR(64 + I)
  C$OMP ATOMIC
  COUNT = COUNT + 1
  C$OMP ATOMIC
  Z = Z + (1, 2)
  END DO
  C$OMP END PARALLEL
  CALL RANDOM_NUMBER(R)
  FORM = '(A,5I3,2F3.0,L2)'
  PRINT FORM, TEXT(:LEN_TRIM(TEXT)), INDEX(TEXT, 'C'), K(N), TOTAL,
  & COUNT, LAST, Z, R(1) .NE. R(2)
  END
  SUBROUTINE OWN(N, M)
  INTEGER B(N)
  DO I = N - 2, N
  B(I) = I - N + 3
  END DO
  M = 0
  DO I = N - 2, N
  M = M + B(I) * B(N)
  END DO
  M = M / 6
  END`;
const FAR_OUTPUT = 'ABCD  3  6 24  4  4 4. 8. T\n';

describe('data that lies in grown memory', () => {
  test.each([{ engine: 'tree' }, { engine: 'wasm' }, { seed: 1 }, { seed: 2, memory: 'relaxed' }])(
    'is right with %j',
    async (options) => {
      const result = await runFortran(FAR_DATA, { threads: 2, ...options });
      expect([result.stdout, errorsOf(result)]).toEqual([FAR_OUTPUT, []]);
    },
  );

  test('is right where compiled code tests each address against the size', () => {
    const args = ['--disable-wasm-trap-handler', COMMAND, 'run', 'p.f', '-t', '3', '--engine=wasm'];
    const cwd = scratch({ 'p.f': fortran(FAR_DATA) });
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    expect([stdout, stderr]).toEqual([FAR_OUTPUT, '']);
  });

  test('has its races found', async () => {
    const source = fortran(`
      CALL S(6000000)
      END
      SUBROUTINE S(N)
      INTEGER K(N)
      C$OMP PARALLEL
      K(N) = 1
      C$OMP END PARALLEL
      END`);
    const result = await check({ source, threads: 2, env: {} });
    expect(errorsOf(result)).toMatchObject([{ code: 'data-race', line: 6 }]);
  });
});

test.each(['tree', 'wasm'])('a stray argument is a bounds error in %s', async (engine) => {
  const text = `
    REAL A(2)
    N = 400000000
    CALL S(A(N))
    END
    SUBROUTINE S(X)
    REAL X(2)
    PRINT *, X
    END`;
  const result = await runFortran(text, { engine, boundsCheck: false });
  expect(errorsOf(result)).toMatchObject([{ code: 'bounds' }]);
});

// Linux counts against this cap what Windows counts against the machine: all writable memory.
(process.platform === 'linux' ? describe : describe.skip)('with less than 2 GB to commit', () => {
  function run(size, ...flags) {
    const text = `CALL S(${size})\nEND\nSUBROUTINE S(N)\nREAL A(N)\nA(N) = 1\nPRINT '(A)', 'ran'\nEND`;
    const capped = ['-c', 'ulimit -d 2000000 && exec "$@"', 'sh', process.execPath, COMMAND];
    const options = { cwd: scratch({ 'p.f': fortran(text) }), encoding: 'utf8' };
    return spawnSync('sh', [...capped, 'run', 'p.f', ...flags], options);
  }

  test.each([[[]], [['--memory=relaxed', '--seed=1']]])('a small program runs with %j', (flags) => {
    expect(run(10, ...flags)).toMatchObject({ stdout: 'ran\n', stderr: '', status: 0 });
  });

  test('a large one is told that the system has no more', () => {
    const { stderr, status } = run(490_000_000);
    expect(stderr).toMatch(/error\[limit\]: no memory for .*: the system has no more to give/);
    expect(status).toBe(2);
  });
});

import { execFile } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { run } from '../../dist/index.js';
import { fortran, ROOT, runFortran } from '../support/ompf.js';
import { underEveryEngine, withCompilations } from './compilations.js';

const TRIPS = 300_000;

const SUM = 'K = MOD(31*K + I, 1000003)';

let expected = 0;
for (let i = 1; i <= TRIPS; i++) expected = (31 * expected + i) % 1000003;

describe('what turns hot is compiled, and goes on from slice to slice', () => {
  test.each([
    ['do', `DO I = 1, ${TRIPS}\n${SUM}\nEND DO`],
    ['do', `INTEGER*8 I\nDO I = 1, ${TRIPS}\n${SUM}\nEND DO`],
    ['while', `DO WHILE (I .LT. ${TRIPS})\nI = I + 1\n${SUM}\nEND DO`],
    ['label', `10 I = I + 1\n${SUM}\nIF (I .LT. ${TRIPS}) GO TO 10`],
    ['workshare', `C$OMP DO\nDO I = 1, ${TRIPS}\n${SUM}\nEND DO`],
  ])('a %s loop', async (kind, loop) => {
    const text = `PROGRAM HOT\n${loop}\nPRINT *, K\nEND`;
    const { result, compiled } = await underEveryEngine((engine) => runFortran(text, { engine }));
    expect([Number(result.stdout), compiled]).toEqual([expected, [`${kind} HOT`]]);
  });

  test.each(['STATIC', 'STATIC,7', 'DYNAMIC,1000', 'GUIDED'])(
    'a loop of a team: %s',
    async (schedule) => {
      const text = `
      PROGRAM HOT
      C$OMP PARALLEL DO SCHEDULE(${schedule}) REDUCTION(+:K) LASTPRIVATE(J)
      DO I = 1, ${TRIPS}
        J = MOD(I, 1000) + I/${TRIPS}
        K = K + J
      END DO
      PRINT *, K, J
      END`;
      const { result, compiled } = await underEveryEngine((engine) =>
        runFortran(text, { engine, threads: 2 }),
      );
      expect(result.stdout.trim().split(/ +/).map(Number)).toEqual([(TRIPS * 999) / 2 + 1, 1]);
      expect(compiled).toContain('workshare HOT');
    },
  );
});

test('a loop of a few long iterations is left to the walker, and the loop inside is compiled', async () => {
  const text = `PROGRAM HOT\nDO J = 1, 9\nDO I = 1, 9000\n${SUM}\nEND DO\nEND DO\nEND`;
  expect((await withCompilations(() => runFortran(text))).compiled).toEqual(['do HOT']);
});

test('a procedure too large for WebAssembly stays in the walker under --engine wasm', async () => {
  // Each of these statements needs several hundred locals.
  const statement = 'Z = Z**2147483647 + Z**2147483645 + Z**2147483643\n';
  const text = `
    PROGRAM SMALL
    COMPLEX Z
    CALL LARGE(Z)
    PRINT *, NINT(REAL(Z))
    END
    SUBROUTINE LARGE(Z)
    COMPLEX Z
    ${statement.repeat(400)} Z = Z + 7
    END`;
  const { result, compiled } = await withCompilations(
    () => runFortran(text, { engine: 'wasm' }),
    ['procedure LARGE bailed out: too many locals'],
  );
  expect([Number(result.stdout), compiled]).toEqual([7, ['procedure SMALL']]);
});

test('the library changes no flag of V8', async () => {
  const source = fortran(`DO I = 1, ${10 * TRIPS}\n${SUM}\nEND DO\nEND`);
  // The tag of cached code is a hash of V8's version and its flags.
  const script = `
    import { cachedDataVersionTag } from 'node:v8';
    import { run } from '${pathToFileURL(path.join(ROOT, 'dist/index.js'))}';
    const before = cachedDataVersionTag();
    const source = ${JSON.stringify(source)};
    for (const engine of ['auto', 'tree', 'wasm']) await run({ source, engine });
    console.log(cachedDataVersionTag() === before);`;
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--input-type=module',
    '-e',
    script,
  ]);
  expect(stdout).toBe('true\n');
});

describe('a hot loop of free form', () => {
  const hot = (body, options) => {
    const files = [{ name: 'hot.f90', text: `program hot\n${body}\nend\n` }];
    return underEveryEngine((engine) => run({ files, engine, ...options }));
  };

  test('checks a subscript again once it has changed', async () => {
    const { result, compiled } = await hot(`
      integer :: a(4,4) = 0
      do i = 1, ${TRIPS}
        k = 4
        a(k,k) = a(k,k) + a(k,k-1)
        k = k + i/${TRIPS}
        a(k,k) = 1
      end do`);
    expect(compiled).toEqual(['do HOT']);
    expect(result.diagnostics).toMatchObject([{ code: 'bounds', line: 8 }]);
  });

  test('names a mismatch of shapes', async () => {
    const { result, compiled } = await hot(`
      integer :: a(4) = 0
      do i = 1, ${TRIPS}
        a(:3) = a(:3 + i/${TRIPS}) + 1
      end do`);
    expect(compiled).toContain('do HOT');
    expect(result.diagnostics).toMatchObject([{ code: 'shape-mismatch', line: 5 }]);
  });

  test('draws arrays of random numbers as the walker does', async () => {
    const { result } = await hot(`
      real :: x(3), none(0)
      real(8) :: y(2,2), s = 0
      call random_seed(put=[(k, k = 1, 8)])
      do i = 1, ${TRIPS / 10}
        call random_number(x); call random_number(none); call random_number(y)
        s = s + sum(x) + sum(y)
      end do
      print *, s`);
    expect(Number(result.stdout) / (TRIPS / 10)).toBeCloseTo(3.5, 1);
  });

  test.each([1, 2, 3])('keeps the order of a doacross nest on %i threads', async (threads) => {
    const text = `
      integer :: a(0:300,0:300) = 1
      !$omp parallel do ordered(2) schedule(static,1)
      do j = 1, 300
        do i = 1, 300
          !$omp ordered depend(sink: j-1,i) depend(sink: j,i-1)
          a(i,j) = mod(a(i-1,j) + a(i,j-1), 1000003)
          !$omp ordered depend(source)
        end do
      end do
      print *, a(300,300)`;
    const row = Array(301).fill(1);
    for (let j = 1; j <= 300; j++)
      for (let i = 1; i <= 300; i++) row[i] = (row[i - 1] + row[i]) % 1000003;
    const { result, compiled } = await hot(text, { threads });
    expect(Number(result.stdout)).toBe(row[300]);
    expect(compiled).toContain('do HOT');
  });
});

import { execFile } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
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

import fs from 'node:fs';
import { check } from '../../dist/index.js';
import { casesIn, errorsOf, fortran, sample } from '../support/ompf.js';
import { checkFile, expectationOf } from './support.js';

const DEAD_ROUTINE = fortran(`SUBROUTINE NEVER
  INTEGER OMP_GET_NUM_THREADS
  COMMON /NEVERC/ K
  K = OMP_GET_NUM_THREADS()
  DO WHILE (K .EQ. 0)
    C$OMP FLUSH
  END DO
  END`);

const DEAD_CALL = fortran('IF (IARGC() .GT. 99) CALL NEVER');

const WITH_DEAD_CODE = new Set(
  sample([...casesIn('faults'), ...casesIn('clean')], 3).map(({ file }) => file),
);

/** The first line of a plain region or of a parallel loop, with its continuations. */
const REGION_START =
  /^C\$OMP PARALLEL(?! *(?:DO|SECTIONS|WORKSHARE)).*\n(?:C\$OMP\S.*\n)*|^C\$OMP PARALLEL DO(?!.*COLLAPSE).*\n {6,}DO .*\n/gm;

/** The codes for the program once its regions can call a routine that flushes, and never do. */
async function codesWithDeadCode(file) {
  const source = fs.readFileSync(file, 'utf8').replace(REGION_START, `$&${DEAD_CALL}`);
  return codesOf(await check({ source: source + DEAD_ROUTINE, env: {} }));
}

/** With the dead call in it, a loop is no longer all one block, which is what `no-parallelism` says. */
function codesOf({ diagnostics }) {
  return diagnostics.map(({ code }) => code).filter((code) => code !== 'no-parallelism');
}

describe('a faulty program gets its code at a marked line, and no other error, with dead code or without', () => {
  test.each(casesIn('faults'))('$name', async ({ file }) => {
    const { code, lines } = expectationOf(file);
    const result = await checkFile(file);
    const places = result.diagnostics
      .filter((found) => found.code === code)
      .flatMap((found) => [found, ...(found.related ?? [])]);
    expect(places.filter(({ line }) => lines.includes(line))).not.toEqual([]);
    expect(errorsOf(result).filter((found) => found.code !== code)).toEqual([]);
    expect(result.exitCode).toBe(errorsOf(result).length > 0 ? 1 : 0);
    if (WITH_DEAD_CODE.has(file)) expect(await codesWithDeadCode(file)).toEqual(codesOf(result));
  });
});

describe('a clean program gets no report, with dead code or without', () => {
  test.each(casesIn('clean'))('$name', async ({ file }) => {
    expect(await checkFile(file)).toMatchObject({ diagnostics: [], exitCode: 0, partial: false });
    if (WITH_DEAD_CODE.has(file)) expect(await codesWithDeadCode(file)).toEqual([]);
  });
});

describe('a correct OpenMP program gets no error', () => {
  test.each(sample(casesIn('openmp'), 2))('$name', async ({ file, stdin }) => {
    const result = await checkFile(file, { stdin });
    expect(errorsOf(result)).toEqual([]);
    expect(result.exitCode).toBe(0);
  });
});

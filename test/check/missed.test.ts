import { casesIn, errorsOf } from '../support/ompf.js';
import { checkFile, checkFortran } from './support.js';
import fs from 'node:fs';

/** `expect-next:` marks the line below, and `a|b` allows either code. */
function marksOf(file) {
  return fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      const [, next, codes] = /expect(-next)?: (\S+)/.exec(text) ?? [];
      return codes ? [{ line: index + (next ? 2 : 1), codes: codes.split('|') }] : [];
    });
}

test.each(casesIn('missed-faults'))('$name gets its code, and no other error', async ({ file }) => {
  const marks = marksOf(file);
  const [{ codes }] = marks;
  const result = await checkFile(file);
  const places = result.diagnostics
    .filter(({ code }) => codes.includes(code))
    .flatMap((found) => [found, ...(found.related ?? [])]);
  expect(places.some(({ line }) => marks.some((mark) => mark.line === line))).toBe(true);
  expect(errorsOf(result).filter(({ code }) => !codes.includes(code))).toEqual([]);
});

const loop = (body, clauses = '') => `
  USE OMP_LIB
  INTEGER K(0:63), WHO(8)
  DATA K /64*0/, N /0/, S /0.0/
  C$OMP PARALLEL DO SCHEDULE(DYNAMIC) ${clauses}
  DO I = 1, 8
  ${body.replaceAll(';', '\n').replaceAll('@', 'C$OMP ')}
  END DO
  PRINT *, K(0), WHO(3), N, S
  END`;

test.each([
  ['the order of lines', 'PRINT *, I'],
  ['a thread number', 'WHO(I) = OMP_GET_THREAD_NUM()'],
  ['the work of each thread', 'K(OMP_GET_THREAD_NUM()) = K(OMP_GET_THREAD_NUM()) + I'],
  ['a clock', 'WHO(I) = 1.0E7*OMP_GET_WTIME()'],
  ['rounding', 'S = S + (-1)**I*1.0E7 + 1.0/I', 'REDUCTION(+:S)'],
  ['records that are written to one unit', 'WRITE (9, *) I'],
  ['a unit for each iteration', "OPEN (NEWUNIT=L, STATUS='SCRATCH'); CLOSE (L)", 'PRIVATE(L)'],
  ['a maximum that is kept by a test', 'IF (I .GT. N) N = I', 'REDUCTION(MAX:N)'],
])('%s is no mistake', async (_, body, clauses = '') => {
  expect((await checkFortran(loop(body, clauses))).diagnostics).toEqual([]);
});

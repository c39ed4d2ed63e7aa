/** Small parallel programs, made from the statements of each thread. */

import { explore } from '../../dist/index.js';
import { fortran } from '../support/ompf.js';

/**
 * Thread n runs `threads[n]`, whose statements are parted by semicolons; `FLUSH` and the like are
 * directives. X, Y, Z and the results A, B, C, D are shared integers that start at zero; N is private.
 */
export function team(threads, { print = 'A, B', before = '' } = {}) {
  const directive = /^(FLUSH|ATOMIC|BARRIER|CRITICAL|END CRITICAL)\b/;
  const lines = (text) => text.split(';').map((line) => line.trim().replace(directive, 'C$OMP $&'));
  const arms = threads.flatMap((text, number) => [
    `${number === 0 ? '' : 'ELSE '}IF (OMP_GET_THREAD_NUM() .EQ. ${number}) THEN`,
    ...lines(text),
  ]);
  return [
    "INCLUDE 'omp_lib.h'",
    'INTEGER X, Y, Z, A, B, C, D, N',
    'DATA X, Y, Z, A, B, C, D /7*0/',
    ...(before ? lines(before) : []),
    `C$OMP PARALLEL NUM_THREADS(${threads.length}) PRIVATE(N)`,
    'N = 0',
    ...arms,
    'END IF',
    'C$OMP END PARALLEL',
    `PRINT '(9I0)', ${print}`,
    'END',
  ].join('\n');
}

export function exploreFortran(text, options = {}) {
  return explore({ source: fortran(text), env: {}, ...options });
}

/** Each outcome as its output or its code, sorted. */
export async function outcomesOf(text, options = {}) {
  const { outcomes, diagnostics } = await exploreFortran(text, options);
  expect(diagnostics).toEqual([]);
  return [...new Set(outcomes.map(({ stdout, code }) => code ?? stdout.trim()))].sort();
}

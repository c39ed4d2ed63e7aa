/** How much data a program may declare. */

import type { Place } from '../diagnostics/diagnostic.js';
import { refuse } from '../diagnostics/reporter.js';

/**
 * The most bytes in the static data, in the THREADPRIVATE data, or in the locals of a procedure.
 * It leaves room in a memory of 2 GB for the runtime's own words and for a heap.
 */
export const MAX_DATA_BYTES = 2 ** 31 - 2 ** 16 - 2 ** 27;

export function refuseSize(at: Place, what: string, bytes: number): never {
  const megabytes = (count: number) => Math.ceil(count / 2 ** 20);
  refuse(
    'limit',
    at,
    `${what} would take ${megabytes(bytes)} MB, and the limit is ${megabytes(MAX_DATA_BYTES)} MB`,
    { help: 'make the largest arrays smaller' },
  );
}

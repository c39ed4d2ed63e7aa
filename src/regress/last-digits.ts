/** The tolerance that a difference in last digits calls for. */

import type { Printed, Rules } from './compare.js';

type Tolerance = NonNullable<Rules['tolerance']>;

/** About what a REAL sum loses by being added in another order. */
export const ROUNDING = 1e-5;
/** Past this, a difference is one of last digits only if it is at most 2 in the very last. */
const MOST_RELATIVE = 1e-3;
/** A REAL residual below this is all rounding error. */
const NOISE = 1e-6;
/** By how much a last bit may move the count of an iteration's steps, if by more than one. */
const MOST_OF_COUNT = 0.05;

function roundedUp(value: number): number {
  return Number(`1e${Math.ceil(Math.log10(value) - 1e-9)}`);
}

function needOf(expected: Printed, actual: Printed): Tolerance | undefined {
  const size = Math.abs(expected.value);
  const gap = Math.abs(expected.value - actual.value);
  if (expected.isInteger) {
    // The smallest integers are flags and counts of errors.
    const isCount = Math.min(expected.value, actual.value) > 2;
    return isCount && gap <= Math.max(1, MOST_OF_COUNT * size) ? { integers: gap } : undefined;
  }
  if (gap <= MOST_RELATIVE * size) return { relative: Math.max(ROUNDING, roundedUp(gap / size)) };
  if (Math.max(size, Math.abs(actual.value)) <= NOISE) return { absolute: roundedUp(gap) };
  if (gap > 2.5 * expected.unit || (expected.unit >= 1 && size < 100 * expected.unit))
    return undefined;
  return expected.unit < 0.01 || size < 1
    ? { absolute: roundedUp(gap) }
    : { relative: roundedUp(gap / size) };
}

/** Undefined if some pair differs by more than its last digits. */
export function toleranceFor(pairs: readonly [Printed, Printed][]): Tolerance | undefined {
  const tolerance: Tolerance = {};
  for (const pair of pairs) {
    const need = needOf(...pair);
    if (!need) return undefined;
    for (const key of ['absolute', 'relative', 'integers'] as const) {
      const amount = need[key];
      if (amount !== undefined) tolerance[key] = Math.max(tolerance[key] ?? 0, amount);
    }
  }
  return tolerance;
}

/** Interval arithmetic on i32 values. */

import { INT_MAX, INT_MIN } from '../ir/build.js';
import type { Operator, Width } from '../ir/nodes.js';

export interface Range {
  low: number;
  high: number;
}

export const ANY: Range = { low: INT_MIN, high: INT_MAX };

const BOOLEAN: Range = { low: 0, high: 1 };

export function rangeOfWidth(width: Width): Range {
  return width === 'u8' ? { low: 0, high: 255 } : ANY;
}

/** The range that holds all the values, unless one of them would wrap around. */
function hull(...values: number[]): Range {
  const low = Math.min(...values);
  const high = Math.max(...values);
  return low < INT_MIN || high > INT_MAX ? ANY : { low, high };
}

function decided(always: boolean, never: boolean): Range {
  return always ? hull(1) : never ? hull(0) : BOOLEAN;
}

/** `same` tells that the first two operands are one value. */
export function rangeOf(operator: Operator, [a, b]: Range[], same: boolean): Range {
  // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- most opcodes have no rule
  switch (operator) {
    case 'i32.add':
      return hull(a.low + b.low, a.high + b.high);
    case 'i32.sub':
      return same ? hull(0) : hull(a.low - b.high, a.high - b.low);
    case 'i32.mul':
      return hull(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
    case 'i32.div_u':
    case 'i32.div_s':
      if (b.low <= 0 || (operator === 'i32.div_u' && a.low < 0)) return ANY;
      return hull(
        ...[a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high].map(Math.trunc),
      );
    case 'i32.rem_s':
      return b.low > 0 ? hull(a.low < 0 ? 1 - b.high : 0, b.high - 1) : ANY;
    case 'i32.and': {
      const bounds = [a, b].filter(({ low }) => low >= 0).map(({ high }) => high);
      return bounds.length > 0 ? hull(0, Math.min(...bounds)) : ANY;
    }
    case 'i32.shr_u':
      return b.low === b.high && (b.low & 31) > 0 ? hull(0, -1 >>> b.low) : ANY;
    case 'select':
      return hull(a.low, a.high, b.low, b.high);
    case 'i32.eqz':
      return decided(a.low === 0 && a.high === 0, a.low > 0 || a.high < 0);
    case 'i32.eq':
      return decided(same, a.high < b.low || b.high < a.low);
    case 'i32.ne':
      return decided(a.high < b.low || b.high < a.low, same);
    case 'i32.lt_s':
      return decided(a.high < b.low, same || a.low >= b.high);
    case 'i32.le_s':
      return decided(same || a.high <= b.low, a.low > b.high);
    case 'i32.gt_s':
      return decided(a.low > b.high, same || a.high <= b.low);
    case 'i32.ge_s':
      return decided(same || a.low >= b.high, a.high < b.low);
    default:
      return ANY;
  }
}

/** What is learnt of two operands from a comparison of them that holds. */
export function rangesGiven(operator: Operator, a: Range, b: Range): [Range, Range] {
  const below = (gap: number, less: Range, more: Range): [Range, Range] => [
    { low: INT_MIN, high: more.high - gap },
    { low: less.low + gap, high: INT_MAX },
  ];
  // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- most opcodes have no rule
  switch (operator) {
    case 'i32.eq':
      return [b, a];
    case 'i32.lt_s':
      return below(1, a, b);
    case 'i32.le_s':
      return below(0, a, b);
    case 'i32.gt_s':
    case 'i32.ge_s': {
      const [right, left] = below(operator === 'i32.gt_s' ? 1 : 0, b, a);
      return [left, right];
    }
    default:
      return [ANY, ANY];
  }
}

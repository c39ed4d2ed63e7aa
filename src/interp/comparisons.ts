/** Comparisons, which yield 0 or 1. */

import type { Comparison, Expression } from '../program/expressions.js';
import type { Code } from './code.js';
import { long, numeric } from './expressions.js';
import type { Walker } from './walker.js';

function compareNumbers(operator: Comparison, a: Code<number>, b: Code<number>): Code<number> {
  switch (operator) {
    case 'eq':
      return (fp) => (a(fp) === b(fp) ? 1 : 0);
    case 'ne':
      return (fp) => (a(fp) !== b(fp) ? 1 : 0);
    case 'lt':
      return (fp) => (a(fp) < b(fp) ? 1 : 0);
    case 'le':
      return (fp) => (a(fp) <= b(fp) ? 1 : 0);
    case 'gt':
      return (fp) => (a(fp) > b(fp) ? 1 : 0);
    case 'ge':
      return (fp) => (a(fp) >= b(fp) ? 1 : 0);
  }
}

export function compare(
  walker: Walker,
  operator: Comparison,
  left: Expression,
  right: Expression,
): Code<number> {
  if (left.type !== 'i64')
    return compareNumbers(operator, numeric(walker, left), numeric(walker, right));
  const [a, b] = [long(walker, left), long(walker, right)];
  return compareNumbers(
    operator,
    (fp) => Number(a(fp) - b(fp)),
    () => 0,
  );
}

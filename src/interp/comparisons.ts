/** Comparisons, which yield 0 or 1. */

import type { Comparison, Expression } from '../program/expressions.js';
import type { Code } from './code.js';
import { long, numeric } from './expressions.js';
import { intOperand, readDouble, readInt, realOperand } from './operands.js';
import type { Walker } from './walker.js';

const [LESS, EQUAL, GREATER, UNORDERED] = [0, 1, 2, 3];

/** For each operator, a bit for each relation that makes it true. */
const HOLDS_FOR: Record<Comparison, number> = {
  lt: 1 << LESS,
  le: (1 << LESS) | (1 << EQUAL),
  eq: 1 << EQUAL,
  ne: (1 << LESS) | (1 << GREATER) | (1 << UNORDERED),
  ge: (1 << GREATER) | (1 << EQUAL),
  gt: 1 << GREATER,
};

function realRelation(x: number, y: number): number {
  return x < y ? LESS : x > y ? GREATER : x === y ? EQUAL : UNORDERED;
}

export function compare(
  walker: Walker,
  operator: Comparison,
  left: Expression,
  right: Expression,
): Code<number> {
  const { words, view } = walker;
  const holds = HOLDS_FOR[operator];
  switch (left.type) {
    case 'i32': {
      const [a, b] = [intOperand(walker, left), intOperand(walker, right)];
      return (fp) => {
        const x = readInt(words, a, fp);
        const y = readInt(words, b, fp);
        return (holds >> (x < y ? LESS : x > y ? GREATER : EQUAL)) & 1;
      };
    }
    case 'i64': {
      const [a, b] = [long(walker, left), long(walker, right)];
      return (fp) => {
        const x = a(fp);
        const y = b(fp);
        return (holds >> (x < y ? LESS : x > y ? GREATER : EQUAL)) & 1;
      };
    }
    case 'f64': {
      const [a, b] = [realOperand(walker, left), realOperand(walker, right)];
      return (fp) => (holds >> realRelation(readDouble(view, a, fp), readDouble(view, b, fp))) & 1;
    }
    default: {
      const [a, b] = [numeric(walker, left), numeric(walker, right)];
      return (fp) => (holds >> realRelation(a(fp), b(fp))) & 1;
    }
  }
}

/**
 * Real operators. Single precision is computed in double and rounded after each operation, which
 * for these operators gives the correctly rounded single result.
 */

import type { Binary, Expression, UnaryOperator } from '../program/expressions.js';
import { malformed, type Code } from './code.js';
import { numeric } from './expressions.js';
import type { Walker } from './walker.js';

/** A NaN counts as negative: see `BinaryOperator`. */
function copySign(magnitude: number, sign: number): number {
  return sign > 0 || 1 / sign === Infinity ? Math.abs(magnitude) : -Math.abs(magnitude);
}

export function realUnary(
  walker: Walker,
  operator: UnaryOperator,
  operand: Expression,
): Code<number> {
  const a = numeric(walker, operand);
  switch (operator) {
    case 'negate':
      return (fp) => -a(fp);
    case 'abs':
      return (fp) => Math.abs(a(fp));
    case 'sqrt':
      if (operand.type === 'f32') return (fp) => Math.fround(Math.sqrt(a(fp)));
      return (fp) => Math.sqrt(a(fp));
    case 'truncate':
      return (fp) => Math.trunc(a(fp));
    case 'floor':
      return (fp) => Math.floor(a(fp));
    case 'ceiling':
      return (fp) => Math.ceil(a(fp));
    case 'complement':
    case 'extend8':
    case 'extend16':
    case 'conjugate':
    case 'real':
    case 'imaginary':
      return malformed(`${operator} of a real`);
  }
}

export function realBinary(walker: Walker, node: Binary): Code<number> {
  const { operator, left, right } = node;
  const a = numeric(walker, left);
  const b = numeric(walker, right);
  const single = node.type === 'f32';
  switch (operator) {
    case 'add':
      if (single) return (fp) => Math.fround(a(fp) + b(fp));
      return (fp) => a(fp) + b(fp);
    case 'subtract':
      if (single) return (fp) => Math.fround(a(fp) - b(fp));
      return (fp) => a(fp) - b(fp);
    case 'multiply':
      if (single) return (fp) => Math.fround(a(fp) * b(fp));
      return (fp) => a(fp) * b(fp);
    case 'divide':
      if (single) return (fp) => Math.fround(a(fp) / b(fp));
      return (fp) => a(fp) / b(fp);
    case 'copySign':
      return (fp) => copySign(a(fp), b(fp));
    case 'min':
    case 'max': {
      const least = operator === 'min';
      return (fp) => {
        const x = a(fp);
        const y = b(fp);
        return (least ? y < x : x < y) ? y : x;
      };
    }
    case 'remainder':
    case 'and':
    case 'or':
    case 'xor':
    case 'shiftLeft':
    case 'shiftRight':
    case 'shiftRightUnsigned':
    case 'complex':
      return malformed(`${operator} of two reals`);
  }
}

/** Complex operators. A closure yields the real part and leaves the rest in `imaginary[0]`. */

import type { Binary, Expression, UnaryOperator } from '../program/expressions.js';
import { imaginary } from '../runtime/math/index.js';
import { malformed, type Code } from './code.js';
import { numeric } from './expressions.js';
import type { Walker } from './walker.js';

export function complexUnary(
  walker: Walker,
  operator: UnaryOperator,
  operand: Expression,
): Code<number> {
  const a = numeric(walker, operand);
  switch (operator) {
    case 'real':
      return a;
    case 'imaginary':
      return (fp) => {
        a(fp);
        return imaginary[0];
      };
    case 'conjugate':
    case 'negate': {
      const both = operator === 'negate';
      return (fp) => {
        const real = a(fp);
        imaginary[0] = -imaginary[0];
        return both ? -real : real;
      };
    }
    case 'abs':
    case 'complement':
    case 'extend8':
    case 'extend16':
    case 'sqrt':
    case 'truncate':
    case 'floor':
    case 'ceiling':
      return malformed(`${operator} of a complex`);
  }
}

export function complexBinary(walker: Walker, node: Binary): Code<number> {
  const left = numeric(walker, node.left);
  const right = numeric(walker, node.right);
  const single = node.type === 'c32';
  const round = (x: number): number => (single ? Math.fround(x) : x);
  switch (node.operator) {
    case 'complex':
      return (fp) => {
        const real = left(fp);
        imaginary[0] = right(fp);
        return real;
      };
    case 'add':
    case 'subtract': {
      const adds = node.operator === 'add';
      return (fp) => {
        const a = left(fp);
        const b = imaginary[0];
        const c = right(fp);
        imaginary[0] = round(adds ? b + imaginary[0] : b - imaginary[0]);
        return round(adds ? a + c : a - c);
      };
    }
    case 'multiply':
      return (fp) => {
        const a = left(fp);
        const b = imaginary[0];
        const c = right(fp);
        const d = imaginary[0];
        imaginary[0] = round(round(a * d) + round(b * c));
        return round(round(a * c) - round(b * d));
      };
    case 'divide':
    case 'remainder':
    case 'min':
    case 'max':
    case 'and':
    case 'or':
    case 'xor':
    case 'shiftLeft':
    case 'shiftRight':
    case 'shiftRightUnsigned':
    case 'copySign':
      return malformed(`${node.operator} of two complex values`);
  }
}

/** The Program's operators on constants. Each yields undefined for what must wait until run time. */

/* eslint-disable @typescript-eslint/switch-exhaustiveness-check -- what is not folded here is left to the engines */

import type { BinaryOperator, Comparison, UnaryOperator } from '../../program/expressions.js';

export function foldIntegerUnary(operator: UnaryOperator, value: bigint): bigint | undefined {
  switch (operator) {
    case 'negate':
      return -value;
    case 'abs':
      return value < 0n ? -value : value;
    case 'complement':
      return ~value;
    case 'extend8':
      return BigInt.asIntN(8, value);
    case 'extend16':
      return BigInt.asIntN(16, value);
    default:
      return undefined;
  }
}

export function foldRealUnary(operator: UnaryOperator, value: number): number | undefined {
  switch (operator) {
    case 'negate':
      return -value;
    case 'abs':
      return Math.abs(value);
    case 'sqrt':
      return Math.sqrt(value);
    case 'truncate':
      return Math.trunc(value);
    case 'floor':
      return Math.floor(value);
    case 'ceiling':
      return Math.ceil(value);
    default:
      return undefined;
  }
}

export function foldIntegerBinary(
  operator: BinaryOperator,
  a: bigint,
  b: bigint,
  width: number,
): bigint | undefined {
  const count = b & BigInt(width - 1);
  switch (operator) {
    case 'add':
      return a + b;
    case 'subtract':
      return a - b;
    case 'multiply':
      return a * b;
    case 'divide':
      return b === 0n ? undefined : a / b;
    case 'remainder':
      return b === 0n ? undefined : a % b;
    case 'min':
      return b < a ? b : a;
    case 'max':
      return a < b ? b : a;
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'xor':
      return a ^ b;
    case 'shiftLeft':
      return a << count;
    case 'shiftRight':
      return a >> count;
    case 'shiftRightUnsigned':
      return BigInt.asUintN(width, a) >> count;
    default:
      return undefined;
  }
}

export function foldRealBinary(operator: BinaryOperator, a: number, b: number): number | undefined {
  switch (operator) {
    case 'add':
      return a + b;
    case 'subtract':
      return a - b;
    case 'multiply':
      return a * b;
    case 'divide':
      return a / b;
    case 'min':
      return b < a ? b : a;
    case 'max':
      return a < b ? b : a;
    case 'copySign':
      return b < 0 || Object.is(b, -0) ? -Math.abs(a) : Math.abs(a);
    default:
      return undefined;
  }
}

export type Pair = [real: number, imaginary: number];

export function foldComplexBinary(
  operator: BinaryOperator,
  [a, b]: Pair,
  [c, d]: Pair,
): Pair | undefined {
  switch (operator) {
    case 'add':
      return [a + c, b + d];
    case 'subtract':
      return [a - c, b - d];
    case 'multiply':
      return [a * c - b * d, a * d + b * c];
    default:
      return undefined;
  }
}

export function foldComparison(
  operator: Comparison,
  a: number | bigint,
  b: number | bigint,
): boolean {
  switch (operator) {
    case 'eq':
      return a === b;
    case 'ne':
      return a !== b;
    case 'lt':
      return a < b;
    case 'le':
      return a <= b;
    case 'gt':
      return a > b;
    case 'ge':
      return a >= b;
  }
}

/** Integer operators. An i32 is a number, and an i64 a bigint; both wrap. */

import type { Binary, Expression, UnaryOperator } from '../program/expressions.js';
import { divisionFault } from '../runtime/faults.js';
import { malformed, type Code } from './code.js';
import { long, numeric } from './expressions.js';
import type { Walker } from './walker.js';

export function intUnary(
  walker: Walker,
  operator: UnaryOperator,
  operand: Expression,
): Code<number> {
  const a = numeric(walker, operand);
  switch (operator) {
    case 'negate':
      return (fp) => (0 - a(fp)) | 0;
    case 'abs':
      return (fp) => Math.abs(a(fp)) | 0;
    case 'complement':
      return (fp) => ~a(fp);
    case 'extend8':
      return (fp) => (a(fp) << 24) >> 24;
    case 'extend16':
      return (fp) => (a(fp) << 16) >> 16;
    case 'sqrt':
    case 'truncate':
    case 'floor':
    case 'ceiling':
    case 'conjugate':
    case 'real':
    case 'imaginary':
      return malformed(`${operator} of an i32`);
  }
}

export function intBinary(walker: Walker, { operator, left, right, at }: Binary): Code<number> {
  const a = numeric(walker, left);
  const b = numeric(walker, right);
  const nonZero = (divisor: number): number => {
    if (divisor === 0) throw divisionFault(at);
    return divisor;
  };
  switch (operator) {
    case 'add':
      return (fp) => (a(fp) + b(fp)) | 0;
    case 'subtract':
      return (fp) => (a(fp) - b(fp)) | 0;
    case 'multiply':
      return (fp) => Math.imul(a(fp), b(fp));
    case 'divide':
      return (fp) => (a(fp) / nonZero(b(fp))) | 0;
    case 'remainder':
      return (fp) => ((a(fp) | 0) % (nonZero(b(fp)) | 0)) | 0;
    case 'min':
      return (fp) => Math.min(a(fp), b(fp));
    case 'max':
      return (fp) => Math.max(a(fp), b(fp));
    case 'and':
      return (fp) => a(fp) & b(fp);
    case 'or':
      return (fp) => a(fp) | b(fp);
    case 'xor':
      return (fp) => a(fp) ^ b(fp);
    case 'shiftLeft':
      return (fp) => a(fp) << b(fp);
    case 'shiftRight':
      return (fp) => a(fp) >> b(fp);
    case 'shiftRightUnsigned':
      return (fp) => (a(fp) >>> b(fp)) | 0;
    case 'copySign':
    case 'complex':
      return malformed(`${operator} of two i32`);
  }
}

export function longUnary(
  walker: Walker,
  operator: UnaryOperator,
  operand: Expression,
): Code<bigint> {
  const a = long(walker, operand);
  switch (operator) {
    case 'negate':
      return (fp) => BigInt.asIntN(64, -a(fp));
    case 'abs':
      return (fp) => {
        const value = a(fp);
        return value < 0n ? BigInt.asIntN(64, -value) : value;
      };
    case 'complement':
      return (fp) => ~a(fp);
    case 'extend8':
    case 'extend16':
    case 'sqrt':
    case 'truncate':
    case 'floor':
    case 'ceiling':
    case 'conjugate':
    case 'real':
    case 'imaginary':
      return malformed(`${operator} of an i64`);
  }
}

export function longBinary(walker: Walker, { operator, left, right, at }: Binary): Code<bigint> {
  const a = long(walker, left);
  const b = long(walker, right);
  const nonZero = (divisor: bigint): bigint => {
    if (divisor === 0n) throw divisionFault(at);
    return divisor;
  };
  switch (operator) {
    case 'add':
      return (fp) => BigInt.asIntN(64, a(fp) + b(fp));
    case 'subtract':
      return (fp) => BigInt.asIntN(64, a(fp) - b(fp));
    case 'multiply':
      return (fp) => BigInt.asIntN(64, a(fp) * b(fp));
    case 'divide':
      return (fp) => BigInt.asIntN(64, a(fp) / nonZero(b(fp)));
    case 'remainder':
      return (fp) => a(fp) % nonZero(b(fp));
    case 'min':
    case 'max':
      return (fp) => {
        const x = a(fp);
        const y = b(fp);
        return y < x === (operator === 'min') ? y : x;
      };
    case 'and':
      return (fp) => a(fp) & b(fp);
    case 'or':
      return (fp) => a(fp) | b(fp);
    case 'xor':
      return (fp) => a(fp) ^ b(fp);
    case 'shiftLeft':
      return (fp) => BigInt.asIntN(64, a(fp) << (b(fp) & 63n));
    case 'shiftRight':
      return (fp) => a(fp) >> (b(fp) & 63n);
    case 'shiftRightUnsigned':
      return (fp) => BigInt.asIntN(64, BigInt.asUintN(64, a(fp)) >> (b(fp) & 63n));
    case 'copySign':
    case 'complex':
      return malformed(`${operator} of two i64`);
  }
}

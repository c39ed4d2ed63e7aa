/** The bit functions of MIL-STD-1753, and their relatives. */

import {
  add,
  binary,
  compare,
  constant,
  convert,
  int,
  math,
  select,
  sign,
  subtract,
  truth,
  unary,
} from '../build/build.js';
import type { Comparison, Expression } from '../../program/expressions.js';
import type { Type } from '../../typed/types.js';
import { valueType } from '../core/representation.js';
import { convertValue, integer, logical, narrow, scalar, type Scalar } from '../core/values.js';
import type { FunctionLowering, FunctionTable, Invocation, SubroutineTable } from './invocation.js';

type Shift = 'shiftLeft' | 'shiftRightUnsigned';

/** Unlike the Program's shifts, this gives 0 when every bit is shifted out. */
function shift(
  call: Invocation,
  operator: Shift,
  bits: Expression,
  places: Expression,
): Expression {
  const count = call.once(places);
  const shifted = binary(operator, bits, convert(bits.type, count));
  return select(
    compare('lt', count, int(bits.type === 'i64' ? 64 : 32)),
    shifted,
    constant(bits.type, 0),
  );
}

function lowBits(call: Invocation, type: Type, count: Expression): Expression {
  return unary('complement', shift(call, 'shiftLeft', constant(valueType(type), -1), count));
}

/** The bits of a narrow integer, without the copies of its sign. */
function unsigned({ type, code }: Scalar): Expression {
  return type.size < 4 ? binary('and', code, int(2 ** (8 * type.size) - 1)) : code;
}

function field(
  call: Invocation,
  { type, code }: Scalar,
  position: Expression,
  length: Expression,
): Expression {
  return binary(
    'and',
    binary('shiftRightUnsigned', code, convert(valueType(type), position)),
    lowBits(call, type, length),
  );
}

function bitwise(operator: 'and' | 'or' | 'xor'): FunctionLowering {
  return (call) => {
    const [i, j] = call.codes().map((code) => (call.type.base === 'logical' ? truth(code) : code));
    return scalar(call.type, binary(operator, i, j));
  };
}

/** A function of an integer and a count, whose result has the integer's type. */
function counted(
  compute: (call: Invocation, i: Scalar, count: Expression) => Expression,
): FunctionLowering {
  return (call) => {
    const i = call.scalar(0);
    return narrow(i.type, compute(call, i, call.integer(1)));
  };
}

function bit({ type }: Scalar, position: Expression): Expression {
  return binary('shiftLeft', constant(valueType(type), 1), convert(valueType(type), position));
}

function logicalShift(call: Invocation, i: Scalar, places: Expression): Expression {
  const count = call.once(places);
  const bits = count.op === 'constant' ? unsigned(i) : call.once(unsigned(i));
  return select(
    sign('ge', count),
    shift(call, 'shiftLeft', bits, count),
    shift(call, 'shiftRightUnsigned', bits, unary('negate', count)),
  );
}

function circularShift(call: Invocation, { type, code }: Scalar, places: Expression): Expression {
  const [all, count, size] = [code, places, call.integer(2, 8 * type.size)].map((value) =>
    call.once(value),
  );
  const mask = call.once(lowBits(call, type, size));
  const bits = call.once(binary('and', all, mask));
  const left = call.once(select(sign('lt', count), add(count, size), count));
  const rotated = binary(
    'or',
    shift(call, 'shiftLeft', bits, left),
    shift(call, 'shiftRightUnsigned', bits, subtract(size, left)),
  );
  return binary('or', binary('xor', all, bits), binary('and', rotated, mask));
}

/** The bits of I and J side by side, of which those of I are moved `left` places. */
function doubleShift(left: (count: Expression, width: Expression) => Expression): FunctionLowering {
  return (call) => {
    const [i, j, width] = [call.scalar(0), call.scalar(1), int(8 * call.type.size)];
    const count = call.once(left(call.integer(2), width));
    const low = shift(call, 'shiftRightUnsigned', unsigned(j), subtract(width, count));
    return narrow(call.type, binary('or', shift(call, 'shiftLeft', i.code, count), low));
  };
}

function leftMask(call: Invocation): Scalar {
  const ones = constant(valueType(call.type), -1);
  const zeros = subtract(int(8 * call.type.size), call.integer(0));
  return narrow(call.type, shift(call, 'shiftLeft', ones, zeros));
}

function mergeBits(call: Invocation): Scalar {
  const [i, j, mask] = call.codes().map((code) => call.once(code));
  return scalar(call.type, binary('xor', j, binary('and', binary('xor', i, j), mask)));
}

/** With zeros to the left of the narrower one. */
function unsignedComparison(operator: Comparison): FunctionLowering {
  return (call) => {
    const [i, j] = [0, 1].map((k) =>
      binary('xor', widened(call.scalar(k)), constant('i64', 1n << 63n)),
    );
    return logical(compare(operator, i, j));
  };
}

function widened({ type, code }: Scalar): Expression {
  return binary('and', convert('i64', code), constant('i64', 2n ** BigInt(8 * type.size) - 1n));
}

function counting(compute: (bits: Expression, width: number) => Expression): FunctionLowering {
  return (call) => {
    const i = call.scalar(0);
    return integer(compute(widened(i), 8 * i.type.size));
  };
}

function moveBits(call: Invocation): void {
  const to = call.scalar(3);
  const length = call.once(call.integer(2));
  const position = call.once(convert(valueType(to.type), call.integer(4)));
  const from = convertValue(call.scalar(0), to.type);
  const moved = binary('shiftLeft', field(call, from, call.integer(1), length), position);
  const kept = unary('complement', binary('shiftLeft', lowBits(call, to.type, length), position));
  call.define(3, scalar(to.type, binary('or', binary('and', to.code, kept), moved)));
}

export const BIT_FUNCTIONS: FunctionTable = {
  IAND: bitwise('and'),
  IOR: bitwise('or'),
  IEOR: bitwise('xor'),
  AND: bitwise('and'),
  OR: bitwise('or'),
  XOR: bitwise('xor'),
  NOT: (call) => scalar(call.type, unary('complement', call.scalar(0).code)),
  ISHFT: counted(logicalShift),
  ISHFTC: counted(circularShift),
  SHIFTL: counted((call, i, count) => shift(call, 'shiftLeft', i.code, count)),
  SHIFTR: counted((call, i, count) => shift(call, 'shiftRightUnsigned', unsigned(i), count)),
  SHIFTA: counted((_, { type, code }, count) =>
    binary(
      'shiftRight',
      code,
      convert(valueType(type), binary('min', count, int(8 * type.size - 1))),
    ),
  ),
  IBITS: counted((call, i, position) => field(call, i, position, call.integer(2))),
  IBSET: counted((_, i, position) => binary('or', i.code, bit(i, position))),
  IBCLR: counted((_, i, position) => binary('and', i.code, unary('complement', bit(i, position)))),
  BTEST: (call) => {
    const i = call.scalar(0);
    return logical(sign('ne', binary('and', i.code, bit(i, call.integer(1)))));
  },
  DSHIFTL: doubleShift((count) => count),
  DSHIFTR: doubleShift((count, width) => subtract(width, count)),
  MASKL: leftMask,
  MASKR: (call) => narrow(call.type, lowBits(call, call.type, call.integer(0))),
  MERGE_BITS: mergeBits,
  BGE: unsignedComparison('ge'),
  BGT: unsignedComparison('gt'),
  BLE: unsignedComparison('le'),
  BLT: unsignedComparison('lt'),
  POPCNT: counting((bits) => math('populationCount', 'i32', bits)),
  POPPAR: counting((bits) => binary('and', math('populationCount', 'i32', bits), int(1))),
  LEADZ: counting((bits, width) => subtract(math('leadingZeros', 'i32', bits), int(64 - width))),
  TRAILZ: counting((bits, width) => binary('min', math('trailingZeros', 'i32', bits), int(width))),
};

/** It is the one elemental subroutine, and its FROM may be its TO. */
export const MVBITS_DUMMIES = [{}, {}, {}, { intent: 'INOUT' }, {}] as const;

export const BIT_SUBROUTINES: SubroutineTable = {
  MVBITS: moveBits,
};

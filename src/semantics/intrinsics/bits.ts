/** The bit functions of MIL-STD-1753, and their relatives. */

import type { Expression } from '../../program/expressions.js';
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
} from '../core/build.js';
import { commonType, type Base, type Type } from '../core/types.js';
import {
  convertValue,
  integer,
  logical,
  narrow,
  scalar,
  type Scalar,
  type Value,
} from '../core/values.js';
import type { FunctionTable, Intrinsic, Invocation, SubroutineTable } from './invocation.js';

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
  return unary('complement', shift(call, 'shiftLeft', constant(type.value, -1), count));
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
    binary('shiftRightUnsigned', code, convert(type.value, position)),
    lowBits(call, type, length),
  );
}

function bitwise(operator: 'and' | 'or' | 'xor', ...bases: Base[]): Intrinsic<Value> {
  return [
    'I J',
    (call) => {
      const typed = [call.value(0), call.value(1)].find((value) => value.kind === 'scalar');
      const a = call.scalar(0, bases, typed?.type);
      const b = call.scalar(1, [a.type.base], a.type);
      const type = commonType(a.type, b.type);
      const [i, j] = [a, b].map((value) =>
        type.base === 'logical' ? truth(value.code) : convertValue(value, type, call.at).code,
      );
      return scalar(type, binary(operator, i, j));
    },
  ];
}

/** A function of an integer and a count, whose result has the integer's type. */
function counted(
  keywords: string,
  compute: (call: Invocation, i: Scalar, count: Expression) => Expression,
): Intrinsic<Value> {
  return [
    keywords,
    (call) => {
      const i = call.scalar(0, ['integer']);
      return narrow(i.type, compute(call, i, call.integer(1)));
    },
  ];
}

function bit({ type }: Scalar, position: Expression): Expression {
  return binary('shiftLeft', constant(type.value, 1), convert(type.value, position));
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

function counting(compute: (bits: Expression, width: number) => Expression): Intrinsic<Value> {
  return [
    'I',
    (call) => {
      const { type, code } = call.scalar(0, ['integer']);
      const width = 8 * type.size;
      return integer(
        compute(
          binary('and', convert('i64', code), constant('i64', 2n ** BigInt(width) - 1n)),
          width,
        ),
      );
    },
  ];
}

function moveBits(call: Invocation): void {
  const to = call.scalar(3, ['integer']);
  const length = call.once(call.integer(2));
  const position = call.once(convert(to.type.value, call.integer(4)));
  const from = convertValue(call.scalar(0, ['integer']), to.type, call.at);
  const moved = binary('shiftLeft', field(call, from, call.integer(1), length), position);
  const kept = unary('complement', binary('shiftLeft', lowBits(call, to.type, length), position));
  call.define(3, scalar(to.type, binary('or', binary('and', to.code, kept), moved)));
}

export const BIT_FUNCTIONS: FunctionTable = {
  IAND: bitwise('and', 'integer'),
  IOR: bitwise('or', 'integer'),
  IEOR: bitwise('xor', 'integer'),
  AND: bitwise('and', 'integer', 'logical'),
  OR: bitwise('or', 'integer', 'logical'),
  XOR: bitwise('xor', 'integer', 'logical'),
  NOT: counted('I', (_, i) => unary('complement', i.code)),
  ISHFT: counted('I SHIFT', logicalShift),
  ISHFTC: counted('I SHIFT SIZE?', circularShift),
  SHIFTL: counted('I SHIFT', (call, i, count) => shift(call, 'shiftLeft', i.code, count)),
  SHIFTR: counted('I SHIFT', (call, i, count) =>
    shift(call, 'shiftRightUnsigned', unsigned(i), count),
  ),
  SHIFTA: counted('I SHIFT', (_, { type, code }, count) =>
    binary('shiftRight', code, convert(type.value, binary('min', count, int(8 * type.size - 1)))),
  ),
  IBITS: counted('I POS LEN', (call, i, position) => field(call, i, position, call.integer(2))),
  IBSET: counted('I POS', (_, i, position) => binary('or', i.code, bit(i, position))),
  IBCLR: counted('I POS', (_, i, position) =>
    binary('and', i.code, unary('complement', bit(i, position))),
  ),
  BTEST: [
    'I POS',
    (call) => {
      const i = call.scalar(0, ['integer']);
      return logical(sign('ne', binary('and', i.code, bit(i, call.integer(1)))));
    },
  ],
  POPCNT: counting((bits) => math('populationCount', 'i32', bits)),
  POPPAR: counting((bits) => binary('and', math('populationCount', 'i32', bits), int(1))),
  LEADZ: counting((bits, width) => subtract(math('leadingZeros', 'i32', bits), int(64 - width))),
  TRAILZ: counting((bits, width) => binary('min', math('trailingZeros', 'i32', bits), int(width))),
};

export const BIT_SUBROUTINES: SubroutineTable = {
  MVBITS: ['FROM FROMPOS LEN TO TOPOS', moveBits],
};

/** The operators and conversions of integers, reals and complex pairs. */

import type { Binary, Comparison, UnaryOperator } from '../../program/expressions.js';
import type { ValueType } from '../../program/program.js';
import { divisionFault } from '../../runtime/faults.js';
import { apply, constant, int, offset, select, typed } from '../ir/build.js';
import type { Failure, Scalar, Value } from '../ir/nodes.js';
import type { Activation } from './activation.js';
import type { FunctionBuilder } from './builder.js';

function isInteger({ type }: Value): boolean {
  return type === 'i32' || type === 'i64';
}

/** A constant of the same type as `model`. */
export function like(model: Value, value: number | bigint): Value {
  return constant(model.type as Scalar, value);
}

export function negate(value: Value): Value {
  return isInteger(value) ? typed('sub', like(value, 0), value) : typed('neg', value);
}

export function compare(operator: Comparison, left: Value, right: Value): Value {
  const signed = isInteger(left) && operator !== 'eq' && operator !== 'ne';
  return typed(signed ? `${operator}_s` : operator, left, right);
}

export function checkNotZero(builder: FunctionBuilder, value: Value, failure: Failure): void {
  if (value.op === 'constant' && Number(value.value) !== 0) return;
  if (value.type === 'i32')
    builder.emit({ kind: 'check', value: offset(value, -1), limit: int(-1), failure });
  else
    builder.when(
      typed('eqz', value),
      () => builder.emit({ kind: 'fail', failure }),
      undefined,
      false,
    );
}

export function unary(builder: FunctionBuilder, operator: UnaryOperator, parts: Value[]): Value[] {
  const [value, imaginary] = parts;
  switch (operator) {
    case 'negate':
      return parts.map(negate);
    case 'abs': {
      if (!isInteger(value)) return [typed('abs', value)];
      const shared = builder.share(value);
      return [select(compare('lt', shared, like(value, 0)), negate(shared), shared)];
    }
    case 'complement':
      return [typed('xor', value, like(value, -1))];
    case 'extend8':
    case 'extend16':
    case 'sqrt':
    case 'floor':
      return [typed(operator, value)];
    case 'truncate':
      return [typed('trunc', value)];
    case 'ceiling':
      return [typed('ceil', value)];
    case 'conjugate':
      return [value, negate(imaginary)];
    case 'real':
      return [value];
    case 'imaginary':
      return [imaginary];
  }
}

export function extreme(
  builder: FunctionBuilder,
  operator: 'min' | 'max',
  left: Value,
  right: Value,
): Value {
  if (left.type === 'f32' || left.type === 'f64')
    return apply(`${left.type}.p${operator}`, left, right);
  const [a, b] = [builder.share(left), builder.share(right)];
  return select(operator === 'min' ? compare('lt', b, a) : compare('lt', a, b), b, a);
}

export function complexProduct(builder: FunctionBuilder, left: Value[], right: Value[]): Value[] {
  const [a, b, c, d] = [...left, ...right].map((part) => builder.share(part));
  const times = (x: Value, y: Value): Value => typed('mul', x, y);
  return [typed('sub', times(a, c), times(b, d)), typed('add', times(a, d), times(b, c))];
}

const INSTRUCTIONS = {
  add: 'add',
  subtract: 'sub',
  multiply: 'mul',
  and: 'and',
  or: 'or',
  xor: 'xor',
  shiftLeft: 'shl',
  shiftRight: 'shr_s',
  shiftRightUnsigned: 'shr_u',
} as const;

export function binary(
  cx: Activation,
  { operator, at }: Binary,
  left: Value[],
  right: Value[],
): Value[] {
  const { builder } = cx;
  switch (operator) {
    case 'complex':
      return [...left, ...right];
    case 'min':
    case 'max':
      return [extreme(builder, operator, left[0], right[0])];
    case 'divide':
    case 'remainder': {
      if (!isInteger(left[0])) return [typed('div', left[0], right[0])];
      const divisor = builder.share(right[0]);
      checkNotZero(
        builder,
        divisor,
        cx.failure([], () => divisionFault(at)),
      );
      return [typed(operator === 'divide' ? 'div_s' : 'rem_s', left[0], divisor)];
    }
    case 'copySign': {
      const sign = builder.share(right[0]);
      const isNumber = compare('eq', sign, sign);
      return [typed('copysign', left[0], select(isNumber, sign, like(sign, -1)))];
    }
    case 'add':
    case 'subtract':
    case 'multiply':
    case 'and':
    case 'or':
    case 'xor':
    case 'shiftLeft':
    case 'shiftRight':
    case 'shiftRightUnsigned':
      if (operator === 'multiply' && left.length > 1) return complexProduct(builder, left, right);
      return left.map((part, i) => typed(INSTRUCTIONS[operator], part, right[i]));
  }
}

function truncate(
  builder: FunctionBuilder,
  real: Value,
  from: 'f32' | 'f64',
  to: 'i32' | 'i64',
): Value {
  const shared = builder.share(real);
  const limit = to === 'i32' ? 2 ** 31 : 2 ** 63;
  // Saturation already gives the most negative integer for what is too low.
  const fits = compare('lt', shared, constant(from, limit));
  return select(fits, apply(`${to}.trunc_sat_${from}`, shared), constant(to, -limit));
}

export function convert(builder: FunctionBuilder, value: Value, type: ValueType): Value {
  const from = value.type as Scalar;
  const to = type === 'c32' ? 'f32' : type === 'c64' ? 'f64' : type;
  if (from === to) return value;
  if (to === 'i32' || to === 'i64') {
    if (from === 'f32' || from === 'f64') return truncate(builder, value, from, to);
    return apply(to === 'i32' ? 'i32.wrap' : 'i64.extend_s', value);
  }
  if (from === 'i32' || from === 'i64') return apply(`${to}.convert_${from}`, value);
  return apply(to === 'f32' ? 'f32.demote' : 'f64.promote', value);
}

/** The standard's model of a real number, and the functions that take one apart. */

import type { Expression } from '../../program/expressions.js';
import {
  binary,
  compare,
  constant,
  convert,
  int,
  math,
  select,
  sign,
  subtract,
  unary,
} from '../core/build.js';
import type { Type } from '../core/types.js';
import { integer, scalar, type Value } from '../core/values.js';
import type { FunctionTable, Intrinsic, Invocation } from './invocation.js';

export const SINGLE_MODEL = {
  digits: 24,
  precision: 6,
  range: 37,
  minExponent: -125,
  maxExponent: 128,
};
export const DOUBLE_MODEL = {
  digits: 53,
  precision: 15,
  range: 307,
  minExponent: -1021,
  maxExponent: 1024,
};

export type Model = typeof SINGLE_MODEL;

export function modelOf({ kind }: Type): Model {
  return kind === 8 ? DOUBLE_MODEL : SINGLE_MODEL;
}

const exponentOf = (x: Expression) => math('exponent', x.type, x);
const scaled = (x: Expression, power: Expression) =>
  math('scale', x.type, x, convert(x.type, power));

/** x, with its exponent replaced. */
function withExponent(x: Expression, power: Expression): Expression {
  return scaled(x, subtract(convert(x.type, power), exponentOf(x)));
}

/** A function whose result has the type of its first argument. */
function ofReal(
  keywords: string,
  compute: (x: Expression, call: Invocation, model: Model) => Expression,
): Intrinsic<Value> {
  return [
    keywords,
    (call) => {
      const { type, code } = call.scalar(0, ['real']);
      return scalar(type, compute(call.once(code), call, modelOf(type)));
    },
  ];
}

function spacing(x: Expression, { digits, minExponent }: Model): Expression {
  const own = (value: number) => constant(x.type, value);
  const tiny = scaled(own(1), int(minExponent - 1));
  const gap = scaled(own(1), subtract(exponentOf(x), own(digits)));
  return select(sign('eq', x), tiny, binary('max', gap, tiny));
}

export const MODEL_FUNCTIONS: FunctionTable = {
  EXPONENT: [
    'X',
    (call) => {
      const power = call.once(exponentOf(call.scalar(0, ['real']).code));
      return integer(select(compare('eq', power, power), convert('i32', power), int(2 ** 31 - 1)));
    },
  ],
  FRACTION: ofReal('X', (x) => withExponent(x, int(0))),
  SET_EXPONENT: ofReal('X I', (x, call) => withExponent(x, call.integer(1))),
  SCALE: ofReal('X I', (x, call) => scaled(x, call.integer(1))),
  SPACING: ofReal('X', (x, _, model) => spacing(x, model)),
  RRSPACING: ofReal('X', (x, _, { digits }) => unary('abs', withExponent(x, int(digits)))),
  NEAREST: ofReal('X S', (x, call) => {
    const isDown = sign('lt', call.scalar(1, ['real']).code);
    return math('nextNumber', x.type, x, select(isDown, constant(x.type, -1), constant(x.type, 1)));
  }),
};

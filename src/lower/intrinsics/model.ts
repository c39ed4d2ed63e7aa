/** The functions that take a real number apart, by the standard's model of one. */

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
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { modelOf, type RealModel } from '../../typed/types.js';
import { integer, scalar } from '../core/values.js';
import type { FunctionLowering, FunctionTable, Invocation } from './invocation.js';

const exponentOf = (x: Expression) => math('exponent', x.type, x);
const scaled = (x: Expression, power: Expression) =>
  math('scale', x.type, x, convert(x.type, power));

/** x, with its exponent replaced. */
function withExponent(x: Expression, power: Expression): Expression {
  return scaled(x, subtract(convert(x.type, power), exponentOf(x)));
}

/** A function whose result has the type of its first argument. */
function ofReal(
  compute: (x: Expression, call: Invocation, model: RealModel) => Expression,
): FunctionLowering {
  return (call) => {
    const { type, code } = call.scalar(0);
    return scalar(type, compute(call.once(code), call, modelOf(type)));
  };
}

function spacing(x: Expression, { digits, minExponent }: RealModel): Expression {
  const own = (value: number) => constant(x.type, value);
  const tiny = scaled(own(1), int(minExponent - 1));
  const gap = scaled(own(1), subtract(exponentOf(x), own(digits)));
  return select(sign('eq', x), tiny, binary('max', gap, tiny));
}

export const MODEL_FUNCTIONS: FunctionTable = {
  EXPONENT: (call) => {
    const power = call.once(exponentOf(call.scalar(0).code));
    return integer(select(compare('eq', power, power), convert('i32', power), int(2 ** 31 - 1)));
  },
  FRACTION: ofReal((x) => withExponent(x, int(0))),
  SET_EXPONENT: ofReal((x, call) => withExponent(x, call.integer(1))),
  SCALE: ofReal((x, call) => scaled(x, call.integer(1))),
  SPACING: ofReal((x, _, model) => spacing(x, model)),
  RRSPACING: ofReal((x, _, { digits }) => unary('abs', withExponent(x, int(digits)))),
  NEAREST: ofReal((x, call) => {
    const isDown = sign('lt', call.scalar(1).code);
    return math('nextNumber', x.type, x, select(isDown, constant(x.type, -1), constant(x.type, 1)));
  }),
};

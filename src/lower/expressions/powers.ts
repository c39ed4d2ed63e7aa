/** The operator `**`, which rounds as gfortran's does. */

import {
  binary,
  compare,
  constant,
  convert,
  math,
  multiply,
  numberOf,
  select,
  subtract,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { roundPower } from '../../runtime/math/rounding.js';
import { commonType, DOUBLE, REAL } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { valueType } from '../core/representation.js';
import { convertNumber, narrow, scalar, type Scalar } from '../core/values.js';

/** The largest constant exponents that become multiplications, and that are folded exactly. */
const LARGEST_EXPANDED_POWER = 64;
const LARGEST_FOLDED_POWER = 1100;

export function power(cx: Context, base: Scalar, exponent: Scalar): Scalar {
  const n = numberOf(exponent.code);
  if (exponent.type.base !== 'integer' || base.type.base === 'integer') {
    const [{ type, code }, times] = [base, convertNumber(exponent, base.type).code];
    if (type.base === 'complex')
      return scalar(type, math('complexPow', valueType(type), code, times));
    const expands =
      n !== undefined && (type.base === 'real' ? n === 2 : n > 0 && n <= LARGEST_EXPANDED_POWER);
    if (expands) return narrow(type, expandPower(cx, code, n));
    const name = type.base === 'real' ? 'pow' : valueType(type) === 'i64' ? 'powInt64' : 'powInt32';
    return narrow(type, math(name, valueType(type), code, times));
  }
  const { type, code } = base;
  if (exponent.type.kind === 8 && (n === undefined || n !== (n | 0)))
    return widePower(cx, base, exponent.code);
  const times = convert('i32', exponent.code);
  if (type.base === 'complex') {
    return scalar(
      type,
      n === 2 ? expandPower(cx, code, n) : math('powComplexInt', valueType(type), code, times),
    );
  }
  const x = numberOf(code);
  if (x && Number.isFinite(x) && n !== undefined && Math.abs(n) <= LARGEST_FOLDED_POWER) {
    return scalar(type, constant(valueType(type), roundPower(x, n, type === REAL ? 'f32' : 'f64')));
  }
  if (!n || Math.abs(n) > LARGEST_EXPANDED_POWER)
    return scalar(type, math('powRealInt', valueType(type), code, times));
  const product = expandPower(cx, code, Math.abs(n));
  return scalar(type, n < 0 ? binary('divide', constant(valueType(type), 1), product) : product);
}

/** An exponent past 32 bits is taken as a real. Its odd part is kept apart, since that decides the sign. */
function widePower(cx: Context, { type, code }: Scalar, exponent: Expression): Scalar {
  const [x, n] = [cx.frame.once(code), cx.frame.once(exponent)];
  const toThe = (times: Expression) =>
    math(
      type.base === 'real' ? 'powRealInt' : 'powComplexInt',
      valueType(type),
      x,
      convert('i32', times),
    );
  const odd = binary('and', n, constant('i64', 1));
  const wide = convertNumber(scalar(type, x), commonType(type, DOUBLE));
  const even = power(cx, wide, scalar(DOUBLE, convert('f64', subtract(n, odd))));
  const fits = compare('eq', convert('i64', convert('i32', n)), n);
  return scalar(type, select(fits, toThe(n), multiply(convertNumber(even, type).code, toThe(odd))));
}

/** Squares repeatedly, from the lowest bit of the exponent up, as `powRealInt` does. */
function expandPower(cx: Context, base: Expression, exponent: number): Expression {
  let square = base;
  let product: Expression | undefined;
  for (let bits = exponent; bits > 1; bits >>= 1) {
    square = cx.frame.once(square);
    if (bits & 1) product = product ? multiply(product, square) : square;
    square = multiply(square, square);
  }
  return product ? multiply(product, square) : square;
}

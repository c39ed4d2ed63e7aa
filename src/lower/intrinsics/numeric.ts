/** The generic numeric and mathematical functions. */

import {
  add,
  and,
  binary,
  compare,
  complex,
  constant,
  convert,
  extent,
  math,
  multiply,
  numberOf,
  select,
  sign,
  subtract,
  truth,
  unary,
  when,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { MathFunction } from '../../program/math.js';
import { realOfKind } from '../../typed/types.js';
import { elementTypeOf, type ArrayValue } from '../core/arrays.js';
import { designatedValue, store } from '../core/designated.js';
import { valueType } from '../core/representation.js';
import { convertNumber, logical, narrow, scalar, type Scalar, type Value } from '../core/values.js';
import { newObject } from '../core/views.js';
import { extremeText } from './character.js';
import { ofComplex, type ComplexFormula } from './complex.js';
import type { FunctionLowering, FunctionTable, Invocation } from './invocation.js';

const RADIANS_IN_DEGREE = Math.PI / 180;

/** A function of the values of all its arguments. */
function uniform(
  compute: (call: Invocation, ...codes: Expression[]) => Expression,
): FunctionLowering {
  return (call) => narrow(call.type, compute(call, ...call.codes()));
}

function elementary(real: MathFunction, complexName = real): FunctionLowering {
  return uniform(({ type }, ...codes) =>
    math(type.base === 'complex' ? complexName : real, valueType(type), ...codes),
  );
}

function circular(name: ComplexFormula): FunctionLowering {
  return uniform((call, x) =>
    call.type.base === 'complex' ? ofComplex(call, name, x) : math(name, x.type, x),
  );
}

/** Beyond this, ERFC underflows, and its asymptotic series has all the digits in a few terms. */
const LARGE_ERFC_ARGUMENT = 26;

function scaledErfc(call: Invocation, argument: Expression): Expression {
  const f64 = (value: number) => constant('f64', value);
  const x = call.once(convert('f64', argument));
  // The square of the leading digits is exact, so EXP does not magnify a rounding error.
  const head = call.once(convert('f64', convert('f32', x)));
  const rest = multiply(subtract(x, head), add(x, head));
  const [first, second] = [multiply(head, head), rest].map((power) => math('exp', 'f64', power));
  const direct = multiply(multiply(first, math('erfc', 'f64', x)), second);
  const ratio = call.once(binary('divide', f64(0.5), multiply(x, x)));
  const series = [13, 11, 9, 7, 5, 3, 1].reduce(
    (sum, odd) => subtract(f64(1), multiply(multiply(f64(odd), ratio), sum)),
    f64(1),
  );
  const asymptotic = binary('divide', series, multiply(x, f64(Math.sqrt(Math.PI))));
  const isLarge = compare('gt', x, f64(LARGE_ERFC_ARGUMENT));
  return convert(argument.type, select(isLarge, asymptotic, direct));
}

function squareRoot(call: Invocation, x: Expression): Expression {
  return call.type.base === 'real' ? unary('sqrt', x) : math('complexSqrt', x.type, x);
}

/** Without `order`, that is the first argument. */
function bessel(name: MathFunction, order?: number): FunctionLowering {
  return (call) => {
    const n = order === undefined ? call.integer(0) : constant('i32', order);
    const { type, code } = call.scalar(call.count - 1);
    return scalar(type, math(name, valueType(type), convert(valueType(type), n), code));
  };
}

/** The functions of the orders from N1 to N2. */
function besselOrders(name: MathFunction) {
  return (call: Invocation): ArrayValue => {
    const { cx, type } = call;
    const [first, last, x] = [call.integer(0), call.integer(1), call.scalar(2).code].map((code) =>
      cx.frame.snapshot(code),
    );
    return {
      type,
      extents: [call.once(extent(first, last))],
      element: ([k]) => scalar(type, math(name, x.type, convert(x.type, add(first, k)), x)),
    };
  };
}

/** Reduces the angle first, so that the sines 0, 0.5 and 1 are exact. */
function sineOfDegrees(call: Invocation, degrees: Expression, quarterTurns: number): Expression {
  const f64 = (value: number) => constant('f64', value);
  const angle = call.once(math('fmod', 'f64', convert('f64', degrees), f64(360)));
  const quarters = call.once(math('round', 'f64', binary('divide', angle, f64(90))));
  const reduced = call.once(subtract(angle, multiply(quarters, f64(90))));
  const rest = call.once(multiply(reduced, f64(RADIANS_IN_DEGREE)));
  const isHalf = compare('eq', unary('abs', reduced), f64(30));
  const sine = select(isHalf, binary('divide', reduced, f64(60)), math('sin', 'f64', rest));
  const quadrant = call.once(add(convert('i32', quarters), constant('i32', quarterTurns)));
  const bit = (mask: number) => binary('and', quadrant, constant('i32', mask));
  const magnitude = call.once(select(bit(1), math('cos', 'f64', rest), sine));
  return select(bit(2), subtract(f64(0), magnitude), magnitude);
}

function ofDegrees(
  compute: (sine: (quarterTurns: number) => Expression) => Expression,
): FunctionLowering {
  return (call) => {
    const { type, code } = call.scalar(0);
    const degrees = call.once(code);
    return scalar(
      type,
      convert(
        valueType(type),
        compute((turns) => sineOfDegrees(call, degrees, turns)),
      ),
    );
  };
}

function inDegrees(name: MathFunction): FunctionLowering {
  return uniform(({ type }, ...codes) => {
    const radians = math(name, 'f64', ...codes.map((code) => convert('f64', code)));
    return convert(valueType(type), binary('divide', radians, constant('f64', RADIANS_IN_DEGREE)));
  });
}

/** Rounds a real to a whole number, of the result's type. */
function rounding(round: (x: Expression) => Expression): FunctionLowering {
  return (call) => {
    const { type, code } = call.scalar(0);
    return convertNumber(scalar(type, round(code)), call.type);
  };
}

function nearest(x: Expression): Expression {
  return math('round', x.type, x);
}

function fromParts(call: Invocation): Scalar {
  const re = call.scalar(0).code;
  return scalar(call.type, complex(re, call.optional(1, constant(re.type, 0))));
}

function extreme(operator: 'min' | 'max'): FunctionLowering {
  return (call) => {
    if (call.type.base === 'character') return extremeText(call, operator === 'max' ? 'gt' : 'lt');
    let best = call.scalar(0).code;
    for (let i = 1; i < call.count; i++) {
      if (!numberOf(call.isPresent(i))) best = call.once(best);
      best = binary(operator, best, i === 1 ? call.scalar(i).code : call.optional(i, best));
    }
    return scalar(call.type, best);
  };
}

function remainder(call: Invocation, a: Expression, p: Expression): Expression {
  return a.type === 'i32' || a.type === 'i64'
    ? binary('remainder', a, p, call.site)
    : math('fmod', a.type, a, p);
}

function absolute(call: Invocation): Scalar {
  const { type, code } = call.scalar(0);
  if (type.base !== 'complex') return narrow(type, unary('abs', code));
  const part = realOfKind(type.kind);
  return scalar(part, math('complexAbs', valueType(part), code));
}

function modulo(call: Invocation): Scalar {
  const [type, codes] = [call.type, call.codes()];
  const p = call.once(codes[1]);
  const rest = call.once(remainder(call, codes[0], p));
  const wrongSide = and(sign('ne', rest), compare('ne', sign('lt', rest), sign('lt', p)));
  const own = type.base === 'real' ? binary('copySign', rest, p) : rest;
  return scalar(type, select(wrongSide, add(rest, p), own));
}

function transferSign(call: Invocation): Scalar {
  const [type, codes] = [call.type, call.codes()];
  if (type.base === 'real') {
    // Adding zero changes nothing but -0.0.
    const source = call.cx.lowering.options.signZero
      ? codes[1]
      : add(codes[1], constant(valueType(type), 0));
    return scalar(type, binary('copySign', codes[0], source));
  }
  const magnitude = call.once(unary('abs', codes[0]));
  return narrow(type, select(sign('lt', codes[1]), unary('negate', magnitude), magnitude));
}

function merge(call: Invocation): Value {
  const { cx, site } = call;
  const first = call.value(0);
  if (first.kind === 'scalar')
    return scalar(call.type, select(truth(call.integer(2)), first.code, call.scalar(1).code));
  const result = newObject(cx, elementTypeOf(first), [], site);
  const [then, otherwise] = [first, call.value(1)].map((value) =>
    cx.frame.collect(() => store(cx, result, value)),
  );
  cx.frame.emit(when(call.integer(2), then, otherwise));
  return designatedValue(result);
}

export const NUMERIC_FUNCTIONS: FunctionTable = {
  CMPLX: fromParts,
  DCMPLX: fromParts,
  COMPLEX: fromParts,
  AINT: rounding((x) => unary('truncate', x)),
  ANINT: rounding(nearest),
  NINT: rounding(nearest),
  FLOOR: rounding((x) => unary('floor', x)),
  CEILING: rounding((x) => unary('ceiling', x)),
  ABS: absolute,
  MOD(call) {
    const [a, p] = call.codes();
    return scalar(call.type, remainder(call, a, p));
  },
  MODULO: modulo,
  SIGN: transferSign,
  DIM: uniform((_, x, y) => binary('max', subtract(x, y), constant(x.type, 0))),
  DPROD: uniform((_, x, y) => multiply(convert('f64', x), convert('f64', y))),
  MAX: extreme('max'),
  MIN: extreme('min'),
  MERGE: merge,
  AIMAG: uniform((_, z) => unary('imaginary', z)),
  CONJG: uniform((_, z) => unary('conjugate', z)),
  ISNAN(call) {
    const x = call.once(call.scalar(0).code);
    return logical(compare('ne', x, x));
  },
  SQRT: uniform(squareRoot),
  EXP: elementary('exp', 'complexExp'),
  LOG: elementary('log', 'complexLog'),
  LOG10: elementary('log10'),
  SIN: elementary('sin', 'complexSin'),
  COS: elementary('cos', 'complexCos'),
  TAN: circular('tan'),
  ASIN: circular('asin'),
  ACOS: circular('acos'),
  ATAN: (call) => (call.has(1) ? elementary('atan2') : circular('atan'))(call),
  ATAN2: elementary('atan2'),
  SINH: circular('sinh'),
  COSH: circular('cosh'),
  TANH: circular('tanh'),
  ASINH: circular('asinh'),
  ACOSH: circular('acosh'),
  ATANH: circular('atanh'),
  ERF: elementary('erf'),
  ERFC: elementary('erfc'),
  ERFC_SCALED: uniform(scaledErfc),
  GAMMA: elementary('gamma'),
  LOG_GAMMA: elementary('logGamma'),
  BESJ0: bessel('besselJ', 0),
  BESJ1: bessel('besselJ', 1),
  BESJN: bessel('besselJ'),
  BESY0: bessel('besselY', 0),
  BESY1: bessel('besselY', 1),
  BESYN: bessel('besselY'),
  BESJN_ORDERS: besselOrders('besselJ'),
  BESYN_ORDERS: besselOrders('besselY'),
  HYPOT: elementary('hypot'),
  COTAN: uniform((_, x) => binary('divide', constant(x.type, 1), math('tan', x.type, x))),
  SIND: ofDegrees((sine) => sine(0)),
  COSD: ofDegrees((sine) => sine(1)),
  TAND: ofDegrees((sine) => binary('divide', sine(0), sine(1))),
  COTAND: ofDegrees((sine) => binary('divide', sine(1), sine(0))),
  ASIND: inDegrees('asin'),
  ACOSD: inDegrees('acos'),
  ATAND: inDegrees('atan'),
  ATAN2D: inDegrees('atan2'),
};

/** The generic numeric and mathematical functions. */

import type { Expression } from '../../program/expressions.js';
import type { MathFunction } from '../../program/math.js';
import {
  add,
  and,
  binary,
  compare,
  complex,
  constant,
  convert,
  math,
  multiply,
  select,
  sign,
  subtract,
  truth,
  unary,
  when,
} from '../core/build.js';
import { unsupported } from '../core/reporter.js';
import {
  commonType,
  COMPLEX,
  complexOfKind,
  DOUBLE,
  DOUBLE_COMPLEX,
  INTEGER,
  INTEGER8,
  LOGICAL,
  REAL,
  realOfKind,
  typeWithKind,
  type Base,
  type Type,
} from '../core/types.js';
import {
  convertNumber,
  convertValue,
  logical,
  narrow,
  scalar,
  type Scalar,
  type Value,
} from '../core/values.js';
import { assignText, newText, storedText } from '../expressions/text.js';
import type { FunctionTable, Intrinsic, Invocation } from './invocation.js';

const ORDERED: Base[] = ['integer', 'real'];
const NUMERIC: Base[] = ['integer', 'real', 'complex'];
const RADIANS_IN_DEGREE = Math.PI / 180;

/** All the arguments, in their common type. */
function unified(call: Invocation, bases: Base[]): { type: Type; codes: Expression[] } {
  const args = Array.from({ length: call.count }, (_, i) => call.scalar(i, bases));
  const type = args.map((arg) => arg.type).reduce(commonType);
  return { type, codes: args.map((arg) => convertNumber(arg, type).code) };
}

function elementary(real: MathFunction | 'sqrt', ofComplex?: MathFunction): Intrinsic<Value> {
  return [
    'X',
    (call) => {
      const { type, code } = call.scalar(0, ['real', 'complex']);
      if (type.base === 'real')
        return scalar(type, real === 'sqrt' ? unary(real, code) : math(real, type.value, code));
      return scalar(
        type,
        math(
          ofComplex ?? unsupported(call.at, `${call.name} of a COMPLEX value`),
          type.value,
          code,
        ),
      );
    },
  ];
}

function ofReals(call: Invocation, name: MathFunction): Scalar {
  const { type, codes } = unified(call, ['real']);
  return scalar(type, math(name, type.value, ...codes));
}

/** Without `order`, that is the first argument. */
function bessel(name: MathFunction, order?: number): Intrinsic<Value> {
  return [
    order === undefined ? 'N X' : 'X',
    (call) => {
      const n = order === undefined ? call.integer(0) : constant('i32', order);
      const { type, code } = call.scalar(call.count - 1, ['real']);
      return scalar(type, math(name, type.value, convert(type.value, n), code));
    },
  ];
}

/** Reduces the angle first, so that multiples of 90 degrees give exact results. */
function sineOfDegrees(call: Invocation, degrees: Expression, quarterTurns: number): Expression {
  const f64 = (value: number) => constant('f64', value);
  const angle = call.once(math('fmod', 'f64', convert('f64', degrees), f64(360)));
  const quarters = call.once(math('round', 'f64', binary('divide', angle, f64(90))));
  const rest = call.once(
    multiply(subtract(angle, multiply(quarters, f64(90))), f64(RADIANS_IN_DEGREE)),
  );
  const quadrant = call.once(add(convert('i32', quarters), constant('i32', quarterTurns)));
  const bit = (mask: number) => binary('and', quadrant, constant('i32', mask));
  const magnitude = call.once(select(bit(1), math('cos', 'f64', rest), math('sin', 'f64', rest)));
  return select(bit(2), subtract(f64(0), magnitude), magnitude);
}

function ofDegrees(
  compute: (sine: (quarterTurns: number) => Expression) => Expression,
): Intrinsic<Value> {
  return [
    'X',
    (call) => {
      const { type, code } = call.scalar(0, ['real']);
      const degrees = call.once(code);
      return scalar(
        type,
        convert(
          type.value,
          compute((turns) => sineOfDegrees(call, degrees, turns)),
        ),
      );
    },
  ];
}

function inDegrees(keywords: string, name: MathFunction): Intrinsic<Value> {
  return [
    keywords,
    (call) => {
      const { type, codes } = unified(call, ['real']);
      const radians = math(name, 'f64', ...codes.map((code) => convert('f64', code)));
      return scalar(
        type,
        convert(type.value, binary('divide', radians, constant('f64', RADIANS_IN_DEGREE))),
      );
    },
  ];
}

function conversion(call: Invocation, type: Type): Scalar {
  return convertNumber(call.scalar(0, NUMERIC, type), type);
}

/** Rounds a real to a whole number, of the type `plain` or else of its own. */
function rounding(round: (x: Expression) => Expression, plain?: Type): Intrinsic<Value> {
  return [
    'A KIND?',
    (call) => {
      const { type, code } = call.scalar(0, ['real']);
      return convertNumber(scalar(type, round(code)), call.kind(1, plain ?? type));
    },
  ];
}

function nearest(x: Expression): Expression {
  return math('round', x.type, x);
}

function toComplex(call: Invocation, type: Type): Scalar {
  const part = realOfKind(type.kind);
  if (!call.has(1)) return convertNumber(call.scalar(0, NUMERIC, part), type);
  const [re, im] = [0, 1].map((i) => convert(part.value, call.scalar(i, ORDERED, part).code));
  return scalar(type, complex(re, im));
}

function extreme(operator: 'min' | 'max'): Intrinsic<Value> {
  return [
    'A1 A2 ...',
    (call) => {
      if (call.value(0).kind === 'text') unsupported(call.at, `${call.name} of CHARACTER values`);
      const { type, codes } = unified(call, ORDERED);
      return scalar(
        type,
        codes.reduce((a, b) => binary(operator, a, b)),
      );
    },
  ];
}

function remainder(call: Invocation, a: Expression, p: Expression): Expression {
  return a.type === 'i32' || a.type === 'i64'
    ? binary('remainder', a, p, call.site)
    : math('fmod', a.type, a, p);
}

function absolute(call: Invocation): Scalar {
  const { type, code } = call.scalar(0, NUMERIC);
  if (type.base !== 'complex') return narrow(type, unary('abs', code));
  const part = realOfKind(type.kind);
  return scalar(part, math('complexAbs', part.value, code));
}

function modulo(call: Invocation): Scalar {
  const { type, codes } = unified(call, ORDERED);
  const p = call.once(codes[1]);
  const rest = call.once(remainder(call, codes[0], p));
  const wrongSide = and(sign('ne', rest), compare('ne', sign('lt', rest), sign('lt', p)));
  return scalar(type, select(wrongSide, add(rest, p), rest));
}

function transferSign(call: Invocation): Scalar {
  const { type, codes } = unified(call, ORDERED);
  if (type.base === 'real') {
    // Adding zero changes nothing but -0.0.
    const source = call.cx.compilation.options.signZero
      ? codes[1]
      : add(codes[1], constant(type.value, 0));
    return scalar(type, binary('copySign', codes[0], source));
  }
  const magnitude = call.once(unary('abs', codes[0]));
  return narrow(type, select(sign('lt', codes[1]), unary('negate', magnitude), magnitude));
}

function merge(call: Invocation): Value {
  const { cx, site } = call;
  const first = call.value(0);
  if (first.kind !== 'text') {
    const { type, code } = call.scalar(0, [...NUMERIC, 'logical']);
    return scalar(
      type,
      select(
        truth(call.flag(2)),
        code,
        convertValue(call.scalar(1, [type.base]), type, call.at).code,
      ),
    );
  }
  const result = newText(cx, first.length, site);
  const [then, otherwise] = [first, call.text(1)].map((text) =>
    cx.frame.collect(() => assignText(cx, result, text)),
  );
  cx.frame.emit(when(call.flag(2), then, otherwise));
  return storedText(result);
}

export const NUMERIC_FUNCTIONS: FunctionTable = {
  INT: ['A KIND?', (call) => conversion(call, call.kind(1, INTEGER))],
  INT2: ['A', (call) => conversion(call, typeWithKind('integer', 2, call.at))],
  INT8: ['A', (call) => conversion(call, INTEGER8)],
  REAL: [
    'A KIND?',
    (call) => {
      const value = call.value(0);
      return conversion(
        call,
        call.kind(1, value.kind === 'scalar' && value.type === DOUBLE_COMPLEX ? DOUBLE : REAL),
      );
    },
  ],
  DBLE: ['A', (call) => conversion(call, DOUBLE)],
  CMPLX: ['X Y? KIND?', (call) => toComplex(call, call.kind(2, COMPLEX))],
  DCMPLX: ['X Y?', (call) => toComplex(call, DOUBLE_COMPLEX)],
  COMPLEX: [
    'X Y',
    (call) => toComplex(call, complexOfKind(unified(call, ORDERED).type === DOUBLE ? 8 : 4)),
  ],
  LOGICAL: ['L KIND?', (call) => scalar(call.kind(1, LOGICAL), call.scalar(0, ['logical']).code)],
  AINT: rounding((x) => unary('truncate', x)),
  ANINT: rounding(nearest),
  NINT: rounding(nearest, INTEGER),
  FLOOR: rounding((x) => unary('floor', x), INTEGER),
  CEILING: rounding((x) => unary('ceiling', x), INTEGER),
  ABS: ['A', absolute],
  MOD: [
    'A P',
    (call) => {
      const { type, codes } = unified(call, ORDERED);
      return scalar(type, remainder(call, codes[0], codes[1]));
    },
  ],
  MODULO: ['A P', modulo],
  SIGN: ['A B', transferSign],
  DIM: [
    'X Y',
    (call) => {
      const { type, codes } = unified(call, ORDERED);
      return narrow(type, binary('max', subtract(codes[0], codes[1]), constant(type.value, 0)));
    },
  ],
  DPROD: [
    'X Y',
    (call) =>
      scalar(
        DOUBLE,
        unified(call, ['real'])
          .codes.map((code) => convert('f64', code))
          .reduce(multiply),
      ),
  ],
  MAX: extreme('max'),
  MIN: extreme('min'),
  MERGE: ['TSOURCE FSOURCE MASK', merge],
  AIMAG: [
    'Z',
    (call) => {
      const { type, code } = call.scalar(0, ['complex']);
      return scalar(realOfKind(type.kind), unary('imaginary', code));
    },
  ],
  CONJG: [
    'Z',
    (call) => {
      const { type, code } = call.scalar(0, ['complex']);
      return scalar(type, unary('conjugate', code));
    },
  ],
  ISNAN: [
    'X',
    (call) => {
      const x = call.once(call.scalar(0, ['real']).code);
      return logical(compare('ne', x, x));
    },
  ],
  SQRT: elementary('sqrt', 'complexSqrt'),
  EXP: elementary('exp', 'complexExp'),
  LOG: elementary('log', 'complexLog'),
  LOG10: elementary('log10'),
  SIN: elementary('sin', 'complexSin'),
  COS: elementary('cos', 'complexCos'),
  TAN: elementary('tan'),
  ASIN: elementary('asin'),
  ACOS: elementary('acos'),
  ATAN: ['Y X?', (call) => ofReals(call, call.has(1) ? 'atan2' : 'atan')],
  ATAN2: ['Y X', (call) => ofReals(call, 'atan2')],
  SINH: elementary('sinh'),
  COSH: elementary('cosh'),
  TANH: elementary('tanh'),
  ASINH: elementary('asinh'),
  ACOSH: elementary('acosh'),
  ATANH: elementary('atanh'),
  ERF: elementary('erf'),
  ERFC: elementary('erfc'),
  GAMMA: elementary('gamma'),
  LOG_GAMMA: elementary('logGamma'),
  BESJ0: bessel('besselJ', 0),
  BESJ1: bessel('besselJ', 1),
  BESJN: bessel('besselJ'),
  BESY0: bessel('besselY', 0),
  BESY1: bessel('besselY', 1),
  BESYN: bessel('besselY'),
  HYPOT: ['X Y', (call) => ofReals(call, 'hypot')],
  COTAN: [
    'X',
    (call) => {
      const { type, code } = ofReals(call, 'tan');
      return scalar(type, binary('divide', constant(type.value, 1), code));
    },
  ],
  SIND: ofDegrees((sine) => sine(0)),
  COSD: ofDegrees((sine) => sine(1)),
  TAND: ofDegrees((sine) => binary('divide', sine(0), sine(1))),
  ASIND: inDegrees('X', 'asin'),
  ACOSD: inDegrees('X', 'acos'),
  ATAND: inDegrees('X', 'atan'),
  ATAN2D: inDegrees('Y X', 'atan2'),
};

/** The functions of IEEE_ARITHMETIC. No NaN signals, and none has a sign. */

import {
  add,
  and,
  binary,
  compare,
  constant,
  convert,
  int,
  math,
  multiply,
  or,
  saturated,
  select,
  sign,
  subtract,
  unary,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { IEEE_CLASSES, modelOf } from '../../typed/types.js';
import { valueType } from '../core/representation.js';
import { logical, scalar } from '../core/values.js';
import type { FunctionLowering, FunctionTable, Invocation } from './invocation.js';

const like = (x: Expression, value: number) => constant(x.type, value);
const size = (x: Expression) => unary('abs', x);
const isNaN = (x: Expression) => compare('ne', x, x);
const isFinite = (x: Expression) => compare('lt', size(x), like(x, Infinity));
const classNamed = (name: string) => int(IEEE_CLASSES.indexOf(`IEEE_${name}`));

/** -0.0 is. */
function isNegative(x: Expression): Expression {
  return and(compare('eq', x, x), sign('lt', binary('copySign', like(x, 1), x)));
}

function tiny(call: Invocation): number {
  return 2 ** (modelOf(call.node(0).type).minExponent - 1);
}

function reals(call: Invocation): Expression[] {
  return call.codes().map((code) => call.once(code));
}

function test(compute: (call: Invocation, ...xs: Expression[]) => Expression): FunctionLowering {
  return (call) => logical(compute(call, ...reals(call)));
}

function real(compute: (call: Invocation, ...xs: Expression[]) => Expression): FunctionLowering {
  return (call) => scalar(call.type, compute(call, ...reals(call)));
}

const classOf: FunctionLowering = (call) => {
  const [x] = reals(call);
  const ofSign = (side: string) => {
    const named = (name: string) => classNamed(`${side}_${name}`);
    const small = select(sign('eq', x), named('ZERO'), named('DENORMAL'));
    const large = select(isFinite(x), named('NORMAL'), named('INF'));
    return select(compare('lt', size(x), like(x, tiny(call))), small, large);
  };
  const number = select(isNegative(x), ofSign('NEGATIVE'), ofSign('POSITIVE'));
  return call.wrapped(select(isNaN(x), classNamed('QUIET_NAN'), number));
};

/** The values are gfortran's. */
const valueOf: FunctionLowering = (call) => {
  const { type } = call;
  const wanted = call.once(call.unwrapped(1));
  const number = (value: number) => constant(valueType(type), value);
  const sizes = Object.entries({ INF: Infinity, NORMAL: 42, DENORMAL: tiny(call) / 2, ZERO: 0 });
  const values = sizes.flatMap(([name, value]): [string, number][] => [
    [`POSITIVE_${name}`, value],
    [`NEGATIVE_${name}`, -value],
  ]);
  const code = values.reduce(
    (rest, [name, value]) => select(compare('eq', wanted, classNamed(name)), number(value), rest),
    number(NaN),
  );
  return scalar(type, code);
};

function nextAfter(_: Invocation, x: Expression, y: Expression): Expression {
  const [from, to] = [x, y].map((one) => convert('f64', one));
  const next = (direction: number) => math('nextNumber', x.type, x, like(x, direction));
  const level = select(isNaN(y), like(x, NaN), x);
  return select(compare('lt', from, to), next(1), select(compare('gt', from, to), next(-1), level));
}

function logarithm(_: Invocation, x: Expression): Expression {
  const exponent = subtract(math('exponent', x.type, x), like(x, 1));
  return select(sign('eq', x), like(x, -Infinity), select(isFinite(x), exponent, size(x)));
}

/** Halves go to the even neighbour. */
function nearestEven(call: Invocation, x: Expression): Expression {
  const nearest = call.once(math('round', x.type, x));
  const even = multiply(like(x, 2), math('round', x.type, multiply(x, like(x, 0.5))));
  return select(compare('eq', size(subtract(nearest, x)), like(x, 0.5)), even, nearest);
}

/** X less the nearest multiple of Y, which is the even one of two. Every step is exact. */
function remainder(call: Invocation, x: Expression, y: Expression): Expression {
  const period = call.once(size(y));
  const first = call.once(math('fmod', x.type, size(x), add(period, period)));
  const less = (rest: Expression, operator: 'gt' | 'ge') =>
    call.once(select(compare(operator, add(rest, rest), period), subtract(rest, period), rest));
  const second = less(first, 'gt');
  const rest = select(compare('eq', second, first), first, less(second, 'ge'));
  return multiply(rest, binary('copySign', like(x, 1), x));
}

export const IEEE_FUNCTIONS: FunctionTable = {
  IEEE_IS_FINITE: test((_, x) => isFinite(x)),
  IEEE_IS_NEGATIVE: test((_, x) => isNegative(x)),
  IEEE_IS_NORMAL: test((call, x) =>
    or(sign('eq', x), and(isFinite(x), compare('ge', size(x), like(x, tiny(call))))),
  ),
  IEEE_UNORDERED: test((_, x, y) => or(isNaN(x), isNaN(y))),
  IEEE_CLASS: classOf,
  IEEE_VALUE: valueOf,
  IEEE_COPY_SIGN: real((_, x, y) => binary('copySign', x, convert(x.type, y))),
  IEEE_NEXT_AFTER: real(nextAfter),
  IEEE_LOGB: real(logarithm),
  IEEE_RINT: real(nearestEven),
  IEEE_SCALB: real((_, x, i) => math('scale', x.type, x, convert(x.type, saturated(i)))),
  IEEE_REM: real(remainder),
};

/** The functions that `math` expressions name, as plain JavaScript. */

import type { MathFunction } from '../../program/math.js';
import type { ValueType } from '../../program/program.js';
import { complexArithmetic, COMPLEX_FUNCTIONS, imaginary } from './complex.js';
import { INTEGER_FUNCTIONS } from './integer.js';
import { powRealInt, powSingleInt, REAL_FUNCTIONS } from './real.js';

export { imaginary };

type Table = Record<MathFunction, (...args: never[]) => number | bigint>;
type RealFunction = (a: number, b: number) => number;
type ComplexFunction = (a: number, b: number, c: number, d: number) => number;

const { fround } = Math;

const DOUBLE: Table = {
  ...INTEGER_FUNCTIONS,
  ...REAL_FUNCTIONS,
  ...COMPLEX_FUNCTIONS,
  ...complexArithmetic((x) => x),
  powRealInt,
};

/** These round at every step. The others are computed in double precision and rounded once. */
const SINGLE: Partial<Table> = { ...complexArithmetic(fround), powRealInt: powSingleInt };

/**
 * The function of a `math` node whose type is `type`. An i64 is a bigint and everything else a
 * number: name them in the type arguments, as in `mathFunction<bigint, bigint>('powInt64', 'i64')`.
 * A complex argument is two numbers. A complex result is returned as its real part, and the rest is
 * left in `imaginary[0]`. Single-precision results are already rounded.
 */
export function mathFunction<
  Argument extends number | bigint = number,
  Result extends number | bigint = number,
>(name: MathFunction, type: ValueType): (...args: Argument[]) => Result {
  return choose(name, type) as (...args: Argument[]) => Result;
}

function choose(name: MathFunction, type: ValueType): Table[MathFunction] {
  if (type === 'f32') return SINGLE[name] ?? roundedReal(DOUBLE[name] as RealFunction);
  if (type === 'c32') return SINGLE[name] ?? roundedComplex(DOUBLE[name] as ComplexFunction);
  return DOUBLE[name];
}

function roundedReal(inDouble: RealFunction): RealFunction {
  return (a, b) => fround(inDouble(a, b));
}

function roundedComplex(inDouble: ComplexFunction): ComplexFunction {
  return (a, b, c, d) => {
    const real = inDouble(a, b, c, d);
    imaginary[0] = fround(imaginary[0]);
    return fround(real);
  };
}

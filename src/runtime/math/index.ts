/** The functions that `math` expressions name, as plain JavaScript. */

import type { MathFunction } from '../../program/math.js';
import type { ValueType } from '../../program/program.js';
import { complexFunctions, imaginary } from './complex.js';
import { INTEGER_FUNCTIONS } from './integer.js';
import { loadTables } from './kernels/machine.js';
import { powRealInt, powSingleInt, REAL_FUNCTIONS } from './real.js';

export { imaginary };

type Table = Record<MathFunction, (...args: never[]) => number | bigint>;
type RealFunction = (a: number, b: number) => number;

const { fround } = Math;

const DOUBLE: Table = {
  ...INTEGER_FUNCTIONS,
  ...REAL_FUNCTIONS,
  ...complexFunctions((x) => x),
  complexAbs: REAL_FUNCTIONS.hypot,
  powRealInt,
};

/** These round at every step. The others are computed in double precision and rounded once. */
const SINGLE: Partial<Table> = { ...complexFunctions(fround), powRealInt: powSingleInt };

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
  loadTables();
  const single = type === 'f32' || type === 'c32';
  const chosen = single
    ? (SINGLE[name] ?? roundedOnce(DOUBLE[name] as RealFunction))
    : DOUBLE[name];
  return chosen as (...args: Argument[]) => Result;
}

function roundedOnce(inDouble: RealFunction): RealFunction {
  return (a, b) => fround(inDouble(a, b));
}

/** The functions that `math` expressions name, as plain JavaScript. */

import type { MathFunction } from '../../program/math.js';
import type { ValueType } from '../../program/program.js';
import { complexFunctions, imaginary } from './complex.js';
import { INTEGER_FUNCTIONS } from './integer.js';
import { loadTables } from './kernels/machine.js';
import { inSingle, REAL_FUNCTIONS, type RealName } from './real.js';
import { log1pSingle } from './single-logarithms.js';

export { imaginary };

type AnyFunction = (...args: never[]) => number | bigint;

const FUNCTIONS: Record<MathFunction, AnyFunction> = {
  ...INTEGER_FUNCTIONS,
  ...REAL_FUNCTIONS,
  ...complexFunctions(
    (x) => x,
    (name) => REAL_FUNCTIONS[name],
  ),
};

const SINGLE_COMPLEX: Partial<typeof FUNCTIONS> = complexFunctions(
  Math.fround,
  inSingle,
  log1pSingle,
);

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
  const chosen = single ? (SINGLE_COMPLEX[name] ?? inSingle(name as RealName)) : FUNCTIONS[name];
  return chosen as (...args: Argument[]) => Result;
}

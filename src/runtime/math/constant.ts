/**
 * The functions for constant expressions. gfortran folds those with correct rounding, so they may
 * differ in the last digit from the same function at run time, where it is glibc's.
 */

import type { MathFunction } from '../../program/math.js';
import type { ValueType } from '../../program/program.js';
import { imaginary, mathFunction } from './index.js';
import { wideLog } from './kernels/exponential.js';
import { pow } from './kernels/index.js';
import { abs, fround, tail } from './kernels/machine.js';
import { add, divide, multiply, normalised } from './kernels/wide.js';
import type { RealFunction } from './real.js';

type Wide = readonly [head: number, tail: number];

const plus = (a: Wide, b: Wide): Wide => [add(...a, ...b), tail()];
const times = (a: Wide, b: Wide): Wide => [multiply(...a, ...b), tail()];
const over = (a: Wide, b: Wide): Wide => [normalised(divide(...a, ...b), tail()), tail()];
const logOf = (x: number): Wide => [wideLog(x), tail()];

/** Sums x**n / n! over the odd n, for sinh, or over the even n, for cosh. */
function hyperbolicSeries(x: number, odd: boolean): Wide {
  const square = times([x, 0], [x, 0]);
  let term: Wide = [odd ? x : 1, 0];
  let sum = term;
  for (let n = odd ? 3 : 2; abs(term[0]) > 2 ** -80 * abs(sum[0]); n += 2) {
    term = over(times(term, square), [n * (n - 1), 0]);
    sum = plus(sum, term);
  }
  return sum;
}

/** Outside these sizes, the hyperbolic functions of run time are correctly rounded too. */
const isModerate = (x: number): boolean => abs(x) > 2 ** -60 && abs(x) < 22;

/** Each yields undefined where the function of run time will do. */
const CORRECTLY_ROUNDED: Partial<
  Record<MathFunction, (x: number, y: number) => number | undefined>
> = {
  sinh: (x) => (isModerate(x) ? hyperbolicSeries(x, true)[0] : undefined),
  cosh: (x) => (isModerate(x) ? hyperbolicSeries(x, false)[0] : undefined),
  tanh: (x) =>
    isModerate(x) ? over(hyperbolicSeries(x, true), hyperbolicSeries(x, false))[0] : undefined,
  log10: (x) => (x > 0 && x < Infinity ? over(logOf(x), logOf(10))[0] : undefined),
  powRealInt: pow,
};

/** Like `mathFunction`, and called in the same way, for arguments that are all constants. */
export function constantFunction(
  name: MathFunction,
  type: ValueType,
): (...args: (number | bigint)[]) => number | bigint {
  if (type === 'i32' || type === 'i64' || name === 'nextNumber')
    return mathFunction<number | bigint, number | bigint>(name, type);
  const atRunTime: RealFunction = mathFunction(
    name,
    type === 'f32' || type === 'f64' ? 'f64' : 'c64',
  );
  const round = type === 'f32' || type === 'c32' ? fround : Number;
  return (...args) => {
    const parts = args.map(Number);
    const real = CORRECTLY_ROUNDED[name]?.(parts[0], parts[1]) ?? atRunTime(...parts);
    imaginary[0] = round(imaginary[0]);
    return round(real);
  };
}

/** The functions of real arguments: the kernels, and the few that only JavaScript has. */

import * as kernels from './kernels/index.js';

const { abs, fround } = Math;

/** Multiplies in the order of libgcc's `__powidf2`, which decides the last bit. */
export function powRealInt(base: number, exponent: number): number {
  let power = exponent & 1 ? base : 1;
  for (let rest = abs(exponent) >>> 1, square = base; rest !== 0; rest >>>= 1) {
    square *= square;
    if (rest & 1) power *= square;
  }
  return exponent < 0 ? 1 / power : power;
}

export function powSingleInt(base: number, exponent: number): number {
  let power = exponent & 1 ? base : 1;
  for (let rest = abs(exponent) >>> 1, square = base; rest !== 0; rest >>>= 1) {
    square = fround(square * square);
    if (rest & 1) power = fround(power * square);
  }
  return exponent < 0 ? fround(1 / power) : power;
}

const { asinh, acosh, atanh } = Math;

export const REAL_FUNCTIONS = { ...kernels, asinh, acosh, atanh };

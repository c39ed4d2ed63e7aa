/** The functions of real arguments: the kernels, and the few that only JavaScript has. */

import type { MathFunction } from '../../program/math.js';
import { besselJ, besselY } from './bessel.js';
import * as kernels from './kernels/index.js';
import { exponent, nextNumber, scale } from './model.js';
import { acoshSingle, asinhSingle, atanhSingle } from './single-logarithms.js';

const { abs, fround } = Math;

export type RealFunction = (...args: number[]) => number;
export type KernelName = keyof typeof kernels;

/** Multiplies in the order of libgcc's `__powidf2`, which decides the last bit. */
function integerPower(round: (x: number) => number): RealFunction {
  return (base, times) => {
    let power = times & 1 ? base : 1;
    for (let rest = abs(times) >>> 1, square = base; rest !== 0; rest >>>= 1) {
      square = round(square * square);
      if (rest & 1) power = round(power * square);
    }
    return times < 0 ? round(1 / power) : power;
  };
}

/** V8 computes these by the same formulas as glibc. */
const { asinh, acosh, atanh } = Math;

export const REAL_FUNCTIONS = {
  ...kernels,
  asinh,
  acosh,
  atanh,
  besselJ,
  besselY,
  exponent,
  scale,
  nextNumber: nextNumber(false),
  complexAbs: kernels.hypot,
  powRealInt: integerPower((x) => x),
};

export type RealName = MathFunction & keyof typeof REAL_FUNCTIONS;

const OWN_SINGLE: Partial<Record<RealName, RealFunction>> = {
  powRealInt: integerPower(fround),
  nextNumber: nextNumber(true),
  asinh: asinhSingle,
  acosh: acoshSingle,
  atanh: atanhSingle,
};

/** The kernel for `name` in single precision, where that has one of its own. */
export function singleKernelName(name: MathFunction): KernelName | undefined {
  const kernel = `${name}Single`;
  return kernel in kernels ? (kernel as KernelName) : undefined;
}

/** A function with no single-precision method of its own is computed in double, and rounded. */
export function inSingle(name: RealName): RealFunction {
  if (OWN_SINGLE[name]) return OWN_SINGLE[name];
  const kernel = singleKernelName(name);
  if (kernel) return kernels[kernel];
  const inDouble: RealFunction = REAL_FUNCTIONS[name];
  return (x, y) => fround(inDouble(x, y));
}

/** The pure functions that a `math` expression can name, and their signatures. */

import type { ValueType } from './program.js';

export interface MathSignature {
  /** An f64 or c64 here also stands for f32 or c32, in the arguments and the result alike. */
  parameters: readonly ValueType[];
  result: ValueType;
}

const real = { parameters: ['f64'], result: 'f64' } as const;
const twoReals = { parameters: ['f64', 'f64'], result: 'f64' } as const;
const complex = { parameters: ['c64'], result: 'c64' } as const;
const twoComplex = { parameters: ['c64', 'c64'], result: 'c64' } as const;

export const MATH = {
  sin: real,
  cos: real,
  tan: real,
  asin: real,
  acos: real,
  atan: real,
  sinh: real,
  cosh: real,
  tanh: real,
  asinh: real,
  acosh: real,
  atanh: real,
  exp: real,
  log: real,
  log10: real,
  erf: real,
  erfc: real,
  gamma: real,
  logGamma: real,
  /** To the nearest whole number, halves away from zero. */
  round: real,
  atan2: twoReals,
  hypot: twoReals,
  pow: twoReals,
  /** The exact remainder, with the sign of the dividend. */
  fmod: twoReals,
  /** (whole order, x) */
  besselJ: twoReals,
  besselY: twoReals,
  /** As EXPONENT, but a real, and NaN if there is none. */
  exponent: real,
  /** Times two to a whole power. */
  scale: twoReals,
  /** The next number in the direction of the second argument's sign. */
  nextNumber: twoReals,
  /** Integer powers, by repeated multiplication. Single precision rounds at every step. */
  powInt32: { parameters: ['i32', 'i32'], result: 'i32' },
  powInt64: { parameters: ['i64', 'i64'], result: 'i64' },
  powRealInt: { parameters: ['f64', 'i32'], result: 'f64' },
  powComplexInt: { parameters: ['c64', 'i32'], result: 'c64' },
  /** Smith's method, as gfortran divides. Single precision rounds at every step. */
  complexDivide: twoComplex,
  complexPow: twoComplex,
  complexAbs: { parameters: ['c64'], result: 'f64' },
  complexSqrt: complex,
  complexExp: complex,
  complexLog: complex,
  complexSin: complex,
  complexCos: complex,
  leadingZeros: { parameters: ['i64'], result: 'i32' },
  trailingZeros: { parameters: ['i64'], result: 'i32' },
  populationCount: { parameters: ['i64'], result: 'i32' },
} as const satisfies Record<string, MathSignature>;

export type MathFunction = keyof typeof MATH;

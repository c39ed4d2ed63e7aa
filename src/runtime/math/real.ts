/** The functions of real arguments, with the special cases of C. */

import { Fault } from '../../diagnostics/fault.js';

function lacking(name: string): () => number {
  return () => {
    throw new Fault('unsupported', `the intrinsic function ${name} is not supported`);
  };
}

function pow(x: number, y: number): number {
  return x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y;
}

function round(x: number): number {
  const whole = Math.trunc(x);
  return Math.abs(x - whole) >= 0.5 ? whole + Math.sign(x) : whole;
}

/** Multiplies in the order of libgcc's `__powidf2`, which decides the last bit. */
export function powRealInt(base: number, exponent: number): number {
  let power = exponent & 1 ? base : 1;
  for (let rest = Math.abs(exponent) >>> 1, square = base; rest !== 0; rest >>>= 1) {
    square *= square;
    if (rest & 1) power *= square;
  }
  return exponent < 0 ? 1 / power : power;
}

export function powSingleInt(base: number, exponent: number): number {
  let power = exponent & 1 ? base : 1;
  for (let rest = Math.abs(exponent) >>> 1, square = base; rest !== 0; rest >>>= 1) {
    square = Math.fround(square * square);
    if (rest & 1) power = Math.fround(power * square);
  }
  return exponent < 0 ? Math.fround(1 / power) : power;
}

const { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh } = Math;
const { exp, log, log10, atan2, hypot } = Math;

export const REAL_FUNCTIONS = {
  ...{ sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh },
  ...{ exp, log, log10, atan2, hypot, pow, round },
  erf: lacking('ERF'),
  erfc: lacking('ERFC'),
  gamma: lacking('GAMMA'),
  logGamma: lacking('LOG_GAMMA'),
  fmod: (x: number, y: number): number => x % y,
};

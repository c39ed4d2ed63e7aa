/**
 * The hyperbolic functions. glibc's are up to two ulp off, so to print its
 * digits these use the same identities over the same ranges, and round where it rounds.
 */

import { LN2_HEAD, LN2_REST, LOG2_E } from '../generated/tables.js';
import { exp } from './exponential.js';
import { abs, copySign, fround, lowWord, powerOfTwo } from './machine.js';
import type { Int } from './machine.js';
import { expSingle } from './single-exponential.js';
import { ROUNDER } from './wide.js';

/** Beyond this, exp(-x) is lost beside exp(x). */
const ONE_SIDED = 22;

const DOUBLE = 53;
const SINGLE = 24;

let precision: Int = DOUBLE;

/** Rounds the result of one operation to the present precision. */
function fl(x: number): number {
  return precision === SINGLE ? fround(x) : x;
}

function roundedExp(x: number): number {
  return precision === SINGLE ? expSingle(x) : exp(x);
}

/** 6/r (coth(r/2) - 2/r) as a series in s = r*r/2, whose coefficients are Bernoulli numbers. */
function cothSeries(s: number): number {
  const s2 = s * s;
  const far = s2 * (1 / 97297200 - s * (3617 / 6947020080000));
  const high = 1 / 249480 - s * (691 / 3405402000) + far;
  return 1 - s * (1 / 30) + s2 * (1 / 630 - s * (1 / 12600)) + s2 * s2 * high;
}

/** exp(x) - 1 by K. C. Ng's rational form, for x from -2 to 44. */
function expMinusOne(x: number): number {
  const twos = lowWord(x * LOG2_E + ROUNDER);
  const rough = x - twos * LN2_HEAD;
  const r = fl(rough - twos * LN2_REST);
  const rTail = rough - r - twos * LN2_REST;
  const halfSquare = fl(r * (0.5 * r));
  const series = fl(cothSeries(halfSquare));
  const t = fl(3 - fl(series * (0.5 * r)));
  const cubic = fl(halfSquare * fl(fl(series - t) / fl(6 - fl(r * t))));
  if (twos === 0) return fl(r - fl(fl(r * cubic) - halfSquare));

  // exp(r) = 1 + r - excess. Each case subtracts the 1 where that loses least.
  const excess = fl(fl(fl(r * fl(cubic - rTail)) - rTail) - halfSquare);
  const growth = fl(r - excess);
  if (twos === -1) return fl(0.5 * growth - 0.5);
  if (twos === 1 && r < -0.25) return 2 * fl(r + 0.5 - excess);
  const scale = powerOfTwo(twos);
  if (twos < 0 || twos > 56) return fl(fl(1 + growth) * scale - 1);
  const one = powerOfTwo(-twos);
  if (twos < (precision === SINGLE ? 23 : 20)) return fl(1 - one + growth) * scale;
  return fl(fl(r - fl(excess + one)) + 1) * scale;
}

/** exp(x) / 2, also where exp(x) itself overflows. */
function halfExp(x: number): number {
  const whole = roundedExp(x);
  if (whole < Infinity) return 0.5 * whole;
  const root = roundedExp(0.5 * x);
  return fl(0.5 * root * root);
}

function sinhTo(bits: Int, x: number): number {
  precision = bits;
  const size = abs(x);
  if (size < 2 ** -28) return x;
  if (!(size < ONE_SIDED)) return copySign(halfExp(size), x);
  const t = expMinusOne(size);
  const twice = size < 1 ? 2 * t - fl(fl(t * t) / fl(t + 1)) : t + fl(t / fl(t + 1));
  return copySign(0.5, x) * fl(twice);
}

function coshTo(bits: Int, x: number): number {
  precision = bits;
  const size = abs(x);
  if (!(size < ONE_SIDED)) return halfExp(size);
  if (size < LN2_HEAD / 2) {
    const t = expMinusOne(size);
    return fl(1 + fl(fl(t * t) / (2 * fl(1 + t))));
  }
  const growth = roundedExp(size);
  return fl(0.5 * growth + fl(0.5 / growth));
}

function tanhTo(bits: Int, x: number): number {
  precision = bits;
  const size = abs(x);
  if (!(size >= 2 ** -55)) return x;
  if (size >= ONE_SIDED) return copySign(1, x);
  const t = expMinusOne(size < 1 ? -2 * size : 2 * size);
  return copySign(fl(size < 1 ? t / fl(t + 2) : 1 - fl(2 / fl(t + 2))), x);
}

export function sinh(x: number): number {
  return sinhTo(DOUBLE, x);
}

export function sinhSingle(x: number): number {
  return sinhTo(SINGLE, x);
}

export function cosh(x: number): number {
  return coshTo(DOUBLE, x);
}

export function coshSingle(x: number): number {
  return coshTo(SINGLE, x);
}

export function tanh(x: number): number {
  return tanhTo(DOUBLE, x);
}

export function tanhSingle(x: number): number {
  return tanhTo(SINGLE, x);
}

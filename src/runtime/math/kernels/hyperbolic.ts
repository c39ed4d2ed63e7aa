/**
 * The hyperbolic functions. glibc's are up to two units off in the last place, so to print its
 * digits these use the same identities over the same ranges, and round where it rounds.
 */

import { LN2_HEAD, LN2_REST, LOG2_E } from '../generated/tables.js';
import { exp } from './exponential.js';
import { abs, copySign, lowWord, powerOfTwo } from './machine.js';
import { ROUNDER } from './wide.js';

/** Beyond this, exp(-x) is lost beside exp(x). */
const ONE_SIDED = 22;
const EXP_OVERFLOW = 709.7822265625;

/** 6/r (coth(r/2) - 2/r) as a series in s = r*r/2, whose coefficients are Bernoulli numbers. */
function cothSeries(s: number): number {
  const s2 = s * s;
  const far = s2 * (1 / 97297200 - s * (3617 / 6947020080000));
  const high = 1 / 249480 - s * (691 / 3405402000) + far;
  return 1 - s * (1 / 30) + s2 * (1 / 630 - s * (1 / 12600)) + s2 * s2 * high;
}

/** exp(x) - 1 by K. C. Ng's rational form, for x from -2 to 44. */
function expMinusOne(x: number): number {
  const shifted = x * LOG2_E + ROUNDER;
  const twos = lowWord(shifted);
  const rough = x - twos * LN2_HEAD;
  const r = rough - twos * LN2_REST;
  const rTail = rough - r - twos * LN2_REST;
  const halfSquare = r * (0.5 * r);
  const series = cothSeries(halfSquare);
  const t = 3 - series * (0.5 * r);
  const cubic = halfSquare * ((series - t) / (6 - r * t));
  if (twos === 0) return r - (r * cubic - halfSquare);

  // exp(r) = 1 + r - excess. Each case subtracts the 1 where that loses least.
  const excess = r * (cubic - rTail) - rTail - halfSquare;
  if (twos === -1) return 0.5 * (r - excess) - 0.5;
  if (twos === 1 && r < -0.25) return 2 * (r + 0.5 - excess);
  const scale = powerOfTwo(twos);
  if (twos < 0 || twos > 56) return (1 + (r - excess)) * scale - 1;
  const one = powerOfTwo(-twos);
  return (twos < 20 ? 1 - one + (r - excess) : r - (excess + one) + 1) * scale;
}

/** exp(x) / 2, also where exp(x) itself overflows. */
function halfExp(x: number): number {
  if (x < EXP_OVERFLOW) return 0.5 * exp(x);
  const root = exp(0.5 * x);
  return 0.5 * root * root;
}

export function sinh(x: number): number {
  const size = abs(x);
  if (size < 2 ** -28) return x;
  if (!(size < ONE_SIDED)) return copySign(halfExp(size), x);
  const t = expMinusOne(size);
  return copySign(0.5, x) * (size < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1));
}

export function cosh(x: number): number {
  const size = abs(x);
  if (!(size < ONE_SIDED)) return halfExp(size);
  if (size < LN2_HEAD / 2) {
    const t = expMinusOne(size);
    return 1 + (t * t) / (2 * (1 + t));
  }
  const growth = exp(size);
  return 0.5 * growth + 0.5 / growth;
}

export function tanh(x: number): number {
  const size = abs(x);
  if (!(size >= 2 ** -55)) return x;
  if (size >= ONE_SIDED) return copySign(1, x);
  const t = expMinusOne(size < 1 ? -2 * size : 2 * size);
  return copySign(size < 1 ? t / (t + 2) : 1 - 2 / (t + 2), x);
}

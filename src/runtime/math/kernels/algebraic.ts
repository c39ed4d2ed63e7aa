/** Rounding to a whole number, the remainder, and the hypotenuse. */

import { abs, copySign, sqrt, trunc } from './machine.js';
import { productError } from './wide.js';

/** Adds the double just below a half, since a half itself would carry that double up to 1. */
export function round(x: number): number {
  return trunc(x + copySign(0.5 - 2 ** -54, x));
}

/** Long division in base 2, for quotients too large to hold. Every step is exact. */
function longRemainder(dividend: number, divisor: number): number {
  let multiple = divisor;
  while (2 * multiple <= dividend) multiple *= 2;
  let rest = dividend;
  while (multiple >= divisor) {
    if (rest >= multiple) rest -= multiple;
    multiple *= 0.5;
  }
  return rest;
}

export function fmod(x: number, y: number): number {
  const dividend = abs(x);
  const divisor = abs(y);
  if (dividend < divisor) return x;
  if (!(dividend < Infinity && divisor > 0)) return NaN;
  const quotient = trunc(dividend / divisor);
  if (quotient > 2 ** 52 || dividend > 2 ** 990)
    return copySign(longRemainder(dividend, divisor), x);
  const product = quotient * divisor;
  const rest = dividend - product - productError(quotient, divisor, product);
  // The division may have rounded up to the next whole number.
  return copySign(rest < 0 ? rest + divisor : rest, x);
}

/** Borges's method, as in glibc: the plain root, less a correction. `a` is the larger side. */
function hypotOfSides(a: number, b: number): number {
  const root = sqrt(a * a + b * b);
  const excess = root <= 2 * b ? root - b : root - a;
  const error =
    root <= 2 * b
      ? a * (2 * excess - a) + (excess - 2 * (a - b)) * excess
      : 2 * excess * (a - 2 * b) + ((4 * excess - b) * b + excess * excess);
  return root - error / (2 * root);
}

export function hypot(x: number, y: number): number {
  if (abs(x) === Infinity || abs(y) === Infinity) return Infinity;
  const large = abs(x) < abs(y) ? abs(y) : abs(x);
  const small = abs(x) < abs(y) ? abs(x) : abs(y);
  if (!(small > large * 2 ** -54)) return large + small;
  const scale = large > 2 ** 400 ? 2 ** -600 : large < 2 ** -400 ? 2 ** 600 : 1;
  return hypotOfSides(large * scale, small * scale) / scale;
}

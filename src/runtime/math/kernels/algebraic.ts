/** Rounding to a whole number, the remainder, and the hypotenuse. */

import { abs, copySign, trunc } from './machine.js';
import { productError, rounded, squareRoot, sumError } from './wide.js';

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

export function hypot(x: number, y: number): number {
  if (abs(x) === Infinity || abs(y) === Infinity) return Infinity;
  const size = abs(x) + abs(y);
  if (size === 0) return 0;
  const scale = size > 2 ** 400 ? 2 ** -600 : size < 2 ** -400 ? 2 ** 600 : 1;
  const a = x * scale;
  const b = y * scale;
  const aSquare = a * a;
  const bSquare = b * b;
  const sum = aSquare + bSquare;
  const lost = productError(a, a, aSquare) + productError(b, b, bSquare);
  return rounded(squareRoot(sum, sumError(aSquare, bSquare, sum) + lost)) / scale;
}

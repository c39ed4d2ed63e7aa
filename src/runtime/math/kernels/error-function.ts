/** The error function and its complement. */

import { ERFC_TABLE, LOG_PI_HEAD, LOG_PI_REST } from '../generated/tables.js';
import { expOfWide, wideLog } from './exponential.js';
import { abs, copySign, tableValue, lowWord, tail } from './machine.js';
import { add, multiply, normalised, ROUNDER } from './wide.js';

/** The table ends here, where erf has long been 1 to the last bit. */
const ERFC_TABLE_END = 6;
const ERFC_UNDERFLOW = 28;

/**
 * base + sign * erfc(x), rounded once, for x within the table. A row has the value and the slope at
 * a multiple of 1/32, both wide. The later Taylor terms follow by Hermite's recurrence.
 */
function fromErfcTable(base: number, sign: number, x: number): number {
  const shifted = x * 32 + ROUNDER;
  const row = ERFC_TABLE + 4 * lowWord(shifted);
  const node = (shifted - ROUNDER) * (1 / 32);
  const h = x - node;
  let earlier = 0;
  let term = 1;
  let series = 0;
  let order = 1;
  while (abs(term) + abs(earlier) > 2 ** -56) {
    const next = (node * term + h * earlier) * ((-2 * h) / order);
    earlier = term;
    term = next;
    order += 1;
    series += term / order;
  }
  const run = normalised(h, h * series);
  const change = multiply(run, tail(), sign * tableValue(row, 2), sign * tableValue(row, 3));
  const changeTail = tail();
  const value = add(base, 0, sign * tableValue(row, 0), sign * tableValue(row, 1));
  return add(value, tail(), change, changeTail);
}

/** Laplace's continued fraction: erfc(x) = exp(-x*x) / sqrt(pi) / (x + (1/2) / (x + 1 / (x + ...))). */
function erfcOfLarge(x: number): number {
  let fraction = 0;
  let numerator = 9;
  while (numerator > 0) {
    fraction = numerator / (x + fraction);
    numerator -= 0.5;
  }
  const denominator = normalised(x, fraction);
  const correction = tail() / denominator;
  const logarithm = add(
    wideLog(denominator),
    tail() + correction,
    LOG_PI_HEAD / 2,
    LOG_PI_REST / 2,
  );
  const logTail = tail();
  const exponent = add(multiply(x, 0, x, 0), tail(), logarithm, logTail);
  return expOfWide(-exponent, -tail());
}

export function erf(x: number): number {
  const size = abs(x);
  if (size < 2 ** -900) return copySign(fromErfcTable(1, -1, size * 2 ** 200) * 2 ** -200, x);
  if (size < ERFC_TABLE_END) return copySign(fromErfcTable(1, -1, size), x);
  return x === x ? copySign(1, x) : NaN;
}

export function erfc(x: number): number {
  const sign = copySign(1, x);
  if (abs(x) < ERFC_TABLE_END) return fromErfcTable(1 - sign, sign, abs(x));
  if (x > 0 && x < ERFC_UNDERFLOW) return erfcOfLarge(x);
  return x === x ? 1 - sign : NaN;
}

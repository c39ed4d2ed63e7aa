/** Exponentials, logarithms and real powers. */

import {
  EXP_TABLE,
  LN2_HEAD,
  LN2_REST,
  LN2_STEP_HEAD,
  LN2_STEP_REST,
  LOG10_2_HEAD,
  LOG10_2_REST,
  LOG10_E,
  LOG2_E,
  LOG_FIRST_WORD,
  LOG_TABLE,
} from '../generated/tables.js';
import { abs, tableValue, highWord, lowWord, powerOfTwo, tail, trunc, wide } from './machine.js';
import type { Int } from './machine.js';
import { leading, normalised, rounded, ROUNDER } from './wide.js';

const MIN_NORMAL = 2 ** -1022;

/** The power of two that `expReduced` or `logReduced` took out. */
let binade: Int = 0;

/** Where the table's row for the argument of `logReduced` starts. */
let logRow: Int = 0;

/** exp(x) = 2**binade * 2**(j/256) * exp(r) with |r| < 2**-9. Yields the last two, wide. */
function expReduced(x: number, xTail: number): number {
  const shifted = x * (256 * LOG2_E) + ROUNDER;
  const steps = shifted - ROUNDER;
  const count = lowWord(shifted);
  const row = EXP_TABLE + 2 * (count & 255);
  binade = count >> 8;
  const r = x - steps * LN2_STEP_HEAD + (xTail - steps * LN2_STEP_REST);
  const r2 = r * r;
  const series = r2 * (1 / 2 + r * (1 / 6)) + r2 * r2 * (1 / 24 + r * (1 / 120));
  const power = tableValue(row, 0);
  return wide(power, power * (r + (tableValue(row, 1) + series)));
}

/** The exponential of a wide number, rounded once. */
export function expOfWide(x: number, xTail: number): number {
  if (abs(x) < 708) return rounded(expReduced(x, xTail)) * powerOfTwo(binade);
  if (!(abs(x) < 746)) return x < 0 ? 0 : x * Infinity;
  const head = expReduced(x, xTail);
  if (x > 0) return rounded(head) * powerOfTwo(binade - 64) * 2 ** 64;
  const scale = powerOfTwo(binade + 1022);
  const rest = tail() * scale;
  const nearest = head * scale + rest;
  if (nearest >= 1) return nearest * MIN_NORMAL;
  // Next to 1, doubles are spaced as the subnormal numbers are next to MIN_NORMAL.
  const sum = 1 + head * scale;
  return (sum + (1 - sum + head * scale + rest) - 1) * MIN_NORMAL;
}

export function exp(x: number): number {
  return expOfWide(x, 0);
}

/** The power of two to take out of a number whose own is out of the reach of `powerOfTwo`. */
function extremeBias(x: number): Int {
  return x < MIN_NORMAL ? -64 : x > 2 ** 1022 ? 64 : 0;
}

/**
 * x = 2**binade * z with z near 1, and the table gives a 9-bit number c near 1/z. Yields
 * r = z*c - 1, which is exact and below 2**-8. For any finite x above zero.
 */
function logReduced(x: number): number {
  const bias = extremeBias(x);
  const normal = bias === 0 ? x : x * powerOfTwo(-bias);
  const position = highWord(normal) - LOG_FIRST_WORD;
  const exponent = position >> 20;
  binade = exponent + bias;
  logRow = LOG_TABLE + 3 * ((position >> 12) & 255);
  const z = normal * powerOfTwo(-exponent);
  const zHead = z + 2 ** 20 - 2 ** 20;
  const c = tableValue(logRow, 0);
  return zHead * c - 1 + (z - zHead) * c;
}

/** binade*log(2) - log(c) + r, wide. The first two heads are short enough to add exactly. */
function logLinear(r: number): number {
  const base = binade * LN2_HEAD + tableValue(logRow, 1);
  const sum = base + r;
  return wide(sum, base - sum + r + (binade * LN2_REST + tableValue(logRow, 2)));
}

function logOfSpecial(x: number): number {
  if (x === 0) return -Infinity;
  return x < 0 ? NaN : x;
}

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return logOfSpecial(x);
  const r = logReduced(x);
  const r2 = r * r;
  const high = -1 / 4 + r * (1 / 5) + r2 * (-1 / 6 + r * (1 / 7));
  const head = logLinear(r);
  return head + (tail() + r2 * (-1 / 2 + r * (1 / 3)) + r2 * r2 * high);
}

/** The logarithm to 68 bits, for any finite x above zero. */
export function wideLog(x: number): number {
  const r = logReduced(x);
  const linear = logLinear(r);
  const rHead = leading(r);
  const square = -0.5 * rHead * rHead;
  const sum = linear + square;
  const r2 = r * r;
  const high = 1 / 5 - r * (1 / 6) + r2 * (1 / 7 - r * (1 / 8) + r2 * (1 / 9));
  const series = r2 * r * (1 / 3 - r * (1 / 4) + r2 * high);
  const lost = linear - sum + square - 0.5 * (r - rHead) * (r + rHead);
  return normalised(sum, tail() + lost + series);
}

/** The k nearest to zero for which x / 2**k lies from 1/2 up to 2. */
export function exponentTowardZero(x: number): Int {
  const exponent = (highWord(x) >> 20) - 1023;
  return exponent - (exponent >> 31);
}

/** Rounds where glibc rounds, which is not always to the nearest. */
export function log10(x: number): number {
  if (!(x > 0 && x < Infinity)) return logOfSpecial(x);
  const bias = extremeBias(x);
  const normal = x * powerOfTwo(-bias);
  const exponent = exponentTowardZero(normal);
  const twos = exponent + bias;
  const fraction = normal * powerOfTwo(-exponent);
  return twos * LOG10_2_REST + LOG10_E * log(fraction) + twos * LOG10_2_HEAD;
}

/** For x from zero to infinity, and any y but zero and NaN. */
function powOfMagnitude(x: number, y: number): number {
  if (!(x > 0 && x < Infinity && abs(y) < 2 ** 64)) {
    if (x === 1) return 1;
    return x > 1 === y > 0 ? Infinity : 0;
  }
  const logarithm = wideLog(x);
  const logHead = leading(logarithm);
  const yHead = leading(y);
  return expOfWide(yHead * logHead, (y - yHead) * logHead + y * (logarithm - logHead + tail()));
}

export function pow(x: number, y: number): number {
  let sign = 1;
  if (!(x > 0 && abs(y) > 0)) {
    if (y === 0 || x === 1) return 1;
    if (x !== x || y !== y) return NaN;
    const whole = trunc(y) === y;
    if (!whole && x < 0 && x > -Infinity) return NaN;
    if (whole && trunc(y / 2) !== y / 2 && highWord(x) < 0) sign = -1;
  }
  return sign * powOfMagnitude(abs(x), y);
}

/** Arcsine, arccosine and arctangent, from tables of Taylor series at every 1/128. */

import { ASIN_TABLE, ATAN_TABLE, PI_HEAD, PI_REST } from '../generated/tables.js';
import { abs, copySign, tableValue, highWord, lowWord, tail, wide } from './machine.js';
import type { Int } from './machine.js';
import { divide, leading, rounded, ROUNDER, squareRoot } from './wide.js';

/** Sums the series about the nearest node. A row has a wide value, a wide slope and seven terms. */
function expand(table: Int, x: number, xTail: number): number {
  const shifted = x * 128 + ROUNDER;
  const row = table + 11 * lowWord(shifted);
  const offset = x - (shifted - ROUNDER) * (1 / 128);
  const h = offset + xTail;
  const h2 = h * h;
  const low =
    tableValue(row, 4) +
    h * tableValue(row, 5) +
    h2 * (tableValue(row, 6) + h * tableValue(row, 7));
  const high = tableValue(row, 8) + h * tableValue(row, 9) + h2 * tableValue(row, 10);
  const head = leading(offset);
  const value = tableValue(row, 0);
  const linear = tableValue(row, 2) * head;
  const sum = value + linear;
  const small =
    tableValue(row, 1) + tableValue(row, 2) * (offset - head + xTail) + tableValue(row, 3) * h;
  return wide(sum, value - sum + linear + small + h2 * (low + h2 * h2 * high));
}

/** rightAngles * pi/2 + factor * angle, rounded once, for the wide angle that was just returned. */
function turned(rightAngles: number, factor: number, angle: number): number {
  const base = rightAngles * (PI_HEAD / 2);
  const sum = base + factor * angle;
  return sum + (base - sum + factor * angle + (rightAngles * (PI_REST / 2) + factor * tail()));
}

/** acos(x) / 2 = asin(sqrt((1 - x) / 2)), wide, for x from 1/2 to 1. */
function halfArccosine(x: number): number {
  if (x === 1) return wide(0, 0);
  return expand(ASIN_TABLE, squareRoot(0.5 - 0.5 * x, 0), tail());
}

export function asin(x: number): number {
  const size = abs(x);
  if (size <= 0.5) return copySign(rounded(expand(ASIN_TABLE, size, 0)), x);
  return size <= 1 ? copySign(turned(1, -2, halfArccosine(size)), x) : NaN;
}

export function acos(x: number): number {
  const size = abs(x);
  const sign = copySign(1, x);
  if (size <= 0.5) return turned(1, -sign, expand(ASIN_TABLE, size, 0));
  return size <= 1 ? turned(1 - sign, 2 * sign, halfArccosine(size)) : NaN;
}

/** atan(small / large), wide, for 0 <= small <= large. */
function atanOfRatio(small: number, large: number): number {
  if (small === Infinity) return expand(ATAN_TABLE, 1, 0);
  if (small * 2 ** 60 <= large) return wide(small === 0 ? 0 : small / large, 0);
  const scale = large > 2 ** 500 ? 2 ** -600 : large < 2 ** -500 ? 2 ** 600 : 1;
  return expand(ATAN_TABLE, divide(small * scale, 0, large * scale, 0), tail());
}

export function atan(x: number): number {
  const size = abs(x);
  if (size <= 1) return copySign(rounded(expand(ATAN_TABLE, size, 0)), x);
  return size > 1 ? copySign(turned(1, -1, atanOfRatio(1, size)), x) : NaN;
}

export function atan2(y: number, x: number): number {
  if (x !== x || y !== y) return NaN;
  const sign = highWord(x) < 0 ? -1 : 1;
  if (abs(y) <= abs(x)) return copySign(turned(1 - sign, sign, atanOfRatio(abs(y), abs(x))), y);
  return copySign(turned(1, -sign, atanOfRatio(abs(x), abs(y))), y);
}

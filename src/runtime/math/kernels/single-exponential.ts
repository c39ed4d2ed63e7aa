/**
 * Single-precision EXP, LOG and powers. glibc computes them in double precision with short
 * polynomials, whose error decides a last bit now and then. So these use the same polynomials.
 */

import { EXP_TABLE, LN2_HEAD, LN2_REST, LOG2_E, SINGLE_LOG_TABLE } from '../generated/tables.js';
import { exp, log, pow } from './exponential.js';
import { abs, tableValue, fround, highWord, lowWord, powerOfTwo } from './machine.js';
import type { Int } from './machine.js';
import { ROUNDER } from './wide.js';

/** The high word of 0.699..., where the first of the table's 16 intervals starts. */
const SINGLE_LOG_FIRST_WORD = 0x3fe66000;

/** Beyond these powers of two, a single is zero or infinite. */
const SINGLE_RANGE = 160;

/** The power of two that `singleLogReduced` took out, and where its row of the table starts. */
let singleBinade: Int = 0;
let singleRow: Int = 0;

function shortPowerOfTwo(x: number): number {
  const shifted = x * 32 + ROUNDER;
  const count = lowWord(shifted);
  const r = x - (shifted - ROUNDER) * (1 / 32);
  const series =
    (0.05550361559341535 * r + 0.2402284522445722) * (r * r) + (0.6931471806916203 * r + 1);
  return fround(series * tableValue(EXP_TABLE + 16 * (count & 31), 0) * powerOfTwo(count >> 5));
}

export function expSingle(x: number): number {
  return abs(x * LOG2_E) < SINGLE_RANGE ? shortPowerOfTwo(x * LOG2_E) : fround(exp(x));
}

/** x = 2**singleBinade * z, and the table gives a number c near 1/z. Yields z*c - 1. */
function singleLogReduced(x: number): number {
  const position = highWord(x) - SINGLE_LOG_FIRST_WORD;
  singleBinade = position >> 20;
  singleRow = SINGLE_LOG_TABLE + 3 * ((position >> 16) & 15);
  return x * powerOfTwo(-singleBinade) * tableValue(singleRow, 0) - 1;
}

export function logSingle(x: number): number {
  if (!(x > 0 && x < Infinity)) return log(x);
  const r = singleLogReduced(x);
  const r2 = r * r;
  const base = tableValue(singleRow, 1) + singleBinade * (LN2_HEAD + LN2_REST);
  return fround(
    (-0.25089342214237154 * r2 + (0.333456765744066 * r - 0.4999997485802103)) * r2 + (base + r),
  );
}

export function powSingle(x: number, y: number): number {
  if (!(x > 0 && x < Infinity)) return fround(pow(x, y));
  const r = singleLogReduced(x);
  const r2 = r * r;
  const near =
    (0.480898481472577 * r - 0.7213474675006291) * r2 +
    (1.4426950408774342 * r + (tableValue(singleRow, 2) + singleBinade));
  const twos = y * ((0.288457581109214 * r - 0.36092606229713164) * (r2 * r2) + near);
  return abs(twos) < SINGLE_RANGE ? shortPowerOfTwo(twos) : fround(pow(x, y));
}

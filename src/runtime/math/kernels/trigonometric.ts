/** Sine, cosine and tangent. An angle is a number of steps of pi/128, and a small remainder. */

import {
  PI_HEAD,
  PI_REST,
  SINE_TABLE,
  STEP_FINE_3,
  STEP_FINE_4,
  STEP_FINE_5,
  STEP_FIRST,
  STEP_SECOND,
  STEP_THIRD,
  STEPS_PER_RADIAN_DIGITS,
} from '../generated/tables.js';
import { abs, tableValue, highWord, lowWord, powerOfTwo, tail, trunc, wide } from './machine.js';
import type { Int } from './machine.js';
import { add, divide, leading, multiply, normalised, rounded, ROUNDER, sumError } from './wide.js';

const FULL_TURN = 256;
const HALF_TURN = 128;
const QUARTER_TURN = 64;

/** The steps that the last reduction took out, give or take full turns. */
let stepCount: Int = 0;

function withShortHead(x: number, xTail: number): number {
  const head = leading(x);
  return wide(head, x - head + xTail);
}

/** Turns a wide fraction of a step into radians, with a head of 26 bits. */
function radiansOf(fraction: number, fractionTail: number): number {
  return withShortHead(multiply(fraction, fractionTail, PI_HEAD / 128, PI_REST / 128), tail());
}

/** Adds `steps` to a wide fraction of a step, and moves the whole ones to `stepCount`. */
function addSteps(fraction: number, fractionTail: number, steps: number): number {
  const sum = add(fraction, fractionTail, steps - FULL_TURN * trunc(steps / FULL_TURN), 0);
  const shifted = sum + ROUNDER;
  stepCount += lowWord(shifted);
  return wide(sum - (shifted - ROUNDER), tail());
}

/**
 * Payne and Hanek's reduction: multiplies by 128/pi in exact pieces of 24 bits, and skips those that
 * only add full turns. Nine pieces do for the double that is nearest to a multiple of pi/2.
 */
function reduceExactly(x: number): number {
  const lastBit = ((highWord(x) >> 20) & 0x7ff) - 1075;
  let digit: Int = lastBit < 2 ? 0 : lowWord(trunc((lastBit - 2) / 24) + ROUNDER);
  const end = digit + 9;
  let scaled = x * powerOfTwo(6 - 24 * (digit + 1));
  let fraction = 0;
  let fractionTail = 0;
  stepCount = 0;
  while (digit < end) {
    const factor = tableValue(STEPS_PER_RADIAN_DIGITS + digit, 0);
    const head = leading(scaled);
    fraction = addSteps(fraction, fractionTail, head * factor);
    fraction = addSteps(fraction, tail(), (scaled - head) * factor);
    fractionTail = tail();
    scaled *= 2 ** -24;
    digit += 1;
  }
  return radiansOf(fraction, fractionTail);
}

/** Takes three more pieces of the steps off an exact, tiny remainder. That is good to 2**-135. */
function reduceFinely(remainder: number, steps: number): number {
  const third = -steps * STEP_FINE_3;
  const fourth = -steps * STEP_FINE_4;
  const partial = remainder + third;
  const sum = partial + fourth;
  const lost = sumError(remainder, third, partial) + sumError(partial, fourth, sum);
  return withShortHead(sum, lost - steps * STEP_FINE_5);
}

/**
 * The remainder of x, wide, with a head of 26 bits. Sets `stepCount`. The function that it is for
 * has a zero or a pole at `zero` steps, and then every `period` steps.
 */
function reduce(x: number, zero: Int, period: Int): number {
  if (abs(x) < 2 ** 20) {
    const shifted = x * (128 / PI_HEAD) + ROUNDER;
    const steps = shifted - ROUNDER;
    stepCount = lowWord(shifted);
    const rough = x - steps * STEP_FIRST;
    const second = steps * STEP_SECOND;
    const head = rough - second + 1.5 * 2 ** 20 - 1.5 * 2 ** 20;
    // This is good to 2**-85, which is too little only beside such a place.
    if (abs(head) > 2 ** -20 || (stepCount & (period - 1)) !== zero) {
      return wide(head, rough - head - second - steps * STEP_THIRD);
    }
    return reduceFinely(rough - second, steps);
  }
  return reduceExactly(x);
}

/** sin(a + r) = sin(a) + r cos(a) + sin(a) (cos(r) - 1) + cos(a) (sin(r) - r), wide. */
function sineAt(steps: Int, rHead: number, rTail: number): number {
  const sineRow = SINE_TABLE + 2 * (steps & (FULL_TURN - 1));
  const cosineRow = SINE_TABLE + 2 * ((steps + QUARTER_TURN) & (FULL_TURN - 1));
  const sine = tableValue(sineRow, 0);
  const sineRest = tableValue(sineRow, 1);
  const cosine = tableValue(cosineRow, 0);
  const cosineRest = tableValue(cosineRow, 1);
  const r = rHead + rTail;
  const r2 = r * r;
  const even = (sine + sineRest) * (-1 / 2 + r2 * (1 / 24 - r2 * (1 / 720)));
  const odd = (cosine + cosineRest) * r * (-1 / 6 + r2 * (1 / 120 - r2 * (1 / 5040)));
  const linear = cosine * rHead;
  const sum = sine + linear;
  const small = sineRest + cosineRest * r + cosine * rTail;
  return wide(sum, sine - sum + linear + small + r2 * (even + odd));
}

/** Below this, two terms of a Taylor series are enough. */
const SMALL_ANGLE = 2 ** -19;

function roundedSineAt(steps: Int, r: number, rTail: number): number {
  if ((steps & (HALF_TURN - 1)) !== 0 || abs(r) >= SMALL_ANGLE)
    return rounded(sineAt(steps, r, rTail));
  const whole = r + rTail;
  const sine = r + (rTail - whole * whole * whole * (1 / 6));
  return (steps & HALF_TURN) === 0 ? sine : -sine;
}

export function sin(x: number): number {
  if (abs(x) < SMALL_ANGLE) return x === 0 ? x : x - x * x * x * (1 / 6);
  if (!(abs(x) < Infinity)) return NaN;
  const r = reduce(x, 0, HALF_TURN);
  return roundedSineAt(stepCount, r, tail());
}

export function cos(x: number): number {
  if (abs(x) < SMALL_ANGLE) return 1 - x * x * 0.5;
  if (!(abs(x) < Infinity)) return NaN;
  const r = reduce(x, QUARTER_TURN, HALF_TURN);
  return roundedSineAt(stepCount + QUARTER_TURN, r, tail());
}

export function tan(x: number): number {
  if (abs(x) < SMALL_ANGLE) return x + x * x * x * (1 / 3);
  if (!(abs(x) < Infinity)) return NaN;
  const r = reduce(x, 0, QUARTER_TURN);
  const rTail = tail();
  const sine = normalised(sineAt(stepCount, r, rTail), tail());
  const sineTail = tail();
  const cosine = normalised(sineAt(stepCount + QUARTER_TURN, r, rTail), tail());
  return rounded(divide(sine, sineTail, cosine, tail()));
}

/** sin(pi*x), wide, for |x| below 2**52. */
export function sinOfHalfTurns(x: number): number {
  stepCount = 0;
  const r = radiansOf(addSteps(0, 0, x * HALF_TURN), tail());
  return normalised(sineAt(stepCount, r, tail()), tail());
}

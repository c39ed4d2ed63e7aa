/**
 * Single-precision functions that glibc does not round correctly. These follow its methods, and so
 * print its digits. Arguments and results are singles, held in doubles.
 */

import {
  ATAN_HALF_HEAD,
  ATAN_HALF_REST,
  ATAN_THREE_HALVES_HEAD,
  ATAN_THREE_HALVES_REST,
  COSINE_2,
  COSINE_4,
  COSINE_6,
  COSINE_8,
  LOG10_2_SINGLE_HEAD,
  LOG10_2_SINGLE_REST,
  LOG10_E,
  PI_HEAD,
  RIGHT_ANGLE_HEAD,
  RIGHT_ANGLE_REST,
  SINE_3,
  SINE_5,
  SINE_7,
  STEP_FIRST,
  STEP_SECOND,
  STEP_THIRD,
} from '../generated/tables.js';
import { exponentTowardZero, log } from './exponential.js';
import { acos, atan2 } from './inverse-trigonometric.js';
import { abs, copySign, fround, highWord, lowWord, powerOfTwo, sqrt, trunc } from './machine.js';
import type { Int } from './machine.js';
import { logSingle } from './single-exponential.js';
import { cos, sin, tan } from './trigonometric.js';
import { ROUNDER } from './wide.js';

function lessRightAngles(x: number, turns: number): number {
  return x - turns * (64 * STEP_FIRST) - turns * (64 * (STEP_SECOND + STEP_THIRD));
}

/** sin(x + rightAngles * pi/2), by minimax polynomials on [-pi/4, pi/4]. For |x| below 2**20. */
function shortSine(x: number, rightAngles: Int): number {
  const shifted = x * (2 / PI_HEAD) + ROUNDER;
  const quadrant = lowWord(shifted) + rightAngles;
  const r = lessRightAngles(x, shifted - ROUNDER);
  const r2 = r * r;
  const r4 = r2 * r2;
  const value =
    (quadrant & 1) === 0
      ? r * (1 + r2 * SINE_3 + r4 * (SINE_5 + r2 * SINE_7))
      : 1 + r2 * COSINE_2 + r4 * (COSINE_4 + r2 * COSINE_6 + r4 * COSINE_8);
  return value * (1 - (quadrant & 2));
}

export function sinSingle(x: number): number {
  return fround(abs(x) < 2 ** 20 ? shortSine(x, 0) : sin(x));
}

export function cosSingle(x: number): number {
  return fround(abs(x) < 2 ** 20 ? shortSine(x, 1) : cos(x));
}

/** One step of Horner's rule, in single precision. */
function term(coefficient: number, z: number, later: number): number {
  return fround(fround(coefficient) + fround(z * later));
}

/** tan(x + xTail) - x, for |x| up to 0.68. The odd and the even terms are summed apart. */
function tanExcess(x: number, xTail: number): number {
  const z = fround(x * x);
  const w = fround(z * z);
  const oddFar = term(5.8804126e-4, w, term(7.8179444e-5, w, fround(-1.8558638e-5)));
  const odd = term(0.13333334, w, term(0.021869488, w, term(3.592079e-3, w, oddFar)));
  const evenFar = term(2.4646314e-4, w, term(7.1407252e-5, w, fround(2.5907306e-5)));
  const even = term(0.053968254, w, term(8.8632395e-3, w, term(1.4562095e-3, w, evenFar)));
  const cube = fround(z * x);
  const later = fround(fround(cube * fround(odd + fround(z * even))) + xTail);
  return fround(fround(xTail + fround(z * later)) + fround(fround(1 / 3) * cube));
}

/** -1 / (x + excess), with the leading halves multiplied exactly. */
function negativeInverse(x: number, excess: number): number {
  const sum = fround(x + excess);
  const sumHead = leadingHalf(sum);
  const inverse = fround(-1 / sum);
  const head = leadingHalf(inverse);
  const lost = fround(head * fround(excess - fround(sumHead - x)));
  return fround(head + fround(inverse * fround(fround(1 + head * sumHead) + lost)));
}

/** For r up to pi/4: tan(r) if `side` is 1, and -1/tan(r) if it is -1. */
function shortTangent(r: number, side: number): number {
  const x = fround(r);
  const xTail = fround(r - x);
  if (x < 2 ** -13) return side > 0 ? x : fround(-1 / x);
  if (x < 0.6743354797363281)
    return side > 0 ? fround(x + tanExcess(x, xTail)) : negativeInverse(x, tanExcess(x, xTail));
  const t = fround(fround(RIGHT_ANGLE_HEAD / 2 - x) + fround(fround(RIGHT_ANGLE_REST / 2) - xTail));
  if (abs(t) < 2 ** -13) return fround(side - 2 * t);
  const excess = tanExcess(t, 0);
  const w = fround(t + excess);
  return fround(side - 2 * fround(t - fround(fround(fround(w * w) / fround(w + side)) - excess)));
}

export function tanSingle(x: number): number {
  if (!(abs(x) < 2 ** 20)) return fround(tan(x));
  const shifted = abs(x) * (2 / PI_HEAD) + ROUNDER;
  const r = lessRightAngles(abs(x), shifted - ROUNDER);
  return copySign(1, x) * copySign(1, r) * shortTangent(abs(r), 1 - 2 * (lowWord(shifted) & 1));
}

/** t - atan(t), for |t| up to 7/16. The terms of each sign are summed apart. */
function atanShortfall(t: number): number {
  const z = fround(t * t);
  const w = fround(z * z);
  const far = term(0.066610731, w, term(0.049768779, w, fround(0.01628582)));
  const positive = term(1 / 3, w, term(1 / 7, w, term(0.09090887, w, far)));
  const negativeFar = term(0.076918758, w, term(0.058335703, w, fround(0.036531571)));
  const negative = term(1 / 5, w, term(0.111111104, w, negativeFar));
  return fround(t * fround(fround(z * positive) - fround(w * negative)));
}

/** A known angle plus atan(opposite / adjacent). */
function atanFrom(head: number, rest: number, opposite: number, adjacent: number): number {
  const t = fround(fround(opposite) / fround(adjacent));
  return fround(head - fround(fround(atanShortfall(t) - fround(rest)) - t));
}

function atanOfSize(x: number): number {
  if (x < 7 / 16) return fround(x - atanShortfall(x));
  if (x < 11 / 16) return atanFrom(ATAN_HALF_HEAD, ATAN_HALF_REST, 2 * x - 1, 2 + x);
  if (x < 19 / 16) return atanFrom(RIGHT_ANGLE_HEAD / 2, RIGHT_ANGLE_REST / 2, x - 1, x + 1);
  if (x < 39 / 16) {
    return atanFrom(ATAN_THREE_HALVES_HEAD, ATAN_THREE_HALVES_REST, x - 1.5, 1 + fround(1.5 * x));
  }
  return x >= 2 ** 25 ? fround(PI_HEAD / 2) : atanFrom(RIGHT_ANGLE_HEAD, RIGHT_ANGLE_REST, -1, x);
}

export function atanSingle(x: number): number {
  return copySign(atanOfSize(abs(x)), x);
}

export function atan2Single(y: number, x: number): number {
  const ratio = abs(y / x);
  if (!(ratio > 0 && ratio < Infinity)) return fround(atan2(y, x));
  const angle = atanSingle(fround(ratio));
  const pi = fround(PI_HEAD);
  return copySign(x > 0 ? angle : fround(pi - fround(angle - fround(PI_HEAD - pi))), y);
}

/** asin(r)/r - 1 for z = r*r up to 1/4, by a minimax polynomial. */
function asinExcess(z: number): number {
  const far = term(0.04547037598, z, term(0.02417951451, z, fround(0.0421663088)));
  return fround(z * term(0.1666675248, z, term(0.07495297643, z, far)));
}

/** The first 12 bits of x, whose square is then exact. */
function leadingHalf(x: number): number {
  const scale = powerOfTwo(1023 + 11 - (highWord(abs(x)) >> 20));
  return trunc(x * scale) / scale;
}

/** sqrt(z) - head, where `root` is the rounded square root. */
function rootRest(z: number, root: number, head: number): number {
  return fround(fround(z - head * head) / fround(root + head));
}

/** pi/2 - 2 asin(sqrt((1 - x) / 2)), for x from 1/2 to 1. */
function asinOfLarge(x: number): number {
  const rightAngle = fround(PI_HEAD / 2);
  const rightAngleRest = fround(PI_HEAD / 2 - rightAngle);
  const z = 0.5 * (1 - x);
  const root = fround(sqrt(z));
  const excess = fround(root * asinExcess(z));
  if (x > 0.975) return fround(rightAngle - fround(2 * fround(root + excess) - rightAngleRest));
  const head = leadingHalf(root);
  const small = fround(2 * excess - fround(rightAngleRest - 2 * rootRest(z, root, head)));
  return fround(rightAngle / 2 - fround(small - fround(rightAngle / 2 - 2 * head)));
}

export function asinSingle(x: number): number {
  if (abs(x) < 0.5) return fround(x + fround(x * asinExcess(fround(x * x))));
  return abs(x) <= 1 ? copySign(asinOfLarge(abs(x)), x) : NaN;
}

/** asin(r) - r for z = r*r up to 1/4, by a rational function. */
function asinBeyond(r: number, z: number): number {
  const far = term(-0.040055536, z, term(7.9153501e-4, z, fround(3.4793309e-5)));
  const above = fround(z * term(1 / 6, z, term(-0.32556581, z, term(0.20121253, z, far))));
  const belowFar = term(2.0209458, z, term(-0.68828398, z, fround(0.077038154)));
  return fround(r * fround(above / term(1, z, term(-2.4033949, z, belowFar))));
}

export function acosSingle(x: number): number {
  const rest = fround(RIGHT_ANGLE_REST);
  if (abs(x) < 0.5)
    return fround(RIGHT_ANGLE_HEAD - fround(x - fround(rest - asinBeyond(x, fround(x * x)))));
  if (!(abs(x) < 1)) return fround(acos(x));
  const z = 0.5 * (1 - abs(x));
  const root = fround(sqrt(z));
  const excess = asinBeyond(root, z);
  if (x < 0) return fround(2 * (RIGHT_ANGLE_HEAD - fround(root + fround(excess - rest))));
  const head = leadingHalf(root);
  return 2 * fround(head + fround(excess + rootRest(z, root, head)));
}

export function log10Single(x: number): number {
  if (!(x > 0 && x < Infinity)) return log(x);
  const twos = exponentTowardZero(x);
  const fraction = fround(fround(LOG10_E) * logSingle(x * powerOfTwo(-twos)));
  const small = fround(fround(twos * fround(LOG10_2_SINGLE_REST)) + fraction);
  return fround(small + twos * LOG10_2_SINGLE_HEAD);
}

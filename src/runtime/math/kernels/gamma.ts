/** The gamma function and the logarithm of its size, from Stirling's series in wide arithmetic. */

import { LN2_HEAD, LN2_REST, LOG_PI_HEAD, LOG_PI_REST, PI_HEAD } from '../generated/tables.js';
import { expOfWide, log, wideLog } from './exponential.js';
import { abs, tail, trunc, wide } from './machine.js';
import { sinOfHalfTurns } from './trigonometric.js';
import { add, divide, multiply, normalised, sumError } from './wide.js';

const STIRLING_FROM = 16;

/** Below this, gamma(x) is 1/x to the last bit. */
const NEAR_POLE = 2 ** -64;
const GAMMA_OVERFLOW = 172;

const EULER = 0.5772156649015329;
const ONE_MINUS_EULER = 0.42278433509846713;
const ZETA_2 = PI_HEAD ** 2 / 6;
const ZETA_3 = 1.2020569031595942;
const ZETA_4 = PI_HEAD ** 4 / 90;
const ZETA_5 = 1.03692775514337;
const ZETA_6 = PI_HEAD ** 6 / 945;

function logOfWide(x: number, xTail: number): number {
  return wide(wideLog(abs(x)), tail() + xTail / x);
}

/** log(gamma(x)) = (x - 1/2) log(x) - x + log(2 pi)/2 + 1/(12x) - 1/(360x**3) + ... */
function stirling(x: number, xTail: number): number {
  const s = 1 / (x * x);
  const far = -691 / 360360 + s * (1 / 156 + s * (-3617 / 122400 + s * (43867 / 244188)));
  const later = (s / x) * (-1 / 360 + s * (1 / 1260 + s * (-1 / 1680 + s * (1 / 1188 + s * far))));
  const factor = normalised(x, -0.5);
  const factorTail = tail() + xTail;
  let sum = multiply(logOfWide(x, xTail), tail(), factor, factorTail);
  sum = add(sum, tail(), -x, -xTail);
  sum = add(sum, tail(), LOG_PI_HEAD / 2, LOG_PI_REST / 2);
  sum = add(sum, tail(), LN2_HEAD / 2, LN2_REST / 2);
  const sumTail = tail();
  const first = divide(1, 0, multiply(x, xTail, 12, 0), tail());
  return add(sum, sumTail, first, tail() + later);
}

/** Climbs to where Stirling's series is good, by gamma(x) = gamma(x + n) / (x (x + 1) ...). */
function logGammaOfPositive(x: number): number {
  let product = 1;
  let productTail = 0;
  let n = 0;
  while (x + n < STIRLING_FROM) {
    product = multiply(product, productTail, x + n, sumError(x, n, x + n));
    productTail = tail();
    n += 1;
  }
  const divisor = logOfWide(product, productTail);
  const divisorTail = tail();
  return add(stirling(x + n, sumError(x, n, x + n)), tail(), -divisor, -divisorTail);
}

/** A negative x is reflected: |gamma(x)| = pi / |x sin(pi x)| / gamma(-x). */
function wideLogGamma(x: number): number {
  const positive = logGammaOfPositive(abs(x));
  if (x > 0) return positive;
  const both = add(LOG_PI_HEAD, LOG_PI_REST, -positive, -tail());
  const bothTail = tail();
  const divisor = logOfWide(multiply(sinOfHalfTurns(x), tail(), x, 0), tail());
  return add(both, bothTail, -divisor, -tail());
}

export function gamma(x: number): number {
  if (abs(x) < NEAR_POLE) return 1 / x;
  if (!(x < GAMMA_OVERFLOW)) return x * Infinity;
  if (x < 0 && trunc(x) === x) return NaN;
  const size = expOfWide(wideLogGamma(x), tail());
  return x < 0 && trunc(x) === 2 * trunc(x / 2) ? -size : size;
}

/** The Taylor series at the zero 1 + n, where n is 0 or 1, since Stirling's terms cancel there. */
function logGammaNearZero(n: number, h: number): number {
  const high = (ZETA_4 - n) / 4 - h * ((ZETA_5 - n) / 5 - (h * (ZETA_6 - n)) / 6);
  const curve = (ZETA_2 - n) / 2 - h * ((ZETA_3 - n) / 3 - h * high);
  return h * (n === 0 ? -EULER : ONE_MINUS_EULER) + h * h * curve;
}

export function logGamma(x: number): number {
  if (abs(x) < NEAR_POLE) return -log(abs(x));
  if (x < 0 && trunc(x) === x) return Infinity;
  if (!(x < 2 ** 900)) return x * (log(x) - 1);
  if (abs(x - 1) < 2 ** -11) return logGammaNearZero(0, x - 1);
  if (abs(x - 2) < 2 ** -11) return logGammaNearZero(1, x - 2);
  return wideLogGamma(x);
}

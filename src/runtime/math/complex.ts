/** Complex functions. Each takes parts, returns the real part and leaves the other in `imaginary`. */

import { exp, hypot, log } from './kernels/index.js';
import { abs, copySign, sqrt, tail } from './kernels/machine.js';
import { add, multiply } from './kernels/wide.js';
import type { RealFunction, RealName } from './real.js';

export const imaginary = new Float64Array(1);

function complex(re: number, im: number): number {
  imaginary[0] = im;
  return re;
}

/** A product in which zero times infinity is zero, as C wants on the axes of the plane. */
function scaled(factor: number, scale: number): number {
  return factor === 0 ? factor * copySign(1, scale) : factor * scale;
}

/** a*a + b*b - 1, without the cancellation. */
function normMinusOne(a: number, b: number): number {
  const first = add(multiply(a, 0, a, 0), tail(), -1, 0);
  const firstTail = tail();
  return add(multiply(b, 0, b, 0), tail(), first, firstTail);
}

/**
 * The functions in the precision of `round`, `real` and `log1p`. They round after the same steps as gfortran's
 * code and glibc's, since that decides the last digit.
 */
export function complexFunctions(
  round: (x: number) => number,
  real: (name: RealName) => RealFunction,
  log1p = Math.log1p,
) {
  const [sin, cos, sinh, cosh, atan2] = (['sin', 'cos', 'sinh', 'cosh', 'atan2'] as const).map(
    real,
  );

  const [roundedExp, roundedLog] = [real('exp'), real('log')];

  function complexDivide(a: number, b: number, c: number, d: number): number {
    if (abs(c) < abs(d)) {
      const ratio = round(c / d);
      const divisor = round(round(c * ratio) + d);
      const re = round(round(a * ratio) + b);
      const im = round(round(b * ratio) - a);
      return complex(round(re / divisor), round(im / divisor));
    }
    const ratio = round(d / c);
    const divisor = round(round(d * ratio) + c);
    const re = round(round(b * ratio) + a);
    const im = round(b - round(a * ratio));
    return complex(round(re / divisor), round(im / divisor));
  }

  function product(a: number, b: number, c: number, d: number): number {
    return complex(round(round(a * c) - round(b * d)), round(round(a * d) + round(b * c)));
  }

  /** A negative power inverts the base first. */
  function powComplexInt(a: number, b: number, exponent: number): number {
    let squareRe = exponent < 0 ? complexDivide(1, 0, a, b) : complex(a, b);
    let squareIm = imaginary[0];
    let re = 1;
    let im = 0;
    for (let rest = abs(exponent); rest !== 0; rest >>>= 1) {
      if (rest & 1) {
        re = product(re, im, squareRe, squareIm);
        im = imaginary[0];
      }
      squareRe = product(squareRe, squareIm, squareRe, squareIm);
      squareIm = imaginary[0];
    }
    return complex(re, im);
  }

  function complexSqrt(re: number, im: number): number {
    if (abs(im) === Infinity) return complex(Infinity, im);
    if (im === 0) {
      const root = round(sqrt(abs(re)));
      return re < 0 ? complex(0, copySign(root, im)) : complex(root, im);
    }
    // Scaling by an even power of two keeps the sum from overflow and underflow, and is exact.
    const scale = abs(re) + abs(im) > 1 ? 1 / 2 : 2 ** 27;
    const a = abs(re) * scale * scale;
    const modulus = round(hypot(a, im * scale * scale));
    const larger = round(sqrt(0.5 * round(modulus + a))) / scale;
    const smaller = re === 0 ? larger : round(abs(im) / (2 * larger));
    return re > 0 ? complex(larger, copySign(smaller, im)) : complex(smaller, copySign(larger, im));
  }

  function complexExp(re: number, im: number): number {
    if (re === -Infinity && !Number.isFinite(im)) return complex(0, im > 0 ? 0 : -0);
    // Where the modulus overflows a part may not, so the modulus goes in as two factors.
    const whole = roundedExp(re);
    const first = whole === Infinity ? exp(re / 2) : 1;
    const second = whole === Infinity ? first : whole;
    const cosine = cos(im) * first;
    const sine = scaled(sin(im), first);
    return complex(round(cosine * second), round(scaled(sine, second)));
  }

  /** Near the unit circle the modulus itself has lost the digits that its logarithm needs. */
  function logModulus(large: number, small: number): number {
    if (large >= 1 && large < 2 && small < 1) {
      const excess = round(round((large - 1) * round(large + 1)) + round(small * small));
      return log1p(excess) / 2;
    }
    if (large < 1 && large * large + small * small >= 0.5) {
      return log1p(round(normMinusOne(large, small))) / 2;
    }
    const modulus = round(hypot(large, small));
    return modulus === Infinity ? log(hypot(large / 2, small / 2)) + Math.LN2 : roundedLog(modulus);
  }

  function complexLog(re: number, im: number): number {
    const size = abs(re) < abs(im) ? logModulus(abs(im), abs(re)) : logModulus(abs(re), abs(im));
    return complex(round(size), atan2(im, re));
  }

  function complexPow(a: number, b: number, c: number, d: number): number {
    const logarithm = complexLog(a, b);
    const exponent = product(c, d, logarithm, imaginary[0]);
    return complexExp(exponent, imaginary[0]);
  }

  /** (a cosh(im), b sinh(im)), which is the form of both the sine and the cosine. */
  function stretched(a: number, b: number, im: number): number {
    return complex(round(scaled(a, cosh(im))), round(scaled(b, sinh(im))));
  }

  return {
    complexDivide,
    powComplexInt,
    complexSqrt,
    complexExp,
    complexLog,
    complexPow,
    complexSin: (re: number, im: number): number => stretched(sin(re), cos(re), im),
    complexCos: (re: number, im: number): number => stretched(cos(re), -sin(re), im),
  };
}

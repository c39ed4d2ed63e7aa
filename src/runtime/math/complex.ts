/** Complex functions. Each takes parts, returns the real part and leaves the other in `imaginary`. */

import { REAL_FUNCTIONS } from './real.js';

const { atan2, cos, cosh, exp, hypot, log, sin, sinh } = REAL_FUNCTIONS;
const { abs, sqrt } = Math;

export const imaginary = new Float64Array(1);

function complex(re: number, im: number): number {
  imaginary[0] = im;
  return re;
}

/** Division and integer powers, in a precision that `round` keeps at every step. */
export function complexArithmetic(round: (x: number) => number) {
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

  function multiply(a: number, b: number, c: number, d: number): number {
    return complex(round(round(a * c) - round(b * d)), round(round(a * d) + round(b * c)));
  }

  /** As in libgfortran, a negative power inverts the base first. */
  function powComplexInt(a: number, b: number, exponent: number): number {
    let squareRe = exponent < 0 ? complexDivide(1, 0, a, b) : complex(a, b);
    let squareIm = imaginary[0];
    let re = 1;
    let im = 0;
    for (let rest = abs(exponent); rest !== 0; rest >>>= 1) {
      if (rest & 1) {
        re = multiply(re, im, squareRe, squareIm);
        im = imaginary[0];
      }
      squareRe = multiply(squareRe, squareIm, squareRe, squareIm);
      squareIm = imaginary[0];
    }
    return complex(re, im);
  }

  return { complexDivide, powComplexInt };
}

function withSignOf(magnitude: number, sign: number): number {
  return sign < 0 || Object.is(sign, -0) ? -magnitude : magnitude;
}

function complexSqrt(re: number, im: number): number {
  if (abs(im) === Infinity) return complex(Infinity, im);
  if (im === 0) return re < 0 ? complex(0, withSignOf(sqrt(-re), im)) : complex(abs(sqrt(re)), im);
  const larger = sqrt(0.5 * (hypot(re, im) + abs(re)));
  const smaller = re === 0 ? larger : 0.5 * (abs(im) / larger);
  return re > 0
    ? complex(larger, withSignOf(smaller, im))
    : complex(smaller, withSignOf(larger, im));
}

function complexExp(re: number, im: number): number {
  const modulus = exp(re);
  return im === 0 ? complex(modulus, im) : complex(modulus * cos(im), modulus * sin(im));
}

function complexLog(re: number, im: number): number {
  return complex(log(hypot(re, im)), atan2(im, re));
}

function complexPow(a: number, b: number, c: number, d: number): number {
  const re = complexLog(a, b);
  const im = imaginary[0];
  return complexExp(c * re - d * im, c * im + d * re);
}

function complexSin(re: number, im: number): number {
  return complex(cosh(im) * sin(re), sinh(im) * cos(re));
}

function complexCos(re: number, im: number): number {
  return complex(cosh(im) * cos(re), -sinh(im) * sin(re));
}

export const COMPLEX_FUNCTIONS = {
  complexAbs: hypot,
  complexSqrt,
  complexExp,
  complexLog,
  complexPow,
  complexSin,
  complexCos,
};

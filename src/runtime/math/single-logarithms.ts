/** log(1 + x) in single precision, and the functions made of it. They round after the same steps as glibc's. */

import { logSingle } from './kernels/single-exponential.js';

const { abs, fround: f, sign } = Math;

const LN2 = { head: f(6.9313812256e-1), rest: f(9.0580006145e-6) };

/** The minimax polynomial for 2 atanh(s)/s - 2 in s*s, from the highest power down. */
const SERIES = [
  1.479819864e-1, 1.5313838422e-1, 1.818357259e-1, 2.2222198546e-1, 2.8571429849e-1,
  4.0000000596e-1, 6.6666668653e-1,
].map(f);

/** Where 1 + x is halved, a little below the root of two; and between which x is not reduced at all. */
const [HALVED_FROM, LEAST_PLAIN, MOST_PLAIN] = [1.414214, -0.2928932, 0.41422].map(f);

export function log1pSingle(x: number): number {
  if (!(x > -1 && x < 2 ** 53)) return f(Math.log1p(x));
  if (abs(x) < 2 ** -29) return x;
  // 1 + x = 2**twos * (1 + excess), but for a rounding error that `lost` makes up for.
  let [twos, excess, lost] = [0, x, 0];
  if (x < LEAST_PLAIN || x >= MOST_PLAIN) {
    const sum = f(1 + x);
    twos = Math.floor(Math.log2(sum));
    lost = f((twos > 0 ? 1 - f(sum - x) : x - f(sum - 1)) / sum);
    if (sum / 2 ** twos >= HALVED_FROM) twos++;
    excess = sum / 2 ** twos - 1;
  }
  const halfSquare = f(0.5 * excess * excess);
  const s = f(excess / f(2 + excess));
  const series = SERIES.reduce((sum, term) => f(f(s * s) * f(term + sum)), 0);
  const small = f(f(s * f(halfSquare + series)) + f(f(twos * LN2.rest) + lost));
  return f(f(twos * LN2.head) - f(f(halfSquare - small) - excess));
}

const root = (x: number) => f(Math.sqrt(x));

export function asinhSingle(x: number): number {
  const [size, square] = [abs(x), f(x * x)];
  if (!(size >= 2 ** -14 && size <= 2 ** 27)) return f(Math.asinh(x));
  const hypotenuse = root(f(square + 1));
  if (size > 2) return sign(x) * logSingle(f(2 * size + f(1 / f(hypotenuse + size))));
  return sign(x) * log1pSingle(f(size + f(square / f(1 + hypotenuse))));
}

export function acoshSingle(x: number): number {
  if (!(x > 1 && x < 2 ** 28)) return f(Math.acosh(x));
  if (x > 2) return logSingle(f(2 * x - f(1 / f(x + root(f(f(x * x) - 1))))));
  const excess = x - 1;
  return log1pSingle(f(excess + root(f(2 * excess + f(excess * excess)))));
}

export function atanhSingle(x: number): number {
  const size = abs(x);
  if (!(size >= 2 ** -28 && size < 1)) return f(Math.atanh(x));
  const ratio =
    size < 0.5 ? 2 * size + f(f(2 * size * size) / f(1 - size)) : (2 * size) / (1 - size);
  return (sign(x) * log1pSingle(f(ratio))) / 2;
}

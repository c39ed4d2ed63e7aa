/** The Bessel functions J and Y of whole order, to within a few times 2**-53. */

import { cos, log, sin } from './kernels/index.js';

const { abs, ceil, PI, sqrt } = Math;

const EULER = 0.5772156649015329;
/** From here on, Hankel's series converges to the last bit for the orders 0 and 1. */
const LARGE = 25;
/** Below this, the first term of the power series is J to the last bit. */
const TINY = 2 ** -27;
const RESCALE = 2 ** -500;

type Pair = [order0: number, order1: number];

function hankel(order: 0 | 1, x: number): { j: number; y: number } {
  const sums = [1, 0];
  for (let k = 1, term = 1; abs(term) > 2 ** -56; k++) {
    term *= (4 * order - (2 * k - 1) ** 2) / (8 * k * x);
    sums[k & 1] += k & 2 ? -term : term;
  }
  const [p, q] = sums;
  const [plus, minus] = [sin(x) + cos(x), sin(x) - cos(x)];
  const [cosine, sine] = order === 0 ? [plus, minus] : [minus, -plus];
  const size = sqrt(PI) * sqrt(x);
  return { j: (p * cosine - q * sine) / size, y: (p * sine + q * cosine) / size };
}

/** Miller's recurrence, from an order at which J is negligible down to 0. */
function downward(n: number, x: number): { wanted: number; j: Pair; neumann: Pair } {
  const reach = Math.max(n, x);
  let [above, current, wanted] = [0, 1, 0];
  let [total, even, odd] = [0, 0, 0];
  for (let k = 2 * ceil(reach / 2 + 10 + 3 * sqrt(reach)); k > 0; k--) {
    const below = ((2 * k) / x) * current - above;
    if (k === n) wanted = current;
    if (k % 2 === 0) {
      const weight = (k & 2 ? -2 : 2) / k;
      total += 2 * current;
      even += weight * current;
      odd += weight * (below - above);
    }
    [above, current] = [current, below];
    if (abs(current) * RESCALE > 1)
      [above, current, wanted, total, even, odd] = [above, current, wanted, total, even, odd].map(
        (value) => value * RESCALE,
      );
  }
  total += current;
  return {
    wanted: (n === 0 ? current : wanted) / total,
    j: [current / total, above / total],
    neumann: [even / total, odd / total],
  };
}

/** The same recurrence upwards, which is stable for Y, and for J while the order is below x. */
function upward(n: number, x: number, [current, next]: Pair): number {
  for (let k = 1; k <= n && Number.isFinite(current); k++)
    [current, next] = [next, ((2 * k) / x) * next - current];
  return current;
}

/** A negative order gives the positive one's value, negated if it is odd. */
const parity = (n: number) => (n % 2 === 0 ? 1 : -1);

export function besselJ(n: number, x: number): number {
  if (n < 0 || x < 0) return (n < 0 === x < 0 ? 1 : parity(n)) * besselJ(abs(n), abs(x));
  if (!Number.isFinite(x)) return 1 / x;
  if (x >= LARGE && n < x) return upward(n, x, [hankel(0, x).j, hankel(1, x).j]);
  if (x >= TINY && n < 3 * x + 1000) return downward(n, x).wanted;
  let term = 1;
  for (let k = 1; k <= n && term > 0 && term < Infinity; k++) term *= x / (2 * k);
  // An order so far above x underflows.
  return x < TINY ? term : 0;
}

export function besselY(n: number, x: number): number {
  if (n < 0) return parity(n) * besselY(-n, x);
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x > 0 ? 0 : NaN;
  if (x >= LARGE) return upward(n, x, [hankel(0, x).y, hankel(1, x).y]);
  const { j, neumann } = x < TINY ? { j: [1, 0], neumann: [0, 0] } : downward(0, x);
  const logarithm = log(x / 2) + EULER;
  const y0 = logarithm * j[0] - 2 * neumann[0];
  const y1 = logarithm * j[1] - j[0] / x + neumann[1];
  return upward(n, x, [y0 / (PI / 2), y1 / (PI / 2)]);
}

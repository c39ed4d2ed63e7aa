/** The parts of a real number: what EXPONENT, SCALE, NEAREST and their kin are made of. */

import { highWord, powerOfTwo } from './kernels/machine.js';

const SMALLEST_NORMAL = 2.2250738585072014e-308;
const DIGITS = 53;
const [MIN_POWER, MAX_POWER] = [-1022, 1023];

/** The e for which |x| = f * 2**e and f is in [0.5, 1). It is 0 for zero, and NaN if x is not finite. */
export function exponent(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return x === 0 ? 0 : NaN;
  if (Math.abs(x) < SMALLEST_NORMAL) return exponent(x * powerOfTwo(DIGITS)) - DIGITS;
  return ((highWord(x) >>> 20) & 0x7ff) + MIN_POWER;
}

/** x * 2**n. Only the last step can give a subnormal number, so there is one rounding. */
export function scale(x: number, n: number): number {
  if (Number.isNaN(n)) return NaN;
  if (x === 0 || !Number.isFinite(x)) return x;
  if (n >= MIN_POWER && n <= MAX_POWER) return x * powerOfTwo(n);
  const step = n > 0 ? MAX_POWER : MIN_POWER + DIGITS;
  return scale(x * powerOfTwo(step), n - step);
}

const bits = new DataView(new ArrayBuffer(8));

/** The neighbour of x on the side that the sign of `direction` names. */
export function nextNumber(isSingle: boolean): (x: number, direction: number) => number {
  return (x, direction) => {
    const sign = direction < 0 ? -1 : 1;
    if (Number.isNaN(x) || x === sign * Infinity) return x;
    const from = x === 0 ? sign * 0 : x;
    const step = sign * x >= 0 ? 1 : -1;
    if (isSingle) {
      bits.setFloat32(0, from);
      bits.setInt32(0, bits.getInt32(0) + step);
      return bits.getFloat32(0);
    }
    bits.setFloat64(0, from);
    bits.setBigInt64(0, bits.getBigInt64(0) + BigInt(step));
    return bits.getFloat64(0);
  };
}

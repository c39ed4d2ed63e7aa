/** Integer powers, which wrap around as gfortran's do, and the counting of bits. */

import { Fault } from '../../diagnostics/fault.js';

/** A negative power is one divided by a whole number, so it is zero unless the base is 1 or -1. */
function negativePower(base: number, odd: boolean): number {
  if (base === 0) {
    throw new Fault('divide-by-zero', 'zero is raised to a negative integer power', {
      help: 'test the base before raising it: 0**(-N) is 1/0',
    });
  }
  if (base === -1) return odd ? -1 : 1;
  return base === 1 ? 1 : 0;
}

function powInt32(base: number, exponent: number): number {
  if (exponent < 0) return negativePower(base, (exponent & 1) === 1);
  let power = 1;
  for (let rest = exponent, square = base; rest !== 0; rest >>= 1) {
    if (rest & 1) power = Math.imul(power, square);
    square = Math.imul(square, square);
  }
  return power;
}

function powInt64(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) return BigInt(negativePower(Number(base), (exponent & 1n) === 1n));
  let power = 1n;
  for (let rest = exponent, square = base; rest !== 0n; rest >>= 1n) {
    if (rest & 1n) power = BigInt.asIntN(64, power * square);
    square = BigInt.asIntN(64, square * square);
  }
  return power;
}

const highWord = (value: bigint): number => Number(BigInt.asIntN(32, value >> 32n));
const lowWord = (value: bigint): number => Number(BigInt.asIntN(32, value));

function leadingZeros(value: bigint): number {
  const high = highWord(value);
  return high === 0 ? 32 + Math.clz32(lowWord(value)) : Math.clz32(high);
}

function trailingZeros(value: bigint): number {
  return 64 - leadingZeros(~value & (value - 1n));
}

function onesIn(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function populationCount(value: bigint): number {
  return onesIn(highWord(value)) + onesIn(lowWord(value));
}

export const INTEGER_FUNCTIONS = {
  powInt32,
  powInt64,
  leadingZeros,
  trailingZeros,
  populationCount,
};

/** Blackman and Vigna's generator xoshiro256**, in 32-bit halves since bigints are slow. */

/** A state is four 64-bit words, each as its low half and then its high half. */
export const STATE_WORDS = 8;

/** The polynomial that moves a state on by 2**128 steps. */
const JUMP = [
  0x3cfd0aba, 0x180ec6d3, 0xf0c9392c, 0xd5a61266, 0xe03fc9aa, 0xa9582618, 0x29b1661c, 0x39abdc45,
];

function step(state: Uint32Array): void {
  const low1 = state[2];
  const high1 = state[3];
  const low2 = state[4] ^ state[0];
  const high2 = state[5] ^ state[1];
  const low3 = state[6] ^ low1;
  const high3 = state[7] ^ high1;
  state[0] ^= low3;
  state[1] ^= high3;
  state[2] = low1 ^ low2;
  state[3] = high1 ^ high2;
  state[4] = low2 ^ (low1 << 17);
  state[5] = high2 ^ ((high1 << 17) | (low1 >>> 15));
  state[6] = (high3 << 13) | (low3 >>> 19);
  state[7] = (low3 << 13) | (high3 >>> 19);
}

/** The carry into the high half when the low half `low` is added to itself shifted left. */
function carry(low: number, shift: number): number {
  return (low >>> (32 - shift)) + (low + ((low << shift) >>> 0) > 0xffffffff ? 1 : 0);
}

/** The top 53 bits of the next output, which is the second word times 5, rotated by 7, times 9. */
export function nextFraction(state: Uint32Array): number {
  const low5 = Math.imul(state[2], 5);
  const high5 = (Math.imul(state[3], 5) + carry(state[2], 2)) | 0;
  const rotatedLow = ((low5 << 7) | (high5 >>> 25)) >>> 0;
  const rotatedHigh = (high5 << 7) | (low5 >>> 25);
  const low = Math.imul(rotatedLow, 9);
  const high = (Math.imul(rotatedHigh, 9) + carry(rotatedLow, 3)) >>> 0;
  step(state);
  return high * 2 ** -32 + (low >>> 11) * 2 ** -53;
}

/** Moves on to a stream that will never meet the present one. */
export function jump(state: Uint32Array): void {
  const sum = new Uint32Array(STATE_WORDS);
  for (const word of JUMP) {
    for (let bit = 0; bit < 32; bit++) {
      if ((word >>> bit) & 1) for (let i = 0; i < STATE_WORDS; i++) sum[i] ^= state[i];
      step(state);
    }
  }
  state.set(sum);
}

/** Spreads a small seed over a whole state, by SplitMix64. */
export function stateFrom(seed: number): Uint32Array {
  const words = new BigUint64Array(STATE_WORDS / 2);
  for (let i = 0; i < words.length; i++) {
    let z = BigInt.asUintN(64, BigInt(Math.trunc(seed)) + BigInt(i + 1) * 0x9e3779b97f4a7c15n);
    z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
    z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
    words[i] = z ^ (z >> 31n);
  }
  return new Uint32Array(words.buffer);
}

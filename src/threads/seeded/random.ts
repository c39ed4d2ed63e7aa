/** Pseudo-random numbers, by 32-bit integer arithmetic only, so that every machine draws the same. */

export const MAX_SEED = 2 ** 31 - 1;

const GOLDEN_RATIO = 0x9e3779b9;

/** MurmurHash3's finaliser: each bit of the input changes half the bits of the result. */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Each use has a sequence of its own, so that the draws for one never change those for another. */
export const Stream = { strategy: 1, schedule: 2, delays: 3 } as const;

export class Random {
  private state: number;

  constructor(seed: number, stream: (typeof Stream)[keyof typeof Stream], thread = 0) {
    this.state = scramble(scramble(scramble(seed) + stream) + thread);
  }

  /** At least 0 and less than 1. */
  fraction(): number {
    this.state = (this.state + GOLDEN_RATIO) | 0;
    return (scramble(this.state) >>> 0) / 2 ** 32;
  }

  /** One of 0 to `count - 1`. */
  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}

/** Repeatable chance. It uses 32-bit integer arithmetic only, so every machine throws the same. */

export const MAX_SEED = 2 ** 31 - 1;

const GOLDEN_RATIO = 0x9e3779b9;

/** MurmurHash3's finaliser: each bit of the input changes half the bits of the result. */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Who throws. Each has a sequence of its own, so that one's throws never change another's. */
export const Thrower = { strategy: 1, scheduler: 2, delays: 3 } as const;

export class Dice {
  private state: number;

  constructor(seed: number, thrower: (typeof Thrower)[keyof typeof Thrower], thread = 0) {
    this.state = scramble(scramble(scramble(seed) + thrower) + thread);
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

/** What the threads of a seeded run know in common. Only the holder of the baton touches it. */

import { Run, ThreadWord, threadBlock } from '../../runtime/layout.js';
import { Awaited } from '../wait.js';

/** The cells are doubles, counted from `Run.schedule`. */
export const Tally = {
  /** Steps taken in the turns that are over. */
  steps: 0,
  /** Virtual seconds that have passed besides those of the steps. */
  extraSeconds: 1,
  /** Turns that were cut short on purpose. */
  interruptions: 2,
  /** Goes up whenever a thread has done something other than spin. */
  progress: 3,
  /** The lowest rank so far. */
  bottom: 4,
} as const;

/** The same for each thread, counted from `ThreadWord.schedule`. */
export const Standing = {
  rank: 0,
  /** The `progress` at which the thread was last seen to spin in vain, plus one. */
  idleAt: 1,
  /** The virtual time at which its SLEEP ends. */
  wakesAt: 2,
} as const;

export class Ledger {
  readonly tally: Float64Array;
  private readonly cells: Float64Array;

  constructor(private readonly words: Int32Array) {
    this.cells = new Float64Array(words.buffer, 0, words.length >> 1);
    this.tally = this.cells.subarray(Run.schedule / 2);
  }

  /** A thread counts from the moment that it is asked for, however late its worker starts. */
  get threads(): number {
    return this.words[Run.workersWanted];
  }

  get(id: number, standing: number): number {
    return this.cells[(threadBlock(id) + ThreadWord.schedule) / 2 + standing];
  }

  set(id: number, standing: number, value: number): void {
    this.cells[(threadBlock(id) + ThreadWord.schedule) / 2 + standing] = value;
  }

  sleeps(id: number): boolean {
    return this.words[threadBlock(id) + ThreadWord.awaited] === Awaited.sleep;
  }

  /** Whether a turn could get the thread any further, at this virtual time. */
  canRun(id: number, now: number): boolean {
    const { words } = this;
    const block = threadBlock(id);
    if (this.get(id, Standing.idleAt) > this.tally[Tally.progress]) return false;
    switch (words[block + ThreadWord.awaited]) {
      case 0:
      case Awaited.spin:
        return true;
      case Awaited.sleep:
        return this.get(id, Standing.wakesAt) <= now;
      default:
        return (
          words[words[block + ThreadWord.awaitedWord]] !== words[block + ThreadWord.awaitedValue]
        );
    }
  }
}

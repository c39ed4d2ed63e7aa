/** What the threads of a seeded run know in common. Only the holder of the baton touches it. */

import { Run, ThreadWord, threadBlock } from '../../runtime/layout.js';
import { Awaited } from '../wait.js';

/** The cells are doubles, counted from `Run.schedule`. */
export const Tally = {
  /** Steps taken in the turns that are over. */
  steps: 0,
  /** Virtual seconds that have passed besides those of the steps. */
  extraSeconds: 1,
  /** Turns that were cut short on purpose: where the thread had never been, and elsewhere. */
  firstInterruptions: 2,
  laterInterruptions: 3,
  /** Goes up whenever a thread has done something other than spin. */
  progress: 4,
  /** The lowest rank so far. */
  bottom: 5,
} as const;

/** The same for each thread, counted from `ThreadWord.schedule`. */
export const Standing = {
  rank: 0,
  /** The `progress` at which the thread was last seen to spin in vain, plus one. */
  idleAt: 1,
  /** The virtual time at which its SLEEP ends. */
  wakesAt: 2,
  /** Until the run has taken this many steps, the thread runs only if no other can. */
  heldUntil: 3,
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
    return this.word(id, ThreadWord.awaited) === Awaited.sleep;
  }

  isHeld(id: number): boolean {
    return this.get(id, Standing.heldUntil) > this.tally[Tally.steps];
  }

  isAwaited(word: number): boolean {
    for (let id = 0; id < this.threads; id++) {
      if (this.isBlocked(id) && this.word(id, ThreadWord.awaitedWord) === word) return true;
    }
    return false;
  }

  othersAreBlocked(self: number): boolean {
    for (let id = 0; id < this.threads; id++) if (id !== self && !this.isBlocked(id)) return false;
    return true;
  }

  /** Whether a turn could get the thread any further, at this virtual time. */
  canRun(id: number, now: number): boolean {
    if (this.get(id, Standing.idleAt) > this.tally[Tally.progress]) return false;
    return this.sleeps(id) ? this.get(id, Standing.wakesAt) <= now : !this.isBlocked(id);
  }

  /** Whether it waits for another thread to change a word, which none has done yet. */
  private isBlocked(id: number): boolean {
    const awaited = this.word(id, ThreadWord.awaited);
    if (awaited === 0 || awaited === Awaited.spin || awaited === Awaited.sleep) return false;
    const word = this.word(id, ThreadWord.awaitedWord);
    return this.words[word] === this.word(id, ThreadWord.awaitedValue);
  }

  private word(id: number, offset: number): number {
    return this.words[threadBlock(id) + offset];
  }
}

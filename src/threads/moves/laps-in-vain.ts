/**
 * Makes spin loops finite. A lap that leaves its thread as it found it leads to no new state, so the
 * thread need not move again until something that the lap has read is changed.
 */

import { lapsOf, type Lap } from '../../analysis/waiting/laps.js';
import type { Site } from '../../program/program.js';
import type { ScopeObserver } from '../observer.js';
import type { Thread } from '../thread.js';
import { MOST_WATCHED_WORDS } from './move-log.js';

interface Frame {
  fp: number;
  /** The last lap that it made of a waiting loop, unless it has left that. */
  last?: { at: Site; sites: ReadonlySet<Site>; state: string };
}

interface Read {
  word: number;
  value: number;
  at: Site;
  depth: number;
}

/** `vain` has the value of each word that the lap read. */
export type LapVerdict = 'works' | 'polls' | { vain: Map<number, number> };

export class LapsInVain implements ScopeObserver {
  private readonly frames: Frame[] = [];
  /** The latest reads since the last lap of a waiting loop. */
  private reads: Read[] = [];
  private readonly lapAt: ReturnType<typeof lapsOf>;

  readonly stepsLocals: boolean;
  readonly watchesLocals: boolean;

  constructor(
    private readonly thread: Thread,
    hasTasks: boolean,
  ) {
    this.lapAt = lapsOf(thread.program);
    this.stepsLocals = this.watchesLocals = hasTasks;
  }

  enterFrame(fp: number): void {
    this.frames.push({ fp });
  }

  leaveFrame(): void {
    this.frames.pop();
  }

  enterLoop(): void {}
  leaveLoop(): void {}

  isSettled(): boolean {
    return false;
  }

  read(address: number, length: number, at: Site): void {
    const { reads, frames } = this;
    const words = this.thread.memory.wordsAt(address + length);
    const end = Math.min(address + length, address + 8 * MOST_WATCHED_WORDS);
    for (let word = address >> 2; 4 * word < end; word++) {
      reads.push({ word, value: words[word], at, depth: frames.length });
    }
    if (reads.length > 8 * MOST_WATCHED_WORDS) this.reads = reads.slice(-2 * MOST_WATCHED_WORDS);
  }

  endLap(at: Site): LapVerdict {
    const frame = this.frames[this.frames.length - 1];
    const lap = this.lapAt(at);
    if (!lap?.spins && !lap?.polls) {
      if (!frame.last?.sites.has(at)) frame.last = undefined;
      return 'works';
    }
    const reads = this.takeReads(lap);
    if (lap.words === undefined) return 'polls';
    const memory = this.thread.memory.wordsAt(frame.fp + 4 * Math.max(0, ...lap.words));
    const state = lap.words.map((word) => memory[(frame.fp >> 2) + word]).join();
    const [last, isStateless] = [frame.last, lap.words.length === 0 && !lap.hasEntries];
    frame.last = { at, sites: lap.sites, state };
    if (last?.at !== at && !isStateless) return 'works';
    if (reads.length > MOST_WATCHED_WORDS || !(isStateless || last?.state === state))
      return 'polls';
    const vain = new Map(reads.map(({ word, value }) => [word, value]));
    // If a word changed between two reads of it, the next lap may differ even now.
    return reads.every(({ word, value }) => vain.get(word) === value) ? { vain } : 'works';
  }

  /** Those of the loop's text, and of what that has called. */
  private takeReads({ sites }: Lap): Read[] {
    const { reads, frames } = this;
    this.reads = [];
    const before = reads.findLastIndex(({ at, depth }) => depth <= frames.length && !sites.has(at));
    return reads.slice(before + 1);
  }
}

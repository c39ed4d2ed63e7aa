/**
 * The one way in which a thread blocks. It says what it waits for in its control block first, which
 * is all that deadlock reports, Ctrl-C reports and the seeded scheduler need.
 */

import type { Site } from '../program/program.js';
import { MOST_OPERANDS, Run, ThreadWord, threadBlock } from '../runtime/layout.js';
import type { Loop } from './loop.js';
import type { Observer } from './observer.js';
import { Spinner } from './spinner.js';

export const Awaited = {
  /** A pooled thread, for its next region. */
  work: 1,
  barrier: 2,
  /** The master, for its team at the end of a region. */
  join: 3,
  /** The detail is the index of the name. */
  critical: 4,
  lock: 5,
  /** The detail is the site of the DO directive. */
  orderedTurn: 6,
  /** The detail is the unit's number. */
  unit: 7,
  /** Some other part of the runtime, which is never held for long. */
  runtime: 8,
  /** At a TASKWAIT, at the end of a TASKGROUP, or for those that an undeferred task depends on. */
  tasks: 9,
  /** The SOURCE of a doacross loop's iteration. The detail is its number, and the note names it. */
  source: 10,
  /** Not blocked, but in a loop that only another thread can end. */
  spin: 11,
  /** The world outside the program ends these three. */
  input: 12,
  output: 13,
  sleep: 14,
} as const;

export type Awaited = (typeof Awaited)[keyof typeof Awaited];

export function awaitsTheWorld(awaited: number): boolean {
  return awaited >= Awaited.input;
}

/** Thrown in a thread that finds that the run has ended. */
export class Aborted extends Error {}

/** Takes the place of the operating system in deciding which thread runs. */
export interface Scheduler {
  readonly choices: { defersTask(): boolean; nextTask(count: number): number };
  /** Lets other threads run, and returns when the wait for this word may be over. */
  block(word: number): void;
  /** May let other threads run, because this one has made another lap of a spin loop. */
  yield(laps: number): void;
  /** Lets other threads run until that much virtual time has passed. */
  sleep(seconds: number): void;
  /** May let other threads run, because this one is about to ask the loop for a chunk. */
  beforeClaim?(loop: Loop): void;
}

/** A sleeper looks around this often, so that its record never stays out of date. */
const NAP_MILLISECONDS = 100;

/** Stores a signal's new value and wakes up to `count` threads that sleep on it. */
export function signal(words: Int32Array, word: number, value: number, count = Infinity): void {
  Atomics.store(words, word, value);
  wake(words, word, count);
}

/** For a signal that has just been changed. */
export function wake(words: Int32Array, word: number, count = Infinity): void {
  if (Atomics.load(words, word + 1) !== 0) Atomics.notify(words, word, count);
}

export class Waiter {
  readonly block: number;
  observer: Observer | undefined = undefined;
  scheduler: Scheduler | undefined = undefined;
  /** Says in a few ASCII characters what the wait that follows is for. */
  describeWait: (() => string) | undefined = undefined;
  private readonly spinner = new Spinner();

  constructor(
    readonly words: Int32Array,
    readonly id: number,
    /** How many threads can run at once. */
    private readonly cores: number,
  ) {
    this.block = threadBlock(id);
  }

  get site(): Site {
    return this.words[this.block + ThreadWord.site];
  }

  set site(at: Site) {
    this.words[this.block + ThreadWord.site] = at;
  }

  /** Whether threads outnumber cores, so that a spinning one would keep a working one out. */
  get crowded(): boolean {
    return this.words[Run.busyThreads] > this.cores;
  }

  /** Returns once the signal at `word` no longer holds `value`. */
  waitWhile(word: number, value: number, awaited: Awaited, detail = 0): void {
    const { words, observer } = this;
    if (Atomics.load(words, word) !== value) return;
    const scheduler = awaitsTheWorld(awaited) ? undefined : this.scheduler;
    observer?.event({ kind: 'wait-begin', awaited, at: this.site });
    if (scheduler !== undefined || this.crowded || !this.spinner.spinWhile(words, word, value)) {
      if (this.describeWait !== undefined) this.writeNote(this.describeWait());
      this.record(awaited, word, value, detail);
      while (Atomics.load(words, word) === value) {
        this.abortIfEnded();
        if (scheduler !== undefined) scheduler.block(word);
        else this.sleepWhile(word, value, NAP_MILLISECONDS);
      }
      this.abortIfEnded();
      this.clearRecord();
    }
    observer?.event({ kind: 'wait-end', awaited, at: this.site });
  }

  /** Gives up the core for a while, or until the run ends. */
  nap(milliseconds: number): void {
    Atomics.wait(this.words, Run.ending, 0, milliseconds);
    this.abortIfEnded();
  }

  sleep(seconds: number): void {
    this.record(Awaited.sleep, Run.ending, 0, 0);
    if (this.scheduler !== undefined) this.scheduler.sleep(seconds);
    else this.nap(1000 * seconds);
    this.clearRecord();
  }

  abortIfEnded(): void {
    if (Atomics.load(this.words, Run.ending) !== 0) throw new Aborted();
  }

  /** For a loop that has seen that the run has ended: says where the thread was. */
  abortAt(at: Site): never {
    this.site = at;
    throw new Aborted();
  }

  record(awaited: Awaited, word: number, value: number, detail: number): void {
    const { words, block } = this;
    words[block + ThreadWord.awaitedWord] = word;
    words[block + ThreadWord.awaitedValue] = value;
    words[block + ThreadWord.awaitedDetail] = detail;
    words[block + ThreadWord.waits]++;
    Atomics.store(words, block + ThreadWord.awaited, awaited);
  }

  clearRecord(): void {
    Atomics.store(this.words, this.block + ThreadWord.awaited, 0);
  }

  private writeNote(text: string): void {
    const first = this.block + ThreadWord.operands;
    const length = (this.words[first] = Math.min(text.length, MOST_OPERANDS - 1));
    for (let i = 0; i < length; i++) this.words[first + 1 + i] = text.charCodeAt(i);
  }

  private sleepWhile(word: number, value: number, milliseconds: number): void {
    const { words } = this;
    Atomics.add(words, word + 1, 1);
    Atomics.wait(words, word, value, milliseconds);
    Atomics.sub(words, word + 1, 1);
  }
}

/** What `describeWait` said of the wait that a thread is in. */
export function waitNote(words: Int32Array, id: number): string {
  const first = threadBlock(id) + ThreadWord.operands;
  return String.fromCharCode(...words.subarray(first + 1, first + 1 + words[first]));
}

/** Ends the run for this reason, unless it has one already, and wakes every thread to see it. */
export function endRun(words: Int32Array, ending: number): boolean {
  const first = Atomics.compareExchange(words, Run.ending, 0, ending) === 0;
  Atomics.notify(words, Run.ending);
  const threads = Atomics.load(words, Run.workersWanted);
  for (let id = 0; id < threads; id++) {
    Atomics.notify(words, Atomics.load(words, threadBlock(id) + ThreadWord.awaitedWord));
    Atomics.store(words, threadBlock(id) + ThreadWord.turn, 1);
    Atomics.notify(words, threadBlock(id) + ThreadWord.turn);
  }
  return first;
}

/** Asks the host to look at the control words now. */
export function ringHost(words: Int32Array): void {
  Atomics.add(words, Run.doorbell, 1);
  Atomics.notify(words, Run.doorbell);
}

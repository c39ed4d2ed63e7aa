/**
 * Notices that a thread waits for a write that no flush will ever bring it.
 *
 * Where the scheduler finds every thread stuck, this only says why. Otherwise it ends the run itself:
 * soon if the loop can do nothing but wait, and after a long time if the loop might end unaided.
 */

import { LapCounter } from '../analysis/waiting/lap-counter.js';
import type { Reference } from '../program/expressions.js';
import type { Site } from '../program/program.js';
import { Ending, ThreadWord, threadBlock } from '../runtime/layout.js';
import { ThreadTable } from '../threads/seeded/thread-table.js';
import type { Thread } from '../threads/thread.js';
import { Aborted, Awaited, endRun } from '../threads/wait.js';
import type { Flushes } from './flushes.js';
import { Write, type History } from './history.js';

/** What a spinning thread was missing when the run ended. */
export interface UnseenWrite {
  variable: string;
  readAt: Site;
  writeAt: Site;
  /** The id of the thread that wrote. */
  writer: number;
  writerFlushed: boolean;
  readerFlushes: boolean;
}

/** Most threads of a small program end before it is worth looking at its loops. */
const UNWATCHED_STEPS = 200;
const PATIENT_LAPS = 200;
const PATIENT_STEPS = 10_000_000;
const MOST_MISSES = 4096;

/** A write that the thread has missed, perhaps again and again. */
interface Miss {
  write: number;
  reference: Reference;
  /** The time of the first miss. */
  first: number;
  /** The thread's step at the latest miss, and the most steps between two. */
  step: number;
  stride: number;
  /** In how many laps, and the last of them. */
  laps: number;
  lap: number;
  /** The steps of the run, and the flushes of the writer, before the first. */
  steps: number;
  polls: number;
}

export class UnseenWrites {
  private readonly misses = new Map<number, Miss>();
  private readonly table: ThreadTable;
  private steps = 0;
  private counter: LapCounter | undefined;
  /** Laps of all loops that have no trip count. */
  private laps = 0;
  private hopeless: Miss | undefined;

  constructor(
    private readonly thread: Thread,
    private readonly history: History,
    private readonly flushes: Flushes,
  ) {
    this.table = new ThreadTable(thread.words);
  }

  step(at: Site): void {
    const { history, thread } = this;
    if (++this.steps < UNWATCHED_STEPS) return;
    const counter = (this.counter ??= new LapCounter(thread.program, ({ polls }) => polls));
    if (counter.leaves(at)) history.setWaits(thread.id, false);
    const lap = counter.step(at);
    if (lap !== undefined) this.laps++;
    if (lap === 'waiting' && counter.laps === PATIENT_LAPS) history.setWaits(thread.id, true);
  }

  /** The read of `reference` is about to miss this write. */
  missed(write: number, reference: Reference): void {
    const { misses, steps: step, laps: lap } = this;
    const miss = misses.get(write);
    if (miss === undefined) {
      if (misses.size === MOST_MISSES) misses.clear();
      const [steps, polls] = [this.table.steps, this.writerPolls(write)];
      const first = this.history.time;
      misses.set(write, { write, reference, first, step, stride: 0, laps: 0, lap, steps, polls });
      return;
    }
    miss.reference = reference;
    miss.stride = Math.max(miss.stride, step - miss.step);
    miss.step = step;
    if (miss.lap === this.laps) return;
    miss.lap = this.laps;
    if (++miss.laps >= PATIENT_LAPS) this.judge(miss);
  }

  /** For a run that has ended. */
  unseenWrite(): UnseenWrite | undefined {
    const { history } = this;
    const { words, block } = this.thread;
    const spinning = words[block + ThreadWord.awaited] === Awaited.spin;
    const current = ({ write, step, stride }: Miss) =>
      spinning && this.steps - step <= stride && write > history.forgotten;
    const miss = this.hopeless ?? [...this.misses.values()].find(current);
    return (
      miss && {
        variable: miss.reference.variable.name,
        readAt: miss.reference.at,
        writeAt: history.get(miss.write, Write.site),
        writer: history.get(miss.write, Write.thread),
        writerFlushed: history.get(miss.write, Write.flushed) !== 0,
        readerFlushes: this.readerFlushes(miss),
      }
    );
  }

  private judge(miss: Miss): void {
    const { history, thread } = this;
    const { write } = miss;
    const overdue = this.table.steps - miss.steps > PATIENT_STEPS;
    const waits =
      history.waits(thread.id) && this.counter?.loop?.tested.has(miss.reference.variable);
    if (!overdue && !waits) return;
    const writerWaits =
      history.waits(history.get(write, Write.thread)) ||
      (overdue && this.writerPolls(write) - miss.polls > PATIENT_LAPS);
    // A writer that is only a step from its flush should not share the reader's blame.
    const isWritersPartKnown = overdue || history.get(write, Write.flushed) !== 0;
    if (writerWaits || (isWritersPartKnown && !this.readerFlushes(miss))) {
      this.hopeless = miss;
      endRun(thread.words, Ending.stuck);
      throw new Aborted();
    }
    // The writer is at work and may yet flush, so nothing is known to be wrong: commit the write.
    if (overdue) history.set(write, Write.commitsAt, history.time);
  }

  private readerFlushes({ write, first }: Miss): boolean {
    const { history } = this;
    return this.flushes.since(
      first,
      history.get(write, Write.word),
      history.get(write, Write.mask),
    );
  }

  private writerPolls(write: number): number {
    return this.thread.words[threadBlock(this.history.get(write, Write.thread)) + ThreadWord.polls];
  }
}

/**
 * Doacross loops: ORDERED(n), in which an iteration waits only for those that its SINKs name.
 *
 * The iterations of the n loops are numbered 0, 1, 2, ... in the order of a sequential run. Each
 * execution of the loop by a team has a shared bit for every one of them:
 *
 *   - SOURCE sets the bit of the current iteration;
 *   - SINK waits until the bit of the iteration that it names is set.
 *
 * Lowering works out the numbers, and leaves out a SINK that names no iteration of the loops.
 */

import { Fault } from '../diagnostics/fault.js';
import type { Loop } from './loop.js';
import type { Thread } from './thread.js';
import { Awaited, wake } from './wait.js';
import { reserveBuffer, WorkRecord } from './work-record.js';

/** One of the n loops. */
export interface DoacrossLevel {
  name: string;
  start: number;
  step: number;
  trips: number;
}

function wordsFor(levels: readonly DoacrossLevel[]): number {
  return Math.ceil(levels.reduce((count, { trips }) => count * trips, 1) / 32);
}

/** Gives the loop's record its bits, all clear. */
export function prepareDoacross({ memory }: Thread, record: number, levels: DoacrossLevel[]): void {
  const size = 4 * wordsFor(levels);
  const bits = reserveBuffer(memory, record, size, 'the iterations of a doacross loop');
  memory.bytes.fill(0, bits, bits + size);
}

export class Doacross {
  private readonly bits: Int32Array;

  constructor(
    private readonly thread: Thread,
    private readonly loop: Loop,
    /** Outermost first. */
    readonly levels: readonly DoacrossLevel[],
    /** The loop's WorkRecord; 0 in a team of one. */
    readonly record: number,
  ) {
    const { words, memory } = thread;
    this.bits =
      record === 0
        ? new Int32Array(wordsFor(levels))
        : new Int32Array(memory.buffer, words[record + WorkRecord.buffer], wordsFor(levels));
  }

  source(iteration: number): void {
    const { thread, loop, record } = this;
    thread.observer?.event({ kind: 'doacross-source', loop, iteration, at: thread.site });
    Atomics.or(this.bits, Math.floor(iteration / 32), 1 << (iteration % 32));
    // A waiter is counted before it looks at its bit, so one of the two sees the other.
    if (record === 0 || Atomics.load(thread.words, record + WorkRecord.waiters) === 0) return;
    Atomics.add(thread.words, record + WorkRecord.sources, 1);
    wake(thread.words, record + WorkRecord.sources);
  }

  sink(iteration: number): void {
    const { thread, loop } = this;
    if (!this.isPosted(iteration)) this.await(iteration);
    thread.observer?.event({ kind: 'doacross-sink', loop, iteration, at: thread.site });
  }

  /** In the user's terms: "I=3, J=7". */
  describe(iteration: number): string {
    const values = this.levels.toReversed().map(({ name, start, step, trips }) => {
      const value = start + (iteration % trips) * step;
      iteration = Math.floor(iteration / trips);
      return `${name}=${value}`;
    });
    return values.reverse().join(', ');
  }

  private isPosted(iteration: number): boolean {
    return (Atomics.load(this.bits, Math.floor(iteration / 32)) & (1 << (iteration % 32))) !== 0;
  }

  private await(iteration: number): void {
    const { thread, record } = this;
    if (record === 0) throw this.neverPosted(iteration);
    thread.describeWait = () => this.describe(iteration);
    Atomics.add(thread.words, record + WorkRecord.waiters, 1);
    for (;;) {
      const sources = Atomics.load(thread.words, record + WorkRecord.sources);
      if (this.isPosted(iteration)) break;
      thread.waitWhile(record + WorkRecord.sources, sources, Awaited.source, iteration);
    }
    Atomics.sub(thread.words, record + WorkRecord.waiters, 1);
    thread.describeWait = undefined;
  }

  private neverPosted(iteration: number): Fault {
    const awaited = `iteration ${this.describe(iteration)}`;
    return new Fault('deadlock', `this SINK waits for ${awaited}, whose SOURCE never comes`, {
      related: [{ at: this.loop.node.at, message: 'the loop' }],
      help: SOURCE_HELP,
    });
  }
}

export const SOURCE_HELP =
  'every iteration that a SINK names must be an earlier one, and must reach ORDERED DEPEND(SOURCE)';

/** SINK and SOURCE stand in the text of their loop, which resolving has made sure of. */
export function currentDoacross({ member }: Thread): Doacross {
  return member.loop?.doacross as Doacross;
}

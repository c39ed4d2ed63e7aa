/** FLUSH, and the backing off of threads that poll. */

import type { Site } from '../program/program.js';
import type { StatementOf } from '../program/statements.js';
import { Run, ThreadWord } from '../runtime/layout.js';
import type { Extent } from './observer.js';
import { flushOrdering } from './ordering.js';
import type { Thread } from './thread.js';
import { Awaited } from './wait.js';

/** Laps of a spin loop before the thread sleeps between laps: with a core to itself, and without. */
const PATIENT_LAPS = 200_000;
const CROWDED_LAPS = 50;

/** A loop that polls and also works cannot be told from one that only works, so it naps rarely. */
export const POLLS_PER_NAP = 512;

const SHORTEST_NAP_MILLISECONDS = 0.02;
const LONGEST_NAP_MILLISECONDS = 1;

/**
 * JavaScript has no fence. In its memory model, which is WebAssembly's too, plain accesses of two
 * threads are ordered only when an atomic read in one takes its value from an atomic write in the
 * other. So every flush of the run adds to one and the same word. Each addition reads the one before
 * it, which puts all flushes in one order: what a thread did before its flush happens before what
 * any thread does after a later one. That is what OpenMP promises.
 *
 * A word for each thread would be quicker, but would order nothing between threads, and on ARM need
 * not even be a barrier. WebAssembly's `atomic.fence` has no counterpart for the tree walker to use.
 *
 * This orders all memory, which is more than a list asks for; observers get the exact set.
 */
export function flush(
  thread: Thread,
  set: readonly Extent[] | 'thread-visible',
  { order, at }: StatementOf<'flush'>,
): void {
  thread.observer?.event({ kind: 'flush', set, ordering: flushOrdering(order), at });
  Atomics.add(thread.words, Run.fence, 1);
  poll(thread, at);
}

/** Now and then lets a thread that has no core take this one. */
export function poll(thread: Thread, at: Site): void {
  const polls = ++thread.words[thread.block + ThreadWord.polls];
  if (polls % POLLS_PER_NAP === 0) yieldCore(thread, at);
}

export function yieldCore(thread: Thread, at: Site): void {
  if (thread.scheduler !== undefined || !thread.crowded) return;
  thread.site = at;
  thread.nap(SHORTEST_NAP_MILLISECONDS);
}

/** Ends a lap of a loop that only another thread can end. */
export function spin(thread: Thread, laps: number): number {
  const { scheduler, words, block } = thread;
  thread.observer?.event({ kind: 'spin', laps, at: thread.site });
  const overdue = laps - (thread.crowded ? CROWDED_LAPS : PATIENT_LAPS);
  if (scheduler !== undefined || overdue >= 0) {
    // The record stands only during the pause, but all the laps of one loop count as one wait.
    if (laps > 0 && laps === words[block + ThreadWord.laps] + 1) words[block + ThreadWord.waits]--;
    words[block + ThreadWord.laps] = laps;
    thread.record(Awaited.spin, 0, 0, 0);
    if (scheduler !== undefined) scheduler.yield(laps);
    else thread.nap(Math.min(SHORTEST_NAP_MILLISECONDS + overdue / 1000, LONGEST_NAP_MILLISECONDS));
    thread.clearRecord();
  }
  return (laps + 1) & 0x7fffffff;
}

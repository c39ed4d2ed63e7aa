/** Which of the past accesses to a cell of shadow memory are worth keeping. */

import { AccessKind } from '../journal/journal.js';
import type { Context } from './context.js';
import { Field, KIND_MASK } from './shadow.js';
import type { ThreadClock } from './thread-clock.js';

/** Leaving out a read can only hide a race, and this many threads' reads seldom do. */
export const MOST_READS = 8;

/** Whether a cell has no record, or just one, of a plain access by this very piece of work. */
export function isExclusive(
  planes: Int32Array[],
  record: number,
  context: number,
  iteration: number,
): boolean {
  if (planes.length === 0) return true;
  const first = planes[0];
  if (first[record + Field.time] === 0) return true;
  return (
    first[record + Field.context] === context &&
    first[record + Field.iteration] === iteration &&
    (first[record + Field.access] & KIND_MASK) <= AccessKind.write &&
    (planes.length === 1 || planes[1][record + Field.time] === 0)
  );
}

/**
 * The plane in which a new access goes, which may be one past the last. A cell keeps each thread's
 * last access of each sort: plain, or guarded in some way. While only one thread has come by, it
 * also keeps the first, which may be that of another iteration.
 */
export function planeFor(
  planes: Int32Array[],
  record: number,
  { context, iteration }: ThreadClock,
  kind: number,
  contexts: readonly Context[],
): number {
  const isGuarded = kind > AccessKind.write || context.locks.length > 0;
  let used = 0;
  let own = 0;
  let others = 0;
  let target = -1;
  for (; used < planes.length && planes[used][record + Field.time] !== 0; used++) {
    const plane = planes[used];
    const old = contexts[plane[record + Field.context]];
    const oldKind = plane[record + Field.access] & KIND_MASK;
    if (old.thread !== context.thread) {
      if (oldKind <= AccessKind.write && old.locks.length === 0) others++;
    } else if (isGuarded === (oldKind > AccessKind.write || old.locks.length > 0)) {
      target = used;
      const isSameWork = old === context && plane[record + Field.iteration] === iteration;
      own += isSameWork && oldKind === kind ? 2 : 1;
    }
  }
  return own < 2 && (own === 0 || others === 0) ? used : target;
}

/** Whether a cell has the reads of two threads, or three reads. */
export function hasConcurrentReads(
  reads: Int32Array[],
  record: number,
  contexts: readonly Context[],
): boolean {
  if (reads.length < 2) return false;
  if (reads.length > 2 && reads[2][record + Field.time] !== 0) return true;
  const first = reads[0];
  const second = reads[1];
  return (
    second[record + Field.time] !== 0 &&
    contexts[first[record + Field.context]].thread !==
      contexts[second[record + Field.context]].thread
  );
}

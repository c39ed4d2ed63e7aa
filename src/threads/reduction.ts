/**
 * REDUCTION. Each thread leaves its partial results in the construct's record and goes on; the last
 * to do so combines them in thread order. So nobody waits, and a static run repeats to the bit.
 */

import { SIZE_OF } from '../program/program.js';
import type { Reduce } from '../program/statements.js';
import { combine } from '../runtime/combine.js';
import { Run } from '../runtime/layout.js';
import { isRegionCancelled } from './cancel.js';
import { lock, unlock } from './mutex.js';
import type { Thread } from './thread.js';
import { nextRecord, reserveBuffer, WorkRecord } from './work-record.js';

/** Where one item of a `reduce` statement is. */
export interface ReductionItem {
  original: number;
  length: number;
  partial: number;
}

export function reduce(thread: Thread, node: Reduce, items: readonly ReductionItem[]): void {
  const { memory, member, observer } = thread;
  thread.site = node.at;
  // The threads of a cancelled region have no records in common any more, and its results are undefined.
  if (member.controls.cancellation && isRegionCancelled(thread.words, member.team)) return;
  const originals = observer
    ? items.map(({ original, length }, i) => {
        return { address: original, length, reference: node.items[i].original.start };
      })
    : [];
  observer?.event({ kind: 'reduce', node, originals });
  for (const { partial, length } of items) memory.reading(partial, length);
  const shares = node.alone ? 1 : member.size;
  const buffer = shares > 1 ? handIn(thread, node, items) : 0;
  if (buffer === undefined) return;

  // Tasks, and teams that are nested in one region, may reduce into the same variable.
  const isContended = node.alone || member.level > 1;
  if (isContended) lock(thread, Run.reductionMutex);
  observer?.event({ kind: 'combine-begin', node, originals });
  let slot = buffer;
  for (let number = 0; number < shares; number++) {
    for (let i = 0; i < items.length; i++) {
      const { operator, type } = node.items[i];
      const { original, length, partial } = items[i];
      const from = shares > 1 ? slot : partial;
      for (let offset = 0; offset < length; offset += SIZE_OF[type]) {
        combine(memory.view, operator, type, original + offset, from + offset);
      }
      slot += length;
    }
  }
  observer?.event({ kind: 'combine-end', node, originals });
  if (isContended) unlock(thread, Run.reductionMutex);
}

/** Yields the address of all the partial results, if this thread's were the last ones. */
function handIn(thread: Thread, node: Reduce, items: readonly ReductionItem[]): number | undefined {
  const { words, memory, member } = thread;
  const share = items.reduce((sum, { length }) => sum + length, 0);
  const record = nextRecord(thread, node.at, (made) =>
    reserveBuffer(memory, made, share * member.size, 'the partial results of a REDUCTION'),
  );
  const buffer = words[record + WorkRecord.buffer];
  let slot = buffer + member.number * share;
  for (const { partial, length } of items) {
    memory.bytes.copyWithin(slot, partial, partial + length);
    slot += length;
  }
  const last = Atomics.add(words, record + WorkRecord.claimed, 1) === member.size - 1;
  return last ? buffer : undefined;
}

/**
 * ATOMIC. An integer or real target that is naturally aligned is updated by compare-and-swap; a
 * complex or misaligned one under a mutex. Every engine must make the same choice.
 */

import { SIZE_OF } from '../program/program.js';
import type { Atomic } from '../program/statements.js';
import { Run } from '../runtime/layout.js';
import { lock, unlock } from '../threads/mutex.js';
import { assign } from './access.js';
import type { Code } from './code.js';
import { address } from './references.js';
import type { Walker } from './walker.js';

/** The code below only moves elements about, so it serves the bigint array as well. */
function cellsOf(buffer: SharedArrayBuffer, size: number): Int32Array {
  const Cells = { 1: Int8Array, 2: Int16Array, 8: BigInt64Array }[size] ?? Int32Array;
  return new (Cells as Int32ArrayConstructor)(buffer);
}

export function atomic(walker: Walker, node: Atomic): Code<void> {
  const { thread, memory } = walker;
  const { type } = node.target.variable;
  const size = SIZE_OF[type];
  const isComplex = type === 'c32' || type === 'c64';
  let cells = cellsOf(memory.buffer, size);
  const oldValue = { variable: node.old, subscripts: [], at: node.at };
  const [target, old] = [address(walker, node.target), address(walker, oldValue)];
  /** Turns the old value into the new one, in place. */
  const update = node.value && assign(walker, oldValue, node.value);

  function swap(fp: number, shared: number, own: number): void {
    if (Math.max(shared, own) >= cells.length) cells = cellsOf(memory.buffer, size);
    let seen = Atomics.load(cells, shared);
    while (update !== undefined) {
      const expected = (cells[own] = seen);
      update(fp);
      seen = Atomics.compareExchange(cells, shared, expected, cells[own]);
      if (seen === expected) break;
    }
    cells[own] = seen;
  }

  function guarded(fp: number, shared: number, own: number): void {
    lock(thread, Run.atomicMutex);
    const { bytes } = memory;
    const seen = bytes.slice(shared, shared + size);
    bytes.set(seen, own);
    if (update !== undefined) {
      update(fp);
      bytes.copyWithin(shared, own, own + size);
      bytes.set(seen, own);
    }
    unlock(thread, Run.atomicMutex);
  }

  return (fp) => {
    const [shared, own] = [target(fp), old(fp)];
    const { observer } = thread;
    const extent = { address: shared, length: size, reference: node.target };
    observer?.event({ kind: 'atomic-begin', node, target: extent });
    if (!isComplex && shared % size === 0) swap(fp, shared / size, own / size);
    else guarded(fp, shared, own);
    observer?.event({ kind: 'atomic-end', node, target: extent });
  };
}

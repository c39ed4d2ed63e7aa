/** The storage of allocatables and pointers' targets, and the faults of whole arrays. */

import { MEMORY_END } from '../../program/program.js';
import type { STORAGE_SERVICES } from '../../program/services.js';
import type { Implementation } from '../../program/signature.js';
import type { RuntimeContext } from '../context.js';
import { shapeFault } from '../faults.js';
import { noMemory } from '../heap.js';
import { ControlArea, Run } from '../layout.js';
import { entryOf, Field, PAGE_BITS, PAGE_BYTES, Pages, Use } from './pages.js';
import type { Quarantine } from './quarantine.js';
import { bitmapOf, LARGEST_SMALL, Slabs } from './slabs.js';

const HEAP_LOCK = 2;

/** Forgets a heap that no thread uses any more, and that ended below `top`. */
export function clearHeap(words: Int32Array, top: number): void {
  const end = Math.ceil(top / PAGE_BYTES);
  words.fill(0, ControlArea.quarantine.start, ControlArea.quarantine.end);
  words.fill(0, entryOf(0), entryOf(end));
  words.fill(0, bitmapOf(0), bitmapOf(end));
}

export function createStorageServices(
  { memory, locks }: Pick<RuntimeContext, 'memory' | 'locks'>,
  quarantine?: Quarantine,
): Implementation<typeof STORAGE_SERVICES> {
  const { words } = memory;
  const mutex = { lock: () => locks.lock(HEAP_LOCK), unlock: () => locks.unlock(HEAP_LOCK) };
  const pages = new Pages(memory);
  const slabs = new Slabs(words, pages, mutex);

  function take(bytes: number): number {
    if (bytes > LARGEST_SMALL) return takeLarge(bytes);
    const address = slabs.take(bytes);
    if (address !== 0) memory.zero(address, bytes);
    return address;
  }

  function takeLarge(bytes: number): number {
    const count = Math.ceil(bytes / PAGE_BYTES);
    mutex.lock();
    const page = pages.take(count);
    if (page !== 0) {
      words[entryOf(page) + Field.use] = Use.block;
      words[entryOf(page) + Field.count] = count;
    }
    mutex.unlock();
    // New pages are zero, and cost nothing until they are touched.
    if (page !== 0) memory.zero(page * PAGE_BYTES, Math.min(bytes, pages.reused * PAGE_BYTES));
    return page * PAGE_BYTES;
  }

  /** The pages of the large block that begins at this address, or 0. */
  function pagesAt(address: number): number {
    const entry = entryOf(address >> PAGE_BITS);
    const isBlock = address % PAGE_BYTES === 0 && words[entry + Field.use] === Use.block;
    return isBlock ? words[entry + Field.count] : 0;
  }

  /** Negative, unless the address is in a slab. */
  function classAt(address: number): number {
    return words[entryOf(address >> PAGE_BITS) + Field.use] - Use.slab;
  }

  function free(address: number): boolean {
    const sizeClass = classAt(address);
    if (sizeClass >= 0) return slabs.free(address, sizeClass);
    mutex.lock();
    const count = pagesAt(address);
    if (count > 0) pages.release(address >> PAGE_BITS, count);
    mutex.unlock();
    return count > 0;
  }

  function freeLater(address: number, quarantine: Quarantine): boolean {
    const sizeClass = classAt(address);
    const size = sizeClass >= 0 ? slabs.sizeAt(address, sizeClass) : pagesAt(address) * PAGE_BYTES;
    if (size === 0 || quarantine.has(address)) return false;
    quarantine.add(address, size, free);
    memory.heapWatcher?.freed(address, size);
    return true;
  }

  return {
    heapAllocate(wanted, mayFail) {
      // A size that has overflowed is negative.
      const bytes = Math.ceil((wanted >>> 0) / 16) * 16;
      let address = bytes < MEMORY_END ? take(bytes) : 0;
      if (address === 0 && bytes < MEMORY_END) {
        quarantine?.empty(free);
        slabs.surrender();
        address = take(bytes);
      }
      if (address === 0) {
        if (mayFail === 0) throw noMemory(memory, bytes, 'this allocation');
        return 0;
      }
      memory.watcher?.fresh(address, bytes);
      memory.heapWatcher?.allocated(address, bytes);
      return address;
    },

    heapFree(address) {
      const wasInUse = address > 0 && (quarantine ? freeLater(address, quarantine) : free(address));
      return wasInUse ? 0 : 1;
    },

    dataEnd() {
      memory.refresh();
      return Atomics.load(words, Run.heapTop);
    },

    fence() {},

    shapeFault(dimension, left, right, what, length) {
      const phrase = String.fromCharCode(...memory.bytes.subarray(what, what + length));
      throw shapeFault(phrase, dimension, left, right);
    },
  };
}

/**
 * One thread's views of the flat, byte-addressed memory that all threads share.
 *
 * The memory grows, on any thread, and a view does not. So no view of the program's data is kept:
 * it is asked for once the address is known. The control words never grow, and `words` may be kept.
 */

import type { SharedMemory } from '../host/host.js';
import { DATA_START } from '../program/program.js';
import { bufferOf } from './growth.js';
import { Run } from './layout.js';

/**
 * The memory goes on this far beyond Run.heapTop. Without bounds checks, a string that begins in the
 * last object may end beyond it.
 */
export const MARGIN_BYTES = 2 ** 16;

/** Told of the program's data that the runtime touches. It never lets another thread run. */
export interface MemoryWatcher {
  reading(address: number, length: number): void;
  wrote(address: number, length: number): void;
  /** This stack or heap memory has been cleared for a new use: its past no longer matters. */
  fresh(address: number, length: number): void;
}

/** Told of the life of each block of the heap. */
export interface HeapWatcher {
  allocated(address: number, length: number): void;
  freed(address: number, length: number): void;
}

class Views {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  /** They cover whatever begins at or below this address. */
  readonly top: number;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.words = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
    this.top = buffer.byteLength - MARGIN_BYTES;
  }
}

export class Memory {
  /** The control words, and nothing of the program's data. */
  readonly words: Int32Array;
  watcher: MemoryWatcher | undefined = undefined;
  heapWatcher: HeapWatcher | undefined = undefined;
  /** These never change, so optimised code has them as constants. Most programs fit in them. */
  private readonly first: Views;
  private latest: Views;

  constructor(readonly shared: SharedMemory) {
    this.first = this.latest = new Views(bufferOf(shared));
    this.words = this.first.words.subarray(0, DATA_START / 4);
  }

  get buffer(): SharedArrayBuffer {
    return this.current().buffer;
  }

  get bytes(): Uint8Array {
    return this.current().bytes;
  }

  /** For user data, which may have any alignment. It is little-endian. */
  get view(): DataView {
    return this.current().view;
  }

  /** The quickest way to a `view` that has one element at this address. */
  viewAt(address: number): DataView {
    return address <= this.first.top ? this.first.view : this.view;
  }

  /** The same for aligned data, such as frames. The word is at `address >> 2`. */
  wordsAt(address: number): Int32Array {
    return address <= this.first.top ? this.first.words : this.current().words;
  }

  doublesAt(address: number): Float64Array {
    return address <= this.first.top ? this.first.doubles : this.current().doubles;
  }

  /** Both are multiples of 16. On shared memory, this loop is quicker than `fill`. */
  zero(address: number, bytes: number): void {
    const doubles = this.doublesAt(address + bytes);
    for (let i = address >> 3, end = i + (bytes >> 3); i < end; i += 2)
      doubles[i] = doubles[i + 1] = 0;
  }

  /**
   * Compiled code has no views, but the engine keeps the memory's size for it, by thread. So call
   * this before such code is given an address that another thread has allocated.
   */
  refresh(): void {
    const top = this.words[Run.heapTop];
    if (top > this.latest.top) this.latest = new Views(bufferOf(this.shared, top + MARGIN_BYTES));
  }

  /** A service calls this just before it reads the program's data. */
  reading(address: number, length: number): void {
    this.watcher?.reading(address, length);
  }

  /** A service calls this just after it has written the program's data. */
  wrote(address: number, length: number): void {
    this.watcher?.wrote(address, length);
  }

  private current(): Views {
    this.refresh();
    return this.latest;
  }
}

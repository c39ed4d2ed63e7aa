/**
 * Small blocks. A slab is a page of blocks of one size class, with a bit for each that is in use.
 *
 * A thread owns one slab of each class, and takes blocks from it without a lock. Any thread frees a
 * block by clearing its bit. A slab without an owner is on its class's list while it has room, and
 * its page is released when it is empty.
 */

import { ControlArea, Run } from '../layout.js';
import { entryOf, Field, link, PAGE_BITS, PAGE_BYTES, unlink, Use, type Pages } from './pages.js';

export interface Lock {
  lock(): void;
  unlock(): void;
}

const SIZES = [
  32, 48, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 640, 768, 896, 1024, 1248,
  1632, 2048, 2720, 3264, 4096, 5456, 8192,
];

export const LARGEST_SMALL = SIZES[SIZES.length - 1];

/** By the bytes wanted, in units of 16. */
const CLASS_OF = Uint8Array.from({ length: LARGEST_SMALL / 16 + 1 }, (_, units) =>
  SIZES.findIndex((size) => size >= 16 * units),
);

const SLOTS = SIZES.map((size) => Math.floor(PAGE_BYTES / size));

const BITMAP_WORDS = SLOTS[0] / 32;

const State = { owned: 0, listed: 1, full: 2 } as const;

export function bitmapOf(page: number): number {
  return ControlArea.heapBitmaps.start + page * BITMAP_WORDS;
}

/** The bits that stand for blocks in one word of a bitmap. */
function maskOf(slots: number, word: number): number {
  const left = slots - 32 * word;
  return left >= 32 ? -1 : (1 << left) - 1;
}

/** Which block of its slab begins at this address, or -1. */
function slotAt(address: number, sizeClass: number): number {
  const offset = address & (PAGE_BYTES - 1);
  const slot = (offset / SIZES[sizeClass]) | 0;
  return slot * SIZES[sizeClass] === offset ? slot : -1;
}

export class Slabs {
  /** By class: this thread's slab, and the word of its bitmap that last had room. */
  private readonly owned = new Int32Array(SIZES.length);
  private readonly cursors = new Int32Array(SIZES.length);

  constructor(
    private readonly words: Int32Array,
    private readonly pages: Pages,
    private readonly mutex: Lock,
  ) {}

  /** The address of a block, or 0 if there is no room. */
  take(bytes: number): number {
    const sizeClass = CLASS_OF[(bytes + 15) >> 4];
    return this.takeOwn(sizeClass) || (this.exchange(sizeClass) ? this.takeOwn(sizeClass) : 0);
  }

  /** The size of the block that begins at this address in a slab, or 0 if none is in use there. */
  sizeAt(address: number, sizeClass: number): number {
    const slot = slotAt(address, sizeClass);
    if (slot < 0) return 0;
    const bits = this.words[bitmapOf(address >> PAGE_BITS) + (slot >> 5)];
    return (bits & (1 << (slot & 31))) === 0 ? 0 : SIZES[sizeClass];
  }

  /** Frees that block, and says whether there was one. */
  free(address: number, sizeClass: number): boolean {
    const { words } = this;
    const page = address >> PAGE_BITS;
    const slot = slotAt(address, sizeClass);
    if (slot < 0) return false;
    const bit = 1 << (slot & 31);
    const before = Atomics.and(words, bitmapOf(page) + (slot >> 5), ~bit);
    if ((before & bit) === 0) return false;
    // An owner gives a slab up before it looks at the bits, so one of the two sees the other.
    const state = Atomics.load(words, entryOf(page) + Field.count);
    if (state === State.full || (state === State.listed && before === bit)) {
      this.mutex.lock();
      this.file(page);
      this.mutex.unlock();
    }
    return true;
  }

  /** Gives up this thread's slabs, so that the empty ones can be put to another use. */
  surrender(): void {
    this.mutex.lock();
    for (let sizeClass = 0; sizeClass < SIZES.length; sizeClass++) this.disown(sizeClass);
    this.mutex.unlock();
  }

  private takeOwn(sizeClass: number): number {
    const { words } = this;
    const page = this.owned[sizeClass];
    if (page === 0) return 0;
    const slots = SLOTS[sizeClass];
    const count = (slots + 31) >> 5;
    let word = this.cursors[sizeClass];
    for (let tried = 0; tried < count; tried++, word = word + 1 === count ? 0 : word + 1) {
      const room = ~words[bitmapOf(page) + word] & maskOf(slots, word);
      if (room === 0) continue;
      const bit = room & -room;
      Atomics.or(words, bitmapOf(page) + word, bit);
      this.cursors[sizeClass] = word;
      return page * PAGE_BYTES + (32 * word + 31 - Math.clz32(bit)) * SIZES[sizeClass];
    }
    return 0;
  }

  /** Gives up this thread's slab for one that has room. */
  private exchange(sizeClass: number): boolean {
    const { words } = this;
    const list = Run.openSlabs + sizeClass;
    this.mutex.lock();
    this.disown(sizeClass);
    let page = words[list];
    if (page !== 0) unlink(words, list, page);
    else page = this.pages.take(1);
    if (page !== 0) {
      Atomics.store(words, entryOf(page) + Field.count, State.owned);
      Atomics.store(words, entryOf(page) + Field.use, Use.slab + sizeClass);
    }
    this.mutex.unlock();
    this.owned[sizeClass] = page;
    this.cursors[sizeClass] = 0;
    return page !== 0;
  }

  private disown(sizeClass: number): void {
    const page = this.owned[sizeClass];
    if (page === 0) return;
    this.owned[sizeClass] = 0;
    Atomics.store(this.words, entryOf(page) + Field.count, State.full);
    this.file(page);
  }

  /** Puts a page where it now belongs, if it is still a slab without an owner. */
  private file(page: number): void {
    const { words } = this;
    const entry = entryOf(page);
    const sizeClass = words[entry + Field.use] - Use.slab;
    const state = words[entry + Field.count];
    if (sizeClass < 0 || state === State.owned) return;
    const slots = SLOTS[sizeClass];
    let [used, room] = [0, 0];
    for (let word = 0; 32 * word < slots; word++) {
      const bits = Atomics.load(words, bitmapOf(page) + word);
      used |= bits;
      room |= ~bits & maskOf(slots, word);
    }
    const list = Run.openSlabs + sizeClass;
    if (used === 0) {
      if (state === State.listed) unlink(words, list, page);
      this.pages.release(page, 1);
    } else if (room !== 0 && state === State.full) {
      link(words, list, page);
      Atomics.store(words, entry + Field.count, State.listed);
    }
  }
}

/**
 * The pages of the heap. Runs of them are handed out, and free runs that touch are joined. All that
 * is known of them is in the control words, so no store of the program can harm it.
 *
 * Whoever changes anything here holds the heap's lock.
 */

import { extendTo } from '../heap.js';
import { ControlArea, Run } from '../layout.js';
import type { Memory } from '../memory.js';

export const PAGE_BITS = 14;
export const PAGE_BYTES = 1 << PAGE_BITS;

/** What a page is. The others, inside a run or outside the heap, are 0. */
export const Use = {
  /** The first page and the last of a free run. */
  free: 1,
  /** The first page of a large block. */
  block: 2,
  /** A slab of small blocks has this plus its size class. */
  slab: 3,
} as const;

/** The words of a page's entry. `count` is the length of a run, and a slab has its state there. */
export const Field = { use: 0, count: 1, next: 2, previous: 3 } as const;

export function entryOf(page: number): number {
  return ControlArea.heapPages.start + 4 * page;
}

/** Doubly linked lists of pages. `head` is the control word that holds the first, or 0. */
export function link(words: Int32Array, head: number, page: number): void {
  const next = words[head];
  words[entryOf(page) + Field.next] = next;
  words[entryOf(page) + Field.previous] = 0;
  if (next !== 0) words[entryOf(next) + Field.previous] = page;
  words[head] = page;
}

export function unlink(words: Int32Array, head: number, page: number): void {
  const next = words[entryOf(page) + Field.next];
  const previous = words[entryOf(page) + Field.previous];
  words[previous === 0 ? head : entryOf(previous) + Field.next] = next;
  if (next !== 0) words[entryOf(next) + Field.previous] = previous;
}

const LAST_LIST = Run.freeRuns + 31 - PAGE_BITS;

/** There is a list of free runs for each power of two. */
function listFor(count: number): number {
  return Run.freeRuns + 31 - Math.clz32(count);
}

/** So many runs of a list are tried before a longer one is split. */
const MOST_TRIED = 16;

export class Pages {
  /** How many pages at the start of the run that was taken last have been used before. */
  reused = 0;
  private readonly words: Int32Array;

  constructor(private readonly memory: Memory) {
    this.words = memory.words;
  }

  /** The first of `count` pages, or 0 if there is no room. */
  take(count: number): number {
    return this.reuse(count, MOST_TRIED) || this.grow(count) || this.reuse(count, Infinity);
  }

  release(first: number, count: number): void {
    const before = this.freeCount(first - 1);
    const after = this.freeCount(first + count);
    Atomics.store(this.words, entryOf(first) + Field.use, 0);
    if (before > 0) this.remove(first - before, before);
    if (after > 0) this.remove(first + count, after);
    this.add(first - before, before + count + after);
  }

  private reuse(count: number, mostTried: number): number {
    const { words } = this;
    for (let list = listFor(count); list <= LAST_LIST; list++) {
      for (let page = words[list], tried = 0; page !== 0 && tried < mostTried; tried++) {
        const length = this.freeCount(page);
        if (length >= count) {
          this.remove(page, length);
          if (length > count) this.add(page + count, length - count);
          this.reused = count;
          return page;
        }
        page = words[entryOf(page) + Field.next];
      }
    }
    return 0;
  }

  /** A free run at the top of the memory is made longer. */
  private grow(count: number): number {
    for (;;) {
      const top = Atomics.load(this.words, Run.heapTop);
      const end = Math.ceil(top / PAGE_BYTES);
      const spare = this.freeCount(end - 1);
      if (spare >= count) return 0;
      const outcome = extendTo(this.memory, top, (end - spare + count) * PAGE_BYTES);
      if (outcome === 'overtaken') continue;
      if (outcome !== 'done') return 0;
      if (spare > 0) this.remove(end - spare, spare);
      this.reused = spare;
      return end - spare;
    }
  }

  /** The length of the free run that begins or ends with this page, or 0. */
  private freeCount(page: number): number {
    const entry = entryOf(page);
    return this.words[entry + Field.use] === Use.free ? this.words[entry + Field.count] : 0;
  }

  private add(first: number, count: number): void {
    this.mark(first, count, Use.free);
    link(this.words, listFor(count), first);
  }

  private remove(first: number, count: number): void {
    this.mark(first, count, 0);
    unlink(this.words, listFor(count), first);
  }

  private mark(first: number, count: number, use: number): void {
    const { words } = this;
    const [start, end] = [entryOf(first), entryOf(first + count - 1)];
    words[start + Field.use] = words[end + Field.use] = use;
    words[start + Field.count] = words[end + Field.count] = count;
  }
}

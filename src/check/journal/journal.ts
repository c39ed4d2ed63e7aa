/**
 * The journal: what the threads of a checked run do, in the order in which they do it. Only the
 * thread whose turn it is runs, so all of them append to one ring of pages without a lock, and
 * the host reads the full pages while the program goes on.
 */

import { ringHost, type Waiter } from '../../threads/wait.js';

/**
 * An event's first word is its tag and one operand, named first below; the other words follow. A
 * `reference` is the id that the catalogue gave it.
 */
export const Tag = {
  endOfPage: 0,
  /** (thread id): what follows is this thread's. */
  thread: 1,
  /** (reference) address: one whole element. */
  read: 2,
  write: 3,
  /** (reference) address, length, AccessKind */
  access: 4,
  /** (reference) base address, then the lower bound and the stride of each dimension */
  shape: 5,
  /** (site) team, size, whether the program chose the size */
  fork: 6,
  /** (thread number) team */
  regionBegin: 7,
  regionEnd: 8,
  /** () team */
  join: 9,
  barrierArrive: 10,
  barrierLeave: 11,
  /** (site) count, chunk, start, step */
  loopBegin: 12,
  /** () logical iteration */
  iteration: 13,
  loopEnd: 14,
  orderedEnter: 15,
  orderedLeave: 16,
  /** (site) mutex */
  request: 17,
  acquire: 18,
  release: 19,
  testFailed: 20,
  lockInit: 21,
  /** () of every thread-visible variable */
  flushAll: 22,
  /** () address, length: of one variable of a list. */
  flushListed: 23,
  /** (0 for a release, 1 for an acquire) */
  flushOneWay: 40,
  /** (procedure) task, whether it is undeferred, the depth of the frame, the address of each dependence */
  taskCreate: 41,
  /** () task */
  taskBegin: 42,
  taskEnd: 43,
  taskwait: 44,
  taskgroupBegin: 45,
  taskgroupEnd: 46,
  /** (depth): of a frame that has generated tasks. */
  frameEnd: 47,
  /** (reference) address, length, AccessKind: of a strand's own storage, which its tasks may share. */
  ownAccess: 48,
  /** (team number) league: the league is forked and joined as a team is. */
  teamBegin: 49,
  /** () iteration */
  source: 50,
  sink: 51,
  /** (reference) address, LaneOrder, the earlier reference, how many lanes back, the loop's site */
  laneConflict: 52,
  /** (reference) address, the reference that began the private copy or 0 for THREADPRIVATE data */
  uninitialized: 24,
  /** (reference) the reference of the DO variable that it has changed */
  loopVariable: 25,
  /** (site) */
  threadsSet: 26,
  /** (reference) site */
  privateReduction: 27,
  /** () address, length: of new storage, whose past does not count. */
  allocated: 28,
  /** (site) unit, UnitUse */
  unit: 29,
} as const;

export type Tag = (typeof Tag)[keyof typeof Tag];

export const TAG_BITS = 6;

/** Bits that say how memory is accessed. With none, it is a plain read. */
export const AccessKind = { write: 1, atomic: 2, reduction: 4, polling: 8 } as const;

/** How an iteration of a SIMD loop depends on an earlier one. */
export const LaneOrder = { readAfterWrite: 0, writeAfterRead: 1, writeAfterWrite: 2 } as const;

export type LaneOrder = (typeof LaneOrder)[keyof typeof LaneOrder];

/** What an I/O statement does to its unit. A `record` is written whole, or transferred by its number. */
export const UnitUse = { record: 0, read: 1, position: 2, open: 3, close: 4, inquire: 5 } as const;

export type UnitUse = (typeof UnitUse)[keyof typeof UnitUse];

/** What a worker is told of a reference, in bits. */
export const Trait = {
  /** Of an element. */
  size: 31,
  /** Of a private copy that is not `visible`, and is always set before it is read. */
  settled: 32,
  array: 64,
  /** A read whose statement goes on to write the same place, and so to have all of its races. */
  rewritten: 128,
  /** A read that no write can meet, if its region is the outermost. */
  readOnly: 256,
} as const;

/** The two ends of the ring keep their counts in different cache lines. */
const Header = { position: 0, writer: 1, pagesWritten: 32, pagesRead: 64, size: 96 } as const;

const PAGE_WORDS = 2 ** 14;
const PAGES = 128;
const NAP_MILLISECONDS = 20;

function pageStart(page: number): number {
  return Header.size + (page % PAGES) * PAGE_WORDS;
}

export class JournalWriter {
  readonly words: Int32Array;
  private pageEnd = 0;

  constructor(
    buffer: SharedArrayBuffer,
    private readonly thread: Waiter,
  ) {
    this.words = new Int32Array(buffer);
  }

  /** Call this before appending. It says whether another thread has written since this one did. */
  claim(): boolean {
    const { words, thread } = this;
    if (words[Header.writer] === thread.id) return false;
    words[Header.writer] = thread.id;
    this.pageEnd = pageStart(words[Header.pagesWritten]) + PAGE_WORDS;
    this.append(Tag.thread, thread.id, 0);
    return true;
  }

  /** Begins an event, and yields the index at which its `more` other words go. */
  append(tag: Tag, operand: number, more: number): number {
    const { words } = this;
    let position = words[Header.position];
    if (position + more + 1 >= this.pageEnd) position = this.turnPage(position);
    words[position] = (operand << TAG_BITS) | tag;
    words[Header.position] = position + more + 1;
    return position + 1;
  }

  /** In words, of all that every thread has written. */
  get length(): number {
    const pages = this.words[Header.pagesWritten];
    return pages * PAGE_WORDS + this.words[Header.position] - pageStart(pages);
  }

  /** Takes out the last event, which has this many words. Its page is not full, so the host has not read it. */
  takeBack(count: number): void {
    this.words[Header.position] -= count;
  }

  private turnPage(position: number): number {
    const { words, thread } = this;
    const next = words[Header.pagesWritten] + 1;
    for (let read; next - (read = Atomics.load(words, Header.pagesRead)) >= PAGES;) {
      thread.abortIfEnded();
      Atomics.wait(words, Header.pagesRead, read, NAP_MILLISECONDS);
    }
    words[position] = Tag.endOfPage;
    Atomics.store(words, Header.pagesWritten, next);
    ringHost(thread.words);
    this.pageEnd = pageStart(next) + PAGE_WORDS;
    return pageStart(next);
  }
}

/** The host's end. `readPage` takes the events from `start` to the end of their page. */
export class JournalReader {
  /** That of an earlier run. A new one takes longer to make than a short program to run. */
  private static spare: SharedArrayBuffer[] = [];
  readonly buffer =
    JournalReader.spare.pop() ?? new SharedArrayBuffer(4 * (Header.size + PAGES * PAGE_WORDS));
  private readonly words = new Int32Array(this.buffer);

  constructor(private readonly readPage: (words: Int32Array, start: number) => void) {
    this.words.fill(0, 0, Header.size);
    this.words[Header.position] = Header.size;
    this.words[Header.writer] = -1;
  }

  /** Reads the pages that are full by now. */
  catchUp(): void {
    const { words } = this;
    const written = Atomics.load(words, Header.pagesWritten);
    for (let page = words[Header.pagesRead]; page < written; page++) {
      this.readPage(words, pageStart(page));
      Atomics.store(words, Header.pagesRead, page + 1);
      Atomics.notify(words, Header.pagesRead);
    }
  }

  /** Reads the rest, once the run has ended. */
  finish(): void {
    const { words } = this;
    this.catchUp();
    words[words[Header.position]] = Tag.endOfPage;
    this.readPage(words, pageStart(words[Header.pagesWritten]));
  }

  /** Only when no thread can still be writing. */
  recycle(): void {
    JournalReader.spare = [this.buffer];
  }
}

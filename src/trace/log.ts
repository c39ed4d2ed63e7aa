/**
 * The shared memory into which threads record, so that a trace survives whatever ends the run.
 *
 * A record is written when its span begins and gets its end later, so one without an end says where
 * its thread was. Threads take pages of records from a common store. When that is empty each thread
 * writes round a ring of its own, so a long run keeps its beginning and its end.
 */

import type { Site } from '../program/program.js';
import { MAX_THREADS } from '../runtime/layout.js';

/** The comments say what a record's `of`, `a`, `b` and `c` hold. Iterations are the user's values. */
export const RecordKind = {
  serial: 1,
  /** a: the thread's path (see `extendPath`); b: an index into TEAM_SIZES. */
  region: 2,
  /** a: an index into SCHEDULES; b: the chunk size. */
  workshare: 3,
  /** of: the site of the construct; a: the first iteration; b: the last. */
  chunk: 4,
  iteration: 5,
  ordered: 6,
  orderedWait: 7,
  /** of: the mutex; a: for a lock, the site at which it was initialised. */
  critical: 8,
  criticalWait: 9,
  lock: 10,
  lockWait: 11,
  master: 12,
  barrierWait: 13,
  joinWait: 14,
  ioWait: 15,
  spin: 16,
  startup: 17,
  flush: 18,
  /** of: 1 for standard error; a: where the bytes are in the text; b: how many. */
  output: 19,
  /** of: the execution of the region; a: the logical iteration; b: the loop's ordinal there. */
  turnPassed: 20,
  turnTaken: 21,
  /**
   * of: an address; a: a digest of its value; b: the barrier phase. A value that is published was
   * written after `start`, by `c`, and flushed at `end`.
   */
  published: 22,
  seen: 23,
  paused: 24,
  /** A read under relaxed memory. of: the site of the write that it missed. */
  stale: 25,
  /** of: its id. */
  task: 26,
  taskWait: 27,
  sinkWait: 28,
  /** As for a turn, but the iteration is that of all the loops of a doacross. */
  sourcePosted: 29,
  sinkPassed: 30,
  /** of: a task; a: one that it follows. */
  dependence: 31,
} as const;

export type RecordKind = (typeof RecordKind)[keyof typeof RecordKind];

export const SCHEDULES = ['static', 'dynamic', 'guided'] as const;

/** Whether a region that no team is around has one thread, and why. */
export const TEAM_SIZES = ['team', 'one', 'if-false'] as const;

export const Field = { kind: 0, at: 1, start: 2, end: 3, of: 4, a: 5, b: 6, c: 7 } as const;
const RECORD = 8;

/** What a thread keeps beside its records. Its master writes here too, while the thread is idle. */
export const Header = {
  next: 0,
  pageEnd: 1,
  /** The record of the wait that the thread is in. */
  wait: 2,
  /** When it began to write round its ring, and how many records it has begun there. */
  ringSince: 3,
  ringCount: 4,
  /** Records that were overwritten in the ring, or found no room. */
  lostRecords: 5,
  lostIterations: 6,
  lostBytes: 7,
  /** About the region that it has been given. */
  region: 8,
  path: 9,
  phase: 10,
  /** Of thread 0 only: when a thread ended the run, and the readings of a virtual clock. */
  endTime: 11,
  readings: 12,
  /** The latest start of a record that was overwritten. */
  lostUntil: 13,
} as const;
const HEADER = 16;

const Counter = { pages: 0, textBytes: 1, ready: 2 } as const;
const COUNTERS = 16;

const PAGE = 256;
const PAGES = 5120;
/** Iterations, and the arrows of dependences, stop here, which leaves room for the chunks and waits that say more. */
const ITERATION_PAGES = 4096;
const RING = 1024;
const TEXT_BYTES = 4 * 2 ** 20;

const PAGES_START = MAX_THREADS * HEADER;
const RINGS_START = PAGES_START + PAGES * PAGE * RECORD;
const CELLS = RINGS_START + MAX_THREADS * RING * RECORD;

/** The position of a record among the cells. */
export type Slot = number;
export const NO_SLOT: Slot = 0;

/** A path is a thread's number in each active team around it, outermost first, as one number. */
export function extendPath(path: number, number: number): number {
  return path * (MAX_THREADS + 1) + number + 1;
}

export function numbersOf(path: number): number[] {
  const base = MAX_THREADS + 1;
  return path < 1 ? [] : [...numbersOf(Math.floor(path / base)), (path % base) - 1];
}

/** Only the pages that are written get committed. */
export function createLogBuffer(): SharedArrayBuffer {
  return new SharedArrayBuffer(8 * CELLS + 4 * (COUNTERS + PAGES) + TEXT_BYTES);
}

export class Log {
  readonly cells: Float64Array;
  readonly text: Uint8Array;
  private readonly counters: Int32Array;
  private readonly pageOwners: Int32Array;

  constructor(buffer: SharedArrayBuffer) {
    this.cells = new Float64Array(buffer, 0, CELLS);
    this.counters = new Int32Array(buffer, 8 * CELLS, COUNTERS);
    this.pageOwners = new Int32Array(buffer, 8 * CELLS + 4 * COUNTERS, PAGES);
    this.text = new Uint8Array(buffer, buffer.byteLength - TEXT_BYTES);
  }

  get(id: number, word: number): number {
    return this.cells[id * HEADER + word];
  }

  set(id: number, word: number, value: number): void {
    this.cells[id * HEADER + word] = value;
  }

  count(id: number, word: number, more = 1): void {
    this.cells[id * HEADER + word] += more;
  }

  get keepsIterations(): boolean {
    return this.counters[Counter.pages] < ITERATION_PAGES;
  }

  /** Adds to the threads that are ready to be timed, and yields how many there are. */
  ready(more: number): number {
    return Atomics.add(this.counters, Counter.ready, more) + more;
  }

  begin(id: number, kind: RecordKind, at: Site, time: number, of = 0, a = 0, b = 0, c = 0): Slot {
    const { cells } = this;
    const slot = this.takeSlot(id, time);
    if (slot === NO_SLOT) return slot;
    cells[slot + Field.start] = time;
    cells[slot + Field.end] = Infinity;
    cells[slot + Field.at] = at;
    cells[slot + Field.of] = of;
    cells[slot + Field.a] = a;
    cells[slot + Field.b] = b;
    cells[slot + Field.c] = c;
    cells[slot + Field.kind] = kind;
    return slot;
  }

  end(slot: Slot, time: number): void {
    if (slot !== NO_SLOT) this.cells[slot + Field.end] = time;
  }

  mark(id: number, kind: RecordKind, at: Site, time: number, of = 0, a = 0, b = 0): void {
    this.end(this.begin(id, kind, at, time, of, a, b), time);
  }

  /** A thread is in one wait at a time. */
  beginWait(id: number, kind: RecordKind, at: Site, time: number, of = 0, value = 0): void {
    this.set(id, Header.wait, this.begin(id, kind, at, time, of, value, value));
  }

  endWait(id: number, time: number): void {
    this.end(this.get(id, Header.wait), time);
    this.set(id, Header.wait, NO_SLOT);
  }

  /** Yields where the bytes were put, or -1. The caller holds the lock of the standard streams. */
  keepText(bytes: Uint8Array): number {
    const offset = this.counters[Counter.textBytes];
    if (offset + bytes.length > TEXT_BYTES) {
      this.counters[Counter.textBytes] = TEXT_BYTES;
      return -1;
    }
    this.text.set(bytes, offset);
    this.counters[Counter.textBytes] += bytes.length;
    return offset;
  }

  /** For the host: all the records of a thread, in no particular order. */
  recordsOf(id: number): Slot[] {
    const slots: Slot[] = [];
    const collect = (first: Slot, count: number) => {
      for (let slot = first; slot < first + count * RECORD; slot += RECORD) {
        if (this.cells[slot + Field.kind] !== 0) slots.push(slot);
      }
    };
    this.pageOwners.forEach((owner, page) => {
      if (owner === id + 1) collect(PAGES_START + page * PAGE * RECORD, PAGE);
    });
    if (this.get(id, Header.ringCount) > 0) collect(RINGS_START + id * RING * RECORD, RING);
    return slots;
  }

  private takeSlot(id: number, time: number): Slot {
    const next = this.get(id, Header.next);
    if (next < this.get(id, Header.pageEnd)) {
      this.set(id, Header.next, next + RECORD);
      return next;
    }
    if (this.get(id, Header.ringCount) === 0) {
      const page = Atomics.add(this.counters, Counter.pages, 1);
      if (page < PAGES) {
        const first = PAGES_START + page * PAGE * RECORD;
        this.pageOwners[page] = id + 1;
        this.set(id, Header.next, first + RECORD);
        this.set(id, Header.pageEnd, first + PAGE * RECORD);
        return first;
      }
      this.set(id, Header.ringSince, time);
    }
    return this.takeRingSlot(id);
  }

  /** Passes over the spans that are still open. */
  private takeRingSlot(id: number): Slot {
    for (let tries = 0; tries < RING; tries++) {
      const slot = RINGS_START + (id * RING + (this.get(id, Header.ringCount) % RING)) * RECORD;
      this.count(id, Header.ringCount);
      if (this.cells[slot + Field.end] === Infinity) continue;
      if (this.cells[slot + Field.kind] === 0) return slot;
      const start = this.cells[slot + Field.start];
      this.set(id, Header.lostUntil, Math.max(start, this.get(id, Header.lostUntil)));
      this.count(id, Header.lostRecords);
      return slot;
    }
    this.count(id, Header.lostRecords);
    return NO_SLOT;
  }
}

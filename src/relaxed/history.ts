/**
 * The recent writes of a relaxed run, in a memory of their own that all threads share.
 *
 * The program's memory always holds the last write to each byte. Each word has a chain of the writes
 * before it, newest first, with the bytes that they replaced, so an older value can be worked out.
 * Only so many writes are remembered. One that is forgotten is seen by everyone, which is legal.
 */

import type { SharedMemory } from '../host/host.js';
import { DATA_START } from '../program/program.js';
import { bufferOf, capacityOf, growTo } from '../runtime/growth.js';
import { systemRefuses } from '../runtime/heap.js';
import { MAX_THREADS } from '../runtime/layout.js';

/** The fields of a write to one word. Writes are numbered from 1. */
export const Write = {
  word: 0,
  /** All ones in the bytes that it changed. */
  mask: 1,
  replaced: 2,
  previous: 3,
  thread: 4,
  site: 5,
  time: 6,
  /** When it leaves its thread's view for memory: at a flush, or earlier, or never. */
  commitsAt: 7,
  /** Whether its thread has flushed it. */
  flushed: 8,
} as const;

const FIELDS = 9;
export const REMEMBERED_WRITES = 2 ** 18;

/** Teams that share a slot are taken to have met later than they did, which is legal. */
const TEAM_SLOTS = 61;

const Header = { time: 0, writes: 1, settled: 2, barriers: 3, waiting: 3 + TEAM_SLOTS } as const;
const HEADER_CELLS = Header.waiting + MAX_THREADS;
const FIRST_WORD = DATA_START / 4;

export const HISTORY_START_BYTES = 8 * (HEADER_CELLS + FIELDS * REMEMBERED_WRITES);

/**
 * After that come three cells for each pair of words: the newest write to each, and a copy of both.
 * The copy is kept because a write is told of only when it has been made.
 */
const PAIR_CELLS = 3;
const PAIR_BYTES = 8 * PAIR_CELLS;

function pairOf(word: number): number {
  return PAIR_CELLS * ((word - FIRST_WORD) >> 1);
}

function bytesFor(dataEnd: number): number {
  return HISTORY_START_BYTES + PAIR_BYTES * Math.ceil((dataEnd - DATA_START) / 8);
}

/** The end of the data whose history fits in a memory of this size. */
function dataEndFor(bytes: number): number {
  return DATA_START + 8 * Math.floor((bytes - HISTORY_START_BYTES) / PAIR_BYTES);
}

/** The word of a byte. */
export function wordOf(address: number): number {
  return address >> 2;
}

/** All ones in those bytes of the word that lie from `start` up to `end`. */
export function maskOf(word: number, start: number, end: number): number {
  const before = start - 4 * word;
  const after = 4 * word + 4 - end;
  return (before > 0 ? -1 << (8 * before) : -1) & (after > 0 ? -1 >>> (8 * after) : -1);
}

export function blend(old: number, fresh: number, mask: number): number {
  return (old & ~mask) | (fresh & mask);
}

export class History {
  private readonly header: Float64Array;
  private readonly writes: Float64Array;
  /** The pairs, as numbers of writes and as values. */
  private newest!: Float64Array;
  private copy!: Int32Array;
  /** This thread's views have the history of the data below this address. */
  private covered = 0;

  constructor(private readonly memory: SharedMemory) {
    const buffer = this.viewPairs();
    this.header = new Float64Array(buffer, 0, HEADER_CELLS);
    this.writes = new Float64Array(buffer, 8 * HEADER_CELLS, FIELDS * REMEMBERED_WRITES);
  }

  /**
   * Makes room for the history of the data below `end`, and yields the end of the data that has one.
   * What lies beyond, for want of addresses, is seen by every thread at once.
   */
  cover(end: number): number {
    if (end <= this.covered) return end;
    const wanted = Math.min(end, dataEndFor(capacityOf(this.memory)));
    if (wanted > this.covered) {
      if (!growTo(this.memory, bytesFor(wanted)))
        throw systemRefuses('the history of --memory relaxed');
      this.viewPairs(bytesFor(wanted));
    }
    return wanted;
  }

  private viewPairs(bytes = 0): SharedArrayBuffer {
    const buffer = bufferOf(this.memory, bytes);
    this.newest = new Float64Array(buffer, HISTORY_START_BYTES);
    this.copy = new Int32Array(buffer, HISTORY_START_BYTES);
    this.covered = dataEndFor(buffer.byteLength);
    return buffer;
  }

  /** Makes it fit for a new run, after one whose data ended at `top`. */
  clear(top: number): void {
    this.viewPairs(bytesFor(top));
    this.header.fill(0);
    this.newest.fill(0, 0, pairOf(wordOf(top)) + PAIR_CELLS);
  }

  /** Orders the accesses and flushes of all threads. */
  get time(): number {
    return this.header[Header.time];
  }

  tick(): number {
    return ++this.header[Header.time];
  }

  /** Writes up to this number no longer matter. */
  get forgotten(): number {
    const { header } = this;
    return Math.max(header[Header.settled], header[Header.writes] - REMEMBERED_WRITES);
  }

  forgetAll(): void {
    this.header[Header.settled] = this.header[Header.writes];
  }

  /** When a team was forked, or a member last came to one of its barriers. */
  lastBarrier(team: number): number {
    return this.header[Header.barriers + (team % TEAM_SLOTS)];
  }

  noteBarrier(team: number): void {
    this.header[Header.barriers + (team % TEAM_SLOTS)] = this.time;
  }

  /** Whether a thread has long been in a loop that only another thread can end. */
  waits(thread: number): boolean {
    return this.header[Header.waiting + thread] !== 0;
  }

  setWaits(thread: number, waits: boolean): void {
    this.header[Header.waiting + thread] = Number(waits);
  }

  lastWrite(word: number): number {
    return this.newest[pairOf(word) + (word & 1)];
  }

  setLastWrite(word: number, write: number): void {
    this.newest[pairOf(word) + (word & 1)] = write;
  }

  lastValue(word: number): number {
    return this.copy[2 * (pairOf(word) + 2) + (word & 1)];
  }

  setLastValue(word: number, value: number): void {
    this.copy[2 * (pairOf(word) + 2) + (word & 1)] = value;
  }

  /** The number of a new write, whose fields the caller sets. */
  add(): number {
    return ++this.header[Header.writes];
  }

  get(write: number, field: number): number {
    return this.writes[(write & (REMEMBERED_WRITES - 1)) * FIELDS + field];
  }

  set(write: number, field: number, value: number): void {
    this.writes[(write & (REMEMBERED_WRITES - 1)) * FIELDS + field] = value;
  }
}

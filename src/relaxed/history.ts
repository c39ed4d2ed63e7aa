/**
 * The recent writes of a relaxed run, in a memory of their own that all threads share.
 *
 * The program's memory always holds the last write to each byte. Each word has a chain of the writes
 * before it, newest first, with the bytes that they replaced, so an older value can be worked out.
 * Only so many writes are remembered. One that is forgotten is seen by everyone, which is legal.
 */

import { DATA_START } from '../program/program.js';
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

const Header = { time: 0, writes: 1, settled: 2, meetings: 3, waiting: 3 + TEAM_SLOTS } as const;
const HEADER_CELLS = Header.waiting + MAX_THREADS;
const FIRST_WORD = DATA_START / 4;

/** The word of a byte, counted as `Memory.words` does. */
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
  /** The first word of the program's memory that has no history, for want of room. */
  readonly endWord: number;
  private readonly header: Float64Array;
  private readonly writes: Float64Array;
  private readonly newest: Float64Array;
  /** A copy of the program's data, because a write is told of only when it has been made. */
  private readonly copy: Int32Array;

  constructor(buffer: SharedArrayBuffer) {
    this.header = new Float64Array(buffer, 0, HEADER_CELLS);
    this.writes = new Float64Array(buffer, 8 * HEADER_CELLS, FIELDS * REMEMBERED_WRITES);
    const used = this.header.byteLength + this.writes.byteLength;
    const words = Math.floor((buffer.byteLength - used) / 12);
    this.newest = new Float64Array(buffer, used, words);
    this.copy = new Int32Array(buffer, used + 8 * words, words);
    this.endWord = FIRST_WORD + words;
  }

  /** Makes it fit for a new run, after one whose data ended at `top`. */
  clear(top: number): void {
    const words = wordOf(top) - FIRST_WORD;
    this.header.fill(0);
    this.newest.fill(0, 0, words);
    this.copy.fill(0, 0, words);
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
  lastMeeting(team: number): number {
    return this.header[Header.meetings + (team % TEAM_SLOTS)];
  }

  meet(team: number): void {
    this.header[Header.meetings + (team % TEAM_SLOTS)] = this.time;
  }

  /** Whether a thread has long been in a loop that only another thread can end. */
  waits(thread: number): boolean {
    return this.header[Header.waiting + thread] !== 0;
  }

  setWaits(thread: number, waits: boolean): void {
    this.header[Header.waiting + thread] = Number(waits);
  }

  lastWrite(word: number): number {
    return this.newest[word - FIRST_WORD];
  }

  setLastWrite(word: number, write: number): void {
    this.newest[word - FIRST_WORD] = write;
  }

  lastValue(word: number): number {
    return this.copy[word - FIRST_WORD];
  }

  setLastValue(word: number, value: number): void {
    this.copy[word - FIRST_WORD] = value;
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

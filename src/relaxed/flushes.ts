/** One thread's flushes. Each sends the thread's own writes to memory, and brings in those there. */

import { maskOf, REMEMBERED_WRITES, Write, type History } from './history.js';

/** Past this many different listed extents, a flush takes in everything, which is legal. */
const MOST_EXTENTS = 64;

const RECENT_WRITES = 16;

interface FlushedExtent {
  start: number;
  end: number;
  time: number;
  /** How many of the unflushed writes it has been held against. */
  examined: number;
}

function overlaps({ start, end }: FlushedExtent, word: number, mask: number): boolean {
  return start < 4 * word + 4 && 4 * word < end && (maskOf(word, start, end) & mask) !== 0;
}

export class Flushes {
  /** The time of the last flush of everything. */
  private whole = 0;
  /** What has been flushed by name since then, and the thread's writes since then. */
  private readonly extents: FlushedExtent[] = [];
  private readonly writes: number[] = [];

  constructor(protected readonly history: History) {}

  /** Whether one of the thread's last few writes has yet to reach memory. */
  get hasUncommitted(): boolean {
    const { history, writes } = this;
    for (let i = Math.max(0, writes.length - RECENT_WRITES); i < writes.length; i++) {
      if (history.get(writes[i], Write.commitsAt) > history.time) return true;
    }
    return false;
  }

  wrote(write: number): void {
    if (this.writes.push(write) < 2 * REMEMBERED_WRITES) return;
    this.writes.splice(0, REMEMBERED_WRITES);
    for (const extent of this.extents) extent.examined = 0;
  }

  flushAll(): void {
    this.whole = this.release();
    if (this.extents.length > 0) this.extents.length = 0;
  }

  /** Sends all the thread's writes, and brings in nothing. Yields the time. */
  release(): number {
    const { history, writes, extents } = this;
    const { forgotten } = history;
    const time = history.tick();
    for (const write of writes) if (write > forgotten) this.send(write, time);
    if (writes.length > 0) writes.length = 0;
    for (const extent of extents) extent.examined = 0;
    return time;
  }

  /** Brings in all that had reached memory by that time, and sends nothing. */
  flushedAt(time: number): void {
    this.whole = Math.max(this.whole, time);
  }

  flush(start: number, end: number): void {
    const { history, writes } = this;
    const extent = this.extentOf(start, end);
    if (extent === undefined) return this.flushAll();
    const { forgotten } = history;
    extent.time = history.tick();
    while (extent.examined < writes.length) {
      const write = writes[extent.examined++];
      if (write <= forgotten) continue;
      if (overlaps(extent, history.get(write, Write.word), history.get(write, Write.mask))) {
        this.send(write, extent.time);
      }
    }
  }

  /** Brings in what these bytes held in memory at that time, and sends nothing. */
  protected bringIn(start: number, end: number, time: number): void {
    const extent = this.extentOf(start, end);
    if (extent === undefined) this.flushAll();
    else extent.time = Math.max(extent.time, time);
  }

  private extentOf(start: number, end: number): FlushedExtent | undefined {
    const { extents } = this;
    const known = extents.find((other) => other.start === start && other.end === end);
    if (known !== undefined || extents.length === MOST_EXTENTS) return known;
    return extents[extents.push({ start, end, time: 0, examined: 0 }) - 1];
  }

  /** Whether the thread has flushed these bytes at that time or later. */
  since(time: number, word: number, mask: number): boolean {
    if (this.whole >= time) return true;
    for (const extent of this.extents) {
      if (extent.time >= time && overlaps(extent, word, mask)) return true;
    }
    return false;
  }

  private send(write: number, time: number): void {
    const { history } = this;
    history.set(write, Write.flushed, 1);
    if (history.get(write, Write.commitsAt) > time) history.set(write, Write.commitsAt, time);
  }
}

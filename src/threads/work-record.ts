/**
 * The shared state of one execution of one work-sharing construct by one team.
 *
 * After NOWAIT, threads may be any number of constructs apart, so the records of a team form a
 * list that each thread follows at its own pace. The first to need a record appends it, reusing the
 * oldest one if every thread has left that behind.
 */

import { Fault } from '../diagnostics/fault.js';
import type { Site } from '../program/program.js';
import { allocate, allocateRecord } from '../runtime/heap.js';
import { LINE } from '../runtime/layout.js';
import type { Memory } from '../runtime/memory.js';
import { Gate } from './ordered-gate.js';
import { Team } from './team.js';
import type { Thread } from './thread.js';
import { Awaited, signal } from './wait.js';

export const WorkRecord = {
  /** Signal: the following record; 0 if there is none yet. */
  next: 0,
  at: 2,
  /** How many threads have not yet moved on to the following record. */
  users: 3,
  /** Chunks claimed, or partial results handed in. */
  claimed: 4,
  /** A block of the program's memory for partial results or a doacross loop, which stays with the record. */
  buffer: 5,
  bufferSize: 6,
  /** How many threads wait at a SINK of a doacross loop. */
  waiters: 7,
  /** Signal: counts the SOURCEs that have come meanwhile. */
  sources: 8,
  /** The words of the ORDERED gate. */
  gate: LINE / 2,
} as const;

const BEING_MADE = -1;

/** Begins the list of a new team. */
export function startRecords(words: Int32Array, team: number): number {
  return (words[team + Team.oldestRecord] = allocateRecord(words, LINE));
}

/** Moves on to the team's next record. The thread that makes it calls `prepare` on it first. */
export function nextRecord(thread: Thread, at: Site, prepare?: (record: number) => void): number {
  const { words, member } = thread;
  const link = member.record + WorkRecord.next;
  if (Atomics.compareExchange(words, link, 0, BEING_MADE) === 0) {
    const made = takeRecord(words, member.team);
    words[made + WorkRecord.next] = 0;
    words[made + WorkRecord.at] = at;
    words[made + WorkRecord.users] = member.size;
    words[made + WorkRecord.claimed] = 0;
    thread.longWords[(made + WorkRecord.gate + Gate.turn) / 2] = 0n;
    prepare?.(made);
    signal(words, link, made);
  } else {
    thread.waitWhile(link, BEING_MADE, Awaited.runtime);
  }
  const record = Atomics.load(words, link);
  Atomics.sub(words, member.record + WorkRecord.users, 1);
  member.record = record;
  if (words[record + WorkRecord.at] !== at) throw mismatch(at, words[record + WorkRecord.at]);
  return record;
}

/** Makes the buffer of a new record at least this large, and yields its address. */
export function reserveBuffer(memory: Memory, record: number, size: number, purpose: string) {
  const { words } = memory;
  const present = words[record + WorkRecord.bufferSize];
  if (present < size) {
    const larger = Math.max(size, Math.floor(1.5 * present));
    words[record + WorkRecord.buffer] = allocate(memory, larger, purpose);
    words[record + WorkRecord.bufferSize] = larger;
  }
  return words[record + WorkRecord.buffer];
}

function takeRecord(words: Int32Array, team: number): number {
  const oldest = words[team + Team.oldestRecord];
  if (Atomics.load(words, oldest + WorkRecord.users) !== 0) return allocateRecord(words, LINE);
  words[team + Team.oldestRecord] = words[oldest + WorkRecord.next];
  return oldest;
}

function mismatch(at: Site, other: Site): Fault {
  return new Fault(
    'barrier-mismatch',
    'threads of one team meet different work-sharing constructs',
    {
      at,
      related: [{ at: other, message: 'another thread met this one instead' }],
      help: 'every thread of the team must meet the same constructs, in the same order',
    },
  );
}

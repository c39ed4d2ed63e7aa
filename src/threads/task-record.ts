/**
 * What the threads of a team know of a task. A task that runs where it is generated, and has no
 * dependences, needs no record until it defers a child.
 *
 * Records are used again, so the memory for tasks is that of the most that exist at once. All that
 * is here is read and changed under the mutex of the team's queue.
 */

import { allocateRecord } from '../runtime/heap.js';
import { LINE } from '../runtime/layout.js';
import { Team } from './team.js';

export const TaskRecord = {
  /** Its neighbours in the queue. `next` also links the free records. */
  next: 0,
  previous: 1,
  /** The record of its parent or, once it has finished, of any ancestor; 0 for an implicit task. */
  parent: 2,
  depth: 3,
  /** One until it has finished, and one for each record whose `parent` it is. */
  references: 4,
  /** Its children that have not finished. The record of a TASKGROUP counts its tasks here. */
  unfinished: 5,
  /** The tasks that it depends on, and that have not finished. */
  predecessors: 6,
  /** The first Link to the tasks that depend on it. */
  successors: 7,
  /** The record of the innermost TASKGROUP around it, or 0. */
  group: 8,
  /** TaskFlag bits. */
  flags: 9,
  /** Its MUTEXINOUTSET addresses, hashed to bits, and those of its children that now run. */
  excludes: 10,
  excluded: 11,
  /** The thread that generated it, and how many it had generated before. */
  creator: 12,
  serial: 13,
  procedure: 14,
  /** A block of the program's memory for its arguments and data, which stays with the record. */
  buffer: 15,
  bufferSize: 16,
  /** The words of its Controls, if it has its own. */
  controls: 17,
} as const;

export const TaskFlag = {
  /** A sibling may depend on it, and its parent and its TASKGROUP wait for it. */
  unfinished: 1,
  /** The thread that generated it waits to run it, so it never enters the queue. */
  undeferred: 2,
  final: 4,
  hasControls: 8,
  /** Of a TASKGROUP. */
  cancelled: 16,
} as const;

/** The words of an entry in a list of successors. */
export const Link = { next: 0, task: 1 } as const;
const LINK_WORDS = 2;

/** A record with one reference, and no place in the tree of tasks yet. */
export function newRecord(words: Int32Array, team: number, flags: number): number {
  const record = words[team + Team.freeTasks] || allocateRecord(words, LINE);
  words[team + Team.freeTasks] = words[record + TaskRecord.next];
  for (let word = TaskRecord.next; word <= TaskRecord.excluded; word++) words[record + word] = 0;
  words[record + TaskRecord.references] = 1;
  words[record + TaskRecord.flags] = flags;
  return record;
}

export function setParent(words: Int32Array, record: number, parent: number): void {
  words[record + TaskRecord.parent] = parent;
  words[parent + TaskRecord.references]++;
}

/** Drops a reference to a record, and frees those that nothing needs any more. */
export function release(words: Int32Array, team: number, record: number): void {
  while (record !== 0 && --words[record + TaskRecord.references] === 0) {
    words[record + TaskRecord.next] = words[team + Team.freeTasks];
    words[team + Team.freeTasks] = record;
    record = words[record + TaskRecord.parent];
  }
}

/** Lets go of the finished ancestors of a finished task, or a long chain would keep them all. */
export function skipFinishedAncestors(words: Int32Array, team: number, record: number): void {
  const parent = words[record + TaskRecord.parent];
  let ancestor = parent;
  while (words[ancestor + TaskRecord.parent] !== 0 && !isRunning(words, ancestor)) {
    ancestor = words[ancestor + TaskRecord.parent];
  }
  if (ancestor === parent) return;
  setParent(words, record, ancestor);
  release(words, team, parent);
}

function isRunning(words: Int32Array, record: number): boolean {
  return (words[record + TaskRecord.flags] & TaskFlag.unfinished) !== 0;
}

export function descendsFrom(words: Int32Array, record: number, ancestor: number): boolean {
  const depth = words[ancestor + TaskRecord.depth];
  while (words[record + TaskRecord.depth] > depth) record = words[record + TaskRecord.parent];
  return record === ancestor;
}

export function addSuccessor(words: Int32Array, team: number, record: number, task: number): void {
  const first = words[record + TaskRecord.successors];
  if (first !== 0 && words[first + Link.task] === task) return;
  if (words[team + Team.freeLinks] === 0) {
    const line = allocateRecord(words, LINE);
    for (let link = line; link < line + LINE; link += LINK_WORDS) freeLink(words, team, link);
  }
  const link = words[team + Team.freeLinks];
  words[team + Team.freeLinks] = words[link + Link.next];
  words[link + Link.next] = first;
  words[link + Link.task] = task;
  words[record + TaskRecord.successors] = link;
  words[task + TaskRecord.predecessors]++;
}

export function freeLink(words: Int32Array, team: number, link: number): void {
  words[link + Link.next] = words[team + Team.freeLinks];
  words[team + Team.freeLinks] = link;
}

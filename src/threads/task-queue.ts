/**
 * A team's tasks that are ready to run, oldest first, and what becomes ready when one finishes.
 * The caller of each function holds the mutex at `Team.taskMutex`.
 */

import {
  descendsFrom,
  freeLink,
  Link,
  release,
  skipFinishedAncestors,
  TaskFlag,
  TaskRecord,
} from './task-record.js';
import { Team } from './team.js';
import type { Thread } from './thread.js';
import { signal } from './wait.js';

/** Wakes the threads that wait for a task to run, or for tasks to finish. */
function announce(words: Int32Array, team: number): void {
  signal(words, team + Team.taskNews, (words[team + Team.taskNews] + 1) | 0);
}

/** Counts a new task among those that its parent, its TASKGROUP and the next barrier wait for. */
export function admit(words: Int32Array, team: number, record: number): void {
  const group = words[record + TaskRecord.group];
  words[words[record + TaskRecord.parent] + TaskRecord.unfinished]++;
  if (group !== 0) words[group + TaskRecord.unfinished]++;
  words[team + Team.unfinishedTasks]++;
}

/** For a task that depends on no other any more. */
export function makeReady(words: Int32Array, team: number, record: number): void {
  if ((words[record + TaskRecord.flags] & TaskFlag.undeferred) === 0) {
    const newest = words[team + Team.newestTask];
    words[record + TaskRecord.previous] = newest;
    words[record + TaskRecord.next] = 0;
    words[newest === 0 ? team + Team.oldestTask : newest + TaskRecord.next] = record;
    words[team + Team.newestTask] = record;
    words[team + Team.readyTasks]++;
  }
  announce(words, team);
}

/** Whether no sibling runs that has a MUTEXINOUTSET dependence in common with it. */
export function isFreeToRun(words: Int32Array, record: number): boolean {
  const excludes = words[record + TaskRecord.excludes];
  const parent = words[record + TaskRecord.parent];
  return excludes === 0 || (excludes & words[parent + TaskRecord.excluded]) === 0;
}

export function exclude(words: Int32Array, record: number): void {
  const excludes = words[record + TaskRecord.excludes];
  if (excludes !== 0) words[words[record + TaskRecord.parent] + TaskRecord.excluded] ^= excludes;
}

/**
 * Takes a task that the thread may run, or yields 0. At a barrier that is any, and the oldest is
 * likely to hold the most work. A thread that has suspended a task may run only its descendants
 * (OpenMP's task scheduling constraint), and the newest is likely to be in its cache.
 */
export function take({ words, member, scheduler }: Thread, suspended: number): number {
  const { team } = member;
  const [end, onward] =
    suspended === 0 ? [Team.oldestTask, TaskRecord.next] : [Team.newestTask, TaskRecord.previous];
  const candidates: number[] | undefined = scheduler && [];
  for (let record = words[team + end]; record !== 0; record = words[record + onward]) {
    if (suspended !== 0 && !descendsFrom(words, record, suspended)) continue;
    if (!isFreeToRun(words, record)) continue;
    if (candidates === undefined) return remove(words, team, record);
    candidates.push(record);
  }
  if (!scheduler || !candidates?.length) return 0;
  return remove(words, team, candidates[scheduler.choices.nextTask(candidates.length)]);
}

function remove(words: Int32Array, team: number, record: number): number {
  const next = words[record + TaskRecord.next];
  const previous = words[record + TaskRecord.previous];
  words[previous === 0 ? team + Team.oldestTask : previous + TaskRecord.next] = next;
  words[next === 0 ? team + Team.newestTask : next + TaskRecord.previous] = previous;
  words[team + Team.readyTasks]--;
  exclude(words, record);
  return record;
}

/** For a task that `admit` has counted. */
export function finish(words: Int32Array, team: number, record: number): void {
  for (let link = words[record + TaskRecord.successors]; link !== 0;) {
    const next = words[link + Link.next];
    const task = words[link + Link.task];
    if (--words[task + TaskRecord.predecessors] === 0) makeReady(words, team, task);
    freeLink(words, team, link);
    link = next;
  }
  exclude(words, record);
  const group = words[record + TaskRecord.group];
  const isLastChild = --words[words[record + TaskRecord.parent] + TaskRecord.unfinished] === 0;
  const isLastOfGroup = group !== 0 && --words[group + TaskRecord.unfinished] === 0;
  if (isLastChild || isLastOfGroup || words[record + TaskRecord.excludes] !== 0) {
    announce(words, team);
  }
  words[team + Team.unfinishedTasks]--;
  retire(words, team, record);
  openBarrierIfDone(words, team);
}

/** For any task with a record, when it has ended. Its descendants may still need that. */
export function retire(words: Int32Array, team: number, record: number): void {
  words[record + TaskRecord.flags] &= ~TaskFlag.unfinished;
  if (words[record + TaskRecord.references] > 1 && words[record + TaskRecord.parent] !== 0) {
    skipFinishedAncestors(words, team, record);
  }
  release(words, team, record);
}

/** A barrier opens when the whole team has arrived, and all its tasks have finished. */
export function openBarrierIfDone(words: Int32Array, team: number): void {
  if (words[team + Team.allArrived] === 0 || words[team + Team.unfinishedTasks] !== 0) return;
  words[team + Team.allArrived] = 0;
  signal(words, team + Team.barriersPassed, (words[team + Team.barriersPassed] + 1) | 0);
  announce(words, team);
}

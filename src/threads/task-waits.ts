/** TASKWAIT, TASKYIELD and TASKGROUP. In a program without tasks they have nothing to wait for. */

import { poll } from './fence.js';
import { lock, unlock } from './mutex.js';
import { newRecord, release, TaskRecord } from './task-record.js';
import { hasDeferred } from './tasks.js';
import { Team } from './team.js';
import type { Thread } from './thread.js';
import { Awaited } from './wait.js';

/** Returns when the children of the current task have finished. Theirs may not have. */
export function taskwait(thread: Thread): void {
  const { words, tasks, observer, site: at } = thread;
  const { record } = thread.member.task;
  observer?.event({ kind: 'taskwait-begin', at });
  if (hasDeferred(thread)) {
    tasks?.runUntil(record, Awaited.tasks, () => words[record + TaskRecord.unfinished] === 0);
  }
  observer?.event({ kind: 'taskwait-end', at });
}

export function taskyield(thread: Thread): void {
  const { site: at } = thread;
  thread.observer?.event({ kind: 'taskyield', at });
  thread.tasks?.runOne();
  poll(thread, at);
}

export function beginTaskgroup(thread: Thread): void {
  const { words, tasks } = thread;
  const { team, task } = thread.member;
  thread.observer?.event({ kind: 'taskgroup-begin', at: thread.site });
  if (tasks === undefined) return;
  lock(thread, team + Team.taskMutex);
  // The tasks of the group must be known as descendants of this one, for it to run them.
  tasks.recordOf(task);
  const group = newRecord(words, team, 0);
  words[group + TaskRecord.group] = task.group;
  unlock(thread, team + Team.taskMutex);
  task.group = group;
}

/** Returns when the tasks that were generated in the group, and all their descendants, have finished. */
export function endTaskgroup(thread: Thread): void {
  const { words, tasks, observer, site: at } = thread;
  const { team, task } = thread.member;
  const { group, record } = task;
  observer?.event({ kind: 'taskgroup-wait', at });
  tasks?.runUntil(record, Awaited.tasks, () => {
    if (words[group + TaskRecord.unfinished] !== 0) return false;
    task.group = words[group + TaskRecord.group];
    release(words, team, group);
    return true;
  });
  observer?.event({ kind: 'taskgroup-end', at });
}

/**
 * What a task's IN_REDUCTION of this address reduces into. The current task may have only a copy
 * there, which it may have handed in and freed by the time that its child ends.
 */
export function reductionOriginal({ member: { task } }: Thread, address: number): number {
  return task.originals?.get(address) ?? address;
}

export function noteReductionCopy({ member: { task } }: Thread, copy: number, original: number) {
  (task.originals ??= new Map()).set(copy, original);
}

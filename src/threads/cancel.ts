/**
 * CANCEL, which acts only under OMP_CANCELLATION. A cancelled construct is marked with the barrier
 * that its team will come to next. That barrier ends a work-sharing construct anyway, and it is the
 * last one of a cancelled region.
 */

import { Cancelled } from '../program/services.js';
import { TaskFlag, TaskRecord } from './task-record.js';
import { Team } from './team.js';
import type { Thread } from './thread.js';

/** It is never 0. */
function nextBarrier(words: Int32Array, team: number): number {
  return (Atomics.load(words, team + Team.barriersPassed) << 1) | 1;
}

/** Cancels the construct if it `activates`, and yields whether it is cancelled. */
export function cancel(thread: Thread, construct: number, activates: boolean): boolean {
  const { words, member } = thread;
  const { team, size, task, loop } = member;
  if (construct === Cancelled.iterations) return loop?.isCancelled ?? false;
  if (construct === Cancelled.dispatch) loop?.stopDispatch();
  if (construct === Cancelled.dispatch || !member.controls.cancellation) return false;
  if (construct === Cancelled.taskgroup) {
    if (activates && task.group !== 0) {
      Atomics.or(words, task.group + TaskRecord.flags, TaskFlag.cancelled);
    }
    return activates || isCancelled(thread, task.group);
  }
  const mark = nextBarrier(words, team);
  if (construct === Cancelled.region) {
    if (activates) Atomics.compareExchange(words, team + Team.regionCancelled, 0, mark);
    return isRegionCancelled(words, team);
  }
  if (loop === undefined) return false;
  if (activates && size > 1) Atomics.store(words, team + Team.workCancelled, mark);
  return (loop.isCancelled = activates || Atomics.load(words, team + Team.workCancelled) === mark);
}

export function isRegionCancelled(words: Int32Array, team: number): boolean {
  return Atomics.load(words, team + Team.regionCancelled) !== 0;
}

export function hasPassedLastBarrier(words: Int32Array, team: number): boolean {
  const mark = Atomics.load(words, team + Team.regionCancelled);
  return mark !== 0 && mark !== nextBarrier(words, team);
}

/** Whether the tasks of this TASKGROUP, or those in none if it is 0, need not run. */
export function isCancelled({ words, member }: Thread, group: number): boolean {
  for (; group !== 0; group = words[group + TaskRecord.group]) {
    if (Atomics.load(words, group + TaskRecord.flags) & TaskFlag.cancelled) return true;
  }
  return isRegionCancelled(words, member.team);
}

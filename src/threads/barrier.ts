/**
 * The barrier, which also ends a region.
 *
 * A thread arrives with one atomic addition. The low bits count the arrivals, and the high bits sum
 * a key that says where each thread is and which work-sharing constructs it has met. The last to
 * arrive opens the barrier only if the sum is that of its own key. Otherwise the whole team stays
 * blocked, each thread at its own line, and is reported as a barrier mismatch.
 *
 * In a program with tasks, the threads run those while they wait, and the barrier opens only when
 * all have finished.
 */

import type { Site } from '../program/program.js';
import type { Barrier } from '../program/statements.js';
import { hasPassedLastBarrier, isRegionCancelled } from './cancel.js';
import { lock, unlock } from './mutex.js';
import { requireWholeTeam } from './nesting.js';
import { openBarrierIfDone } from './task-queue.js';
import type { Tasks } from './tasks.js';
import { Team, type Membership } from './team.js';
import type { Thread } from './thread.js';
import { Awaited, signal } from './wait.js';

const COUNT_BITS = 11;
const COUNT_MASK = (1 << COUNT_BITS) - 1;

/** Compiled code lets any BARRIER directive meet any other, and working programs rely on it. */
const ANY_BARRIER = -1;

export function extendHistory(history: number, at: Site): number {
  const mixed = Math.imul(history ^ (history >>> 15) ^ (at + 2), 0x9e3779b1);
  return mixed ^ (mixed >>> 16);
}

/** Yields whether the thread is the last of its team to arrive. */
function completesTeam(words: Int32Array, member: Membership, where: Site): boolean {
  const { team, size } = member;
  const arrival = (extendHistory(member.history, where) << COUNT_BITS) | 1;
  member.history = 0;
  const total = (Atomics.add(words, team + Team.arrivals, arrival) + arrival) | 0;
  if ((total & COUNT_MASK) !== size) return false;
  if (total !== Math.imul(size, arrival) && !isRegionCancelled(words, team)) return false;
  words[team + Team.arrivals] = 0;
  return true;
}

/** Arrives without waiting, and yields the count of barriers passed that will then move on. */
export function arrive(words: Int32Array, member: Membership, where: Site): number {
  const counter = member.team + Team.barriersPassed;
  const passed = words[counter];
  if (completesTeam(words, member, where)) signal(words, counter, passed + 1);
  return passed;
}

export function barrier(thread: Thread, node: Barrier): void {
  const { words, member, observer, tasks } = thread;
  thread.site = node.at;
  requireWholeTeam(member, 'BARRIER', node.at);
  if (member.controls.cancellation && hasPassedLastBarrier(words, member.team)) return;
  observer?.event({ kind: 'barrier-arrive', node });
  const where =
    node.closes === undefined && !thread.settings.strictBarriers ? ANY_BARRIER : node.at;
  const awaited = node.closes === 'parallel' ? Awaited.join : Awaited.barrier;
  if (tasks !== undefined && member.level > 0) {
    waitWithTasks(thread, tasks, where, awaited);
  } else if (member.size > 1) {
    thread.waitWhile(member.team + Team.barriersPassed, arrive(words, member, where), awaited);
  }
  observer?.event({ kind: 'barrier-leave', node });
}

function waitWithTasks(thread: Thread, tasks: Tasks, where: Site, awaited: Awaited): void {
  const { words, member } = thread;
  const { team } = member;
  const passed = words[team + Team.barriersPassed];
  if (completesTeam(words, member, where)) {
    lock(thread, team + Team.taskMutex);
    words[team + Team.allArrived] = 1;
    openBarrierIfDone(words, team);
    unlock(thread, team + Team.taskMutex);
  }
  tasks.runUntil(0, awaited, () => words[team + Team.barriersPassed] !== passed);
}

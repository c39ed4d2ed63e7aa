/**
 * The barrier, which also ends a region.
 *
 * A thread arrives with one atomic addition. The low bits count the arrivals, and the high bits sum
 * a key that says where each thread is and which work-sharing constructs it has met. The last to
 * arrive opens the barrier only if the sum is that of its own key. Otherwise the whole team stays
 * blocked, each thread at its own line, and is reported as a barrier mismatch.
 */

import type { Site } from '../program/program.js';
import type { Barrier } from '../program/statements.js';
import { requireWholeTeam } from './nesting.js';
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

/** Arrives without waiting, and yields the count of barriers passed that will then move on. */
export function arrive(words: Int32Array, member: Membership, where: Site): number {
  const { team, size } = member;
  const arrival = (extendHistory(member.history, where) << COUNT_BITS) | 1;
  member.history = 0;
  const passed = words[team + Team.barriersPassed];
  const total = (Atomics.add(words, team + Team.arrivals, arrival) + arrival) | 0;
  if ((total & COUNT_MASK) === size && total === Math.imul(size, arrival)) {
    words[team + Team.arrivals] = 0;
    signal(words, team + Team.barriersPassed, passed + 1);
  }
  return passed;
}

export function barrier(thread: Thread, node: Barrier): void {
  const { member, observer } = thread;
  thread.site = node.at;
  requireWholeTeam(member, 'BARRIER', node.at);
  observer?.event({ kind: 'barrier-arrive', node });
  if (member.size > 1) {
    const lenient = node.closes === undefined && !thread.settings.strictBarriers;
    const passed = arrive(thread.words, member, lenient ? ANY_BARRIER : node.at);
    thread.waitWhile(member.team + Team.barriersPassed, passed, Awaited.barrier);
  }
  observer?.event({ kind: 'barrier-leave', node });
}

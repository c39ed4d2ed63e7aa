/** CRITICAL and MASTER: the blocks that one thread runs at a time, or alone. */

import type { Site } from '../program/program.js';
import { criticalMutex, lock, unlock } from './mutex.js';
import { illegalNesting } from './nesting.js';
import type { Thread } from './thread.js';
import { Awaited } from './wait.js';

export function enterCritical(thread: Thread, name: number, at: Site): void {
  const mutex = criticalMutex(name);
  thread.site = at;
  thread.observer?.event({ kind: 'request', construct: 'critical', mutex, at });
  lock(thread, mutex, Awaited.critical, name);
  thread.member.open.push({ name: 'CRITICAL', at });
  thread.observer?.event({ kind: 'acquire', construct: 'critical', mutex, at });
}

export function leaveCritical(thread: Thread, name: number, at: Site): void {
  const mutex = criticalMutex(name);
  thread.observer?.event({ kind: 'release', construct: 'critical', mutex, at });
  thread.member.open.pop();
  unlock(thread, mutex);
}

/** Whether this thread runs the block. If so, it calls `leaveMaster` after it. */
export function enterMaster(thread: Thread, at: Site): boolean {
  const { loop, open, level, number } = thread.member;
  if (loop !== undefined && level > 0) {
    throw illegalNesting('MASTER', at, open[0], 'whose work may go to any thread');
  }
  if (number !== 0) return false;
  open.push({ name: 'MASTER', at });
  thread.observer?.event({ kind: 'master-enter', at });
  return true;
}

export function leaveMaster(thread: Thread, at: Site): void {
  thread.member.open.pop();
  thread.observer?.event({ kind: 'master-leave', at });
}

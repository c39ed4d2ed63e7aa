/**
 * The OMP lock routines. The user's variable holds only a handle: the lock itself is a mutex among
 * the control words, which knows its holder and its variable, so that every misuse has a name.
 */

import { Fault, type Finding } from '../diagnostics/fault.js';
import { ControlArea, Run } from '../runtime/layout.js';
import { poll } from './fence.js';
import { lock, Mutex, tryLock, unlock } from './mutex.js';
import type { Thread } from './thread.js';
import { Awaited } from './wait.js';

/** The words of a lock, after those of its mutex. */
export const Lock = {
  /** The address of its variable; 0 once it is destroyed. */
  variable: 3,
  nestable: 4,
  depth: 5,
  /** Where it was initialised or destroyed. */
  lifeSite: 6,
  nextFree: 7,
  /** While a nestable one is set: the low bits of the id of the task that owns it. */
  task: 7,
} as const;

export const LOCK_WORDS = 8;
const MAX_LOCKS = (ControlArea.userLocks.end - ControlArea.userLocks.start) / LOCK_WORDS;

/** Counts from 1, in the order in which the locks were initialised. */
export function lockNumber(mutex: number): number {
  return (mutex - ControlArea.userLocks.start) / LOCK_WORDS + 1;
}

/** Keeps small numbers, which an uninitialised variable is likely to hold, from being handles. */
export const HANDLE_TAG = 0x4c000000;

export const HANDLE_BYTES = 4;

function routine(verb: string, nestable: number): string {
  return `OMP_${verb}_${nestable ? 'NEST_' : ''}LOCK`;
}

function misuse(message: string, help: string, related?: Finding['related']): Fault {
  return new Fault('lock-misuse', message, { help, related });
}

export class Locks {
  private readonly words: Int32Array;

  constructor(private readonly thread: Thread) {
    this.words = thread.words;
  }

  init(variable: number, nestable: number): void {
    const { thread, words } = this;
    // Locals keep their values, so a routine that never destroys its lock meets it again.
    let mutex = this.handle(variable);
    if (mutex !== undefined && words[mutex + Lock.variable] === variable) {
      this.requireFree(mutex, routine('INIT', nestable));
    } else {
      mutex = this.create();
    }
    words[mutex + Lock.variable] = variable;
    words[mutex + Lock.nestable] = nestable;
    words[mutex + Lock.lifeSite] = thread.site;
    thread.memory.view.setInt32(variable, mutex ^ HANDLE_TAG, true);
    thread.memory.wrote(variable, HANDLE_BYTES);
    thread.observer?.event({ kind: 'lock-init', mutex, at: thread.site });
  }

  destroy(variable: number, nestable: number): void {
    const { thread, words } = this;
    const mutex = this.find(variable, nestable, 'DESTROY');
    this.requireFree(mutex, routine('DESTROY', nestable));
    thread.observer?.event({ kind: 'lock-destroy', mutex, at: thread.site });
    words[mutex + Lock.variable] = 0;
    words[mutex + Lock.lifeSite] = thread.site;
    lock(thread, Run.userLockMutex);
    words[mutex + Lock.nextFree] = words[Run.freeUserLock];
    words[Run.freeUserLock] = mutex;
    unlock(thread, Run.userLockMutex);
  }

  set(variable: number, nestable: number): void {
    const { thread } = this;
    const mutex = this.find(variable, nestable, 'SET');
    if (!(nestable && this.owns(mutex))) {
      this.tell('request', mutex);
      lock(thread, mutex, Awaited.lock);
      this.acquired(mutex);
    }
    this.words[mutex + Lock.depth]++;
  }

  /** Yields the new nesting count, or 0 if the lock is not to be had. */
  test(variable: number, nestable: number): number {
    const { thread } = this;
    const mutex = this.find(variable, nestable, 'TEST');
    if (!(nestable && this.owns(mutex))) {
      if (!tryLock(thread, mutex)) {
        this.tell('test-failed', mutex);
        poll(thread, thread.site);
        return 0;
      }
      this.acquired(mutex);
    }
    return ++this.words[mutex + Lock.depth];
  }

  unset(variable: number, nestable: number): void {
    const { thread, words } = this;
    const mutex = this.find(variable, nestable, 'UNSET');
    if (!this.holds(mutex)) {
      const held = words[mutex + Mutex.holder] !== 0;
      throw misuse(
        `${routine('UNSET', nestable)} is given a lock that ${held ? 'another' : 'no'} thread holds`,
        'only the thread that has set a lock may unset it',
        held ? this.holderSite(mutex) : undefined,
      );
    }
    if (--words[mutex + Lock.depth] > 0) return;
    this.tell('release', mutex);
    unlock(thread, mutex);
  }

  private tell(kind: 'request' | 'acquire' | 'release' | 'test-failed', mutex: number): void {
    this.thread.observer?.event({ kind, construct: 'lock', mutex, at: this.thread.site });
  }

  private acquired(mutex: number): void {
    this.words[mutex + Lock.task] = this.thread.member.task.id;
    this.tell('acquire', mutex);
  }

  /** Another task of the same thread must wait for a nestable lock as any other does. */
  private owns(mutex: number): boolean {
    return this.holds(mutex) && this.words[mutex + Lock.task] === (this.thread.member.task.id | 0);
  }

  private holds(mutex: number): boolean {
    return this.words[mutex + Mutex.holder] === this.thread.id + 1;
  }

  private holderSite(mutex: number): Finding['related'] {
    return [{ at: this.words[mutex + Mutex.site], message: 'the lock was set here' }];
  }

  private requireFree(mutex: number, name: string): void {
    if (this.words[mutex + Mutex.holder] === 0) return;
    throw misuse(
      `${name} is given a lock that is set`,
      'initialise a lock once before the threads use it, and destroy it after they have unset it',
      this.holderSite(mutex),
    );
  }

  private handle(variable: number): number | undefined {
    const mutex = this.thread.memory.view.getInt32(variable, true) ^ HANDLE_TAG;
    const offset = mutex - ControlArea.userLocks.start;
    const inUse = offset >= 0 && offset < this.words[Run.userLocksUsed];
    return inUse && offset % LOCK_WORDS === 0 ? mutex : undefined;
  }

  private find(variable: number, nestable: number, verb: string): number {
    const mutex = this.handle(variable);
    const { words } = this;
    if (mutex !== undefined && words[mutex + Lock.nestable] === nestable) {
      const owner = words[mutex + Lock.variable];
      // TARGET copies each scalar that no clause names, and such a copy of a lock stands for it.
      if (owner === variable || (owner !== 0 && this.thread.member.controls.baseLevel > 0))
        return mutex;
    }
    throw this.notALock(mutex, variable, nestable, `${routine(verb, nestable)} is given`);
  }

  private notALock(mutex: number | undefined, variable: number, nestable: number, given: string) {
    const init = `call ${routine('INIT', nestable)} on it first, and keep it SHARED`;
    if (mutex === undefined) return misuse(`${given} a lock that was never initialised`, init);
    const owner = this.words[mutex + Lock.variable];
    const here = (message: string) => [{ at: this.words[mutex + Lock.lifeSite], message }];
    if (owner === 0) return misuse(`${given} a destroyed lock`, init, here('destroyed here'));
    if (owner !== variable) return misuse(`${given} a copy of a lock, or a destroyed one`, init);
    return misuse(
      `${given} a ${nestable ? 'simple' : 'nestable'} lock`,
      'use the NEST_LOCK routines on a lock throughout, or not at all',
      here('initialised here'),
    );
  }

  private create(): number {
    const { thread, words } = this;
    lock(thread, Run.userLockMutex);
    let mutex = words[Run.freeUserLock];
    if (mutex !== 0) {
      words[Run.freeUserLock] = words[mutex + Lock.nextFree];
    } else {
      mutex = ControlArea.userLocks.start + words[Run.userLocksUsed];
      if (mutex === ControlArea.userLocks.end) {
        throw new Fault('limit', `more than ${MAX_LOCKS} locks exist at once`, {
          help: 'destroy the locks that are no longer needed, or let several items share one',
        });
      }
      words[Run.userLocksUsed] += LOCK_WORDS;
    }
    unlock(thread, Run.userLockMutex);
    return mutex;
  }
}

/** The mutex behind CRITICAL, the OMP locks and the runtime's own shared state. */

import type { RuntimeLocks } from '../runtime/context.js';
import { ControlArea, LINE, ThreadWord } from '../runtime/layout.js';
import { Awaited, signal, type Waiter } from './wait.js';

/** The words of a mutex. */
export const Mutex = {
  /** Signal: the id of the thread that holds it, plus one; 0 when it is free. */
  holder: 0,
  /** Where the holder took it. */
  site: 2,
} as const;

export function tryLock({ words, id, block }: Waiter, mutex: number): boolean {
  if (Atomics.compareExchange(words, mutex, 0, id + 1) !== 0) return false;
  words[mutex + Mutex.site] = words[block + ThreadWord.site];
  return true;
}

export function lock(
  waiter: Waiter,
  mutex: number,
  awaited: Awaited = Awaited.runtime,
  detail = 0,
): void {
  while (!tryLock(waiter, mutex)) {
    const holder = Atomics.load(waiter.words, mutex);
    if (holder !== 0) waiter.waitWhile(mutex, holder, awaited, detail);
  }
}

export function unlock({ words }: Waiter, mutex: number): void {
  signal(words, mutex, 0, 1);
}

export function criticalMutex(name: number): number {
  return ControlArea.criticals.start + name * LINE;
}

export function runtimeLocks(waiter: Waiter): RuntimeLocks {
  const mutex = (index: number) => ControlArea.runtimeLocks.start + (index * LINE) / 2;
  return {
    lock: (index, unit) =>
      lock(waiter, mutex(index), unit === undefined ? Awaited.runtime : Awaited.unit, unit),
    unlock: (index) => unlock(waiter, mutex(index)),
  };
}

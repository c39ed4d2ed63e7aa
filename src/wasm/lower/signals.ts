/** The quick cases of `threads/wait.ts` and `threads/mutex.ts`. Anything slow is left to those. */

import type { Site } from '../../program/program.js';
import { Mutex } from '../../threads/mutex.js';
import { apply, int, offset } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import type { Activation } from './activation.js';
import { callRuntime } from './services.js';
import type { FunctionBuilder } from './builder.js';

/** The word at `position` in the record that begins at an address. */
export function wordOf(address: Value, position: number): Value {
  return offset(address, 4 * position);
}

/** For a signal that has just been changed. */
export function lowerWake(cx: Activation, address: Value, whom: 'one' | 'all'): void {
  const { builder } = cx;
  const sleepers = builder.instruction('i32.atomic.load', [wordOf(address, 1)], 'i32');
  builder.when(sleepers, () => callRuntime(cx, ['wake', whom], [address]), undefined, false);
}

/** What a mutex holds while this thread has it. */
export function holderId(builder: FunctionBuilder): Value {
  return builder.global(['holder']);
}

/** Takes the mutex and goes on with `taken`, or with `refused` if another thread has it. */
export function lowerTryLock(
  { builder }: Activation,
  mutex: Value,
  at: Site,
  outcomes: { taken?(): void; refused(): void },
): void {
  const holder = builder.instruction(
    'i32.atomic.cmpxchg',
    [wordOf(mutex, Mutex.holder), int(0), holderId(builder)],
    'i32',
  );
  const taken = (): void => {
    builder.writeControl(wordOf(mutex, Mutex.site), int(at));
    outcomes.taken?.();
  };
  builder.when(apply('i32.eqz', holder), taken, outcomes.refused, true);
}

export function lowerUnlock(cx: Activation, mutex: Value): void {
  const holder = wordOf(mutex, Mutex.holder);
  cx.builder.instruction('i32.atomic.store', [holder, int(0)]);
  lowerWake(cx, holder, 'one');
}

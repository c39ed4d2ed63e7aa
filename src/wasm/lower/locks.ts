/** Setting a simple lock that is free, and unsetting one's own. All else goes to `threads/locks.ts`. */

import type { ServiceCall } from '../../program/expressions.js';
import { ControlArea, Run } from '../../runtime/layout.js';
import { HANDLE_TAG, Lock, LOCK_WORDS } from '../../threads/locks.js';
import { Mutex } from '../../threads/mutex.js';
import { apply, int, intOf, load, multiply, not, offset } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import { ANY_DATA, CONTROL_WORDS } from '../ir/places.js';
import type { Activation } from './activation.js';
import { lowerTryLock, lowerUnlock, holderId, wordOf } from './signals.js';

/** Emits what may do the service, and then calls `done`. Otherwise control runs off its end. */
export function lowerQuickLock(
  cx: Activation,
  { name, at }: ServiceCall,
  [variable, , nestable]: Value[],
  done: () => void,
): void {
  const { builder } = cx;
  if (intOf(nestable) !== 0 || builder.environment.observed) return;
  const control = (address: Value): Value => load('i32', address, CONTROL_WORDS);
  builder.enclose((giveUp) => {
    const require = (operator: 'i32.eq' | 'i32.lt_u', left: Value, right: Value): void =>
      builder.when(not(apply(operator, left, right)), giveUp, undefined, false);
    const handle = builder.copy(apply('i32.xor', load('i32', variable, ANY_DATA), int(HANDLE_TAG)));
    const position = offset(handle, -ControlArea.userLocks.start);
    require('i32.lt_u', position, control(int(4 * Run.userLocksUsed)));
    require('i32.eq', apply('i32.and', position, int(LOCK_WORDS - 1)), int(0));
    const mutex = builder.copy(multiply(handle, int(4)));
    require('i32.eq', control(wordOf(mutex, Lock.variable)), variable);
    require('i32.eq', control(wordOf(mutex, Lock.nestable)), int(0));
    const setDepth = (depth: number) => builder.writeControl(wordOf(mutex, Lock.depth), int(depth));
    if (name === 'setLock') {
      lowerTryLock(cx, mutex, at, { taken: () => setDepth(1), refused: giveUp });
    } else {
      require('i32.eq', control(wordOf(mutex, Mutex.holder)), holderId(builder));
      setDepth(0);
      lowerUnlock(cx, mutex);
    }
    done();
  });
}

/** The SOURCE and the SINK of `threads/doacross.ts`, but for a SINK that has to wait. */

import type { ServiceCall } from '../../program/expressions.js';
import { WorkRecord } from '../../threads/work-record.js';
import { add, apply, constant, int, load, multiply } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import { CONTROL_WORDS } from '../ir/places.js';
import { symbolOf } from '../imports/symbols.js';
import type { Activation } from './activation.js';
import { lowerWake, wordOf } from './signals.js';

/** The address of the current doacross loop's WorkRecord, which is 0 in a team of one. */
export function findRecord(cx: Activation): Value {
  return cx.builder.call(symbolOf(['doacrossRecord']), [], ['i32'], false)[0];
}

/** Emits what may do the service, and then calls `done`. Otherwise control runs off its end. */
export function lowerQuickDoacross(
  cx: Activation,
  { name }: ServiceCall,
  [number]: Value[],
  done: () => void,
): void {
  const { builder } = cx;
  if (builder.environment.observed) return;
  // Unless the loop begins in this function, the whole function runs inside it.
  const record = (cx.doacrossRecord ??= builder.atStart(() => findRecord(cx)));
  builder.when(record, () => {
    const iteration = builder.copy(apply('i64.trunc_sat_f64', number));
    const position = apply('i32.wrap', apply('i64.shr_u', iteration, constant('i64', 5)));
    const bits = load('i32', wordOf(record, WorkRecord.buffer), CONTROL_WORDS);
    const word = add(bits, multiply(position, int(4)));
    const bit = apply('i32.shl', int(1), apply('i32.wrap', iteration));
    if (name === 'sink') {
      const posted = builder.instruction('i32.atomic.load', [word], 'i32');
      return builder.when(apply('i32.and', posted, bit), done, undefined, true);
    }
    builder.instruction('i32.atomic.or', [word, bit], 'i32');
    const waiters = wordOf(record, WorkRecord.waiters);
    builder.when(builder.instruction('i32.atomic.load', [waiters], 'i32'), () => {
      builder.instruction('i32.atomic.add', [wordOf(record, WorkRecord.sources), int(1)], 'i32');
      lowerWake(cx, wordOf(record, WorkRecord.sources), 'all');
    });
    done();
  });
}

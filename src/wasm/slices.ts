/**
 * Runs a compiled loop in slices. Better code for a function, whether from the tier or from the
 * WebAssembly engine's own optimiser, is used only from the next call on. A loop that was entered
 * once would stay in its first code for good, so it comes back out and is called again.
 */

import { NEXT, PAUSED, type Signal, type Value } from '../interp/code.js';
import type { Compiled, HotLoop } from '../interp/heat.js';
import type { Thread } from '../threads/thread.js';
import { assumptionsOf } from './lower/environment.js';
import { recordWriter } from './imports/hand-over.js';
import { keepsGate } from './lower/ordered.js';

/** It does no more than `iterations`, which is an i64 only for a DO loop of that type. */
export type LoopFunction = (fp: number, iterations: Value, a?: Value, b?: Value) => Signal;

/**
 * Each slice is this much longer than the last, so the optimised code is taken up at most a quarter
 * later than it is ready, and the longest loop is entered some hundred times.
 */
const GROWTH = 1.25;

const LONGEST_SLICE = 2 ** 30;

export function inSlices(thread: Thread, loop: HotLoop, code: { run: LoopFunction }): Compiled {
  let slice = 1;
  const lengthen = (): void => void (slice = Math.min(Math.ceil(slice * GROWTH), LONGEST_SLICE));

  const untilDone: Compiled = (fp, a, b) => {
    for (;;) {
      const signal = code.run(fp, slice, a, b);
      if (signal !== PAUSED) return signal;
      lengthen();
    }
  };

  switch (loop.kind) {
    case 'do':
      return (fp, trips, step) => {
        for (let left = trips as number; ; lengthen()) {
          const count = Math.min(left, slice);
          const signal = code.run(fp, typeof step === 'bigint' ? BigInt(count) : count, step);
          left -= count;
          if (signal !== NEXT || left === 0) return signal;
        }
      };
    case 'while':
    case 'label':
      return untilDone;
    case 'workshare': {
      const handOver = recordWriter(thread, keepsGate(assumptionsOf(thread), loop.node));
      return (fp, iteration, start, step) => {
        handOver(iteration as number);
        return untilDone(fp, start, step);
      };
    }
  }
}

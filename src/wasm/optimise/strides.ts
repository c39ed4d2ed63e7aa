/**
 * An array of assumed shape, or a pointer's target, may have any stride, but nearly always its elements lie side by side. An
 * innermost loop gets a version for that case, in which the later passes see constants.
 */

import { all, apply, int } from '../ir/build.js';
import type { Local, Loop, Routine, Step, Value } from '../ir/nodes.js';
import {
  assignedIn,
  isPlainLoop,
  mapOperands,
  mapSteps,
  mapValues,
  operandsOf,
  sizeOf,
  stepsOfKind,
  visitSteps,
  visitValue,
} from '../ir/walk.js';

/** A larger body would not be vectorised anyway. */
const LARGEST_VERSIONED = 600;

type Strides = ReadonlyMap<Local, number>;

function stridesIn(loop: Loop, likely: Strides): Map<Value, Value> {
  const changed = assignedIn([loop]);
  const strides = new Map<Value, Value>();
  const note = (value: Value): void => {
    const size = value.op === 'local' && !changed.has(value) && likely.get(value);
    if (size) strides.set(value, int(size));
  };
  visitSteps(loop.body, (step) => operandsOf(step).forEach((value) => visitValue(value, note)));
  return strides;
}

/** What a stride is copied from holds that stride too, and may be set outside the loop. */
function withSources(body: Step[], strides: Strides): Strides {
  const likely = new Map(strides);
  for (const { local, value } of stepsOfKind(body, 'set').reverse()) {
    const size = likely.get(local);
    if (size && value.op === 'local' && !likely.has(value)) likely.set(value, size);
  }
  return likely;
}

export function versionStrides(
  body: Step[],
  { likelyStrides }: Pick<Routine, 'likelyStrides'>,
): Step[] {
  if (!likelyStrides?.size) return body;
  const likely = withSources(body, likelyStrides);
  return mapSteps(body, (loop) => {
    if (loop.kind !== 'loop' || sizeOf(loop.body) > LARGEST_VERSIONED) return loop;
    if (!isPlainLoop(loop)) return loop;
    const strides = stridesIn(loop, likely);
    if (strides.size === 0) return loop;
    const rewrite = (value: Value): Value => strides.get(value) ?? mapOperands(value, rewrite);
    return {
      kind: 'if',
      condition: all([...strides].map(([stride, size]) => apply('i32.eq', stride, size))),
      then: mapSteps([loop], (step) => mapValues(step, rewrite)),
      else: [loop],
      expect: true,
    };
  });
}

/**
 * Turns a conditional that only picks one of two cheap values into a choice without a branch, which
 * cannot be mispredicted and can be done in vectors.
 */

import { apply, isApplied, select, set } from '../ir/build.js';
import type { If, Step, Value } from '../ir/nodes.js';
import { keyOf, mapSteps, sizeOf, someValue } from '../ir/walk.js';

const LARGEST_ARM = 6;

function isCheap(value: Value): boolean {
  const costly = (part: Value): boolean =>
    part.op === 'load' || (part.op === 'apply' && /call|div|rem|sqrt/.test(part.operator));
  return !someValue(value, costly);
}

/** `IF (X .GT. BIG) BIG = X`, and the like. */
function extreme(
  { condition }: If,
  { local, value }: Extract<Step, { kind: 'set' }>,
): Step | undefined {
  const { type } = local;
  if (type !== 'f32' && type !== 'f64') return undefined;
  if (!isApplied(condition, `${type}.lt`) && !isApplied(condition, `${type}.gt`)) return undefined;
  const rising = condition.operator.endsWith('lt') ? condition.args : condition.args.toReversed();
  const position = rising.indexOf(local);
  if (position < 0 || keyOf(rising[1 - position]) !== keyOf(value)) return undefined;
  return set(local, apply(position === 0 ? `${type}.pmax` : `${type}.pmin`, local, value));
}

function choice(step: If): Step | undefined {
  const { condition } = step;
  const [[yes], [no]] = [step.then, step.else];
  if (step.then.length !== 1 || step.else.length > 1 || step.expect !== undefined) return undefined;
  const better = yes.kind === 'set' && !no && extreme(step, yes);
  if (better) return better;
  if (yes.kind !== 'set' && yes.kind !== 'store') return undefined;
  let other: Value;
  if (yes.kind === 'set' && !no) other = yes.local;
  else if (yes.kind === 'set' && no.kind === 'set' && no.local === yes.local) other = no.value;
  else if (
    yes.kind === 'store' &&
    no?.kind === 'store' &&
    no.width === yes.width &&
    keyOf(no.address) === keyOf(yes.address)
  )
    other = no.value;
  else return undefined;
  const arms = [yes.value, other];
  if (!arms.every(isCheap) || sizeOf([{ kind: 'return', values: arms }]) > 2 * LARGEST_ARM)
    return undefined;
  // A search for the place of an extreme seldom finds a new one, and its branch is well predicted.
  if (
    other.op === 'local' &&
    someValue(
      condition,
      (part) => part.op === 'load' && someValue(part, (index) => index === other),
    ) &&
    !someValue(yes.value, (part) => part === other)
  ) {
    return undefined;
  }
  return { ...yes, value: select(condition, yes.value, other) };
}

export function convertIfs(steps: Step[]): Step[] {
  return mapSteps(steps, (step) => (step.kind === 'if' && choice(step)) || step);
}

/**
 * Gives stepped values their locals. One local moves for each different step, and the other values
 * with that step lie at a fixed distance from it. Invariant parts move to the preheader.
 */

import { add, int, local, multiply, offset, set, split, subtract } from '../ir/build.js';
import type { Local, Step, Stepped, Value } from '../ir/nodes.js';
import {
  keyOf,
  mapOperands,
  mapSteps,
  mapValues,
  operandsOf,
  visitSteps,
  visitValue,
} from '../ir/walk.js';
import { hoistInvariants, hoistRealConstants } from './invariants.js';
import type { Preheader } from './preheader.js';

interface Stepper {
  moving: Local;
  first: Value;
  step: Value;
}

function mapStepped(body: Step[], replace: (value: Stepped) => Value): Step[] {
  const rewrite = (value: Value): Value =>
    value.op === 'stepped' ? replace(value) : mapOperands(value, rewrite);
  return mapSteps(body, (step) => mapValues(step, rewrite));
}

/** The body as it is for the iteration `ahead` after the one that it was for. */
export function shift(body: Step[], ahead: number): Step[] {
  return mapStepped(body, (value) => ({
    ...value,
    first: add(value.first, multiply(value.step, int(ahead))),
  }));
}

function family({ first, step }: Stepped): string {
  return `${keyOf(split(first)[0] ?? int(0))} ${keyOf(step)}`;
}

/** The least constant term in each family. The other terms then fit into instructions' offsets. */
function anchors(body: Step[]): Map<string, number> {
  const least = new Map<string, number>();
  const note = (value: Value): void => {
    if (value.op !== 'stepped') return;
    const key = family(value);
    least.set(key, Math.min(least.get(key) ?? Infinity, split(value.first)[1]));
  };
  visitSteps(body, (step) => operandsOf(step).forEach((value) => visitValue(value, note)));
  return least;
}

/** The finished body of a loop that does `iterations` of the original's at a time, after `skipped`. */
export function stepValues(
  body: Step[],
  iterations: number,
  skipped: Value,
  preheader: Preheader,
): Step[] {
  const least = anchors(body);
  const steppers = new Map<string, Stepper>();
  const replaced = mapStepped(body, (value) => {
    const term = split(value.first)[1];
    const beyond = term - (least.get(family(value)) ?? term);
    const first = preheader.hoistWhole(offset(value.first, -beyond));
    const key = keyOf(value.step);
    let stepper = steppers.get(key);
    if (!stepper) {
      const step = preheader.hoistWhole(multiply(value.step, int(iterations)));
      steppers.set(key, (stepper = { moving: local('i32'), first, step }));
      preheader.variant.add(stepper.moving);
      preheader.steps.push(set(stepper.moving, add(first, multiply(value.step, skipped))));
    }
    return offset(
      add(stepper.moving, preheader.hoistWhole(subtract(first, stepper.first))),
      beyond,
    );
  });
  const hoisted = hoistRealConstants(hoistInvariants(replaced, preheader), preheader);
  return [
    ...hoisted,
    ...[...steppers.values()].map(({ moving, step }) => set(moving, add(moving, step))),
  ];
}

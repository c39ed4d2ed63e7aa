/**
 * Gives affine values their locals. One local moves for each different step, and the other values
 * with that step lie at a fixed distance from it. Invariant parts move to the preheader.
 */

import { add, int, local, multiply, offset, set, split, subtract } from '../ir/build.js';
import type { Local, Step, Affine, Value } from '../ir/nodes.js';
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

interface InductionVariable {
  moving: Local;
  first: Value;
  step: Value;
}

function mapAffine(body: Step[], replace: (value: Affine) => Value): Step[] {
  const rewrite = (value: Value): Value =>
    value.op === 'affine' ? replace(value) : mapOperands(value, rewrite);
  return mapSteps(body, (step) => mapValues(step, rewrite));
}

/** The body as it is for the iteration `ahead` after the one that it was for. */
export function shift(body: Step[], ahead: number): Step[] {
  return mapAffine(body, (value) => ({
    ...value,
    first: add(value.first, multiply(value.step, int(ahead))),
  }));
}

function family({ first, step }: Affine): string {
  return `${keyOf(split(first)[0] ?? int(0))} ${keyOf(step)}`;
}

/** The least constant term in each family. The other terms then fit into instructions' offsets. */
function anchors(body: Step[]): Map<string, number> {
  const least = new Map<string, number>();
  const note = (value: Value): void => {
    if (value.op !== 'affine') return;
    const key = family(value);
    least.set(key, Math.min(least.get(key) ?? Infinity, split(value.first)[1]));
  };
  visitSteps(body, (step) => operandsOf(step).forEach((value) => visitValue(value, note)));
  return least;
}

/** The finished body of a loop that does `iterations` of the original's at a time, after `skipped`. */
export function reduceStrength(
  body: Step[],
  iterations: number,
  skipped: Value,
  preheader: Preheader,
): Step[] {
  const least = anchors(body);
  const variables = new Map<string, InductionVariable>();
  const replaced = mapAffine(body, (value) => {
    const term = split(value.first)[1];
    const beyond = term - (least.get(family(value)) ?? term);
    const first = preheader.hoistWhole(offset(value.first, -beyond));
    const key = keyOf(value.step);
    let variable = variables.get(key);
    if (!variable) {
      const step = preheader.hoistWhole(multiply(value.step, int(iterations)));
      variables.set(key, (variable = { moving: local('i32'), first, step }));
      preheader.variant.add(variable.moving);
      preheader.steps.push(set(variable.moving, add(first, multiply(value.step, skipped))));
    }
    return offset(
      add(variable.moving, preheader.hoistWhole(subtract(first, variable.first))),
      beyond,
    );
  });
  const hoisted = hoistRealConstants(hoistInvariants(replaced, preheader), preheader);
  return [
    ...hoisted,
    ...[...variables.values()].map(({ moving, step }) => set(moving, add(moving, step))),
  ];
}

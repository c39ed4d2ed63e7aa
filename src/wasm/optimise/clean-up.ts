/** Turns forward jumps into conditionals where it can, and removes what computes nothing of use. */

import { not } from '../ir/build.js';
import type { Label, Local, Step, Value } from '../ir/nodes.js';
import { mapBodies, mapSteps, operandsOf, targetsIn, visitSteps, visitValue } from '../ir/walk.js';
import { isStraight } from './dead-stores.js';

/** The steps at the end of the block `label`, with no need to jump there. */
function fallInto(label: Label, steps: Step[]): Step[] {
  const skips = (step: Step | undefined): boolean => step?.kind === 'jump' && step.label === label;
  const position = steps.findIndex(
    (step) => step.kind === 'if' && step.else.length === 0 && skips(step.then.at(-1)),
  );
  const skip = steps[position];
  if (skip?.kind === 'if') {
    const then = skip.then.slice(0, -1);
    const rest = fallInto(label, steps.slice(position + 1));
    const inverted = then.length === 0 && skip.expect === undefined;
    const choice: Step = inverted
      ? { kind: 'if', condition: not(skip.condition), then: rest, else: [] }
      : { ...skip, then, else: rest };
    return [...steps.slice(0, position), choice];
  }
  const last = steps.at(-1);
  if (skips(last)) return steps.slice(0, -1);
  if (last?.kind !== 'if' && last?.kind !== 'block') return steps;
  return steps.with(
    -1,
    mapBodies(last, (body) => fallInto(label, body)),
  );
}

/** More jumps than this to one label would nest too deeply as conditionals. */
const MOST_JUMPS = 16;

export function removeJumps(steps: Step[]): Step[] {
  const jumps = new Map<Label, number>();
  return mapSteps(steps, (step) => {
    if (step.kind === 'jump') jumps.set(step.label, (jumps.get(step.label) ?? 0) + 1);
    if (step.kind !== 'block' || (jumps.get(step.label) ?? 0) > MOST_JUMPS) return step;
    const body = fallInto(step.label, step.body);
    return targetsIn(body).has(step.label) ? { ...step, body } : body;
  });
}

/** Removes each `set` whose local is set again before anything reads it. */
export function removeOverwrittenSets(steps: Step[]): Step[] {
  const overwritten = new Set<Value>();
  const read = (value: Value): void => void overwritten.delete(value);
  const kept: Step[] = [];
  for (const step of steps.toReversed()) {
    if (step.kind === 'set' && overwritten.has(step.local)) continue;
    if (step.kind === 'set') overwritten.add(step.local);
    if (!isStraight(step)) overwritten.clear();
    else visitSteps([step], (part) => operandsOf(part).forEach((value) => visitValue(value, read)));
    // The optimiser reads the extent of a store too.
    if (step.kind === 'store') step.extent?.forEach((value) => visitValue(value, read));
    kept.push(mapBodies(step, removeOverwrittenSets));
  }
  return kept.reverse();
}

export function removeDeadCode(steps: Step[]): Step[] {
  const definitions = new Map<Local, Value[]>();
  const pending: Value[] = [];
  visitSteps(steps, (step) => {
    if (step.kind !== 'set') pending.push(...operandsOf(step));
    else if (definitions.has(step.local)) definitions.get(step.local)?.push(step.value);
    else definitions.set(step.local, [step.value]);
  });
  const needed = new Set<Local>();
  const need = (value: Value): void => {
    if (value.op !== 'local' || needed.has(value)) return;
    needed.add(value);
    for (const definition of definitions.get(value) ?? []) pending.push(definition);
  };
  for (let value = pending.pop(); value; value = pending.pop()) visitValue(value, need);
  return mapSteps(steps, (step) => {
    if (step.kind === 'set') return needed.has(step.local) ? step : [];
    return step.kind === 'if' && step.then.length + step.else.length === 0 ? [] : step;
  });
}

/** Moves out of loops what they would compute again and again. V8 does not, and even moves it in. */

import { add, all, isApplied, laneOperation, apply, offset, split, termsOf } from '../ir/build.js';
import type { Local, Loop, Step, Value } from '../ir/nodes.js';
import { displacementOf } from '../ir/places.js';
import {
  assignedIn,
  mapBodies,
  mapOperands,
  mapSteps,
  mapValues,
  operandsOf,
  visitSteps,
  visitValue,
} from '../ir/walk.js';
import { recognise } from './induction.js';
import { Preheader } from './preheader.js';

/** The body with the largest invariant parts of its values computed in the preheader. */
export function hoistInvariants(body: Step[], preheader: Preheader): Step[] {
  const divide = (terms: Value[]): Value[][] =>
    [true, false].map((fixed) => terms.filter((term) => preheader.isInvariant(term) === fixed));

  /** `kept` is the part of the constant term that stays in the loop. */
  const sum = (value: Value, kept: number): Value => {
    const [fixed, varying] = divide(termsOf(offset(value, -kept), 'i32.add'));
    const start = fixed.length > 0 ? [preheader.hoistWhole(fixed.reduce(add))] : [];
    return offset([...start, ...varying.map(rewrite)].reduce(add), kept);
  };

  const rewrite = (value: Value): Value => {
    if (value.op === 'load')
      return { ...value, address: sum(value.address, displacementOf(value.address)) };
    if (preheader.isInvariant(value)) return preheader.hoist(value);
    if (isApplied(value, 'i32.add')) return sum(value, split(value)[1]);
    if (!isApplied(value, 'both')) return mapOperands(value, rewrite);
    const [fixed, varying] = divide(termsOf(value, 'both'));
    return all([preheader.hoist(all(fixed)), ...varying.map(rewrite)]);
  };

  return mapSteps(body, (step) => {
    if (step.kind === 'check')
      return { ...step, value: rewrite(step.value), limit: rewrite(step.limit) };
    if (step.kind !== 'store') return step.kind === 'fail' ? step : mapValues(step, rewrite);
    return {
      ...step,
      address: sum(step.address, displacementOf(step.address)),
      value: rewrite(step.value),
    };
  });
}

/** For a loop that is not optimised in any other way. */
export function withoutInvariants(loop: Loop): Step[] {
  const preheader = new Preheader(loop);
  const body = hoistInvariants(recognise(loop.body, new Map(), preheader), preheader);
  return [...preheader.flush(), { ...loop, body }];
}

/** V8 builds a real constant anew at each use, unless it does not know that it is one. */
export function hoistRealConstants(body: Step[], preheader: Preheader): Step[] {
  const rewrite = (value: Value): Value => {
    if (value.op !== 'constant' || value.type[0] !== 'f' || value.value === 0)
      return mapOperands(value, rewrite);
    const shape = value.type === 'f32' ? 'f32x4' : 'f64x2';
    return preheader.hoistWhole(
      laneOperation(`${shape}.extract_lane`, 0, apply(`${shape}.splat`, value)),
    );
  };
  return mapSteps(body, (step) => mapValues(step, rewrite));
}

/** Pins, before each loop, the values that have been computed for it since the loop around it began. */
export function pinInvariants(steps: Step[]): Step[] {
  const list = (body: Step[], computed: Set<Local>): Step[] =>
    body.flatMap((step) => {
      if (step.kind === 'set') {
        const [source] = step.value.type === 'i32' ? split(step.value) : [step.value];
        if (source?.op === 'apply' || (source?.op === 'local' && computed.has(source)))
          computed.add(step.local);
      }
      if (step.kind !== 'loop') return mapBodies(step, (inner) => list(inner, computed));
      const wanted = new Set<Local>();
      const note = (value: Value): void => {
        if (value.op === 'local' && computed.has(value)) wanted.add(value);
      };
      visitSteps(step.body, (inner) => {
        const operands = inner.kind === 'check' ? [inner.value, inner.limit] : operandsOf(inner);
        for (const operand of operands) visitValue(operand, note);
      });
      for (const changed of assignedIn([step])) wanted.delete(changed);
      const pins = [...wanted].map((local): Step => ({ kind: 'pin', local }));
      return [...pins, { ...step, body: list(step.body, new Set()) }];
    });
  return list(steps, new Set());
}

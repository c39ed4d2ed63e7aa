/**
 * Removes the stores to a frame that nothing reads before they are overwritten or discarded. Values
 * of derived type pass through memory, and once their loads are forwarded, that is most of its use.
 */

import type { Place, Step, Store } from '../ir/nodes.js';
import { distance, mayOverlap } from '../ir/places.js';
import { loadsIn, mapBodies, someValue } from '../ir/walk.js';

/** Whether control goes on to the next step or ends the run, having read only the step's own loads. */
export function isStraight(step: Step): boolean {
  if (step.kind === 'if') return step.else.length === 0 && step.then[0]?.kind === 'fail';
  return ['set', 'store', 'check', 'poll'].includes(step.kind);
}

export function removeDeadStores(steps: Step[]): Step[] {
  let overwrites: Store[] = [];
  let discarded: Place[] = [];
  const isDead = ({ place, address, width }: Store): boolean =>
    discarded.some(({ block }) => block === place.block) ||
    overwrites.some((later) => later.width === width && distance(later.address, address) === 0);
  const kept: Step[] = [];
  for (const step of steps.toReversed()) {
    if (step.kind === 'discard') {
      discarded.push(step.place);
      continue;
    }
    if (step.kind === 'store' && step.place.inFrame) {
      if (isDead(step)) continue;
      if (!someValue(step.address, ({ op }) => op === 'load')) overwrites.push(step);
    }
    kept.push(mapBodies(step, removeDeadStores));
    if (overwrites.length + discarded.length === 0) continue;
    if (!isStraight(step)) {
      [overwrites, discarded] = [[], []];
      continue;
    }
    for (const { place: read } of loadsIn([step])) {
      overwrites = overwrites.filter(({ place }) => !mayOverlap(place, read));
      discarded = discarded.filter((place) => !mayOverlap(place, read));
    }
    if (step.kind !== 'set') continue;
    overwrites = overwrites.filter(({ address }) => !someValue(address, (v) => v === step.local));
  }
  return kept.reverse();
}

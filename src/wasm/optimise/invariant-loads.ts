/**
 * Moves a load out of the outermost loop that cannot change what it reads. Above all that is the
 * descriptor of an allocatable, and with it go the bounds and the checks that depend only on it.
 */

import { local, set } from '../ir/build.js';
import type { Load, Local, Loop, Step } from '../ir/nodes.js';
import { mayOverlap } from '../ir/places.js';
import { keyOf, loadsIn, mapBodies, mayClobber, stepsOfKind } from '../ir/walk.js';
import { Preheader } from './preheader.js';
import { replaceLoads } from './scalar-replacement.js';

/** More than this would only move from their own memory to that of spilled registers. */
const MOST_HOISTED = 64;

function hoistFrom(loop: Loop): Step[] {
  if (mayClobber(loop.body)) return [loop];
  const preheader = new Preheader(loop);
  const stored = [...new Set(stepsOfKind(loop.body, 'store').map(({ place }) => place))];
  const isInvariant = ({ type, place, address }: Load): boolean =>
    type === 'i32' &&
    place.alwaysValid &&
    preheader.isInvariant(address) &&
    !stored.some((store) => mayOverlap(store, place));
  const holders = new Map<string, Local>();
  const before: Step[] = [];
  for (const load of loadsIn(loop.body).filter(isInvariant)) {
    const key = keyOf(load);
    if (holders.has(key) || holders.size === MOST_HOISTED) continue;
    const holder = local(load.type);
    holders.set(key, holder);
    before.push(set(holder, load));
  }
  return [...before, { ...loop, body: replaceLoads(loop.body, holders) }];
}

export function hoistLoads(steps: Step[]): Step[] {
  return steps
    .flatMap((step) => (step.kind === 'loop' ? hoistFrom(step) : step))
    .map((step) => mapBodies(step, hoistLoads));
}

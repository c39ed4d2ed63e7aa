/**
 * Keeps in a local what a loop would load again and again. Every store stays where it is, so memory
 * is always up to date, and no path gains a store that another thread could notice.
 */

import { intOf, local, set } from '../ir/build.js';
import type { Access, Load, Local, Place, Step, Store, Value } from '../ir/nodes.js';
import { apart, BYTES, distance, mayOverlap } from '../ir/places.js';
import { keyOf, loadsIn, mapOperands, mapSteps, mapValues } from '../ir/walk.js';
import type { Preheader } from './preheader.js';

/** Loads that now read a local. That is right only if the `conflicts` to them all miss. */
export interface Promotion {
  access: Access;
  holder: Local;
}

export interface Promoted {
  body: Step[];
  promotions: Promotion[];
}

function neverMeet(access: Access, store: Store): boolean {
  const gap = distance(access.address, store.address);
  if (gap === undefined) return false;
  if (access.address.op !== 'affine') return apart(access, store, gap);
  const stride = Math.abs(intOf(access.address.step) ?? 0);
  const phase = ((gap % stride) + stride) % stride;
  return phase >= BYTES[access.width] && stride - phase >= BYTES[store.width];
}

/** The stores that may change what an access reads. */
export function conflicts(access: Access, stores: Store[]): Store[] {
  return stores.filter(
    (store) => mayOverlap(access.place, store.place) && !neverMeet(access, store),
  );
}

function distinctLoads(body: Step[], test: (load: Load) => boolean): Map<string, Load> {
  return new Map(
    loadsIn(body)
      .filter(test)
      .map((load) => [keyOf(load), load]),
  );
}

export function replaceLoads(body: Step[], holders: Map<string, Local>): Step[] {
  if (holders.size === 0) return body;
  const rewrite = (value: Value): Value =>
    (value.op === 'load' && holders.get(keyOf(value))) || mapOperands(value, rewrite);
  return mapSteps(body, (step) => mapValues(step, rewrite));
}

function mirrored(store: Store, copy: Local, mirror: Local): Step[] {
  return [set(copy, store.value), { ...store, value: copy, mirror }];
}

/** Promotes the loads whose address is the same in every iteration. */
export function promoteInvariants(
  body: Step[],
  refused: Set<Place>,
  preheader: Preheader,
): Promoted {
  const loads = distinctLoads(
    body,
    (load) => preheader.isInvariant(load.address) && !refused.has(load.place),
  );
  const holders = new Map([...loads].map(([key, load]) => [key, preheader.preload(load)]));
  const promoted = mapSteps(replaceLoads(body, holders), (step) => {
    // A narrow store changes its value on the way, so it counts as a conflict instead.
    if (step.kind !== 'store' || step.width !== step.value.type) return step;
    const holder = holders.get(keyOf({ ...step, op: 'load', type: step.value.type }));
    if (!holder) return step;
    preheader.variant.add(holder);
    return mirrored(step, holder, holder);
  });
  const promotions = [...loads].map(([key, access]) => ({
    access,
    holder: holders.get(key) as Local,
  }));
  return { body: promoted, promotions };
}

/** Promotes the loads of what the iteration before has stored, as in `X(I) = X(I-1) + ...`. */
export function promoteRecurrences(
  body: Step[],
  refused: Set<Place>,
  preheader: Preheader,
): Promoted {
  const loads = distinctLoads(
    body,
    (load) => load.address.op === 'affine' && !refused.has(load.place),
  );
  const holders = new Map<string, Local>();
  const promotions: Promotion[] = [];
  const carried: Step[] = [];
  const rewritten = body.flatMap((store) => {
    if (store.kind !== 'store' || store.address.op !== 'affine') return store;
    const step = intOf(store.address.step) ?? 0;
    if (Math.abs(step) < BYTES[store.width] || store.width !== store.value.type) return store;
    const [key, access] =
      [...loads].find(
        ([, { address, width }]) =>
          width === store.width && distance(address, store.address) === step,
      ) ?? [];
    if (key === undefined || access?.address.op !== 'affine' || holders.has(key)) return store;
    const holder = preheader.preload({ ...access, address: access.address.first });
    const latest = local(holder.type);
    preheader.variant.add(holder).add(latest);
    holders.set(key, holder);
    promotions.push({ access, holder });
    carried.push(set(holder, latest));
    return mirrored(store, latest, holder);
  });
  return { body: [...replaceLoads(rewritten, holders), ...carried], promotions };
}

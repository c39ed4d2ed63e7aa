/**
 * Gives an innermost loop a fast version, with no checks and no needless loads, behind a guard.
 * Where the guard fails, the loop runs as it was written, so a fault comes at its own iteration.
 */

import {
  all,
  apply,
  int,
  intOf,
  local,
  multiply,
  offset,
  select,
  set,
  subtract,
  when,
} from '../ir/build.js';
import type { Local, Loop, Place, Step, Value } from '../ir/nodes.js';
import { assignedIn, keyOf, mapSteps, sizeOf, stepsOfKind } from '../ir/walk.js';
import { disjoint, footprint, hoistChecks } from './guards.js';
import { countTrips, findInductions, recognise, type Trips } from './induction.js';
import { Preheader } from './preheader.js';
import { promoteInvariants, promoteRecurrences, type Promotion, threats } from './promote.js';
import { shift, stepValues } from './stepping.js';
import { vectorise } from './vectorise.js';

const LARGEST_BODY = 6000;

/** An address may need a load, whose address may need another, as in `A(K(N))`. */
const PROMOTION_ROUNDS = 3;

const MOST_ALIAS_TESTS = 24;

/** Copies of a small body are made until it has about this size. */
const UNROLLED_SIZE = 60;
const MOST_COPIES = 4;

interface Analysis {
  preheader: Preheader;
  body: Step[];
  trips: Trips | undefined;
  promotions: Promotion[];
}

function analyse(loop: Loop, refused: Set<Place>, memorySize: number): Analysis {
  const preheader = new Preheader(assignedIn([loop]), memorySize);
  const promotions: Promotion[] = [];
  let { body } = loop;
  for (let round = 0; round < PROMOTION_ROUNDS; round++) {
    const promoted = promoteInvariants(recognise(body, new Map(), preheader), refused, preheader);
    body = promoted.body;
    promotions.push(...promoted.promotions);
    if (!promoted.promotions.some(({ holder }) => holder.type === 'i32')) break;
  }
  body = recognise(body, findInductions(body, preheader), preheader);
  const carried = promoteRecurrences(body, refused, preheader);
  const trips =
    loop.counter?.type === 'i32'
      ? { last: preheader.hoist(offset(loop.counter, -1)), provided: int(1) }
      : countTrips(carried.body, preheader);
  return {
    preheader,
    body: carried.body,
    trips,
    promotions: [...promotions, ...carried.promotions],
  };
}

/** Tests that no promoted load is hit by a store. Where none can be made, the place is refused. */
function aliasTests(
  { preheader, body, trips, promotions }: Analysis,
  refused: Set<Place>,
): Value[] {
  const stores = stepsOfKind(body, 'store');
  const tests = new Map<string, Value>();
  for (const { access, holder } of promotions) {
    const read = footprint(access, trips?.last, preheader);
    for (const store of threats(
      access,
      stores.filter(({ mirror }) => mirror !== holder),
    )) {
      const written = footprint(store, trips?.last, preheader);
      const test = read && written ? disjoint(read, written) : int(0);
      // Within one array, a test is likely to pass only for one element against a run of others.
      const promising =
        access.address.op !== 'stepped' &&
        (store.address.op === 'stepped' ? trips : preheader.isInvariant(store.address));
      const hopeless = intOf(test) === 0 || (access.place === store.place && !promising);
      if (hopeless || tests.size >= MOST_ALIAS_TESTS) refused.add(access.place);
      else if (intOf(test) !== 1) tests.set(keyOf(test), test);
    }
  }
  return [...tests.values()];
}

/** Takes the steps that the preheader has gained, to be run from here on. */
function flush(preheader: Preheader): Step[] {
  return preheader.steps.splice(0);
}

/**
 * A loop that does most of the iterations, several at a time, and leaves at least one for the plain
 * loop that follows. That one then gives every local its last value.
 */
function bulkLoop(
  body: Step[],
  trips: Trips,
  preheader: Preheader,
): { steps: Step[]; done: Local } | undefined {
  const straight = body.filter((step) => step !== trips.exit);
  const vector = vectorise(straight, trips.last, preheader);
  if (!vector) return undefined;
  const copies = Math.min(MOST_COPIES, Math.ceil(UNROLLED_SIZE / sizeOf(vector.body)));
  const iterations = copies * vector.lanes;
  const unrolled = Array.from({ length: copies }, (_, i) =>
    shift(vector.body, int(i * vector.lanes)),
  );
  const finished = stepValues(unrolled.flat(), iterations, preheader);
  const [counter, done] = [local('i32'), local('i32')];
  const rounds = select(
    vector.independent,
    apply('i32.div_u', trips.last, int(iterations)),
    int(0),
  );
  const steps = [
    ...flush(preheader),
    set(counter, rounds),
    set(done, multiply(counter, int(iterations))),
    when(counter, [{ kind: 'loop', counter, body: finished }]),
  ];
  return { steps, done };
}

function fastVersion(loop: Loop, body: Step[], { trips, preheader }: Analysis): Step[] {
  const { counter } = loop;
  const bulk = trips && bulkLoop(body, trips, preheader);
  const rest = stepValues(bulk ? shift(body, bulk.done) : body, 1, preheader);
  return [
    ...(bulk?.steps ?? []),
    ...(bulk && counter ? [set(counter, subtract(counter, bulk.done))] : []),
    ...flush(preheader),
    { ...loop, body: rest },
  ];
}

function optimiseLoop(loop: Loop, memorySize: number): Step[] {
  const refused = new Set<Place>();
  for (;;) {
    const known = refused.size;
    const analysis = analyse(loop, refused, memorySize);
    const apart = aliasTests(analysis, refused);
    if (refused.size > known) continue;

    const { preheader, trips } = analysis;
    const { body, tests, bounded } = hoistChecks(analysis.body, trips, preheader);
    const guard = all([trips?.provided ?? int(1), ...tests, ...apart]);
    if (intOf(guard) === 0) return [loop];
    const before = flush(preheader);
    const fast = fastVersion(
      loop,
      bounded ? body.filter(({ kind }) => kind !== 'poll') : body,
      analysis,
    );
    if (intOf(guard) === 1) return [...before, ...fast];
    return [...before, { kind: 'if', condition: guard, then: fast, else: [loop], expect: true }];
  }
}

export function optimiseLoops(steps: Step[], memorySize: number): Step[] {
  return mapSteps(steps, (step) => {
    if (step.kind !== 'loop' || stepsOfKind(step.body, 'loop').length > 0) return step;
    const clobbered = stepsOfKind(step.body, 'call').some(({ clobbers }) => clobbers);
    return clobbered || sizeOf(step.body) > LARGEST_BODY ? step : optimiseLoop(step, memorySize);
  });
}

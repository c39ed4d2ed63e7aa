/**
 * Gives an innermost loop a fast version, with no checks and no needless loads, behind a guard.
 * Where the guard fails, the loop runs as it was written, so a fault comes at its own iteration.
 */

import {
  all,
  apply,
  constant,
  int,
  INT_MAX,
  intOf,
  local,
  multiply,
  offset,
  select,
  set,
  typed,
  when,
} from '../ir/build.js';
import type { Local, Loop, Place, Step, Value } from '../ir/nodes.js';
import { isPlainLoop, keyOf, mapSteps, sizeOf, stepsOfKind } from '../ir/walk.js';
import { disjoint, footprint, hoistChecks } from './guards.js';
import { countTrips, findInductions, recognise, type Trips } from './induction.js';
import { interiorOf } from './interior.js';
import { withoutInvariants } from './invariants.js';
import { Preheader } from './preheader.js';
import {
  promoteInvariants,
  promoteRecurrences,
  type Promotion,
  conflicts,
} from './scalar-replacement.js';
import { shift, reduceStrength } from './strength-reduction.js';
import { vectorise } from './vectorise.js';

const LARGEST_BODY = 6000;

/** A larger body gains too little from a version for its interior. */
const LARGEST_SPLIT = 500;

/** An address may need a load, whose address may need another, as in `A(K(N))`. */
const PROMOTION_ROUNDS = 3;

const MOST_ALIAS_TESTS = 24;

/** Copies of a small body are made until it has about this size. */
const UNROLLED_SIZE = 60;
const MOST_COPIES = 4;

/** A loop of this many trips is taken to repay any guard. */
const ALWAYS_REPAYS = 8;

/** On the scale of `sizeOf`. */
const CHECK_COST = 3;

interface Analysis {
  preheader: Preheader;
  body: Step[];
  trips: Trips | undefined;
  promotions: Promotion[];
}

function tripsOf(counter: Local, preheader: Preheader): Trips {
  const count = preheader.firstValue(counter);
  if (count.type === 'i32') return { last: offset(count, -1), provided: int(1) };
  return {
    last: preheader.hoist(offset(apply('i32.wrap', count), -1)),
    provided: typed('lt_u', typed('sub', count, constant('i64', 1)), constant('i64', INT_MAX)),
  };
}

function analyse(loop: Loop, refused: Set<Place>): Analysis {
  const preheader = new Preheader(loop);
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
  const trips = loop.counter
    ? tripsOf(loop.counter, preheader)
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
    for (const store of conflicts(
      access,
      stores.filter(({ mirror }) => mirror !== holder),
    )) {
      const written = footprint(store, trips?.last, preheader);
      const test = read && written ? disjoint(read, written) : int(0);
      // Within one array, a test is likely to pass only for one element against a run of others.
      const mayPass =
        access.address.op !== 'affine' &&
        (store.address.op === 'affine' ? trips : preheader.isInvariant(store.address));
      const neverPasses = intOf(test) === 0 || (access.place === store.place && !mayPass);
      if (neverPasses || tests.size >= MOST_ALIAS_TESTS) refused.add(access.place);
      else if (intOf(test) !== 1) tests.set(keyOf(test), test);
    }
  }
  return [...tests.values()];
}

/**
 * A loop that does most of the iterations, several at a time, and leaves at least one whole one for
 * the plain loop that follows. That one then gives every scalar its last value.
 */
function bulkLoop(
  body: Step[],
  { last, exit }: Trips,
  preheader: Preheader,
): { steps: Step[]; done: Local } | undefined {
  const vector = vectorise(
    body.filter((step) => step !== exit),
    last,
    preheader,
  );
  if (!vector) return undefined;
  const copies = Math.min(MOST_COPIES, Math.ceil(UNROLLED_SIZE / sizeOf(vector.body)));
  const iterations = copies * vector.lanes;
  const unrolled = Array.from({ length: copies }, (_, i) => shift(vector.body, i * vector.lanes));
  const finished = reduceStrength(unrolled.flat(), iterations, int(0), preheader);
  const [counter, done] = [local('i32'), local('i32')];
  const spare = exit ? select(last, offset(last, -1), int(0)) : last;
  const enough = apply('i32.ge_u', spare, int(iterations));
  const steps = [
    ...preheader.flush(),
    set(done, int(0)),
    when(all([enough, vector.independent]), [
      set(counter, apply('i32.div_u', spare, int(iterations))),
      set(done, multiply(counter, int(iterations))),
      ...vector.before,
      { kind: 'loop', counter, body: finished },
      ...vector.after,
    ]),
  ];
  return { steps, done };
}

function fastVersion({ counter }: Loop, body: Step[], { trips, preheader }: Analysis): Step[] {
  const bulk = trips && bulkLoop(body, trips, preheader);
  const steps = bulk?.steps ?? [];
  if (bulk && counter) {
    const done = counter.type === 'i64' ? apply('i64.extend_u', bulk.done) : bulk.done;
    steps.push(set(counter, typed('sub', counter, done)));
  }
  const rest = reduceStrength(body, 1, bulk?.done ?? int(0), preheader);
  return [...steps, ...preheader.flush(), { kind: 'loop', counter, body: rest }];
}

/** How many trips it takes for the fast version to make up for what is done before it. */
function tripsToRepay(loop: Loop, guard: Step[], fast: Step[]): number {
  const cost = (steps: Step[]): number =>
    sizeOf(steps) + CHECK_COST * stepsOfKind(steps, 'check').length;
  const preparation = sizeOf([...guard, ...fast.filter(({ kind }) => kind === 'set')]);
  const saving = cost([loop]) - cost(fast.slice(-1));
  return Math.min(Math.floor(preparation / Math.max(saving, 1)), ALWAYS_REPAYS);
}

/** An analysis whose promotions are right if the `conditions` hold. */
function analyseSafely(loop: Loop): Analysis & { conditions: Value[] } {
  const refused = new Set<Place>();
  for (;;) {
    const known = refused.size;
    const analysis = analyse(loop, refused);
    const conditions = aliasTests(analysis, refused);
    if (refused.size === known) return { ...analysis, conditions };
  }
}

function isForLongLoops(step: Step): boolean {
  return step.kind === 'poll' || (step.kind === 'if' && step.optional === true);
}

function guardedVersion(loop: Loop, analysis: Analysis, conditions: Value[]) {
  const { preheader, trips } = analysis;
  const { body, tests, bounded } = hoistChecks(analysis.body, trips, preheader);
  const guard = all([trips?.provided ?? int(1), ...tests, ...conditions]);
  const before = preheader.flush();
  const unpolled = bounded ? body.filter((step) => !isForLongLoops(step)) : body;
  return { before, guard, fast: fastVersion(loop, unpolled, analysis) };
}

/** Does the first iteration of a long loop and, if it can, all the others but the last. */
function interiorVersion({ body, counter }: Loop): Step[] {
  if (counter?.type !== 'i32' || sizeOf(body) > LARGEST_SPLIT) return [];
  if (stepsOfKind(body, 'if').length === 0) return [];
  const inner: Loop = { kind: 'loop', body, counter: local('i32') };
  const { conditions, ...analysis } = analyseSafely(inner);
  const interior = interiorOf(analysis.body, (analysis.trips as Trips).last, analysis.preheader);
  if (!interior) return [];
  const { before, guard, fast } = guardedVersion(inner, { ...analysis, body: interior.body }, [
    ...interior.tests,
    ...conditions,
  ]);
  const attempt = [
    ...body,
    set(counter, offset(counter, -1)),
    set(inner.counter as Local, offset(counter, -1)),
    ...before,
    when(guard, [...fast, set(counter, int(1))]),
  ];
  return [when(apply('i32.gt_u', counter, int(ALWAYS_REPAYS)), attempt)];
}

function optimiseLoop(whole: Loop): Step[] {
  const interior = interiorVersion(whole);
  const loop = interior.length > 0 ? { ...whole, initial: undefined } : whole;
  const analysis = analyseSafely(loop);
  const { before, guard, fast } = guardedVersion(loop, analysis, analysis.conditions);
  if (intOf(guard) === 1) return [...interior, ...before, ...fast];
  const checked = withoutInvariants(loop);
  const { trips } = analysis;
  const fewest = int(tripsToRepay(loop, [...before, when(guard, [])], fast));
  const long = trips ? apply('i32.ge_u', trips.last, fewest) : int(1);
  if (intOf(all([guard, long])) === 0) return [...interior, ...checked];
  const label = Symbol();
  const then: Step[] = [...fast, { kind: 'jump', label }];
  const attempt: Step = { kind: 'if', condition: guard, then, else: [], expect: true };
  // Only a loop that is long is worth its guard, and a counter shows that before any work is done.
  let trial = [...before, intOf(long) === 1 ? attempt : when(long, [attempt])];
  if (loop.counter?.type === 'i32' && intOf(long) === undefined) {
    trial = [when(apply('i32.gt_u', loop.counter, fewest), [...before, attempt])];
  }
  return [...interior, { kind: 'block', label, body: [...trial, ...checked] }];
}

export function optimiseLoops(steps: Step[]): Step[] {
  return mapSteps(steps, (step) => {
    if (step.kind !== 'loop' || sizeOf(step.body) > LARGEST_BODY) return step;
    return isPlainLoop(step) ? optimiseLoop(step) : withoutInvariants(step);
  });
}

/** Finds the values of a loop that grow by the same amount in every iteration. */

import {
  add,
  apply,
  INT_MAX,
  int,
  intOf,
  isApplied,
  multiply,
  not,
  offset,
  reapply,
  select,
  subtract,
} from '../ir/build.js';
import type { Local, Operation, Step, Affine, Value } from '../ir/nodes.js';
import {
  assignedIn,
  mapBodies,
  mapOperands,
  mapValues,
  neverEnds,
  sizeOfValue,
} from '../ir/walk.js';
import type { Preheader } from './preheader.js';

const LONGEST_SPELT_OUT = 24;

function affine(first: Value, step: Value): Value {
  return intOf(step) === 0 ? first : { op: 'affine', type: 'i32', first, step };
}

function lowHalf(integer: Value): Value {
  return integer.type === 'i64' ? apply('i32.wrap', integer) : integer;
}

/**
 * The locals to which every whole iteration adds an invariant, and nothing else. For an i64, only
 * the low half is described, which is all that a subscript takes of it.
 */
export function findInductions(body: Step[], preheader: Preheader): Map<Local, Value> {
  interface Moved {
    origin: Local;
    by: Value;
  }
  const moved = new Map<Local, Moved | undefined>();
  const follow = (value: Value): Moved | undefined => {
    if (value.op === 'local') {
      return moved.has(value) ? moved.get(value) : { origin: value, by: int(0) };
    }
    if (value.op !== 'apply' || !/^i\d\d\.(add|sub)$/.test(value.operator)) return undefined;
    const adds = value.operator.endsWith('add');
    const swapped = adds && preheader.isInvariant(value.args[0]);
    const [moving, fixed] = swapped ? value.args.toReversed() : value.args;
    const before = preheader.isInvariant(fixed) ? follow(moving) : undefined;
    return (
      before && { origin: before.origin, by: (adds ? add : subtract)(before.by, lowHalf(fixed)) }
    );
  };
  for (const step of body) {
    if (step.kind === 'set') moved.set(step.local, follow(step.value));
    else for (const changed of assignedIn([step])) moved.set(changed, undefined);
  }
  const inductions = new Map<Local, Value>();
  for (const [variable, end] of moved) {
    if (end?.origin !== variable || variable.type[0] !== 'i') continue;
    const first = preheader.hoist(lowHalf(preheader.firstValue(variable)));
    inductions.set(variable, affine(first, preheader.hoist(end.by)));
  }
  return inductions;
}

function combine(operation: Operation, args: Value[], preheader: Preheader): Value {
  const linear = args.every((arg) => arg.op === 'affine' || preheader.isInvariant(arg));
  if (!linear || !args.some((arg) => arg.op === 'affine')) return reapply(operation, args);
  const [a, b] = args.map((arg) => (arg.op === 'affine' ? arg : { first: arg, step: int(0) }));
  const { operator } = operation;
  if (operator === 'i32.add') return affine(add(a.first, b.first), add(a.step, b.step));
  if (operator === 'i32.sub') return affine(subtract(a.first, b.first), subtract(a.step, b.step));
  if (operator === 'i32.mul' && (intOf(a.step) === 0 || intOf(b.step) === 0)) {
    const [moving, { first: factor }] = intOf(b.step) === 0 ? [a, b] : [b, a];
    return affine(multiply(moving.first, factor), multiply(moving.step, factor));
  }
  return reapply(operation, args);
}

/**
 * Writes every value that it can in terms of what is known before the loop. `known` gives the
 * locals that have such a value at the start of `steps`.
 */
export function recognise(steps: Step[], known: Map<Local, Value>, preheader: Preheader): Step[] {
  const rewrite = (value: Value): Value => {
    const source = isApplied(value, 'i32.wrap') ? value.args[0] : value;
    const replacement = source.op === 'local' ? known.get(source) : undefined;
    if (replacement?.type === value.type) return replacement;
    if (value.op !== 'apply') return mapOperands(value, rewrite);
    return combine(value, value.args.map(rewrite), preheader);
  };
  // A short value stays spelt out, so that it is seen to be the same as others that are.
  const brief = (value: Value): Value =>
    sizeOfValue(value) > LONGEST_SPELT_OUT ? preheader.hoist(value) : value;
  return steps.map((original) => {
    if (original.kind === 'loop')
      for (const changed of assignedIn([original])) known.delete(changed);
    const step = mapBodies(mapValues(original, rewrite), (inner) =>
      recognise(inner, new Map(known), preheader),
    );
    if (step.kind === 'set' && step.value.op === 'affine') {
      const { first, step: stride } = step.value;
      known.set(step.local, affine(brief(first), brief(stride)));
    } else if (step.kind === 'set' && preheader.isInvariant(step.value)) {
      known.set(step.local, preheader.hoist(step.value));
    } else {
      for (const changed of assignedIn([step])) known.delete(changed);
    }
    return step;
  });
}

/** How long a loop can go on. */
export interface Trips {
  /** The unsigned index of the last iteration that is begun, unless another way out comes first. */
  last: Value;
  /** The test that ends that iteration, in a loop without a counter. */
  exit?: Step;
  /** What must hold for `last` to be right. */
  provided: Value;
}

const MIRRORED: Record<string, string> = { lt: 'gt', gt: 'lt', le: 'ge', ge: 'le', ne: 'ne' };

/** How many times in a row `moving <relation> bound` holds. */
function timesTrue(
  moving: Affine,
  relation: string,
  bound: Value,
): Omit<Trips, 'exit'> | undefined {
  const step = intOf(moving.step);
  if (step === undefined) return undefined;
  if (relation === 'ne') {
    if (Math.abs(step) !== 1) return undefined;
    return { last: multiply(subtract(bound, moving.first), int(step)), provided: int(1) };
  }
  if (relation[0] !== (step > 0 ? 'l' : 'g')) return undefined;
  // The complement of an integer reverses the order, and cannot overflow.
  const [first, end] = [moving.first, bound].map((v) => (step > 0 ? v : subtract(int(-1), v)));
  const inclusive = Number(relation[1] === 'e');
  const past = offset(end, inclusive);
  const steps = apply('i32.div_u', offset(subtract(past, first), -1), int(Math.abs(step)));
  return {
    last: select(apply('i32.lt_s', first, past), offset(steps, 1), int(0)),
    provided: apply('i32.le_s', end, int(INT_MAX - Math.abs(step) - inclusive)),
  };
}

/** Counts the trips of a DO WHILE or GOTO loop from a test that every iteration makes. */
export function countTrips(body: Step[], preheader: Preheader): Trips | undefined {
  for (const exit of body) {
    if (exit.kind !== 'if' || exit.optional) continue;
    if (!neverEnds(exit.then) || exit.else.length > 0) continue;
    const stays = not(exit.condition);
    const relation = stays.op === 'apply' && /^i32\.(ne|[lg][te](?=_s))/.exec(stays.operator)?.[1];
    if (!relation) continue;
    const [left, right] = stays.args;
    let trips;
    if (left.op === 'affine' && preheader.isInvariant(right)) {
      trips = timesTrue(left, relation, right);
    } else if (right.op === 'affine' && preheader.isInvariant(left)) {
      trips = timesTrue(right, MIRRORED[relation], left);
    }
    if (trips) return { ...trips, last: preheader.hoist(trips.last), exit };
  }
  return undefined;
}

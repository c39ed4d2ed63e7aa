/**
 * Does several iterations at once, one in each lane of a vector. Every lane does the operations of
 * its iteration, and a sum takes its terms from the lanes in order, so no result changes.
 */

import { isOpcode } from '../ir/opcodes.js';
import {
  add,
  all,
  apply,
  constant,
  int,
  intOf,
  isComparison,
  laneOperation,
  local,
  offset,
  reapply,
  set,
  subtract,
  isApplied,
} from '../ir/build.js';
import type {
  Access,
  Load,
  Local,
  Operation,
  Operator,
  Scalar,
  Step,
  Affine,
  Store,
  Value,
} from '../ir/nodes.js';
import { BYTES, mayOverlap } from '../ir/places.js';
import { keyOf, loadsIn, someValue, stepsOfKind } from '../ir/walk.js';
import { disjoint, footprint } from './guards.js';
import type { Preheader } from './preheader.js';

const SHAPES = { i32: 'i32x4', i64: 'i64x2', f32: 'f32x4', f64: 'f64x2' } as const;

/** Vector code must be reckoned at no more than this part of the scalar code's cost. */
const WORTHWHILE = 0.8;

const MOST_TESTS = 32;

export interface Vectorised {
  before: Step[];
  body: Step[];
  after: Step[];
  lanes: number;
  /** Whether the iterations of one vector do not depend on each other through memory. */
  independent: Value;
}

class NotVectorisable extends Error {}

function costOf({ operator }: Operation): number {
  return /div|sqrt/.test(operator) ? 8 : 1;
}

function counterpart(operator: Operator, shape: string): Operator {
  const found = [shape, 'v128'].map((prefix) => prefix + operator.slice(3)).find(isOpcode);
  if (!found) throw new NotVectorisable();
  return found;
}

/** Whether `total = value` gives the same bits in whatever order its terms come. */
function isAssociative(total: Local, value: Value): value is Operation & { type: Scalar } {
  if (value.op !== 'apply' || value.args[0] !== total || value.args.length !== 2) return false;
  const { operator, args } = value;
  if (mentions(args[1], total)) return false;
  // Of reals that compare equal, only 0 and -0 differ, and a magnitude is never -0.
  if (operator.endsWith('pmax'))
    return isApplied(args[1], 'f64.abs') || isApplied(args[1], 'f32.abs');
  return /^i\d\d\.(add|or|xor)$/.test(operator);
}

function mentions(value: Value, variable: Local): boolean {
  return someValue(value, (part) => part === variable);
}

class Vectoriser {
  readonly before: Step[] = [];
  readonly body: Step[] = [];
  readonly after: Step[] = [];
  /** The memory accesses, in the order that an iteration makes them. */
  readonly accesses: (Load | Store)[] = [];
  scalarCost = 0;
  vectorCost = 0;
  /** What yields the vector of each local that this iteration has set, as it was set last. */
  private readonly current = new Map<Local, () => Value>();
  /** The locals that hold a running total, which has no vector. */
  private readonly accumulators = new Set<Local>();

  constructor(
    readonly lanes: number,
    private readonly preheader: Preheader,
  ) {}

  steps(steps: Step[]): void {
    for (let i = 0; i < steps.length; i++) {
      const [step, next] = [steps[i], steps[i + 1]];
      if (step.kind === 'store') {
        this.store(step);
      } else if (step.kind !== 'set') {
        throw new NotVectorisable();
      } else if (
        next?.kind === 'set' &&
        next.value === step.local &&
        this.carries(next.local, step.value)
      ) {
        // A total in memory is updated by way of a temporary, which then holds the total too.
        this.assign(next.local, step.value);
        this.holdTotal(step.local);
        i++;
      } else {
        this.assign(step.local, step.value);
      }
    }
  }

  /** Whether the value takes in what the iteration before has left in the local. */
  private carries(target: Local, value: Value): boolean {
    return !this.current.has(target) && mentions(value, target);
  }

  private assign(target: Local, value: Value): void {
    if (this.accumulators.has(target)) throw new NotVectorisable();
    if (value.op === 'affine' || this.preheader.isInvariant(value)) {
      // Most uses of these have been replaced already, and then no vector is needed.
      this.current.set(target, () => this.vector(value));
    } else if (this.carries(target, value)) {
      this.accumulate(target, value);
    } else {
      const vector = this.keep(this.vector(value));
      this.current.set(target, () => vector);
    }
  }

  private holdTotal(holder: Local): void {
    if (this.accumulators.has(holder)) throw new NotVectorisable();
    this.current.delete(holder);
    this.accumulators.add(holder);
  }

  /** Whether the last iteration will get this value right, after vectors have done the others. */
  private isRenewed(value: Value): boolean {
    if (value.op === 'affine' || this.preheader.isInvariant(value)) return true;
    return value.op === 'local' && (this.current.has(value) || this.accumulators.has(value));
  }

  private keep(vector: Value): Value {
    const holder = local('v128');
    this.preheader.variant.add(holder);
    this.body.push(set(holder, vector));
    return holder;
  }

  private spend(cost: number, vectorCost = cost): void {
    this.scalarCost += this.lanes * cost;
    this.vectorCost += vectorCost;
  }

  private shapeOf(type: Value['type'] | Access['width']): (typeof SHAPES)[Scalar] {
    if (!(type in SHAPES) || BYTES[type] * this.lanes !== BYTES.v128) throw new NotVectorisable();
    return SHAPES[type as Scalar];
  }

  private store(store: Store): void {
    if (this.preheader.isInvariant(store.address) && this.isRenewed(store.value)) {
      // The last iteration stores over it.
      return void this.accesses.push(store);
    }
    this.shapeOf(store.width);
    if (!isContiguous(store)) throw new NotVectorisable();
    const value = this.vector(store.value);
    this.spend(1);
    this.accesses.push(store);
    this.body.push({
      kind: 'store',
      width: 'v128',
      address: store.address,
      place: store.place,
      value,
    });
  }

  /** `total = total + term`, or the like: the terms are vectors, and the rest is done lane by lane. */
  private accumulate(total: Local, value: Value): void {
    this.holdTotal(total);
    if (isAssociative(total, value)) return this.accumulateInLanes(total, value);
    const inLane = (part: Value): ((lane: number) => Value) => {
      if (part === total || this.preheader.isInvariant(part)) return () => part;
      if (!mentions(part, total)) {
        const vector = this.keep(this.vector(part));
        const shape = this.shapeOf(part.type);
        this.spend(0, this.lanes - 1);
        return (lane) => laneOperation(`${shape}.extract_lane`, lane, vector);
      }
      if (part.op !== 'apply') throw new NotVectorisable();
      const args = part.args.map(inLane);
      // The chain of operations on the total takes as long as ever.
      this.spend(2 * costOf(part), 2 * costOf(part) * this.lanes);
      return (lane) =>
        reapply(
          part,
          args.map((arg) => arg(lane)),
        );
    };
    const update = inLane(value);
    for (let lane = 0; lane < this.lanes; lane++) this.body.push(set(total, update(lane)));
  }

  private accumulateInLanes(total: Local, { operator, args }: Operation): void {
    const shape = this.shapeOf(total.type);
    const totals = local('v128');
    this.preheader.variant.add(totals);
    const start = operator.endsWith('pmax') ? total : constant(total.type as Scalar, 0);
    this.before.push(set(totals, apply(`${shape}.splat`, start)));
    this.body.push(set(totals, apply(counterpart(operator, shape), totals, this.vector(args[1]))));
    this.spend(2);
    for (let lane = 0; lane < this.lanes; lane++) {
      this.after.push(
        set(total, apply(operator, total, laneOperation(`${shape}.extract_lane`, lane, totals))),
      );
    }
  }

  private vector(value: Value): Value {
    const shape = this.shapeOf(value.type);
    if (this.preheader.isInvariant(value)) return apply(`${shape}.splat`, value);
    switch (value.op) {
      case 'load':
        return this.load(value);
      case 'apply':
        return this.operation(value);
      case 'affine':
        this.spend(1, 2);
        return apply(
          'i32x4.add',
          apply('i32x4.splat', value),
          this.gather('i32', (lane) => times(value.step, lane)),
        );
      case 'local': {
        const vector = this.current.get(value);
        if (!vector) throw new NotVectorisable();
        return vector();
      }
      case 'constant':
      case 'global':
        throw new NotVectorisable();
    }
  }

  private gather(type: Value['type'], element: (lane: number) => Value): Value {
    const shape = this.shapeOf(type);
    let vector = apply(`${shape}.splat`, element(0));
    for (let lane = 1; lane < this.lanes; lane++) {
      vector = laneOperation(`${shape}.replace_lane`, lane, vector, element(lane));
    }
    return vector;
  }

  private load(load: Load): Value {
    const { address } = load;
    this.shapeOf(load.width);
    if (address.op !== 'affine') throw new NotVectorisable();
    this.accesses.push(load);
    if (isContiguous(load)) {
      this.spend(1);
      return { ...load, type: 'v128', width: 'v128' };
    }
    this.spend(1, 2 * this.lanes);
    const at = (lane: number): Affine => ({
      ...address,
      first: add(address.first, times(address.step, lane)),
    });
    return this.gather(load.type, (lane) => ({ ...load, address: at(lane) }));
  }

  private operation(operation: Operation): Value {
    const { operator, args, type } = operation;
    this.spend(costOf(operation));
    if (operator === 'select') {
      const [then, otherwise, condition] = args;
      if (!isComparison(condition)) throw new NotVectorisable();
      return apply(
        'v128.bitselect',
        this.vector(then),
        this.vector(otherwise),
        this.lanewise(condition),
      );
    }
    // A vector comparison yields all ones, and only `select` can use that.
    if (isComparison(operation)) throw new NotVectorisable();
    if (!/\.sh[lr]/.test(operator)) return this.lanewise(operation, type);
    const shift = `${this.shapeOf(type)}${operator.slice(3)}`;
    if (!isOpcode(shift) || !this.preheader.isInvariant(args[1])) throw new NotVectorisable();
    return apply(
      shift,
      this.vector(args[0]),
      type === 'i64' ? apply('i32.wrap', args[1]) : args[1],
    );
  }

  private lanewise({ operator, args }: Operation, type = args[0].type): Value {
    return apply(counterpart(operator, this.shapeOf(type)), ...args.map((arg) => this.vector(arg)));
  }
}

function times(value: Value, count: number): Value {
  return apply('i32.mul', value, int(count));
}

function isContiguous({ address, width }: Access): boolean {
  return address.op === 'affine' && intOf(address.step) === BYTES[width];
}

/** Whether `later`, in one iteration, misses what `earlier` touches in the rest of the vector. */
function inOrder(earlier: Access, later: Access, last: Value, preheader: Preheader): Value {
  if (!isContiguous(earlier) || !isContiguous(later)) {
    const [a, b] = [earlier, later].map((access) => footprint(access, last, preheader));
    return a && b ? disjoint(a, b) : int(0);
  }
  const [from, to] = [earlier, later].map(({ address }) => (address as Affine).first);
  return apply('i32.ge_u', offset(subtract(to, from), -1), int(BYTES.v128 - 1));
}

/** `last` is the index of the last iteration. Yields nothing where vectors would be wrong or slower. */
export function vectorise(body: Step[], last: Value, preheader: Preheader): Vectorised | undefined {
  const first = [...stepsOfKind(body, 'store'), ...loadsIn(body)].find(isContiguous);
  if (!first) return undefined;
  const vectoriser = new Vectoriser(BYTES.v128 / BYTES[first.width], preheader);
  try {
    vectoriser.steps(body);
  } catch (error) {
    if (error instanceof NotVectorisable) return undefined;
    throw error;
  }
  const { accesses, lanes, scalarCost, vectorCost } = vectoriser;
  if (vectorCost > WORTHWHILE * scalarCost) return undefined;
  const tests = new Map<string, Value>();
  accesses.forEach((later, position) => {
    for (const earlier of accesses.slice(0, position)) {
      const stores = [earlier, later].filter((access) => 'kind' in access);
      if (stores.length === 0 || !mayOverlap(earlier.place, later.place)) continue;
      if (stores.length === 2 && !stores.some(isContiguous)) continue;
      const test = inOrder(earlier, later, last, preheader);
      if (intOf(test) !== 1) tests.set(keyOf(test), test);
    }
  });
  const independent = all([...tests.values()]);
  if (tests.size > MOST_TESTS || intOf(independent) === 0) return undefined;
  const { before, after } = vectoriser;
  return { before, body: vectoriser.body, after, lanes, independent };
}

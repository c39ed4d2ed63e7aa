/**
 * One forward pass that propagates constants and copies, reuses values, drops the checks that
 * cannot fail and the branches that cannot be taken, and unrolls loops of a few known trips.
 */

import { intOf, local, not } from '../ir/build.js';
import type { Constant, If, Label, Local, Loop, Step, Store } from '../ir/nodes.js';
import { mayOverlap } from '../ir/places.js';
import { assignedIn, mapValues, mayClobber, neverEnds, sizeOf, stepsOfKind } from '../ir/walk.js';
import { ValueNumbering, type AvailableLoad } from './value-numbering.js';

const MOST_UNROLLED_TRIPS = 8;
const MOST_UNROLLED_SIZE = 600;

/** A loop of no more trips than this leaves it to the code around it to see that the run ends. */
const MOST_UNPOLLED_TRIPS = 4096;

class Simplifier {
  private readonly known = new ValueNumbering();
  /** Every local that has been assigned, in order. */
  private readonly assigned: Local[] = [];
  /** For each block that is jumped to, what memory holds at all of those jumps. */
  private readonly arrivals = new Map<Label, readonly AvailableLoad[]>();

  list(steps: Step[], out: Step[] = []): Step[] {
    for (const step of steps) {
      if (neverEnds(out)) break;
      this.step(step, out);
    }
    return out;
  }

  private step(original: Step, out: Step[]): void {
    const { known } = this;
    if (original.kind === 'check') {
      const value = known.simplify(original.value);
      const limit = known.simplify(original.limit);
      // What the check proves does not hold where it fails, so the failure's values stay as they are.
      if (!known.pass(value, limit)) out.push({ ...original, value, limit });
      return;
    }
    const step = mapValues(original, known.simplify);
    switch (step.kind) {
      case 'if':
        return this.conditional(step, out);
      case 'block':
        return this.block(step.label, step.body, out);
      case 'loop':
        return this.loop(step, out);
      case 'store':
        return this.store({ ...step, address: known.fromBase(step.address) }, out);
      case 'assume':
        return known.restrict(step.local, {
          low: known.rangeOf(step.low).low,
          high: known.rangeOf(step.high).high,
        });
      case 'set':
        if (step.value === step.local) return;
        known.assign(step.local, step.value);
        this.assigned.push(step.local);
        break;
      case 'call':
        if (step.clobbers) known.retain(() => false);
        step.results.forEach((result) => known.assign(result));
        this.assigned.push(...step.results);
        break;
      case 'jump':
        this.arrive(step.label);
        break;
      case 'table': {
        const index = intOf(step.value);
        if (index !== undefined) {
          return this.step({ kind: 'jump', label: step.labels[index] ?? step.otherwise }, out);
        }
        new Set([...step.labels, step.otherwise]).forEach((label) => this.arrive(label));
        break;
      }
      case 'check':
      case 'return':
      case 'fail':
      case 'poll':
      case 'pin':
      case 'discard':
        break;
    }
    out.push(step);
  }

  /** What is stored is kept in a local too, in case it is read again. */
  private store(step: Store, out: Step[]): void {
    let { value } = step;
    if (value.op !== 'local' && value.op !== 'constant') {
      const copy = local(value.type);
      this.known.assign(copy, value);
      out.push({ kind: 'set', local: copy, value });
      value = copy;
    }
    this.known.store(step, value);
    out.push({ ...step, value });
  }

  private arrive(label: Label): void {
    const { memory } = this.known;
    const common = this.arrivals.get(label)?.filter((load) => memory.includes(load));
    this.arrivals.set(label, common ?? memory);
  }

  /** Undoes what was learnt since `mark`, and forgets the locals assigned from `first` on. */
  private merge(mark: number, first: number): void {
    this.known.rollBack(mark);
    for (const changed of new Set(this.assigned.slice(first))) this.known.assign(changed);
  }

  private conditional(step: If, out: Step[]): void {
    const { known } = this;
    const { condition } = step;
    if (condition.op === 'constant')
      return void this.list(condition.value ? step.then : step.else, out);
    const [mark, first, before] = [known.mark(), this.assigned.length, known.memory];
    known.learn(condition, true);
    const then = this.list(step.then);
    const afterThen = known.memory;
    known.memory = before;
    known.rollBack(mark);
    known.learn(condition, false);
    if (neverEnds(then)) {
      out.push({ ...step, then, else: [] });
      return void this.list(step.else, out);
    }
    const otherwise = this.list(step.else);
    known.retain((load) => afterThen.includes(load));
    this.merge(mark, first);
    if (neverEnds(otherwise)) {
      const expect = step.expect === undefined ? undefined : !step.expect;
      out.push({ kind: 'if', condition: not(condition), then: otherwise, else: [], expect });
      for (const inner of then) out.push(inner);
    } else {
      out.push({ ...step, then, else: otherwise });
    }
  }

  private block(label: Label, steps: Step[], out: Step[]): void {
    const [mark, first] = [this.known.mark(), this.assigned.length];
    const body = this.list(steps);
    if (!this.arrivals.has(label)) return body.forEach((step) => out.push(step));
    if (!neverEnds(body)) this.arrive(label);
    this.known.memory = this.arrivals.get(label) ?? [];
    this.arrivals.delete(label);
    this.merge(mark, first);
    out.push({ kind: 'block', label, body });
  }

  private loop(loop: Loop, out: Step[]): void {
    const { known } = this;
    let { body } = loop;
    const trips = loop.counter?.type === 'i32' ? known.rangeOf(loop.counter) : undefined;
    if (trips && trips.low > 0 && trips.high <= MOST_UNPOLLED_TRIPS) {
      const innermost = stepsOfKind(body, 'loop').length === 0;
      const calls = stepsOfKind(body, 'call').length > 0;
      if (innermost && !calls) body = body.filter(({ kind }) => kind !== 'poll');
      const few = trips.low === trips.high && trips.high <= MOST_UNROLLED_TRIPS && !calls;
      if (few && this.unrolledSize(body, trips.high) <= MOST_UNROLLED_SIZE) {
        for (let trip = 0; trip < trips.high; trip++) this.list(body, out);
        return;
      }
    }
    const stores = stepsOfKind(body, 'store');
    const clobbers = mayClobber(body);
    known.retain(
      ({ place }) => !clobbers && !stores.some((store) => mayOverlap(store.place, place)),
    );
    const initial = new Map<Local, Constant>();
    for (const changed of assignedIn([loop])) {
      const value = known.simplify(changed);
      if (value.op === 'constant') initial.set(changed, value);
      known.assign(changed);
    }
    out.push({ ...loop, body: this.list(body), initial });
    if (loop.counter) this.assigned.push(loop.counter);
  }

  private unrolledSize(body: Step[], trips: number): number {
    return trips * sizeOf(body) * (1 + 2 * stepsOfKind(body, 'loop').length);
  }
}

export function simplify(steps: Step[]): Step[] {
  return new Simplifier().list(steps);
}

/**
 * What is known at one point of a function: which values are equal, the ranges that they lie in,
 * which checks have been passed, and what memory holds. All that is learnt can be undone.
 */

import { int, intOf, not, offset, split } from '../ir/build.js';
import type { Access, Constant, Local, Operation, Place, Value, Width } from '../ir/nodes.js';
import { apart, mayOverlap } from '../ir/places.js';
import { keyOf, mapOperands } from '../ir/walk.js';
import { ANY, type Range, rangeOf, rangeOfWidth, rangesGiven } from './ranges.js';

/** A value number. Values that have the same one are equal. */
interface ValueNumber {
  id: number;
  range: Range;
  constant?: Constant;
  /** A local that was given the value, and may still have it. */
  holder?: Local;
  /** If it is a constant more than another. */
  sum?: { base: ValueNumber; term: number };
}

/** What was last read or written at `base + term`. */
export interface AvailableLoad {
  base: ValueNumber | undefined;
  term: number;
  width: Width;
  place: Place;
  known: ValueNumber;
}

const MOST_AVAILABLE_LOADS = 48;

/** `to - from`, where both are a constant more than one value. */
function gapBetween(from: ValueNumber, to: ValueNumber): number | undefined {
  const [a, b] = [from, to].map((known) => known.sum ?? { base: known, term: 0 });
  return a.base === b.base ? (b.term - a.term) | 0 : undefined;
}

export class ValueNumbering {
  memory: readonly AvailableLoad[] = [];
  private numbers = 0;
  private readonly locals = new Map<Local, ValueNumber>();
  private readonly computed = new Map<string, ValueNumber>();
  private readonly passed = new Set<string>();
  private readonly undo: (() => void)[] = [];
  /** The numbers of the nodes that have been seen since anything last changed. */
  private seen = new Map<Value, ValueNumber>();

  mark(): number {
    return this.undo.length;
  }

  /** Forgets all that was learnt since `mark`, except of memory. */
  rollBack(mark: number): void {
    while (this.undo.length > mark) this.undo.pop()?.();
    this.changed();
  }

  /** The value, with each part that is a known constant or is held in a local replaced by that. */
  readonly simplify = (value: Value): Value => {
    if (value.op === 'constant') return value;
    let rebuilt = mapOperands(value, this.simplify);
    if (rebuilt.op === 'load') rebuilt = { ...rebuilt, address: this.fromBase(rebuilt.address) };
    const { range, constant, holder } = this.number(rebuilt);
    if (constant) return constant;
    if (rebuilt.type === 'i32' && range.low === range.high) return int(range.low);
    if (!holder || this.locals.get(holder) !== this.number(rebuilt)) return rebuilt;
    // A sum with a constant stays as it is, since the constant may fold into an address.
    return rebuilt.type === 'i32' && split(rebuilt)[0] !== rebuilt ? rebuilt : holder;
  };

  /** An address as an offset from the local that it was derived from, so that equal ones look alike. */
  fromBase(address: Value): Value {
    const [rest, term] = split(address);
    const sum = rest?.op === 'local' ? this.number(rest).sum : undefined;
    const holder = sum?.base.holder;
    if (!holder || this.locals.get(holder) !== sum.base) return address;
    return this.fromBase(offset(holder, (term + sum.term) | 0));
  }

  rangeOf(value: Value): Range {
    return this.number(value).range;
  }

  /** Without a value, the local gets one of which nothing is known. */
  assign(target: Local, value?: Value): void {
    const known = value ? this.number(value) : this.fresh();
    const before = this.locals.get(target);
    const { holder } = known;
    this.locals.set(target, known);
    if (!holder || this.locals.get(holder) !== known) known.holder = target;
    this.undo.push(() => {
      known.holder = holder;
      if (before) this.locals.set(target, before);
      else this.locals.delete(target);
    });
    this.changed();
  }

  restrict(value: Value, range: Range): void {
    this.narrow(this.number(value), range);
    const [rest, term] = split(value);
    // The sum wraps, so a range of the sum says something only if taking the term off does not.
    const shifted = { low: range.low - term, high: range.high - term };
    if (rest && shifted.low >= ANY.low && shifted.high <= ANY.high) {
      this.narrow(this.number(rest), shifted);
    }
    this.changed();
  }

  learn(condition: Value, holds: boolean): void {
    const fact = holds ? condition : not(condition);
    if (fact.op !== 'apply' || fact.args.length !== 2 || fact.args[0].type !== 'i32') return;
    const [left, right] = fact.args;
    const ranges = rangesGiven(fact.operator, this.rangeOf(left), this.rangeOf(right));
    ranges.forEach((range, i) => range !== ANY && this.restrict(fact.args[i], range));
  }

  /** Notes that `value < limit`, both unsigned, and tells whether that was known already. */
  pass(value: Value, limit: Value): boolean {
    const [index, bound] = [this.number(value), this.number(limit)];
    const { low, high } = index.range;
    if (low >= 0 && high < (intOf(limit) === undefined ? bound.range.low : bound.range.low >>> 0)) {
      return true;
    }
    const key = `${index.id}<${bound.id}`;
    if (this.passed.has(key)) return true;
    this.passed.add(key);
    this.undo.push(() => this.passed.delete(key));
    if (bound.range.low >= 0) this.restrict(value, { low: 0, high: bound.range.high - 1 });
    return false;
  }

  store(access: Access, value: Value): void {
    const written = { ...this.locate(access), known: this.number(value) };
    this.memory = this.memory.filter(
      (old) =>
        !mayOverlap(old.place, written.place) ||
        (old.base === written.base && apart(old, written, (written.term - old.term) | 0)),
    );
    if (access.width === value.type) this.makeAvailable(written);
    this.changed();
  }

  /** Keeps only those available loads that pass the test. */
  retain(test: (load: AvailableLoad) => boolean): void {
    this.memory = this.memory.filter(test);
    this.changed();
  }

  private changed(): void {
    if (this.seen.size > 0) this.seen = new Map();
  }

  private fresh(range = ANY): ValueNumber {
    return { id: this.numbers++, range, constant: undefined, holder: undefined, sum: undefined };
  }

  private narrow(known: ValueNumber, { low, high }: Range): void {
    const before = known.range;
    if (low <= before.low && high >= before.high) return;
    const range = { low: Math.max(low, before.low), high: Math.min(high, before.high) };
    // An empty range means that this point is never reached.
    if (range.low > range.high) return;
    known.range = range;
    this.undo.push(() => (known.range = before));
  }

  private intern(key: string): ValueNumber {
    let known = this.computed.get(key);
    if (!known) this.computed.set(key, (known = this.fresh()));
    return known;
  }

  private number(value: Value): ValueNumber {
    let known = this.seen.get(value);
    if (!known) {
      known = this.numberAfresh(value);
      this.seen.set(value, known);
    }
    return known;
  }

  private numberAfresh(value: Value): ValueNumber {
    switch (value.op) {
      case 'local': {
        if (!this.locals.has(value)) this.locals.set(value, { ...this.fresh(), holder: value });
        return this.locals.get(value) as ValueNumber;
      }
      case 'constant': {
        const known = this.intern(keyOf(value));
        const number = intOf(value);
        known.constant = value;
        if (number !== undefined) known.range = { low: number, high: number };
        return known;
      }
      case 'apply':
        return this.numberOperation(value);
      case 'load':
        return this.numberLoad(value);
      case 'global':
      case 'affine':
        return this.fresh();
    }
  }

  private numberOperation({ operator, args, type, callee, lane }: Operation): ValueNumber {
    const operands = args.map((arg) => this.number(arg));
    let key = `${operator}${callee?.symbol ?? lane ?? ''}`;
    for (const { id } of operands) key += ` ${id}`;
    const known = this.intern(key);
    const term = operator === 'i32.add' ? intOf(args[1]) : undefined;
    if (term !== undefined) known.sum = { base: operands[0], term };
    const gap = operator === 'i32.sub' ? gapBetween(operands[1], operands[0]) : undefined;
    if (gap !== undefined) {
      this.narrow(known, { low: gap, high: gap });
    } else if (type === 'i32') {
      const ranges = operands.map(({ range }) => range);
      this.narrow(known, rangeOf(operator, ranges, operands[0] === operands[1]));
    }
    return known;
  }

  private locate({ address, width, place }: Access): Omit<AvailableLoad, 'known'> {
    const [rest, term] = split(address);
    return { base: rest && this.number(rest), term, width, place };
  }

  private numberLoad(access: Access): ValueNumber {
    const wanted = this.locate(access);
    const found = this.memory.find(
      ({ base, term, width }) =>
        base === wanted.base && term === wanted.term && width === wanted.width,
    );
    if (found) return found.known;
    const known = this.fresh(rangeOfWidth(access.width));
    this.makeAvailable({ ...wanted, known });
    return known;
  }

  private makeAvailable(load: AvailableLoad): void {
    this.memory = [load, ...this.memory.slice(0, MOST_AVAILABLE_LOADS)];
  }
}

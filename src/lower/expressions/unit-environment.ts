/** Gives the variables of a program unit their storage, each when it is first used. */

import {
  add,
  and,
  binary,
  extent,
  int,
  multiply,
  numberOf,
  read,
  select,
  sign,
  subtract,
  when,
} from '../../program/build/build.js';
import type { Expression } from '../../program/expressions.js';
import {
  MEMORY_END,
  type Bound,
  type Dimension,
  type Role,
  type Storage,
  type Variable,
} from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { isAssumedSize } from '../../typed/variables.js';
import type { Context, Environment, Instance } from '../core/context.js';
import type { Received } from '../core/convention.js';
import { Block, type Frame } from '../core/frame.js';
import { saturatedProduct } from '../core/instances.js';
import type { Allotment, Lowering } from '../core/lowering.js';
import { storedType } from '../core/representation.js';
import { lowerInteger } from './expressions.js';

export class UnitEnvironment implements Environment {
  readonly context: Context;
  private readonly instances = new Map<typed.Variable, Instance>();
  private readonly locals = new Map<typed.StorageBlock, Allotment>();

  /** `storedResult` is there if the function stores its result for the caller. */
  constructor(
    lowering: Lowering,
    unit: typed.ProgramUnit,
    private readonly frame: Frame,
    private readonly received: ReadonlyMap<typed.Dummy, Received>,
    private readonly storedResult: Received | undefined,
  ) {
    this.context = { lowering, unit, frame, environment: this };
  }

  lookup(symbol: typed.Variable): Instance {
    let instance = this.instances.get(symbol);
    if (!instance) {
      instance = this.frame.within(this.frame.prologue, () => this.create(symbol));
      this.instances.set(symbol, instance);
    }
    return instance;
  }

  peek(symbol: typed.Variable): Instance {
    return this.lookup(symbol);
  }

  private create(symbol: typed.Variable): Instance {
    const { dummy, isResult, placement } = symbol;
    const received = dummy ? this.received.get(dummy) : isResult && this.storedResult;
    if (received) return this.createReceived(symbol, received);
    return placement ? this.createFixed(symbol, placement) : this.createAutomatic(symbol);
  }

  private createFixed(symbol: typed.Variable, { block, offset }: typed.Placement): Instance {
    const { storage, block: number } = this.allot(block);
    const length = this.lengthOf(symbol, undefined);
    const dimensions = this.dimensionsOf(symbol, length);
    const room = block.size - offset;
    // Old code lays `A(1)` over a COMMON block or another array, and means all of it.
    const [last, size] = [dimensions.at(-1), symbol.size ?? 0];
    if (last?.lower === 1 && last.upper === 1 && size > 0 && room >= 2 * size)
      dimensions.splice(-1, 1, { ...last, upper: Math.floor(room / size), declared: '*' });
    const variable: Variable = {
      name: symbol.name,
      role: roleOf(symbol, block),
      storage: displaced(storage, offset),
      type: storedType(symbol.type),
      ...(length !== undefined && { length }),
      dimensions,
      block: number,
      visible: storage.class !== 'frame',
      ...(block.common !== undefined && { common: block.common }),
    };
    return { symbol, variable, room };
  }

  private allot(block: typed.StorageBlock): Allotment {
    const { lowering } = this.context;
    if (block.lifetime !== 'call') return lowering.allot(block);
    let allotment = this.locals.get(block);
    if (!allotment) {
      allotment = { storage: this.frame.reserve(block.size, block.at), block: lowering.newBlock() };
      this.locals.set(block, allotment);
    }
    return allotment;
  }

  private createReceived(symbol: typed.Variable, received: Received): Instance {
    const shape = this.whenBoundsArePresent(symbol, () => {
      const length = this.lengthOf(symbol, received.length);
      // An array that is only passed on needs no bounds.
      const dimensions = symbol.dummy?.used ? this.dimensionsOf(symbol, length) : [];
      const last = dimensions.pop();
      if (last) dimensions.push(this.cutToActual(symbol, last, received));
      return { ...(length !== undefined && { length }), dimensions };
    });
    const variable: Variable = {
      name: symbol.name,
      role: symbol.isResult ? 'result' : 'dummy',
      storage: { class: 'indirect', pointer: received.address },
      type: storedType(symbol.type),
      ...shape,
      visible: true,
    };
    return { symbol, variable, room: received.limit };
  }

  private createAutomatic(symbol: typed.Variable): Instance {
    const { lowering } = this.context;
    const { length, dimensions } = this.whenBoundsArePresent(symbol, () => {
      const length = this.lengthOf(symbol, undefined);
      return { length, dimensions: this.dimensionsOf(symbol, length) };
    });
    const counts = dimensions.map(({ lower, upper }) => extent(read(lower), read(upper)));
    const size = this.frame.snapshot(
      saturatedProduct([read(length ?? symbol.type.size), ...counts]),
    );
    const pointer = this.frame.allocate(size, lowering.site(symbol.at));
    const variable: Variable = {
      name: symbol.name,
      role: 'local',
      storage: { class: 'indirect', pointer },
      type: storedType(symbol.type),
      ...(length !== undefined && { length }),
      dimensions,
      block: lowering.newBlock(),
      visible: true,
    };
    return { symbol, variable, room: this.frame.store(add(read(pointer), size)) };
  }

  /** Runs `work`, whose code is skipped by a call that lacks an argument which the bounds need. */
  private whenBoundsArePresent<T>({ sizedBy = [] }: typed.Variable, work: () => T): T {
    const conditions = sizedBy.flatMap(({ dummy }) => {
      const address = dummy?.mayBeAbsent ? this.received.get(dummy)?.address : undefined;
      return address ? sign('ne', read(address)) : [];
    });
    const block = new Block();
    const result = this.frame.within(block, work);
    const statements = block.close();
    this.frame.emitAll(
      conditions.length === 0 ? statements : [when(conditions.reduce(and), statements)],
    );
    return result;
  }

  private lengthOf({ length }: typed.Variable, passed: Variable | undefined): Bound | undefined {
    if (typeof length === 'string') return passed ?? 0;
    return length && this.frame.bound(binary('max', lowerInteger(this.context, length), int(0)));
  }

  private dimensionsOf(symbol: typed.Variable, length: Bound | undefined): Dimension[] {
    const bound = (node: typed.Expression) => this.frame.bound(lowerInteger(this.context, node));
    const strideAfter = ({ lower, upper, stride }: Dimension) =>
      this.frame.bound(multiply(extent(read(lower), read(upper)), read(stride)));
    const dimensions: Dimension[] = [];
    for (const { lower, upper } of symbol.dimensions) {
      const previous = dimensions.at(-1);
      dimensions.push({
        lower: bound(lower),
        upper: typeof upper === 'string' ? MEMORY_END : bound(upper),
        stride: previous ? strideAfter(previous) : (length ?? symbol.type.size),
      });
    }
    return dimensions;
  }

  /** Ends the last dimension where the storage of the actual argument does. */
  private cutToActual(
    symbol: typed.Variable,
    last: Dimension,
    { address, limit }: Received,
  ): Dimension {
    const isAssumed = isAssumedSize(symbol) || (last.lower === 1 && last.upper === 1);
    const declared = isAssumed ? '*' : last.upper;
    if (!limit) return { ...last, upper: isAssumed ? MEMORY_END : last.upper, declared };
    const room = subtract(read(limit), read(address));
    // The last column of a matrix counts even if only a part of it is there.
    const count =
      symbol.dimensions.length === 1
        ? quotient(room, last.stride)
        : select(
            sign('gt', room),
            add(quotient(subtract(room, int(1)), last.stride), int(1)),
            int(0),
          );
    const fits = add(count, subtract(read(last.lower), int(1)));
    const upper = this.frame.bound(isAssumed ? fits : binary('min', read(last.upper), fits));
    return { ...last, upper, declared };
  }
}

function quotient(bytes: Expression, stride: Bound): Expression {
  const divisor = binary('max', read(stride), int(1));
  const shift = Math.log2(numberOf(divisor) ?? NaN);
  if (!Number.isInteger(shift)) return binary('divide', bytes, divisor);
  return shift === 0 ? bytes : binary('shiftRight', bytes, int(shift));
}

function roleOf({ isResult, saved }: typed.Variable, block: typed.StorageBlock): Role {
  if (block.lifetime === 'thread') return 'threadprivate';
  if (block.common !== undefined) return 'common';
  return isResult ? 'result' : saved ? 'saved' : 'local';
}

function displaced(storage: Storage, bytes: number): Storage {
  if (storage.class === 'static') return { class: 'static', address: storage.address + bytes };
  return storage.class === 'indirect'
    ? storage
    : { class: storage.class, offset: storage.offset + bytes };
}

/** Gives the variables of a program unit their storage, each when it is first used. */

import {
  addressOf,
  and,
  int,
  numberOf,
  read,
  select,
  service,
  sign,
  when,
  whole,
} from '../build/build.js';
import { needsDestruction } from '../../typed/derived-types.js';
import type * as typed from '../../typed/tree.js';
import { isAssumedSize } from '../../typed/variables.js';
import { arrayOf, forEachIndex } from '../core/arrays.js';
import { Block } from '../core/block.js';
import { viewAt, type Context, type Environment, type Instance } from '../core/context.js';
import { resultPassing, type Received } from '../core/convention.js';
import { Descriptor, objectOf, storageOf } from '../core/descriptor.js';
import { construct } from '../core/designated.js';
import { extents, wholeOf } from '../core/instances.js';
import { destroy, initialize, releaseAtEnd } from '../core/lifetime.js';
import type { Allotment } from '../core/lowering.js';
import { anonymous, elementOf } from '../core/views.js';
import { fromHost } from './host-association.js';
import {
  createAutomatic,
  createFixed,
  createLike,
  createPointee,
  createReceived,
  type Guard,
} from './variables.js';

export class UnitEnvironment implements Environment {
  readonly context: Context;
  private readonly instances = new Map<typed.Variable, Instance>();
  private readonly locals: Locals = new Map();

  /** `storedResult` is there if the function stores its result for the caller. */
  constructor(
    outer: Omit<Context, 'environment'>,
    private readonly received: ReadonlyMap<typed.Dummy, Received>,
    private readonly storedResult: Received | undefined,
  ) {
    this.context = { ...outer, environment: this };
  }

  lookup(symbol: typed.Variable): Instance {
    const { frame } = this.context;
    let instance = this.instances.get(symbol);
    if (!instance) {
      instance = frame.within(frame.prologue, () => this.create(symbol));
      this.instances.set(symbol, instance);
    }
    return instance;
  }

  peek(symbol: typed.Variable): Instance {
    return this.lookup(symbol);
  }

  private create(symbol: typed.Variable): Instance {
    const cx = this.context;
    const { dummy, isResult } = symbol;
    const ofHost = fromHost(cx, symbol);
    if (ofHost) return ofHost;
    const guard: Guard = (work) => this.whenBoundsArePresent(symbol, work);
    const received = dummy && this.received.get(dummy);
    if (received) return beginDummy(cx, createReceived(cx, symbol, received, guard), dummy);
    if (!isResult || !this.storedResult) return createLocal(cx, symbol, this.locals, guard);
    const { result } = cx.unit.procedures[0];
    const allocates = result && !symbol.indirection && resultPassing(result) === 'descriptor';
    const instance = allocates
      ? createResult(cx, symbol, this.storedResult, guard)
      : createReceived(cx, symbol, this.storedResult, guard);
    initialize(cx, storageOf(cx, instance, cx.lowering.site(symbol.at)));
    return instance;
  }

  /** Runs `work`, whose code is skipped by a call that lacks an argument which the bounds need. */
  private whenBoundsArePresent<T>({ sizedBy = [] }: typed.Variable, work: () => T): T {
    const { frame } = this.context;
    const conditions = sizedBy.flatMap(({ dummy }) => {
      const address = dummy?.mayBeAbsent ? this.received.get(dummy)?.address : undefined;
      return address ? sign('ne', read(address)) : [];
    });
    const block = new Block();
    const result = frame.within(block, work);
    const statements = block.close();
    frame.emitAll(
      conditions.length === 0 ? statements : [when(conditions.reduce(and), statements)],
    );
    return result;
  }
}

/** The storage blocks that one frame holds. */
export type Locals = Map<typed.StorageBlock, Allotment>;

/** A variable that is no argument. One that is not static begins here, and ends with the block in hand. */
export function createLocal(
  cx: Context,
  symbol: typed.Variable,
  locals: Locals,
  guard: Guard,
): Instance {
  const { frame, lowering } = cx;
  const { placement } = symbol;
  if (symbol.address) return guard(() => createPointee(cx, symbol, frame.store(int(0))));
  if (placement && placement.block.lifetime !== 'call')
    return createFixed(cx, symbol, placement, lowering.allot(placement.block));
  const instance = placement
    ? createFixed(cx, symbol, placement, allotLocal(cx, placement.block, locals))
    : createAutomatic(cx, symbol, guard, (size) => frame.allocate(size, lowering.site(symbol.at)));
  if (!hasLifetime(symbol)) return instance;
  const stored = storageOf(cx, instance, lowering.site(symbol.at));
  initialize(cx, stored);
  frame.atEnd(() => destroy(cx, stored, 'finalize'));
  return instance;
}

/** Variables end in the reverse order, and gfortran finalizes them from the last name to the first. */
export function inOrderOfCreation(variables: readonly typed.Variable[]): typed.Variable[] {
  const key = ({ name, type, polymorphic, dummy }: typed.Variable) =>
    !dummy && (polymorphic ?? needsDestruction(type)) ? name : '';
  return variables.toSorted((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)));
}

/** Whether anything may have to be done when it begins or ends. */
export function hasLifetime({ type, indirection }: typed.Variable): boolean {
  return type.base === 'derived' || indirection !== undefined;
}

function allotLocal(
  { frame, lowering }: Context,
  block: typed.StorageBlock,
  locals: Locals,
): Allotment {
  let allotment = locals.get(block);
  if (!allotment) {
    allotment = { storage: frame.reserve(block.size, block.at), block: lowering.newBlock() };
    locals.set(block, allotment);
  }
  return allotment;
}

/** A result whose size varies is on the heap, and the caller frees it. */
function createResult(
  cx: Context,
  symbol: typed.Variable,
  { address }: Received,
  guard: Guard,
): Instance {
  const at = cx.lowering.site(symbol.at);
  const instance = createAutomatic(cx, symbol, guard, (size) =>
    cx.frame.store(service('heapAllocate', at, size, int(0))),
  );
  const described = { type: symbol.type, rank: symbol.dimensions.length };
  Descriptor.at(cx, anonymous(address, at), 0, described).describe(wholeOf(instance, at));
  return instance;
}

/** INTENT(OUT) starts an argument afresh, and VALUE gives the procedure a copy. */
function beginDummy(cx: Context, instance: Instance, dummy: typed.Dummy): Instance {
  const { frame } = cx;
  const { symbol, variable } = instance;
  const isReset = dummy.intent === 'OUT' && hasLifetime(symbol) && symbol.indirection !== 'pointer';
  if (!dummy.byValue && (!isReset || isAssumedSize(symbol))) return instance;
  const at = cx.lowering.site(symbol.at);
  const actual = storageOf(cx, instance, at);
  const isThere =
    dummy.optional || dummy.mayBeAbsent ? sign('ne', addressOf(whole(variable))) : int(1);
  if (!dummy.byValue) {
    frame.provided(isThere, () => {
      destroy(cx, actual, 'finalize');
      initialize(cx, actual);
    });
    return instance;
  }
  const copy = createLike(cx, instance, symbol.at);
  frame.provided(isThere, () => {
    const own = wholeOf(copy, at);
    forEachIndex(cx, extents(own), at, (indices) =>
      construct(cx, elementOf(own, indices), arrayOf(objectOf(actual)).element(indices)),
    );
    releaseAtEnd(cx, own);
  });
  if (numberOf(isThere)) return copy;
  return viewAt(copy, frame.store(select(isThere, addressOf(whole(copy.variable)), int(0))));
}

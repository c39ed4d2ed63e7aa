/** Assignment of whole arrays, and to allocatables, which are made to fit. */

import type { Place } from '../../diagnostics/diagnostic.js';
import {
  add,
  and,
  compare,
  extent,
  int,
  not,
  read,
  select,
  service,
  sign,
  subtract,
  when,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { hasDefinedParts, ownsStorage } from '../../typed/derived-types.js';
import { CHARACTER } from '../../typed/types.js';
import {
  arrayOf,
  broadcast,
  emitShapeCheck,
  forEachIndex,
  frozen,
  type ArrayValue,
} from './arrays.js';
import type { Context } from './context.js';
import { Descriptor, objectOf, type Stored } from './descriptor.js';
import { assignTo, construct } from './designated.js';
import {
  dimensionsOf,
  elementSize,
  extents,
  isContiguous,
  saturatedProduct,
  spanOf,
  type Designated,
} from './instances.js';
import { destroy, initialize } from './lifetime.js';
import type { Value } from './values.js';
import {
  anonymous,
  designating,
  elementLayout,
  elementOf,
  overlay,
  packedDimensions,
  type ElementType,
} from './views.js';

const SIDES = 'the two sides of this assignment';

/** Gives one element its value. `at` is the place of the value. */
export type Assigner = (cx: Context, target: Designated, value: Value, at: Place) => void;

/** The value must not read an element of the target but the one that it is computed for. */
export function assignElements(
  cx: Context,
  target: Designated,
  value: ArrayValue,
  at: Place,
  assign: Assigner = assignTo,
): void {
  const counts = extents(target);
  const site = target.reference.at;
  emitShapeCheck(cx, counts, value.extents, SIDES, site);
  forEachIndex(cx, counts, site, (indices) =>
    assign(cx, elementOf(target, indices), value.element(indices), at),
  );
}

/** What an allocatable holds if it is allocated for such elements. */
export function allocatedElement(
  cx: Context,
  { described }: Descriptor,
  value: ElementType,
): ElementType {
  const { type, polymorphic, length } = described;
  if (!polymorphic)
    return { type, length: type === CHARACTER ? (length ?? value.length) : undefined };
  const tag = int(cx.lowering.tagOf(value.type));
  return { type, dynamic: value.dynamic ?? { tag, size: elementSize(value) } };
}

export interface Bounds {
  lower: Expression;
  upper: Expression;
}

/** The bounds that a copy of the array gets: those of a whole array, and else from 1. */
export function boundsOfValue(value: ArrayValue): Bounds[] {
  const stored = value.original ?? value.stored;
  return value.extents.map((count, i) => {
    const lower = stored && !stored.vectors ? read(dimensionsOf(stored)[i].lower) : int(1);
    const first = select(sign('gt', count), lower, int(1));
    return { lower: first, upper: add(first, subtract(count, int(1))) };
  });
}

/** Gives a descriptor new storage of zeros. If that `mayFail` and does, the descriptor is left unset. */
export function allocateObject(
  cx: Context,
  descriptor: Descriptor,
  element: ElementType,
  bounds: readonly Bounds[],
  mayFail = false,
): void {
  const { frame } = cx;
  const { at } = descriptor.start;
  const fixed = bounds.map(({ lower, upper }) => ({
    lower: frame.bound(lower),
    upper: frame.bound(upper),
  }));
  const layout = elementLayout(cx, element);
  const size = layout.length ?? element.type.size;
  const counts = fixed.map(({ lower, upper }) => extent(read(lower), read(upper)));
  const bytes = saturatedProduct([read(size), ...counts]);
  const pointer = frame.store(service('heapAllocate', at, bytes, int(Number(mayFail))));
  const dimensions = packedDimensions(cx, size, fixed);
  descriptor.describe(
    designating(overlay(cx, anonymous(pointer, at), 0, { ...layout, dimensions }), element, at),
  );
}

/**
 * `value` has the rank of the target, which may be 0. The old data is freed last, so the value may
 * read it, on the terms of `assignElements` where it has the same shape.
 */
function assignAllocatable(
  cx: Context,
  target: Descriptor,
  value: ArrayValue,
  at: Place,
  assign: Assigner = assignTo,
): void {
  const { frame } = cx;
  const { described } = target;
  const element = allocatedElement(cx, target, value);
  const isDeferred = described.polymorphic ?? (described.type === CHARACTER && !described.length);
  const fits = [
    target.isSet,
    ...(isDeferred ? [compare('eq', target.size, elementSize(element))] : []),
    ...target.extents.map((count, i) => compare('eq', count, value.extents[i])),
  ].reduce(and);
  const old = Descriptor.temporary(cx, described, target.start.at);
  const reallocate = frame.collect(() => {
    old.copyFrom(target);
    allocateObject(cx, target, element, boundsOfValue(value));
    if (hasDefinedParts(described.type) && !described.polymorphic) initialize(cx, target.view());
  });
  old.clear();
  frame.emitAll(described.polymorphic ? reallocate : [when(not(fits), reallocate)]);
  const data = target.view();
  forEachIndex(cx, value.extents, target.start.at, (indices) => {
    const [to, from] = [elementOf(data, indices), value.element(indices)];
    if (described.polymorphic) construct(cx, to, from);
    else assign(cx, to, from, at);
  });
  destroy(cx, old, 'release');
}

/** Makes one variable or component like another of its kind: allocated or associated as that is. */
export function assignStored(cx: Context, target: Stored, source: Stored, at: Place): void {
  const { frame } = cx;
  if (!(target instanceof Descriptor)) {
    const from = objectOf(source);
    const isFlat = (object: Designated) => isContiguous(object) && !ownsStorage(object.type);
    const isBlock = (target.isArray || target.dynamic) && isFlat(target) && isFlat(from);
    if (isBlock) frame.emitService('copy', target.reference.at, spanOf(target), spanOf(from));
    else assignElements(cx, target, arrayOf(from), at);
  } else if (!(source instanceof Descriptor)) {
    assignAllocatable(cx, target, arrayOf(source), at);
  } else if (target.described.indirection === 'pointer') {
    target.copyFrom(source);
  } else {
    const copy = frame.collect(() => assignAllocatable(cx, target, arrayOf(source.view()), at));
    frame.emit(
      when(
        source.isSet,
        copy,
        frame.collect(() => destroy(cx, target, 'release')),
      ),
    );
  }
}

/** Assigns an array or a scalar that does not overlap the target. A scalar goes to every element. */
export function assignValue(
  cx: Context,
  target: Stored,
  value: ArrayValue,
  at: Place,
  assign: Assigner = assignTo,
): void {
  const isAllocatable =
    target instanceof Descriptor && target.described.indirection === 'allocatable';
  if (isAllocatable && target.described.rank === value.extents.length)
    return assignAllocatable(cx, target, value, at, assign);
  const object = objectOf(target);
  if (value.extents.length > 0 || !object.isArray)
    return assignElements(cx, object, value, at, assign);
  const each = frozen(cx, value.element([]), object.reference.at);
  assignElements(cx, object, broadcast(each, extents(object)), at, assign);
}

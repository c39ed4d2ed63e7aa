/**
 * Views: a component, a section, a pointer's target or a temporary is one more Variable of the
 * Program, laid over the storage that it lies in. So the engines know only variables and subscripts.
 */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  addressOf,
  extent,
  int,
  isConstant,
  multiply,
  numberOf,
  read,
  whole,
} from '../build/build.js';
import type { Expression, Reference } from '../../program/expressions.js';
import type { Bound, Dimension, Storage, Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from './context.js';
import { elementSize, extents, limitOf, saturatedProduct, type Designated } from './instances.js';
import { storedType } from './representation.js';

/** What the elements of an object are. */
export type ElementType = Pick<Designated, 'type' | 'length' | 'dynamic'>;

/** A temporary that may be larger than this is allocated, not kept in the frame. */
export const LARGEST_FRAME_TEMPORARY = 4096;

export function displaced(storage: Storage, bytes: number): Storage | undefined {
  if (bytes === 0) return storage;
  if (storage.class === 'static') return { class: 'static', address: storage.address + bytes };
  return storage.class === 'indirect'
    ? undefined
    : { class: storage.class, offset: storage.offset + bytes };
}

/** A variable that starts `offset` bytes after `start`, and belongs to the same block. */
export function overlay(
  cx: Context,
  start: Reference,
  offset: number,
  layout: Pick<Variable, 'type' | 'dimensions'> & Partial<Variable>,
): Variable {
  const { name, role, block, visible, common, sharing, target } = start.variable;
  const isWhole = start.subscripts.length === 0 && !start.substring;
  const storage: Storage = (isWhole && displaced(start.variable.storage, offset)) || {
    class: 'indirect',
    pointer: cx.frame.store(add(addressOf(start), int(offset))),
  };
  const inherited = { name, role, block, common, sharing, target };
  return { ...inherited, storage, visible: visible || storage.class === 'indirect', ...layout };
}

/** How a Variable describes such elements. */
export function elementLayout(
  cx: Context,
  element: ElementType,
): Pick<Variable, 'type' | 'length'> {
  const type = storedType(element.type);
  return type === 'u8' ? { type, length: cx.frame.bound(elementSize(element)) } : { type };
}

/** The dimensions of an array whose elements follow one another. */
export function packedDimensions(
  { frame }: Context,
  size: Bound,
  bounds: readonly Pick<Dimension, 'lower' | 'upper'>[],
): Dimension[] {
  let stride = size;
  return bounds.map(({ lower, upper }, i) => {
    const dimension = { lower, upper, stride };
    if (i < bounds.length - 1)
      stride = frame.bound(multiply(extent(read(lower), read(upper)), read(stride)));
    return dimension;
  });
}

function packedLayout(cx: Context, element: ElementType, counts: readonly Expression[]) {
  const layout = elementLayout(cx, element);
  const bounds = counts.map((count) => ({ lower: 1, upper: cx.frame.bound(count) }));
  return {
    ...layout,
    dimensions: packedDimensions(cx, layout.length ?? element.type.size, bounds),
  };
}

/** All of a Variable whose elements are like `element`. */
export function designating(variable: Variable, element: ElementType, at: Site): Designated {
  const { type, length, dynamic } = element;
  const size = read(variable.length ?? type.size);
  return {
    type,
    reference: whole(variable, at),
    length: length && size,
    dynamic: dynamic && { tag: dynamic.tag, size },
    isArray: variable.dimensions.length > 0,
    room: variable.discontiguous ? undefined : 'own',
  };
}

/** The same bytes, taken as other elements in another shape. */
export function reinterpreted(
  cx: Context,
  start: Reference,
  element: ElementType,
  counts: readonly Expression[] = [],
): Designated {
  return designating(overlay(cx, start, 0, packedLayout(cx, element, counts)), element, start.at);
}

/** Storage that no name of the user's stands for, at the address that `pointer` holds. */
export function anonymous(pointer: Variable, at: Site, block?: number): Reference {
  const storage = { class: 'indirect', pointer } as const;
  const role = block === undefined ? 'dummy' : 'temporary';
  return whole(
    { name: '', role, storage, type: 'u8', length: 0, dimensions: [], block, visible: true },
    at,
  );
}

/** New storage with no value, which lasts until the statement ends. */
export function newObject(
  cx: Context,
  element: ElementType,
  counts: readonly Expression[],
  at: Site,
): Designated {
  const { frame, lowering } = cx;
  const size = saturatedProduct([elementSize(element), ...counts]);
  const fixed = numberOf(size) ?? Infinity;
  const start =
    fixed <= LARGEST_FRAME_TEMPORARY
      ? whole(frame.temporary('u8', fixed), at)
      : anonymous(frame.allocate(size, at), at, lowering.newBlock());
  return reinterpreted(cx, start, element, counts);
}

/** The element at these indices, which count from 0. */
export function elementOf(array: Designated, indices: readonly Expression[]): Designated {
  if (!array.isArray) return array;
  const { reference, vectors } = array;
  const subscripts = reference.variable.dimensions.map(
    ({ lower }, i) => vectors?.[i]?.at(indices[i]) ?? add(indices[i], read(lower)),
  );
  return { ...array, reference: { ...reference, subscripts }, isArray: false, vectors: undefined };
}

/** The same scalar, whatever is assigned later to what its subscripts read. */
export function pinned(cx: Context, object: Designated): Designated {
  const { subscripts, substring } = object.reference;
  if (object.isArray || (subscripts.every(isConstant) && !substring)) return object;
  const limit = object.room === undefined ? undefined : limitOf(object);
  const length = object.length && cx.frame.snapshot(object.length);
  const view = reinterpreted(cx, object.reference, { ...object, length });
  return { ...view, room: limit && cx.frame.store(limit) };
}

/** The same array, with 1 for each lower bound, as a section has. */
export function asSection(cx: Context, array: Designated): Designated {
  const { reference, vectors } = array;
  const counts = extents(array);
  const dimensions = reference.variable.dimensions.map((bounds, i) =>
    vectors?.[i] ? bounds : { lower: 1, upper: cx.frame.bound(counts[i]), stride: bounds.stride },
  );
  const variable = { ...reference.variable, dimensions };
  return { ...array, reference: { ...reference, variable }, instance: undefined };
}

/** A constant array or structure. */
export function constantObject(cx: Context, node: typed.Constant, bytes: Uint8Array): Designated {
  const start = whole(cx.lowering.bytesConstant(bytes), cx.lowering.site(node.at));
  const length = node.length === undefined ? undefined : int(node.length);
  return reinterpreted(
    cx,
    start,
    { type: node.type, length },
    node.shape.map((count) => int(count ?? 0)),
  );
}

/** A variable or a part of one, once its subscripts are lowered: where it is, and how large. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  addressOf,
  and,
  binary,
  compare,
  constant,
  convert,
  extent,
  int,
  load,
  multiply,
  or,
  read,
  sign,
  when,
  whole,
} from '../build/build.js';
import type { Expression, Reference, Span } from '../../program/expressions.js';
import { MEMORY_END, SIZE_OF, type Bound, type Dimension } from '../../program/program.js';
import { CHARACTER, type Type } from '../../typed/types.js';
import { isAssumedSize } from '../../typed/variables.js';
import type { Context, Instance } from './context.js';

/** The type that a polymorphic object has at run time. */
export interface DynamicType {
  /** See `Lowering.tagOf`. */
  tag: Expression;
  /** Bytes in an element. */
  size: Expression;
}

/** Data in memory: a scalar, or an array that has the dimensions of `reference.variable`. */
export interface Designated {
  type: Type;
  reference: Reference;
  /** Characters in the element or substring, if it is CHARACTER. */
  length?: Expression;
  dynamic?: DynamicType;
  isArray: boolean;
  /** For each dimension with a vector subscript: the subscript at an index that counts from 0. */
  vectors?: readonly (VectorSubscript | undefined)[];
  /** As `Instance.room`, or `own` where the storage ends with the variable. */
  room?: Bound | 'own';
  /** The user's variable that it is, or is an element or a substring of. */
  instance?: Instance;
}

export interface VectorSubscript {
  count: Expression;
  at(index: Expression): Expression;
}

/** All of a variable that holds its data itself. */
export function wholeOf(instance: Instance, at: Site): Designated {
  const { symbol, variable, room, tag } = instance;
  const size = read(variable.length ?? 0);
  return {
    type: symbol.type,
    reference: whole(variable, at),
    length: symbol.type === CHARACTER ? size : undefined,
    dynamic: tag === undefined ? undefined : { tag: read(tag), size },
    isArray: symbol.dimensions.length > 0,
    room,
    instance,
  };
}

export function elementSize({
  type,
  length,
  dynamic,
}: Pick<Designated, 'type' | 'length' | 'dynamic'>): Expression {
  return dynamic?.size ?? length ?? int(type.size);
}

/** The upper bound that the user wrote, which is not always the one that is checked. */
export function declaredUpper({ upper, declared }: Dimension): Bound {
  // Nothing asks for that of a true `*`, so this is the 1 that old code writes in its place.
  return declared === '*' ? 1 : (declared ?? upper);
}

export function dimensionsOf({ isArray, reference }: Designated): readonly Dimension[] {
  return isArray ? reference.variable.dimensions : [];
}

export function extents(object: Designated): Expression[] {
  return dimensionsOf(object).map(
    (bounds, i) =>
      object.vectors?.[i]?.count ?? extent(read(bounds.lower), read(declaredUpper(bounds))),
  );
}

export function product(factors: readonly Expression[]): Expression {
  return factors.reduce(multiply, int(1));
}

export function elementCount(object: Designated): Expression {
  return product(extents(object));
}

/** Whether its elements are known to follow one another in memory. */
export function isContiguous({ isArray, reference, vectors }: Designated): boolean {
  return !isArray || (!reference.variable.discontiguous && !vectors);
}

/** The same, asked at run time. */
export function contiguity(object: Designated): Expression {
  if (isContiguous(object) || object.vectors) return int(Number(!object.vectors));
  const counts = extents(object);
  return dimensionsOf(object)
    .map(({ stride }, i) =>
      or(
        compare('le', counts[i], int(1)),
        compare('eq', read(stride), product([elementSize(object), ...counts.slice(0, i)])),
      ),
    )
    .reduce(and);
}

/** All the bytes of a scalar, or of a contiguous array. */
export function spanOf(object: Designated): Span {
  return { start: object.reference, length: multiply(elementCount(object), elementSize(object)) };
}

/** The same for a statement that reads or writes them all. */
export function spanOfDesignated(cx: Context, object: Designated, at: Place): Span {
  if (!object.isArray) return spanOf(object);
  emitSizeCheck(cx, object, at);
  return spanOf({ ...object, reference: { ...object.reference, at: cx.lowering.site(at) } });
}

/** A dummy array may be declared larger than its actual argument: then its last element is a fault. */
function emitSizeCheck(cx: Context, { reference: { variable } }: Designated, at: Place): void {
  const { dimensions } = variable;
  const last = dimensions.at(-1);
  if (last?.declared === undefined || last.declared === '*' || last.declared === last.upper) return;
  const subscripts = [...dimensions.slice(0, -1).map(({ lower }) => lower), last.declared].map(
    read,
  );
  const element = load({ variable, subscripts, at: cx.lowering.site(at) });
  const isShort = and(
    compare('lt', read(last.upper), read(last.declared)),
    sign('gt', read(last.stride)),
  );
  cx.frame.emit(
    when(
      isShort,
      cx.frame.collect(() => cx.frame.store(element)),
    ),
  );
}

/** Like `spanOf`, but an assumed-size array runs to the end of its storage block. */
export function reachOf(object: Designated): Span {
  const { isArray, instance } = object;
  return isArray && instance && isAssumedSize(instance.symbol) ? restOf(object) : spanOf(object);
}

/** From its start to the end of its storage block. */
export function restOf(object: Designated): Span {
  const { reference: start } = object;
  return { start, length: binary('subtract', limitOf(object), addressOf(start)) };
}

/** The address at which the object's storage block ends. */
export function limitOf(object: Designated): Expression {
  const { room, reference } = object;
  const { variable, at } = reference;
  if (room === undefined || typeof room === 'object') return read(room ?? MEMORY_END);
  const { storage, dimensions, length = SIZE_OF[variable.type] } = variable;
  const last = dimensions.at(-1);
  const own = () =>
    last ? multiply(extent(read(last.lower), read(last.upper)), read(last.stride)) : read(length);
  const start = storage.class === 'static' ? int(storage.address) : addressOf(whole(variable, at));
  return add(start, room === 'own' ? own() : int(room));
}

/** A product of sizes that does not wrap, so that too much memory is refused and not misjudged. */
export function saturatedProduct(factors: readonly Expression[]): Expression {
  const product = factors.map((factor) => convert('f64', factor)).reduce(multiply);
  return convert('i32', binary('min', product, constant('f64', MEMORY_END)));
}

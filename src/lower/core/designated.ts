/** Reading a scalar in memory, and giving it a value. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { addressOf, assign, int, select, sign } from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { someExpression } from '../../program/tree.js';
import { ownsStorage } from '../../typed/derived-types.js';
import { CHARACTER, type Type } from '../../typed/types.js';
import { descriptorSize } from '../../typed/variables.js';
import type { Context, Instance } from './context.js';
import { componentOf, Descriptor, objectOf, storageOf } from './descriptor.js';
import { reachOf, spanOf, type Designated } from './instances.js';
import { destroy, duplicate } from './lifetime.js';
import { assignText, spanOfValue, storedText } from './text.js';
import { asScalar, asText, convertValue, loadScalar, storedForm, type Value } from './values.js';
import { newObject, pinned } from './views.js';

/** A structure of up to this many scalars is copied one by one, so that the hot tier can keep them. */
const MOST_COPIED_COMPONENTS = 12;

export function designatedValue(object: Designated): Value {
  const { type, reference, length } = object;
  if (type.base === 'derived') return { kind: 'structure', object };
  return length ? storedText({ start: reference, length }) : loadScalar(type, reference);
}

/** Emits an intrinsic assignment, with its conversion. `at` is the place of the value. */
export function assignTo(cx: Context, target: Designated, value: Value, at: Place): void {
  const { type, instance } = target;
  if (value.kind === 'structure' && ownsStorage(type)) {
    // The value may be a part of what the target owns.
    const copy = newObject(cx, { type }, [], target.reference.at);
    const fixed = pinned(cx, target);
    construct(cx, copy, value);
    destroy(cx, { ...fixed, dynamic: undefined }, 'release');
    copyStructure(cx, fixed, copy);
  } else store(cx, target, value);
  if (instance?.symbol.volatile) emitVolatileFlush(cx, instance, at);
}

/** Gives storage that holds nothing yet a copy of the value, and of all that this owns. */
export function construct(cx: Context, target: Designated, value: Value): void {
  if (!target.dynamic) store(cx, target, value);
  else
    cx.frame.emitService(
      'copy',
      target.reference.at,
      spanOf(target),
      spanOfValue(cx, value, target.reference.at),
    );
  duplicate(cx, target);
}

/** Copies the value's own bytes, and nothing that it owns. */
export function store(cx: Context, target: Designated, value: Value): void {
  const { type, reference, length } = target;
  if (value.kind === 'structure') copyStructure(cx, target, value.object);
  else if (length) assignText(cx, { start: reference, length }, asText(value));
  else cx.frame.emit(assign(reference, storedForm(convertValue(asScalar(value), type))));
}

/** How many scalars a value is made of, if it is made of numbers and logical values alone. */
function scalarCount(type: Type): number {
  if (type.base !== 'derived') return type === CHARACTER ? Infinity : 1;
  return type.components.reduce(
    (sum, { type, dimensions, indirection }) =>
      sum + (indirection || dimensions.length > 0 ? Infinity : scalarCount(type)),
    0,
  );
}

/** Of an extension, only the part that has the target's type is copied. */
function copyStructure(cx: Context, target: Designated, source: Designated): void {
  const { type, reference } = target;
  if (type.base !== 'derived' || scalarCount(type) > MOST_COPIED_COMPONENTS) {
    const [to, from] = [reference, source.reference].map((start) => ({
      start,
      length: int(type.size),
    }));
    return cx.frame.emitService('copy', reference.at, to, from);
  }
  const [from, to] = [source, target].map((object) => withFixedSubscripts(cx, object));
  for (const component of type.components) {
    const [a, b] = [to, from].map((object) => objectOf(componentOf(cx, object, component)));
    store(cx, a, designatedValue(b));
  }
}

/** An element that can be named many times, whatever is assigned in between. */
export function withFixedSubscripts({ frame }: Context, object: Designated): Designated {
  const { reference } = object;
  const subscripts = reference.subscripts.map((subscript) => frame.snapshot(subscript));
  return { ...object, reference: { ...reference, subscripts } };
}

/** What a FLUSH of the variable covers. That of an allocatable covers its data too. */
export function flushSet(cx: Context, instance: Instance, at: Place): Span[] {
  const stored = storageOf(cx, instance, cx.lowering.site(at));
  if (!(stored instanceof Descriptor)) return [reachOf(stored)];
  const own = { start: stored.start, length: int(descriptorSize(stored.described.rank)) };
  if (stored.described.indirection === 'pointer' && stored.described.rank > 0) return [own];
  const { start, length } = spanOf(stored.view());
  return [own, { start, length: select(sign('ne', addressOf(start)), length, int(0)) }];
}

/** OpenMP implies a FLUSH of a VOLATILE variable before each read and after each assignment. */
export function emitVolatileFlush(cx: Context, instance: Instance, at: Place): void {
  const set = flushSet(cx, instance, at);
  cx.frame.emit({ kind: 'flush', set, at: set[0].start.at });
}

export function hasEffects(code: Expression): boolean {
  return someExpression(code, ({ op }) => op === 'call' || op === 'service' || op === 'sequence');
}

/** Array values. One is not computed until its elements are asked for, so most need no temporary. */

import type { Site } from '../../diagnostics/fault.js';
import {
  compare,
  evaluate,
  int,
  numberOf,
  read,
  service,
  subtract,
  when,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { CHARACTER } from '../../typed/types.js';
import type { Context } from './context.js';
import { construct, designatedValue } from './designated.js';
import { extents, isContiguous, type Designated } from './instances.js';
import { releaseAtEnd } from './lifetime.js';
import { literalSpan } from './text.js';
import { scalar, type Value } from './values.js';
import { elementOf, newObject, type ElementType } from './views.js';

/** Its extents and its length are cheap to evaluate again. Indices count from 0. */
export interface ArrayValue extends ElementType {
  extents: readonly Expression[];
  /** Emits what an element needs, and yields it. It may be asked any number of times. */
  element(indices: readonly Expression[]): Value;
  /** Present if the elements are in memory. */
  stored?: Designated;
  /** The array that it is a conversion or a copy of, whose lower bounds an allocatable takes. */
  original?: Designated;
}

export function arrayOf(stored: Designated): ArrayValue {
  const { type, length, dynamic } = stored;
  const element = (indices: readonly Expression[]) => designatedValue(elementOf(stored, indices));
  return { type, length, dynamic, extents: extents(stored), element, stored };
}

export function elementTypeOf(value: Value): ElementType {
  switch (value.kind) {
    case 'scalar':
      return { type: value.type };
    case 'text':
      return { type: CHARACTER, length: value.length };
    case 'structure':
      return { type: value.object.type, dynamic: value.object.dynamic };
  }
}

/** The same value for every element. */
export function broadcast(value: Value, counts: readonly Expression[]): ArrayValue {
  return { ...elementTypeOf(value), extents: counts, element: () => value };
}

/** Emits loops in array element order. With no extents, `body` is emitted once. */
export function forEachIndex(
  cx: Context,
  counts: readonly Expression[],
  at: Site,
  body: (indices: Expression[]) => void,
  outer: Expression[] = [],
): void {
  const { frame } = cx;
  const count = counts.at(-1);
  if (!count) return body(outer);
  const index = frame.temporary('i32');
  const inner = frame.collect(() =>
    forEachIndex(cx, counts.slice(0, -1), at, body, [read(index), ...outer]),
  );
  const [start, end, step] = [int(0), subtract(count, int(1)), int(1)];
  frame.emit({ kind: 'do', variable: whole(index), start, end, step, body: inner, at });
}

/** A scalar is its own only element. */
export function forEachElement(
  cx: Context,
  object: Designated,
  body: (element: Designated) => void,
): void {
  forEachIndex(cx, extents(object), object.reference.at, (indices) =>
    body(elementOf(object, indices)),
  );
}

/** `what` names the two for a message, as in "the two sides of this assignment". */
export function emitShapeCheck(
  cx: Context,
  left: readonly Expression[],
  right: readonly Expression[],
  what: string,
  at: Site,
): void {
  if (!cx.lowering.options.boundsChecks) return;
  left.forEach((count, i) => {
    const differs = compare('ne', count, right[i]);
    if (count === right[i] || numberOf(differs) === 0) return;
    const fault = service('shapeFault', at, int(i + 1), count, right[i], literalSpan(cx, what));
    cx.frame.emit(when(differs, [evaluate(fault)]));
  });
}

/** Emits what keeps the value as it is now, whatever is assigned later. */
export function frozen(cx: Context, value: Value, at: Site): Value {
  if (value.kind === 'scalar') return scalar(value.type, cx.frame.snapshot(value.code));
  if (value.kind === 'text' && value.form === 'literal') return value;
  return designatedValue(copyOf(cx, broadcast(value, []), at));
}

/** The elements in a new temporary, which lasts until the statement ends. */
export function copyOf(cx: Context, array: ArrayValue, at: Site): Designated {
  const copy = newObject(cx, array, array.extents, at);
  forEachIndex(cx, array.extents, at, (indices) =>
    construct(cx, elementOf(copy, indices), array.element(indices)),
  );
  releaseAtEnd(cx, copy);
  return copy;
}

/** The elements in memory that a descriptor can describe, where they are not to be written. */
export function inMemory(cx: Context, array: ArrayValue, at: Site): Designated {
  return array.stored && !array.stored.vectors ? array.stored : copyOf(cx, array, at);
}

/** The same with no gaps between them. */
export function packed(cx: Context, array: ArrayValue, at: Site): Designated {
  return array.stored && isContiguous(array.stored) ? array.stored : copyOf(cx, array, at);
}

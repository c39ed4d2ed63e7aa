/** A variable or a part of one, once its subscripts are lowered: reading it, and giving it a value. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { assign, int } from '../../program/build/build.js';
import type { Expression, Reference, Span } from '../../program/expressions.js';
import { someExpression } from '../../program/tree.js';
import type { Type } from '../../typed/types.js';
import type { Context, Instance } from './context.js';
import { emitSizeCheck, reachOfInstance, spanOfInstance } from './instances.js';
import { assignText, storedText } from './text.js';
import { asScalar, asText, convertValue, loadScalar, storedForm, type Value } from './values.js';

export interface Designated {
  instance: Instance;
  type: Type;
  reference: Reference;
  /** Characters in the element or substring, if it is CHARACTER. */
  length?: Expression;
  /** A whole array. */
  isArray: boolean;
}

/** The value of a scalar variable, an array element or a substring. */
export function designatedValue({ type, reference, length }: Designated): Value {
  return length ? storedText({ start: reference, length }) : loadScalar(type, reference);
}

export function spanOfDesignated(cx: Context, designated: Designated, at: Place): Span {
  const { instance, type, reference, length, isArray } = designated;
  if (!isArray) return { start: reference, length: length ?? int(type.size) };
  emitSizeCheck(cx, instance, at);
  return spanOfInstance(cx, instance, at);
}

/** Emits an assignment, with its conversion. `at` is the place of the value. */
export function assignTo(cx: Context, target: Designated, value: Value, at: Place): void {
  const { instance, type, reference, length } = target;
  if (length) assignText(cx, { start: reference, length }, asText(value));
  else cx.frame.emit(assign(reference, storedForm(convertValue(asScalar(value), type))));
  if (instance.symbol.volatile) emitVolatileFlush(cx, instance, at);
}

/** OpenMP implies a FLUSH of a VOLATILE variable before each read and after each assignment. */
export function emitVolatileFlush(cx: Context, instance: Instance, at: Place): void {
  const span = reachOfInstance(cx, instance, at);
  cx.frame.emit({ kind: 'flush', set: [span], at: span.start.at });
}

export function hasEffects(code: Expression): boolean {
  return someExpression(code, ({ op }) => op === 'call' || op === 'service' || op === 'sequence');
}

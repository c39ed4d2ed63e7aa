/** Lowers WHERE. */

import type { Site } from '../../diagnostics/fault.js';
import { and, assign, evaluate, int, not, read, when, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { isArray } from '../../typed/expressions.js';
import { interfaceOf } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { LOGICAL } from '../../typed/types.js';
import { operandsOf } from '../../typed/walk.js';
import {
  arrayOf,
  broadcast,
  copyOf,
  emitShapeCheck,
  forEachIndex,
  frozen,
  type ArrayValue,
} from '../core/arrays.js';
import type { Assigner } from '../core/assignment.js';
import type { Context } from '../core/context.js';
import { construct } from '../core/designated.js';
import { extents } from '../core/instances.js';
import { initialize, releaseAtEnd } from '../core/lifetime.js';
import { asScalar, logical } from '../core/values.js';
import { elementOf, newObject } from '../core/views.js';
import { forEachCall, lowerArray } from '../expressions/array-expressions.js';
import { lowerSubroutineCall } from '../expressions/calls.js';
import { designate } from '../expressions/designators.js';
import { lowerValue } from '../expressions/expressions.js';
import { readsAssigned } from '../expressions/overlap.js';
import { assignElement } from './structure-assignment.js';

/** `control` is the mask of the constructs around it. */
export function lowerWhere(cx: Context, { branches }: typed.Where, control?: ArrayValue): void {
  let pending = control;
  for (const { mask: node, body, at } of branches) {
    const site = cx.lowering.site(at);
    const given = node && within(cx, pending, lowerArray(cx, node), site);
    const only = branches.length === 1 && body.length === 1 ? body[0] : undefined;
    const isSteady =
      node &&
      only?.kind === 'assignment' &&
      !isComputedScalar(only.value) &&
      !readsAssigned(cx, only.target, node);
    const mask = given && !isSteady ? arrayOf(copyOf(cx, given, site)) : (given ?? pending);
    if (!mask) continue;
    for (const statement of body) cx.frame.isolated(() => lowerMasked(cx, statement, mask));
    const rest = {
      ...mask,
      stored: undefined,
      element: (indices: readonly Expression[]) => logical(not(isSet(mask, indices))),
    };
    pending = within(cx, pending, rest, site);
  }
}

export function isSet(mask: ArrayValue, indices: readonly Expression[]): Expression {
  return asScalar(mask.element(indices)).code;
}

/** Such a scalar, as `1 / N` or `F(X)`, is not evaluated if no element takes it. */
function isComputedScalar(value: typed.Expression): boolean {
  if (isArray(value) || value.op === 'constant') return false;
  if (value.op === 'designator') return value.path.length > 0;
  const isHarmless = value.op === 'unary' || (value.op === 'binary' && value.type.base === 'real');
  return !isHarmless || operandsOf(value).some(isComputedScalar);
}

function anySet(cx: Context, mask: ArrayValue, at: Site): Expression {
  const found = cx.frame.store(int(0));
  forEachIndex(cx, mask.extents, at, (indices) =>
    cx.frame.emit(when(isSet(mask, indices), [assign(whole(found), int(1))])),
  );
  return read(found);
}

/** True where both are. The second is evaluated only where the first is true. */
export function within(
  cx: Context,
  outer: ArrayValue | undefined,
  inner: ArrayValue,
  at: Site,
): ArrayValue {
  if (!outer) return inner;
  emitShapeCheck(cx, outer.extents, inner.extents, 'the masks of this WHERE', at);
  const element = (indices: readonly Expression[]) =>
    logical(
      and(
        isSet(outer, indices),
        cx.frame.sequence(() => isSet(inner, indices)),
      ),
    );
  return { type: LOGICAL, extents: outer.extents, element };
}

/** FORALL gives an `assigner` that puts each assignment off. */
export function lowerMasked(
  cx: Context,
  node: typed.MaskedStatement,
  mask: ArrayValue,
  assigner: Assigner = assignElement,
): void {
  const { frame } = cx;
  const ifSet = (indices: readonly Expression[], work: () => void) =>
    frame.emit(when(isSet(mask, indices), frame.collect(work)));
  if (node.kind === 'where') return lowerWhere(cx, node, mask);
  if (node.kind === 'call') {
    const { call } = node;
    return forEachCall(cx, call, interfaceOf(call)?.dummies ?? [], (inner, indices) =>
      ifSet(indices, () => frame.emit(evaluate(lowerSubroutineCall(inner, call)))),
    );
  }
  const at = cx.lowering.site(node.at);
  const forEachSet = (work: (indices: readonly Expression[]) => void) =>
    forEachIndex(cx, mask.extents, at, (indices) => ifSet(indices, () => work(indices)));
  const target = designate(cx, node.target);
  emitShapeCheck(cx, mask.extents, extents(target), 'this array and the mask of its WHERE', at);
  const isNeeded = isComputedScalar(node.value) ? anySet(cx, mask, at) : int(1);
  let value = isArray(node.value)
    ? lowerArray(cx, node.value)
    : broadcast(
        frame.provided(isNeeded, () => frozen(cx, lowerValue(cx, node.value), at)),
        mask.extents,
      );
  emitShapeCheck(cx, mask.extents, value.extents, 'the two sides of this assignment', at);
  if (readsAssigned(cx, node.target, node.value)) {
    const [original, copy] = [value, newObject(cx, value, mask.extents, at)];
    initialize(cx, copy);
    forEachSet((indices) => construct(cx, elementOf(copy, indices), original.element(indices)));
    releaseAtEnd(cx, copy);
    value = arrayOf(copy);
  }
  forEachSet((indices) =>
    assigner(cx, elementOf(target, indices), value.element(indices), node.value.at),
  );
}

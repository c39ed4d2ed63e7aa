/** Lowers assignment and pointer assignment. */

import { compare, fail, int, not, when } from '../build/build.js';
import type { Dimension } from '../../program/program.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import { isMadeValue } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { PROCEDURE } from '../../typed/types.js';
import { arrayOf, broadcast, copyOf, frozen, type ArrayValue } from '../core/arrays.js';
import { assignValue } from '../core/assignment.js';
import type { Context } from '../core/context.js';
import { Descriptor, objectOf, type Stored } from '../core/descriptor.js';
import { assignTo, emitVolatileFlush } from '../core/designated.js';
import { contiguity, elementCount, isContiguous, type Designated } from '../core/instances.js';
import { finalizeAtEnd } from '../core/lifetime.js';
import { asStructure, scalar } from '../core/values.js';
import { packedDimensions } from '../core/views.js';
import { lowerArrayOrScalar } from '../expressions/array-expressions.js';
import { associate } from '../expressions/constructors.js';
import { designateTarget, follow } from '../expressions/designators.js';
import { lowerInteger, lowerStorage, lowerValue } from '../expressions/expressions.js';
import { readsAssigned } from '../expressions/overlap.js';
import { assignElement, finalizeParts, finalizesParts } from './structure-assignment.js';

export function lowerAssignment(cx: Context, { target, value }: typed.Assignment): void {
  const { at } = value;
  const isAllocatable = declarationOf(target)?.indirection === 'allocatable';
  const isFinalized = finalizesParts(cx, target);
  if (!isArray(target) && !isAllocatable && !isFinalized) {
    const [object, given] = [designateTarget(cx, target), lowerValue(cx, value)];
    if (value.polymorphic && isMadeValue(value)) finalizeAtEnd(cx, asStructure(given));
    return assignElement(cx, object, given, at);
  }
  const source = independentValue(cx, target, value, isFinalized);
  const stored = follow(cx, target);
  if (isFinalized) finalizeParts(cx, stored);
  assignValue(cx, stored, source, at, assignElement);
  if (target.variable.volatile)
    emitVolatileFlush(cx, cx.environment.lookup(target.variable, at), at);
}

/** The value, in a temporary if the assignment would change it on the way. */
function independentValue(
  cx: Context,
  target: typed.Designator,
  node: typed.Expression,
  isFinalized: boolean,
): ArrayValue {
  const at = cx.lowering.site(node.at);
  const value = lowerArrayOrScalar(cx, node);
  if (!isArray(node) && !isFinalized) {
    const only = value.element([]);
    return only.kind === 'scalar' ? broadcast(frozen(cx, only, at), []) : value;
  }
  if (!isFinalized && !readsAssigned(cx, target, node)) return value;
  return { ...arrayOf(copyOf(cx, value, at)), original: value.original ?? value.stored };
}

export function lowerPointerAssignment(cx: Context, node: typed.PointerAssignment): void {
  associatePointer(cx, follow(cx, node.pointer), node);
}

export function associatePointer(
  cx: Context,
  pointer: Stored,
  { target, bounds, at }: typed.PointerAssignment,
): void {
  if (!(pointer instanceof Descriptor)) {
    const value = target.op === 'null' ? scalar(PROCEDURE, int(0)) : lowerValue(cx, target);
    return assignTo(cx, pointer, value, at);
  }
  const evaluate = (bound: typed.Expression) => cx.frame.snapshot(lowerInteger(cx, bound));
  const lowers = bounds?.map(({ lower }) => evaluate(lower));
  const uppers = bounds?.flatMap(({ upper }) => (upper ? evaluate(upper) : []));
  if (!lowers || !uppers?.length) return associate(cx, pointer, target, lowers);
  const remapped = lowers.map((lower, i) => ({
    lower: cx.frame.bound(lower),
    upper: cx.frame.bound(uppers[i]),
  }));
  pointer.describe(remap(cx, objectOf(lowerStorage(cx, target)), remapped));
}

/** The first elements of an array, in another shape. */
function remap(
  cx: Context,
  array: Designated,
  bounds: Pick<Dimension, 'lower' | 'upper'>[],
): Designated {
  const { reference } = array;
  const dimensions = packedDimensions(cx, reference.variable.dimensions[0].stride, bounds);
  const view = {
    ...array,
    reference: { ...reference, variable: { ...reference.variable, dimensions } },
  };
  const failure = fail(
    'bounds',
    reference.at,
    'these bounds give the pointer more elements than its target has',
  );
  cx.frame.emit(when(compare('gt', elementCount(view), elementCount(array)), [failure]));
  if (reference.variable.dimensions.length > 1 && !isContiguous(array)) {
    const message = 'a target of several dimensions that has gaps cannot be given new bounds';
    cx.frame.emit(when(not(contiguity(array)), [fail('bounds', reference.at, message)]));
  }
  return view;
}

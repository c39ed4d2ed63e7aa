/** Decides whether an array statement needs a temporary: whether it reads what it has assigned. */

import { numberOf as numberOfConstant } from '../../typed/constants.js';
import { isArray, isSameExpression } from '../../typed/expressions.js';
import { yieldsPointer } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { operandsOf } from '../../typed/walk.js';
import type { Context } from '../core/context.js';
import { isElemental } from './array-expressions.js';
import { isScalarSubscript } from './sections.js';

/**
 * Whether `value`, computed element by element in array element order, may read an element of
 * `target` that an earlier step has assigned. Its scalar operands are evaluated beforehand.
 */
export function readsAssigned(
  cx: Context,
  target: typed.Designator,
  value: typed.Expression,
): boolean {
  if (!isArray(value)) return false;
  if (value.op === 'designator') return mayShare(cx, target, value) && !isInStep(target, value);
  if (value.op === 'function' && isElemental(value)) {
    const args = operandsOf(value);
    // It gets its scalar arguments as they are, and may see the target by another way.
    const isReached = args.some((arg) =>
      isArray(arg)
        ? readsAssigned(cx, target, arg)
        : arg.op === 'designator' && mayShare(cx, target, arg),
    );
    return isReached || isVisibleToCallee(cx, target);
  }
  if (isElemental(value))
    return operandsOf(value).some((operand) => readsAssigned(cx, target, operand));
  if (value.op === 'function') return yieldsPointer(value) && isReachable(cx, target);
  // An intrinsic function may take its argument's elements lazily, and in any order.
  return value.op !== 'array' && mentions(cx, target, value);
}

/**
 * Whether any part of `value` may read the target. With `inForall`, it is asked of the other
 * iterations: the very same designator is then another element, and `A(I+1)` may be `A(I)`.
 */
export function mentions(
  cx: Context,
  target: typed.Designator,
  value: typed.Expression,
  inForall = false,
): boolean {
  if (value.op === 'function' && isVisibleToCallee(cx, target)) return true;
  if (value.op === 'intrinsic' && INQUIRIES.includes(value.name)) return false;
  const isItself = inForall && isSameExpression(target, value);
  if (value.op === 'designator' && !isItself && mayShare(cx, target, value, inForall)) return true;
  return operandsOf(value).some((operand) => mentions(cx, target, operand, inForall));
}

const INQUIRIES = ['SIZE', 'SHAPE', 'LBOUND', 'UBOUND', 'LEN'];

/** An associate name stands for some part of its selector. */
function withoutAssociation(cx: Context, node: typed.Designator): typed.Designator {
  const selector = cx.lowering.selectors.get(node.variable);
  return selector?.op === 'designator' ? withoutAssociation(cx, selector) : node;
}

function isPointerStep(step: typed.Selector): boolean {
  return step.kind === 'component' && step.component.indirection === 'pointer';
}

function isThroughPointer({ variable, path }: typed.Designator): boolean {
  return (
    variable.indirection === 'pointer' ||
    path.some(isPointerStep) ||
    (variable.target === true && variable.dummy !== undefined)
  );
}

/** Whether a pointer may lead to it. */
function isReachable(cx: Context, node: typed.Designator): boolean {
  const root = withoutAssociation(cx, node);
  const selector = cx.lowering.selectors.get(root.variable);
  return isThroughPointer(root) || root.variable.target === true || selector?.op === 'function';
}

function isVisibleToCallee(cx: Context, node: typed.Designator): boolean {
  const { isGlobal, placement } = withoutAssociation(cx, node).variable;
  return isGlobal === true || placement?.block.common !== undefined || isReachable(cx, node);
}

function mayShare(
  cx: Context,
  a: typed.Designator,
  b: typed.Designator,
  inForall = false,
): boolean {
  const [x, y] = [a, b].map((node) => withoutAssociation(cx, node));
  const viaPointer =
    (isThroughPointer(x) && isReachable(cx, y)) || (isThroughPointer(y) && isReachable(cx, x));
  const hasParts = ({ type }: typed.Designator) =>
    type.base === 'derived' || type.base === 'complex';
  const isAlike = a.type === b.type || hasParts(a) || hasParts(b);
  if (a.variable === b.variable && !viaPointer) return !areDisjoint(a.path, b.path, inForall);
  if (viaPointer && isAlike) return true;
  if (x.variable === y.variable) return true;
  const [p, q] = [x.variable.placement, y.variable.placement];
  if (!p || p.block !== q?.block) return false;
  return (
    p.offset < q.offset + (y.variable.size ?? 0) && q.offset < p.offset + (x.variable.size ?? 0)
  );
}

/** Two paths from one variable that part at a component or at a subscript. */
function areDisjoint(
  a: readonly typed.Selector[],
  b: readonly typed.Selector[],
  inForall: boolean,
): boolean {
  const [x, y] = [a, b].map((path) =>
    path.flatMap((step) => (step.kind === 'component' ? step.component : [])),
  );
  const part = x.findIndex((component, i) => component !== y.at(i));
  const [p, q] = [x.at(part), y.at(part)];
  if (part >= 0 && p && q) return p.offset + p.size <= q.offset || q.offset + q.size <= p.offset;
  const [first, other] = [a.at(0), b.at(0)];
  if (first?.kind !== 'subscripts' || other?.kind !== 'subscripts') return false;
  return first.subscripts.some((one, i) => {
    const two = other.subscripts[i];
    if (inForall && (one.op !== 'constant' || two.op !== 'constant')) return false;
    return isScalarSubscript(one) && isScalarSubscript(two) && (distance(one, two) ?? 0) !== 0;
  });
}

/** Whether each element of `read` is the one assigned in the same step, in a later one, or in none. */
function isInStep(target: typed.Designator, read: typed.Designator): boolean {
  if (target.variable !== read.variable) return false;
  const [a, b] = [target, read].map(({ path }) => path.filter((step) => !isWholeRange(step)));
  // The pointers in two elements may have one target.
  const parent = a.slice(0, a.findLastIndex(isPointerStep) + 1);
  if (
    !isSameExpression({ ...target, path: parent }, { ...target, path: b.slice(0, parent.length) })
  )
    return false;
  return a.length === b.length && a.every((step, i) => stepsAgree(step, b[i]));
}

function isWholeRange(step: typed.Selector): boolean {
  return (
    step.kind === 'subscripts' &&
    step.subscripts.every((one) => one.op === 'triplet' && !(one.first ?? one.last ?? one.step))
  );
}

function stepsAgree(assigned: typed.Selector, read: typed.Selector): boolean {
  if (assigned.kind === 'component')
    return read.kind === 'component' && read.component === assigned.component;
  if (assigned.kind === 'substring' || read.kind !== 'subscripts') return false;
  return assigned.subscripts.every((one, i) => {
    const two = read.subscripts[i];
    if (one.op !== 'triplet' || two.op !== 'triplet')
      return isScalarSubscript(one) && isScalarSubscript(two);
    const isSame = (x?: typed.Expression, y?: typed.Expression) =>
      x && y ? isSameExpression(x, y) : x === y;
    if (!isSame(one.step, two.step)) return false;
    if (isSame(one.first, two.first)) return true;
    return (
      !one.step &&
      two.first !== undefined &&
      (!one.first || (distance(one.first, two.first) ?? -1) >= 0)
    );
  });
}

/** `to - from`, where the two differ only by a constant. */
function distance(from: typed.Expression, to: typed.Expression): number | undefined {
  const [[a, m], [b, n]] = [from, to].map(splitOffset);
  return (a && b ? isSameExpression(a, b) : a === b) ? n - m : undefined;
}

function splitOffset(node: typed.Expression): [typed.Expression | undefined, number] {
  const value = numberOfConstant(node);
  if (value !== undefined) return [undefined, value];
  if (node.op !== 'binary' || (node.operator !== 'add' && node.operator !== 'subtract'))
    return [node, 0];
  const offset = numberOfConstant(node.right);
  return offset === undefined ? [node, 0] : [node.left, node.operator === 'add' ? offset : -offset];
}

/**
 * Lowers WORKSHARE. The team shares out the last dimension of each array assignment whose elements
 * are independent. One thread runs each stretch of other statements, and a barrier follows each part.
 */

import { and, compare, convert, int, read, when, whole } from '../build/build.js';
import type { Statement } from '../../program/statements.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import type * as typed from '../../typed/tree.js';
import { operandsOf, visitStatements } from '../../typed/walk.js';
import {
  broadcast,
  emitShapeCheck,
  forEachIndex,
  frozen,
  type ArrayValue,
} from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { Descriptor, objectOf } from '../core/descriptor.js';
import { assignTo } from '../core/designated.js';
import { extents, type Designated } from '../core/instances.js';
import { elementOf } from '../core/views.js';
import { isElemental, lowerArrayOrScalar } from '../expressions/array-expressions.js';
import { follow } from '../expressions/designators.js';
import { mentions } from '../expressions/overlap.js';
import type { StatementContext } from '../statements/context.js';
import { lowerWorkSharing } from './work-sharing.js';

export function lowerWorkshare(cx: StatementContext, node: typed.Single): void {
  const { frame, lowering } = cx;
  const parts = partsOf(cx, node.body);
  parts.forEach((part, i) => {
    const waits = i < parts.length - 1 || node.waits;
    if (Array.isArray(part)) return lowerWorkSharing(cx, { ...node, body: part, waits });
    frame.isolated(() => lowerSharedAssignment(cx, node, part));
    if (waits) frame.emit({ kind: 'barrier', closes: 'do', at: lowering.site(node.end) });
  });
}

function partsOf(cx: Context, body: typed.Statement[]): (typed.Assignment | typed.Statement[])[] {
  let hasLabels = false;
  visitStatements(body, ({ kind }) => !(hasLabels ||= kind === 'label'));
  if (hasLabels || body.length === 0) return [body];
  const parts: (typed.Assignment | typed.Statement[])[] = [];
  for (const statement of body) {
    const last = parts.at(-1);
    if (statement.kind === 'assignment' && isShareable(cx, statement)) parts.push(statement);
    else if (Array.isArray(last)) last.push(statement);
    else parts.push([statement]);
  }
  return parts;
}

function isShareable(cx: Context, { target, value }: typed.Assignment): boolean {
  const isPlain =
    target.type.base !== 'character' && !target.polymorphic && !target.variable.volatile;
  const isUnchanged = (part: typed.Expression) => !mentions(cx, target, part);
  return (
    isArray(target) &&
    isPlain &&
    [target, value].every(isElementwise) &&
    operandsOf(target).every(isUnchanged) &&
    !mentions(cx, target, value, true)
  );
}

/** Whether each thread may evaluate it, and need compute only its own elements. */
function isElementwise(node: typed.Expression): boolean {
  const operands = operandsOf(node);
  if (node.op === 'designator')
    return operands.every((part) => !isArray(part) && isElementwise(part));
  const isCheap = node.op !== 'function' && !isArray(node) && !operands.some(isArray);
  const isByElement = node.op === 'constant' || (isArray(node) && isElemental(node));
  return (isCheap || isByElement) && operands.every(isElementwise);
}

function lowerSharedAssignment(
  cx: StatementContext,
  node: typed.Single,
  statement: typed.Assignment,
) {
  const { frame, lowering } = cx;
  const { target, value } = statement;
  const source = lowerArrayOrScalar(cx, value);
  const stored = follow(cx, target);
  const share = () => emitSharedElements(cx, objectOf(stored), source, statement);
  const mayReallocate = isArray(value) && declarationOf(target)?.indirection === 'allocatable';
  if (!mayReallocate || !(stored instanceof Descriptor)) return share();
  // An allocatable that does not fit is left to one thread, once all have seen that it does not.
  const fits = stored.extents.map((count, i) => compare('eq', count, source.extents[i]));
  const alone = frame.collect(() => {
    frame.emit({ kind: 'barrier', closes: 'copy', at: lowering.site(statement.at) });
    lowerWorkSharing(cx, { ...node, body: [statement], waits: false });
  });
  frame.emit(when([stored.isSet, ...fits].reduce(and), frame.collect(share), alone));
}

function emitSharedElements(
  cx: Context,
  target: Designated,
  source: ArrayValue,
  { at }: typed.Assignment,
) {
  const { frame } = cx;
  const site = cx.lowering.site(at);
  const counts = extents(target);
  const value =
    source.extents.length > 0 ? source : broadcast(frozen(cx, source.element([]), site), counts);
  emitShapeCheck(cx, counts, value.extents, 'the two sides of this assignment', site);
  const index = frame.temporary('i32');
  const assignElement = (indices: typeof counts) =>
    assignTo(cx, elementOf(target, indices), value.element(indices), at);
  const body: Statement[] = frame.collect(() =>
    forEachIndex(cx, counts.slice(0, -1), site, assignElement, [read(index)]),
  );
  frame.emit({
    kind: 'workshare',
    construct: 'do',
    count: convert('i64', counts[counts.length - 1]),
    index: whole(index),
    start: int(0),
    step: int(1),
    schedule: 'static',
    ordered: false,
    loopVariables: [],
    body,
    at: site,
  });
}

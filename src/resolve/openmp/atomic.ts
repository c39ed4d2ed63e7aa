/** Resolves ATOMIC. All that the statement reads besides its variable is evaluated beforehand. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { define, isArray, isSameExpression, SCALAR, valueOf } from '../../typed/expressions.js';
import type { Atomic, Definition, Designator, Expression } from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import { operandsOf } from '../../typed/walk.js';
import type { Context } from '../core/context.js';
import { convert } from '../core/conversions.js';
import { resolveTarget } from '../expressions/designators.js';
import { resolveObject, resolveScalar } from '../expressions/expressions.js';
import { assignment } from '../statements/assignments.js';
import { guardLoopVariable, type StatementContext } from '../statements/context.js';

const INTRINSICS = ['MAX', 'MIN', 'IAND', 'IOR', 'IEOR'];

export function resolveAtomic(cx: StatementContext, { form, body, at }: ast.OmpAtomic): Atomic {
  for (const { target } of body) guardLoopVariable(cx, target);
  const [first, second] = body;
  const storing = (access: Atomic['access'], statement: ast.Assignment, mustUpdate: boolean) => {
    const target = requireAtomic(resolveTarget(cx, statement.target));
    const value = resolveScalar(cx, statement.value, 'an operand of ATOMIC');
    if (mustUpdate) requireUpdate(target, value, statement.at);
    return atomic(access, target, convert(cx, value, target.type), at);
  };
  if (form === 'read') {
    const source = requireAtomic(resolveObject(cx, first.value));
    return keeping(cx, atomic('read', source, undefined, at), first, 'old');
  }
  if (form !== 'capture') return storing(form, first, form === 'update');
  const copies = (copy: ast.Assignment, update: ast.Assignment) =>
    isSameExpression(resolveObject(cx, copy.value), resolveTarget(cx, update.target));
  if (copies(first, second)) return keeping(cx, storing('update', second, false), first, 'old');
  if (copies(second, first)) return keeping(cx, storing('update', first, true), second, 'new');
  invalid(
    second.at,
    'ATOMIC CAPTURE needs an update of a variable and a copy of that variable',
    'write V = X and X = X + 1, in either order',
  );
}

function requireAtomic(value: Expression): Designator {
  if (value.op === 'designator' && !isArray(value) && value.type !== CHARACTER) return value;
  invalid(value.at, 'ATOMIC needs a numeric or LOGICAL scalar variable here', 'use CRITICAL');
}

function requireUpdate(target: Designator, value: Expression, at: Place): void {
  if (!isSameExpression(value, target) && isComputedFrom(value, target)) return;
  invalid(
    at,
    'the statement after ATOMIC must update its variable, as in X = X + 1 or X = MAX(X, Y)',
    'for a plain assignment use ATOMIC WRITE, and for anything else CRITICAL',
  );
}

/** Whether only operators and the intrinsic functions that ATOMIC allows lead down to `target`. */
function isComputedFrom(value: Expression, target: Designator): boolean {
  if (isSameExpression(value, target)) return true;
  const isAllowed =
    value.op === 'unary' ||
    value.op === 'binary' ||
    (value.op === 'intrinsic' && INTRINSICS.includes(value.name));
  return isAllowed && operandsOf(value).some((operand) => isComputedFrom(operand, target));
}

function atomic(
  access: Atomic['access'],
  target: Designator,
  source: Expression | undefined,
  at: Place,
): Atomic {
  const old = { name: 'OLD', type: target.type, shape: SCALAR };
  const operands: Definition[] = [];
  /** Puts names in place of the variable, and of the operands that do not depend on it. */
  const isolate = (value: Expression): Expression => {
    if (access === 'update' && isComputedFrom(value, target)) {
      if (value.op === 'unary') return { ...value, operand: isolate(value.operand) };
      if (value.op === 'binary')
        return { ...value, left: isolate(value.left), right: isolate(value.right) };
      if (value.op === 'intrinsic')
        return { ...value, args: value.args.map((argument) => argument && isolate(argument)) };
      return valueOf(old, value.at);
    }
    if (value.op === 'constant') return value;
    const definition = define(`OPERAND${operands.length + 1}`, value);
    operands.push(definition);
    return valueOf(definition.binding, value.at);
  };
  return { kind: 'atomic', access, target, old, operands, value: source && isolate(source), at };
}

function keeping(cx: Context, step: Atomic, copy: ast.Assignment, which: 'old' | 'new'): Atomic {
  const kept = which === 'new' && step.value ? step.value : valueOf(step.old, copy.value.at);
  return { ...step, capture: assignment(cx, resolveTarget(cx, copy.target), kept) };
}

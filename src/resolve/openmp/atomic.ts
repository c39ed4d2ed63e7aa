/** Resolves ATOMIC. All that the statement reads besides its variable is evaluated beforehand. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { define, isArray, isSameExpression, SCALAR, valueOf } from '../../typed/expressions.js';
import type { Atomic, Designator, Expression, Statement } from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import { operandsOf } from '../../typed/walk.js';
import type { Context } from '../core/context.js';
import { convert } from '../core/conversions.js';
import { resolveTarget } from '../expressions/designators.js';
import { resolveCondition, resolveObject, resolveScalar } from '../expressions/expressions.js';
import { assignment } from '../statements/assignments.js';
import {
  guarded,
  guardLoopVariable,
  labelOf,
  type StatementContext,
} from '../statements/context.js';
import { findClause, memoryOrderOf } from './clauses.js';

const INTRINSICS = ['MAX', 'MIN', 'IAND', 'IOR', 'IEOR'];

export function resolveAtomic(
  cx: StatementContext,
  clauses: readonly ast.Clause[],
  body: readonly ast.Statement[],
  at: Place,
): Statement[] {
  const labels = body.flatMap((statement) => labelOf(cx, statement));
  const has = (kind: ast.Clause['kind']) => findClause(clauses, kind) !== undefined;
  const form = has('capture')
    ? 'capture'
    : has('read')
      ? 'read'
      : has('write')
        ? 'write'
        : 'update';
  const assignments = body.filter((statement) => statement.kind === 'assignment');
  const step = guarded(cx, () => {
    const association = body.find(({ kind }) => kind === 'pointerAssignment');
    if (association) unsupported(association.at, 'ATOMIC on a pointer assignment', 'use CRITICAL');
    for (const { target } of assignments) guardLoopVariable(cx, target);
    return has('compare') ? resolveCompare(cx, body, at) : resolveForm(cx, form, assignments, at);
  });
  return step ? [...labels, { ...step, order: memoryOrderOf(clauses) }] : labels;
}

function resolveForm(
  cx: Context,
  form: Atomic['access'] | 'capture',
  [first, second]: ast.Assignment[],
  at: Place,
): Atomic {
  const storing = (access: Atomic['access'], statement: ast.Assignment, mustUpdate: boolean) => {
    const target = requireAtomic(resolveTarget(cx, statement.target));
    const value = resolveScalar(cx, statement.value, 'an operand of ATOMIC');
    if (mustUpdate) requireUpdate(target, value, statement.at);
    const step = atomic(access, target, at);
    return { ...step, value: isolate(step, convert(cx, value, target.type)) };
  };
  if (form === 'read') {
    const source = requireAtomic(resolveObject(cx, first.value));
    return keeping(cx, atomic('read', source, at), first, 'old');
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

/** IF (X == E) X = D, or with < or >. The others may keep X before or after it, or the comparison. */
function resolveCompare(cx: Context, body: readonly ast.Statement[], at: Place): Atomic {
  const wrong = (place: Place): never =>
    invalid(
      place,
      'this is no form of ATOMIC COMPARE',
      'write IF (X == E) X = D, or IF (X < E) X = E',
    );
  const only = (list: readonly ast.Statement[], place: Place) =>
    list.length === 1 && list[0].kind === 'assignment' ? list[0] : wrong(place);
  const choice = body.find(({ kind }) => kind !== 'assignment') ?? wrong(at);
  const [taken, otherwise, extra] =
    choice.kind === 'logicalIf'
      ? [{ condition: choice.condition, body: [choice.statement] }]
      : choice.kind === 'if'
        ? choice.branches
        : wrong(choice.at);
  if (!taken.condition || otherwise?.condition || extra) return wrong(choice.at);
  const update = only(taken.body, choice.at);
  const target = requireAtomic(resolveTarget(cx, update.target));
  const others = body.filter((statement) => statement !== choice).map((it) => only([it], it.at));

  const tested = resolveCondition(cx, taken.condition);
  const flag = others.find((other) => isSameExpression(resolveTarget(cx, other.target), tested));
  const comparison = flag ? resolveCondition(cx, flag.value) : tested;
  if (comparison.op !== 'binary' || !isComputedFrom(comparison, target)) wrong(taken.condition.at);
  let step = atomic('update', target, at);
  const holds = isolate(step, comparison);
  const desired = convert(cx, resolveScalar(cx, update.value, 'an operand of ATOMIC'), target.type);
  const args = [isolate(step, desired), valueOf(step.old, at), holds];
  step.value = { op: 'intrinsic', name: 'MERGE', args, type: target.type, shape: SCALAR, at };

  const keep = (copy: ast.Assignment, which: 'old' | 'new', condition?: Expression) => {
    if (!isSameExpression(resolveObject(cx, copy.value), target)) wrong(copy.at);
    step = keeping(cx, step, copy, which, condition);
  };
  for (const other of others) {
    if (other === flag)
      step.captures.push({ assignment: assignment(cx, resolveTarget(cx, other.target), holds) });
    else keep(other, body.indexOf(other) < body.indexOf(choice) ? 'old' : 'new');
  }
  const fails: Expression = {
    op: 'unary',
    operator: 'not',
    operand: holds,
    type: holds.type,
    shape: SCALAR,
    at,
  };
  if (otherwise) keep(only(otherwise.body, choice.at), 'old', fails);
  return step;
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

/** A step that stores nothing yet. */
function atomic(access: Atomic['access'], target: Designator, at: Place): Atomic {
  const old = { name: 'OLD', type: target.type, shape: SCALAR };
  return { kind: 'atomic', access, target, old, operands: [], captures: [], at };
}

/** Puts names in place of the variable, and of the operands that do not depend on it. */
function isolate(step: Atomic, value: Expression): Expression {
  const { access, target, old, operands } = step;
  if (access === 'update' && isComputedFrom(value, target)) {
    if (value.op === 'unary') return { ...value, operand: isolate(step, value.operand) };
    if (value.op === 'binary')
      return { ...value, left: isolate(step, value.left), right: isolate(step, value.right) };
    if (value.op === 'intrinsic')
      return { ...value, args: value.args.map((argument) => argument && isolate(step, argument)) };
    return valueOf(old, value.at);
  }
  if (value.op === 'constant') return value;
  const definition = define(`OPERAND${operands.length + 1}`, value);
  operands.push(definition);
  return valueOf(definition.binding, value.at);
}

function keeping(
  cx: Context,
  step: Atomic,
  copy: ast.Assignment,
  which: 'old' | 'new',
  condition?: Expression,
): Atomic {
  const kept = which === 'new' && step.value ? step.value : valueOf(step.old, copy.value.at);
  const capture = { assignment: assignment(cx, resolveTarget(cx, copy.target), kept), condition };
  return { ...step, captures: [...step.captures, capture] };
}

/** Lowers ATOMIC. All that the statement reads besides its variable is evaluated beforehand. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Atomic } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import { whole } from '../core/build.js';
import { invalid } from '../core/reporter.js';
import { isExpression, sameSyntax } from '../core/syntax-walk.js';
import { CHARACTER } from '../core/types.js';
import {
  convertValue,
  loadScalar,
  scalar,
  storedForm,
  type Scalar,
  type Value,
} from '../core/values.js';
import { assignTo, designate, designateTarget } from '../expressions/designators.js';
import { lower, lowerScalar } from '../expressions/expressions.js';
import { guardLoopVariable, type StatementContext } from '../statements/flow.js';

const INTRINSICS = [
  'MAX',
  'MIN',
  'IAND',
  'IOR',
  'IEOR',
  'MAX0',
  'MIN0',
  'AMAX1',
  'AMIN1',
  'DMAX1',
  'DMIN1',
];
const OLD_VALUE = '%OLD';

export function lowerAtomic(cx: StatementContext, { form, body, at }: ast.OmpAtomic): void {
  for (const { target } of body) guardLoopVariable(cx, target);
  const [first, second] = body;
  if (form === 'read') {
    keep(cx, first, emitAtomic(cx, 'read', first.value, undefined, at).old);
  } else if (form !== 'capture') {
    emitAtomic(
      cx,
      form,
      first.target,
      form === 'write' ? first.value : requireUpdate(cx, first),
      at,
    );
  } else if (sameSyntax(first.value, second.target)) {
    keep(cx, first, emitAtomic(cx, 'update', second.target, second.value, at).old);
  } else if (sameSyntax(second.value, first.target)) {
    keep(cx, second, emitAtomic(cx, 'update', first.target, requireUpdate(cx, first), at).updated);
  } else {
    invalid(
      second.at,
      'ATOMIC CAPTURE needs an update of a variable and a copy of that variable',
      'write V = X and X = X + 1, in either order',
    );
  }
}

function keep(cx: StatementContext, { target, value }: ast.Assignment, captured: Scalar): void {
  assignTo(cx, designateTarget(cx, target), captured, value);
}

function requireUpdate(
  cx: StatementContext,
  { target, value, at }: ast.Assignment,
): ast.Expression {
  if (!sameSyntax(value, target) && isComputedFrom(cx, value, target)) return value;
  invalid(
    at,
    'the statement after ATOMIC must update its variable, as in X = X + 1 or X = MAX(X, Y)',
    'for a plain assignment use ATOMIC WRITE, and for anything else CRITICAL',
  );
}

/** The operands of an operator or of an intrinsic function that ATOMIC allows. */
function operandsOf({ unit }: StatementContext, node: ast.Expression): ast.Expression[] {
  if (node.kind === 'binary') return [node.left, node.right];
  if (node.kind === 'parentheses' || node.kind === 'unary') return [node.operand];
  if (
    node.kind !== 'apply' ||
    !INTRINSICS.includes(node.name.name) ||
    unit.entity(node.name).dimensions
  )
    return [];
  return node.arguments.every(isExpression) ? node.arguments : [];
}

function isComputedFrom(
  cx: StatementContext,
  node: ast.Expression,
  variable: ast.Expression,
): boolean {
  return (
    sameSyntax(node, variable) ||
    operandsOf(cx, node).some((operand) => isComputedFrom(cx, operand, variable))
  );
}

function emitAtomic(
  cx: StatementContext,
  access: Atomic['access'],
  variable: ast.Expression,
  source: ast.Expression | undefined,
  at: Place,
): { old: Scalar; updated: Scalar } {
  const { frame } = cx;
  const target = access === 'read' ? designate(cx, variable) : designateTarget(cx, variable);
  if (!target || target.isArray || target.datum.type === CHARACTER) {
    invalid(variable.at, 'ATOMIC needs a numeric or LOGICAL scalar variable here', 'use CRITICAL');
  }
  const { type } = target.datum;
  const temporary = frame.temporary(type.stored);
  const old = loadScalar(type, whole(temporary));
  const bindings = new Map<string, Value>([[OLD_VALUE, old]]);

  /** Evaluates the operands that do not depend on the variable, and puts names in their place. */
  const isolate = (node: ast.Expression): ast.Expression => {
    if (access === 'update' && sameSyntax(node, variable))
      return { kind: 'name', name: OLD_VALUE, at: node.at };
    if (access === 'update' && isComputedFrom(cx, node, variable)) {
      const operands = operandsOf(cx, node).map(isolate);
      if (node.kind === 'binary') return { ...node, left: operands[0], right: operands[1] };
      if (node.kind === 'apply') return { ...node, arguments: operands };
      if (node.kind === 'parentheses' || node.kind === 'unary')
        return { ...node, operand: operands[0] };
    }
    const value = lowerScalar(cx, node, 'an operand of ATOMIC');
    const name = `%${bindings.size}`;
    bindings.set(name, scalar(value.type, frame.snapshot(value.code)));
    return { kind: 'name', name, at: node.at };
  };

  const isolated = source && isolate(source);
  const updated = isolated
    ? scalar(
        type,
        frame.sequence(
          () => convertValue(lower({ ...cx, bindings }, isolated), type, isolated.at).code,
        ),
      )
    : old;
  frame.emit({
    kind: 'atomic',
    access,
    target: target.reference,
    old: temporary,
    ...(source && { value: storedForm(updated) }),
    at: cx.compilation.site(at),
  });
  return { old, updated };
}

/** Resolves assignment and pointer assignment. */

import type * as ast from '../../ast/ast.js';
import { plural } from '../../diagnostics/plural.js';
import { invalid } from '../../diagnostics/reporter.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import type {
  Assignment,
  CallStatement,
  Designator,
  Expression,
  PointerAssignment,
  Statement,
} from '../../typed/tree.js';
import { isNumeric, PROCEDURE } from '../../typed/types.js';
import { operandsOf } from '../../typed/walk.js';
import { asPointerTarget, declarationsOf, nameOf } from '../core/association-rules.js';
import type { Context, Resolution } from '../core/context.js';
import { requireKnownSize } from '../core/conversions.js';
import { requireConstant } from '../core/folding.js';
import { assignedValue } from '../expressions/assigned-values.js';
import { resolveDefinedAssignment } from '../expressions/defined-operations.js';
import { resolveDescriptor, resolveTarget, withBoundsKept } from '../expressions/designators.js';
import { resolveInteger, resolveObject } from '../expressions/expressions.js';
import { requireSameInterface, resolveProcedureTarget } from '../expressions/procedure-pointers.js';
import { guardLoopVariable, type StatementContext } from './context.js';

export function resolveAssignment(
  cx: StatementContext,
  node: ast.Assignment,
): Assignment | CallStatement {
  guardLoopVariable(cx, node.target);
  const [target, value] = [resolveTarget(cx, node.target), resolveObject(cx, node.value)];
  const defined = isAlwaysIntrinsic(target, value)
    ? undefined
    : resolveDefinedAssignment(cx, target, value, node.at);
  return defined ?? assignment(cx, target, value);
}

/** Whether no interface may give the assignment another meaning. */
function isAlwaysIntrinsic({ type, shape }: Designator, value: Expression): boolean {
  if (isArray(value) && value.shape.length !== shape.length) return false;
  return isNumeric(type)
    ? isNumeric(value.type)
    : type.base === value.type.base && type.base !== 'derived';
}

export function assignment(cx: Context, target: Designator, value: Expression): Assignment {
  const { at } = requireKnownSize(target);
  const name = target.path.length === 0 ? target.variable.name : nameOf(target);
  const isMadeToFit = declarationOf(target)?.indirection === 'allocatable';
  if (target.polymorphic && !isMadeToFit) {
    const help = 'make it ALLOCATABLE, or assign to it inside SELECT TYPE';
    invalid(at, `${name} is polymorphic, and cannot be assigned to`, help);
  }
  const source = requireKnownSize(isMadeToFit ? withBoundsKept(value) : value);
  return { kind: 'assignment', target, value: assignedValue(cx, target, name, source), at };
}

export function resolvePointerAssignment(
  cx: Context,
  node: ast.PointerAssignment,
): PointerAssignment {
  const { at } = node;
  const pointer = resolveDescriptor(cx, node.pointer, 'pointer');
  if (pointer.type === PROCEDURE) {
    const target = resolveProcedureTarget(cx, node.target);
    requireSameInterface(cx, node, pointer, target);
    return { kind: 'pointerAssignment', pointer, target, at };
  }
  const name = nameOf(pointer);
  const rank = pointer.shape.length;
  if (node.bounds && node.bounds.length !== rank)
    invalid(
      at,
      `${name} has ${plural(rank, 'dimension')}, but is given bounds for ${node.bounds.length}`,
    );
  const bound = (bound: ast.Expression) => resolveInteger(cx, bound, 'a bound');
  const bounds = node.bounds?.map(({ lower, upper }) => ({
    lower: bound(lower),
    upper: upper && bound(upper),
  }));
  const value = requireKnownSize(resolveObject(cx, node.target));
  const target = asPointerTarget(pointer, name, value, bounds?.[0].upper !== undefined);
  return { kind: 'pointerAssignment', pointer, target, bounds, at };
}

export function resolveNullify(cx: Context, { objects, at }: ast.Nullify): Statement {
  const body = objects.map((node): Statement => {
    const pointer = resolveDescriptor(cx, node, 'pointer');
    const { type, shape } = pointer;
    return { kind: 'pointerAssignment', pointer, target: { op: 'null', type, shape, at }, at };
  });
  return body.length === 1 ? body[0] : { kind: 'block', associations: [], variables: [], body, at };
}

/** What gives saved pointers the targets of their declarations. */
export function resolveInitialTargets({ initialTargets, reporter }: Resolution): Statement[] {
  const resolve = ({ cx, pointer, target: node }: Resolution['initialTargets'][number]) => {
    const { at } = node;
    const isNull = node.kind === 'apply' && cx.scope.find(node.name.name)?.dimensions === undefined;
    if (isNull && resolveObject({ ...cx, wantsConstant: true }, node).op === 'null') return [];
    const syntax = { kind: 'pointerAssignment', pointer, target: node, at } as const;
    const statement = resolvePointerAssignment(cx, syntax);
    const { target } = statement;
    for (const operand of operandsOf(target)) requireConstant(operand, 'an initial target');
    const isFixed =
      target.op === 'designator'
        ? target.variable.placement?.block.lifetime === 'program' &&
          declarationsOf(target).every(({ indirection }) => !indirection)
        : target.op === 'procedure' && target.procedure.kind !== 'variable';
    if (!isFixed)
      invalid(at, 'an initial target must be saved, and neither ALLOCATABLE nor a POINTER');
    return [statement];
  };
  return initialTargets.flatMap((initial) => reporter.guard(() => resolve(initial)) ?? []);
}

/** Procedures as values: actual arguments, and the targets of pointers. */

import type * as ast from '../../ast/ast.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import type { DefaultProcedure } from '../../typed/derived-types.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Designator, Expression, Procedure, ProcedureValue } from '../../typed/tree.js';
import { CHARACTER, PROCEDURE } from '../../typed/types.js';
import { declarationsOf, nameOf } from '../core/association-rules.js';
import { differenceOf } from '../core/characteristics.js';
import type { Context } from '../core/context.js';
import { describeValue } from '../core/conversions.js';
import type { Entity } from '../core/entities.js';
import { proceduresOf } from './bound-calls.js';
import { resolveObject } from './expressions.js';
import { passedIntrinsic } from './intrinsic-calls.js';
import { entryPointOf, requireProcedure } from './procedure-names.js';
import { draftOf, elementBytes, variableOf } from './variables.js';

export function procedureValue(procedure: ProcedureValue['procedure'], at: Place): ProcedureValue {
  return { op: 'procedure', procedure, type: PROCEDURE, shape: SCALAR, at };
}

/** Whether the name alone, without arguments, stands for a procedure. */
export function isProcedureName({ unit }: Context, entity: Entity): boolean {
  if (entity.procedure) return true;
  const isOwnName = unit.entryPoints.at(0)?.procedure.name === entity.name;
  return isOwnName && entity.isUndeclared === true;
}

export function procedureNamed(
  cx: Context,
  entity: Entity,
  node: ast.Name,
  symbolOf = variableOf,
): ProcedureValue {
  const { at } = node;
  if (entity.interfaceKind) requireProcedure(entity, node, 'argument');
  const procedure = entity.dummy
    ? symbolOf(cx, entity, at)
    : (entryPointOf(cx, entity, 'argument')?.procedure ??
      passedIntrinsic(cx, { ...node, name: entity.name }));
  if (procedure.kind === 'procedure' && !cx.wantsConstant) {
    const closures = procedure.unit.host?.closures;
    if (closures && !closures.includes(procedure)) closures.push(procedure);
  }
  return { ...procedureValue(procedure, at), length: resultLengthOf(cx, entity) };
}

function resultLengthOf(cx: Context, entity: Entity): number | undefined {
  if (entity.interface) return entity.interface.describe().result?.length;
  const isString = cx.unit.knownType(entity)?.type === CHARACTER;
  return isString ? elementBytes(draftOf(cx, entity)) : undefined;
}

/** What a procedure pointer is made to point to. */
export function resolveProcedureTarget(cx: Context, node: ast.Expression): Expression {
  if (node.kind === 'name') {
    const entity = cx.scope.lookup(node);
    if (isProcedureName(cx, entity) || entity.isUndeclared) return procedureNamed(cx, entity, node);
  }
  const target = resolveObject(cx, node);
  if (target.op === 'null') return { ...target, type: PROCEDURE, shape: SCALAR };
  if (target.type === PROCEDURE) return target;
  invalid(
    node.at,
    `a procedure pointer cannot point to data, and this is ${describeValue(target)}`,
  );
}

/** The `=> F` of a component. */
export function defaultProcedure(cx: Context, name: ast.Name): DefaultProcedure {
  const target: DefaultProcedure = {};
  cx.resolution.afterDeclarations.push(() => {
    const value = resolveProcedureTarget(cx, name);
    const procedure = value.op === 'procedure' ? value.procedure : undefined;
    if (!procedure || procedure.kind === 'variable' || ('unit' in procedure && procedure.unit.host))
      invalid(
        name.at,
        `${name.name} is not the same procedure at all times, so it cannot be a default`,
      );
    target.procedure = procedure;
  });
  return target;
}

/** Refuses `pointer => target` where both have explicit interfaces, and those differ. */
export function requireSameInterface(
  cx: Context,
  node: ast.PointerAssignment,
  pointer: Designator,
  target: Expression,
): void {
  const [expected, given] = [
    interfaceAt(cx, node.pointer, pointer),
    interfaceAt(cx, node.target, target),
  ];
  const difference = expected && given && differenceOf(expected, given);
  if (!difference) return;
  refuse(
    'argument-mismatch',
    target.at,
    `${nameOf(pointer)} has another interface: ${difference}`,
    {
      related: [related(expected.at, 'its interface')],
    },
  );
}

function interfaceAt(cx: Context, node: ast.Expression, value: Expression): Procedure | undefined {
  if (node.kind === 'name') return cx.scope.lookup(node).interface?.describe();
  if (value.op !== 'designator') return undefined;
  const [owner, { name }] = declarationsOf(value).slice(-2);
  return proceduresOf(cx, owner.type)?.specific.get(name)?.entity.interface?.describe();
}

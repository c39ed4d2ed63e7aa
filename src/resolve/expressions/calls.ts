/** Types function references and the calls of CALL statements. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { integerConstant, numberOf } from '../../typed/constants.js';
import { SCALAR } from '../../typed/expressions.js';
import type {
  Call,
  Expression,
  IndirectCallee,
  IntrinsicCall,
  Procedure,
} from '../../typed/tree.js';
import { CHARACTER, INTEGER, type Type } from '../../typed/types.js';
import { contextOf, type Context } from '../core/context.js';
import { isProcedurePointer, type DeclaredType, type Entity } from '../core/entities.js';
import { StatementScope, type Mention, type ScopingUnit } from '../core/scope.js';
import { findFunction, findSubroutine } from '../intrinsics/catalogue.js';
import {
  resolveActuals,
  resolvePositionalActuals,
  type Actual,
  type Reference,
} from './actual-arguments.js';
import { resolveBoundSubroutine } from './bound-calls.js';
import { wholeVariable } from './designators.js';
import {
  chooseSpecific,
  explicitFunction,
  explicitSubroutine,
  refuseNoSpecific,
  type Candidate,
  type Kind,
} from './explicit-calls.js';
import { resolveInteger } from './expressions.js';
import { resolveIntrinsicFunction, resolveIntrinsicSubroutine } from './intrinsic-calls.js';
import {
  entryPointOf,
  explicitInterfaceOf,
  isInside,
  refuseUnknown,
  requireProcedure,
  warnIfShadowed,
} from './procedure-names.js';
import { procedureValue } from './procedure-pointers.js';
import { resolveStructureConstructor } from './structure-constructors.js';
import { passedVariable, variableOf } from './variables.js';

export function resolveFunctionReference(cx: Context, node: ast.Application): Expression {
  const { name, at } = node;
  const entity = cx.scope.lookup(name);
  const { derivedType } = entity;
  const specific = entity.generic && specificOf(cx, entity, node, 'function');
  if (specific) return explicitFunction(cx, specific, name, at);
  if (derivedType) return resolveStructureConstructor(cx, derivedType, node);
  const callee = entity.generic ? undefined : calleeOf(cx, entity, name, 'function');
  if (!callee) return resolveIntrinsicFunction(...asIntrinsic(cx, entity, node));
  const entry = explicitInterfaceOf(cx, entity, 'function');
  if (entry)
    return explicitFunction(
      cx,
      { entry, actuals: resolveActuals(cx, node), callee: () => callee },
      name,
      at,
    );
  const own = entryPointOf(cx, entity, 'function');
  const typed = (own && isInside(cx, own) ? own.result : undefined) ?? entity;
  const declared = isProcedurePointer(entity)
    ? (entity.resultType ?? cx.unit.typeOf({ ...entity, declared: undefined }, name.at))
    : cx.unit.typeOf(typed, name.at);
  return implicitFunction(cx, node, callee, typed, declared);
}

export function resolveSubroutineCall(cx: Context, node: ast.Call): Call | IntrinsicCall {
  const { name, parent, at } = node;
  if (parent) return resolveBoundSubroutine(cx, parent, node);
  const entity = cx.scope.lookup(name);
  const specific = entity.generic && specificOf(cx, entity, node, 'subroutine');
  if (specific) return explicitSubroutine(cx, specific, name, at);
  const callee = entity.generic ? undefined : calleeOf(cx, entity, name, 'subroutine');
  if (!callee) return resolveIntrinsicSubroutine(...asIntrinsic(cx, entity, node));
  const entry = explicitInterfaceOf(cx, entity, 'subroutine');
  if (!entry) return implicitCall(cx, node, callee, undefined);
  return explicitSubroutine(
    cx,
    { entry, actuals: resolveActuals(cx, node), callee: () => callee },
    name,
    at,
  );
}

/** Undefined unless it is the user's procedure. */
function calleeOf(
  cx: Context,
  entity: Entity,
  name: ast.Name,
  kind: Kind,
): Procedure | IndirectCallee | undefined {
  const { at } = name;
  requireProcedure(entity, name, kind);
  if (!entity.dummy && !isProcedurePointer(entity))
    return entryPointOf(cx, entity, kind)?.procedure;
  const value = isProcedurePointer(entity)
    ? wholeVariable(variableOf(cx, entity, at), at)
    : procedureValue(passedVariable(cx, entity, at), at);
  return {
    kind: 'indirect',
    value,
    ...(entity.interface && { interface: entity.interface.describe() }),
  };
}

/** The reference by the intrinsic procedure's own name, which USE may have changed. */
function asIntrinsic<Node extends { name: ast.Name }>(
  cx: Context,
  entity: Entity,
  node: Node,
): [Context, Node] {
  warnIfShadowed(cx, entity, node.name.at);
  if (entity.name === node.name.name) return [cx, node];
  const scope = new StatementScope(cx.scope);
  scope.alias(entity.name, entity);
  return [
    { ...cx, scope },
    { ...node, name: { ...node.name, name: entity.name } },
  ];
}

/** The specific procedures of a generic name: those of each scope, from the innermost outwards. */
export function specificsOf({ scope }: Context, name: string): Entity[][] {
  const found: Entity[][] = [];
  for (
    let local: ScopingUnit | undefined = scope.local;
    local;
    local = (local.host ?? local.imported)?.local
  ) {
    const entity = local.findHere(name);
    if (entity?.broken) local.reporter.doubt();
    if (entity?.generic) found.push(entity.generic);
  }
  return found;
}

export function chooseAmong(
  cx: Context,
  specifics: Entity[][],
  actuals: readonly Actual[],
  kind: Kind,
  at: Place,
): Candidate | undefined {
  const candidateOf = (entity: Entity): Candidate => {
    const name = { kind: 'name', name: entity.name, at } as const;
    const callee = () =>
      calleeOf(cx, entity, name, kind) ??
      refuseUnknown(contextOf(cx.resolution, entity.owner), name, kind);
    return { entry: entity.interface!, actuals, callee };
  };
  for (const entities of specifics) {
    const chosen = chooseSpecific(entities.map(candidateOf), kind);
    if (chosen) return chosen;
  }
  return undefined;
}

/** Undefined where none fits, and the name is also that of a type or an intrinsic procedure. */
function specificOf(
  cx: Context,
  entity: Entity,
  node: ast.Application | ast.Call,
  kind: Kind,
): Candidate | undefined {
  const specifics = specificsOf(cx, node.name.name);
  const actuals = resolveActuals(cx, node);
  const chosen = chooseAmong(cx, specifics, actuals, kind, node.name.at);
  if (
    chosen ||
    (kind === 'function'
      ? (entity.derivedType ?? findFunction(entity.name))
      : findSubroutine(entity.name))
  )
    return chosen;
  refuseNoSpecific(
    node.name,
    specifics.flat().map((specific) => specific.interface!),
    actuals,
    kind,
  );
}

type NamedReference = Reference & { name: Mention; at: Place };

/** `declared` is what the declaration of `entity` says that the function yields. */
export function implicitFunction(
  cx: Context,
  node: NamedReference,
  callee: Call['callee'],
  entity: Entity,
  declared: DeclaredType,
): Expression {
  const { type } = declared;
  const resultLength =
    type === CHARACTER ? resolveResultLength(cx, entity, declared, node) : undefined;
  const call = implicitCall(cx, node, callee, type);
  const count = numberOf(resultLength);
  const length = count === undefined ? undefined : Math.max(count, 0);
  return { op: 'function', call, resultLength, type, shape: SCALAR, length, at: node.at };
}

function resolveResultLength(
  cx: Context,
  entity: Entity,
  { length }: DeclaredType,
  { name, at }: NamedReference,
): Expression {
  if (!length) return integerConstant(1, at);
  if (length.kind !== 'star' && length.kind !== 'colon')
    return resolveInteger({ ...cx, scope: entity.owner }, length, 'a length');
  if (!entity.dummy) {
    invalid(
      name.at,
      `the length of the function ${entity.name} must be declared where it is used`,
      'give it a length other than *',
    );
  }
  const args = [wholeVariable(variableOf(cx, entity, at), at)];
  return { op: 'intrinsic', name: 'LEN', args, type: INTEGER, shape: SCALAR, at };
}

/** Nothing is demanded of the arguments here: they are compared with the dummies once all is resolved. */
export function implicitCall(
  cx: Context,
  node: NamedReference,
  callee: Call['callee'],
  type: Type | undefined,
): Call {
  const args = resolvePositionalActuals(
    cx,
    node,
    callee.kind === 'procedure' ? callee.dummies : [],
  );
  const call = { callee, args, at: node.at };
  if (!cx.wantsConstant)
    cx.resolution.calls.push({ call, caller: cx.unit, type, at: node.name.at });
  return call;
}

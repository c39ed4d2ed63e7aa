/** Types function references and the calls of CALL statements, with their actual arguments. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { integerConstant, numberOf } from '../../typed/constants.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Call, Dummy, Expression, IntrinsicCall, ProcedureValue } from '../../typed/tree.js';
import { CHARACTER, INTEGER, PROCEDURE, type Type } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { isTypeless, withType } from '../core/conversions.js';
import { isVariable, type Entity } from '../core/entities.js';
import type { EntryPoint } from '../core/scope.js';
import { wholeVariable } from './designators.js';
import { resolveInteger, resolveObject } from './expressions.js';
import {
  passedIntrinsic,
  resolveIntrinsicFunction,
  resolveIntrinsicSubroutine,
} from './intrinsic-calls.js';
import { entryPointOf, requireProcedure, warnIfShadowed } from './procedure-names.js';
import { draftOf, elementBytes, passedVariable, variableOf } from './variables.js';

export function resolveFunctionReference(cx: Context, node: ast.Application): Expression {
  const { at } = node;
  const entity = cx.scope.lookup(node.name);
  requireProcedure(entity, node.name, 'function');
  const entry = entryPointOf(cx, entity, 'function');
  if (!entry && !entity.dummy) {
    warnIfShadowed(cx, entity, node.name.at);
    return resolveIntrinsicFunction(cx, node);
  }
  const declared = (entry?.scope === cx.unit ? entry.result : undefined) ?? entity;
  const { type } = cx.unit.typeOf(declared, node.name.at);
  const resultLength = type === CHARACTER ? resolveResultLength(cx, declared, node) : undefined;
  const call = resolveCall(cx, node, entity, entry, type);
  const count = numberOf(resultLength);
  const length = count === undefined ? undefined : Math.max(count, 0);
  return { op: 'function', call, resultLength, type, shape: SCALAR, length, at };
}

export function resolveSubroutineCall(cx: Context, node: ast.Call): Call | IntrinsicCall {
  const entity = cx.scope.lookup(node.name);
  requireProcedure(entity, node.name, 'subroutine');
  const entry = entryPointOf(cx, entity, 'subroutine');
  if (entry || entity.dummy) return resolveCall(cx, node, entity, entry, undefined);
  warnIfShadowed(cx, entity, node.name.at);
  return resolveIntrinsicSubroutine(cx, node);
}

function resolveResultLength(
  cx: Context,
  entity: Entity,
  { name, at }: ast.Application,
): Expression {
  const { length } = cx.unit.typeOf(entity);
  if (length?.kind !== 'star' && length?.kind !== 'colon')
    return length ? resolveInteger(cx, length, 'a length') : integerConstant(1, at);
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

/** Without `entry`, the entity is a dummy procedure. */
function resolveCall(
  cx: Context,
  node: ast.Application | ast.Call,
  entity: Entity,
  entry: EntryPoint | undefined,
  type: Type | undefined,
): Call {
  const args = node.arguments
    .filter(({ kind }) => node.kind !== 'call' || kind !== 'alternateReturn')
    .map((argument, i) => resolveActual(cx, expressionOf(argument), entry?.procedure.dummies[i]));
  const callee: Call['callee'] = entry?.procedure ?? {
    kind: 'indirect',
    value: procedureValue(passedVariable(cx, entity, node.name.at), node.name.at),
  };
  const call = { callee, args, at: node.at };
  if (!cx.wantsConstant)
    cx.resolution.calls.push({ call, caller: cx.unit, type, at: node.name.at });
  return call;
}

function procedureValue(procedure: ProcedureValue['procedure'], at: Place): ProcedureValue {
  return { op: 'procedure', procedure, type: PROCEDURE, shape: SCALAR, at };
}

function expressionOf(argument: ast.Argument): ast.Expression {
  const { at } = argument;
  if (argument.kind === 'keyword') {
    const help = `leave out ${argument.keyword.name}=`;
    invalid(at, 'only intrinsic procedures take arguments by keyword', help);
  }
  if (argument.kind === 'range') invalid(at, 'a range cannot be an argument');
  if (argument.kind === 'alternateReturn') invalid(at, 'only a CALL can have an alternate return');
  if (argument.kind !== 'passed') return argument;
  if (argument.by !== 'REF') unsupported(at, `%${argument.by}`, 'pass the argument by reference');
  return argument.value;
}

/** `dummy` is what it is passed to, if that is known. */
function resolveActual(cx: Context, node: ast.Expression, dummy: Dummy | undefined): Expression {
  if (node.kind === 'name') {
    const entity = cx.scope.lookup(node);
    const symbol = () => (dummy ? passedVariable : variableOf)(cx, entity, node.at);
    if (isProcedure(cx, entity)) {
      const isString = cx.unit.knownType(entity)?.type === CHARACTER;
      const length = isString ? elementBytes(draftOf(cx, entity)) : undefined;
      const procedure = entity.dummy
        ? symbol()
        : (entryPointOf(cx, entity, 'argument')?.procedure ?? passedIntrinsic(cx, node));
      return { ...procedureValue(procedure, node.at), length };
    }
    if (isVariable(entity)) return wholeVariable(symbol(), node.at);
  }
  const value = resolveObject(cx, node);
  if (!isTypeless(value) || value.typeless === 'hollerith') return value;
  return withType(cx, value, dummy?.type === CHARACTER ? undefined : dummy?.type);
}

function isProcedure({ unit }: Context, entity: Entity): boolean {
  if (entity.procedure) return true;
  const isOwnName = unit.entryPoints.at(0)?.procedure.name === entity.name;
  return isOwnName && !entity.isResult && !entity.dummy && !entity.value;
}

/** Types the actual arguments of a reference to a procedure of the user's. */

import type * as ast from '../../ast/ast.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { integerConstant } from '../../typed/constants.js';
import type { Dummy, Expression } from '../../typed/tree.js';
import { CHARACTER, INTEGER1 } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { isTypeless, withType } from '../core/conversions.js';
import { isVariable } from '../core/entities.js';
import type { EntryPoint } from '../core/scope.js';
import { wholeVariable, withBoundsKept } from './designators.js';
import { resolveObject, resolveValue } from './expressions.js';
import { isProcedureName, procedureNamed } from './procedure-pointers.js';
import { passedVariable, variableOf } from './variables.js';

/** An actual argument that is yet to be given to a dummy argument of an explicit interface. */
export interface Actual {
  keyword?: ast.Name;
  value: Expression;
  /** Of a procedure, if it is explicit. */
  interface?: EntryPoint;
}

export interface Reference {
  kind: 'apply' | 'component' | 'call';
  arguments?: ast.Argument[];
}

/** Alternate returns are the CALL statement's own business. */
function argumentsOf({ kind, arguments: list = [] }: Reference): ast.Argument[] {
  return kind === 'call' ? list.filter((argument) => argument.kind !== 'alternateReturn') : list;
}

export function resolveActuals(cx: Context, node: Reference): Actual[] {
  return argumentsOf(node).map((argument) => {
    const keyword = argument.kind === 'keyword' ? argument.keyword : undefined;
    const syntax = expressionOf(argument.kind === 'keyword' ? argument.value : argument);
    const entity = syntax.kind === 'name' ? cx.scope.lookup(syntax) : undefined;
    return { keyword, value: resolveActual(cx, syntax, variableOf), interface: entity?.interface };
  });
}

/** For an implicit interface. `dummies` are those of the procedure, if it is known. */
export function resolvePositionalActuals(
  cx: Context,
  node: Reference,
  dummies: readonly Dummy[] = [],
): Expression[] {
  return argumentsOf(node).map((argument, i) => {
    const dummy = dummies.at(i);
    if (argument.kind === 'passed' && argument.by === 'VAL')
      return passedValue(cx, argument, dummy);
    const value = resolveActual(cx, expressionOf(argument), dummy ? passedVariable : variableOf);
    return typedFor(cx, value, dummy);
  });
}

/** Unless the dummy is VALUE, it takes what `%VAL` passes for the address of its data. */
function passedValue(
  cx: Context,
  { value, at }: ast.PassedArgument,
  dummy: Dummy | undefined,
): Expression {
  const address = resolveValue(cx, value);
  if (dummy?.byValue) return address;
  if (address.type.base !== 'integer' || dummy?.isProcedure || dummy?.assumesLength)
    unsupported(at, '%VAL of anything but the address of data', 'pass the argument by reference');
  const { name = 'the argument', type = INTEGER1, rank = 1 } = dummy ?? {};
  const one = integerConstant(1, at);
  const dimensions = rank > 0 ? [{ lower: one, upper: '*' as const }] : [];
  const length =
    type === CHARACTER ? integerConstant((rank === 0 && dummy?.size) || 1, at) : undefined;
  return wholeVariable({ kind: 'variable', name, type, length, dimensions, address, at }, at);
}

/** A BOZ constant takes the type of its dummy argument. */
export function typedFor(cx: Context, value: Expression, dummy: Dummy | undefined): Expression {
  if (!isTypeless(value) || value.typeless === 'hollerith') return value;
  const base = dummy?.type?.base;
  return withType(
    cx,
    value,
    dummy?.type === CHARACTER || base === 'derived' ? undefined : dummy?.type,
  );
}

function expressionOf(argument: ast.Argument): ast.Expression {
  const { at } = argument;
  if (argument.kind === 'keyword') {
    const help = `leave out ${argument.keyword.name}=, or put the procedure in a module`;
    invalid(at, 'only a procedure with an explicit interface takes arguments by keyword', help);
  }
  if (argument.kind === 'range') invalid(at, 'a range cannot be an argument');
  if (argument.kind === 'alternateReturn') invalid(at, 'only a CALL can have an alternate return');
  if (argument.kind !== 'passed') return argument;
  if (argument.by === 'VAL')
    unsupported(at, '%VAL with an explicit interface', 'declare the dummy argument VALUE');
  return argument.value;
}

function resolveActual(cx: Context, node: ast.Expression, symbolOf: typeof variableOf): Expression {
  if (node.kind !== 'name') return resolveObject(cx, node);
  const entity = cx.scope.lookup(node);
  if (isProcedureName(cx, entity)) return procedureNamed(cx, entity, node, symbolOf);
  if (isVariable(entity)) return wholeVariable(symbolOf(cx, entity, node.at), node.at);
  return withBoundsKept(resolveObject(cx, node));
}

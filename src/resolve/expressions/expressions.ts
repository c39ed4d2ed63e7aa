/** Types an expression. `what` names its part in the statement, for a message. */

import type * as ast from '../../ast/ast.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import type { Constant, Expression } from '../../typed/tree.js';
import { INTEGER, typeName } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import {
  asText,
  asValue,
  convert,
  describeValue,
  isText,
  requireScalar,
  withType,
} from '../core/conversions.js';
import { describeEntity } from '../core/entities.js';
import { requireConstant, requireWholeNumber } from '../core/folding.js';
import { isSubstringOfName } from '../core/syntax-walk.js';
import { resolveFunctionReference } from './calls.js';
import { resolveDesignator, substringOfValue } from './designators.js';
import { integerLiteral, resolveLiteral } from './literals.js';
import { resolveBinary, resolveUnary } from './operators.js';
import { expandStatementFunction } from './statement-functions.js';

/** A scalar, or all of an array. */
export function resolveObject(cx: Context, node: ast.Expression): Expression {
  switch (node.kind) {
    case 'integer':
    case 'real':
    case 'complex':
    case 'logical':
    case 'character':
    case 'hollerith':
    case 'boz':
      return resolveLiteral(cx, node);
    case 'parentheses':
      return asValue(resolveValue(cx, node.operand), node.at);
    case 'unary':
      if (node.operator === '-' && node.operand.kind === 'integer')
        return { ...integerLiteral(cx, node.operand, -1n), at: node.at };
      return resolveUnary(cx, node);
    case 'binary':
      return resolveBinary(cx, node);
    case 'component':
    case 'definedOperation':
    case 'arrayConstructor':
      return unsupported(node.at, 'this expression');
    case 'name':
    case 'apply':
    case 'substring':
      return resolveDesignator(cx, node) ?? resolveNamed(cx, node);
  }
}

/** A scalar. */
export function resolveValue(cx: Context, node: ast.Expression): Expression {
  return requireScalar(resolveObject(cx, node));
}

/** A number or a logical value. */
export function resolveScalar(cx: Context, node: ast.Expression, what: string): Expression {
  const value = resolveValue(cx, node);
  if (isText(value)) invalid(node.at, `${what} cannot be CHARACTER`);
  return withType(cx, value);
}

/** An INTEGER or a REAL. */
export function resolveNumber(cx: Context, node: ast.Expression, what: string): Expression {
  const value = resolveScalar(cx, node, what);
  if (value.type.base === 'integer' || value.type.base === 'real') return value;
  invalid(node.at, `${what} cannot be ${typeName(value.type)}`);
}

/** An INTEGER of any kind. Old code also writes a REAL where one belongs. */
export function resolveInteger(cx: Context, node: ast.Expression, what: string): Expression {
  const value = resolveNumber(cx, node, what);
  return value.type.base === 'integer' ? value : convert(cx, value, INTEGER);
}

export function resolveCondition(cx: Context, node: ast.Expression): Expression {
  const value = resolveValue(cx, node);
  if (value.type.base === 'logical') return value;
  invalid(
    node.at,
    `a condition must be LOGICAL, and this is ${describeValue(value)}`,
    'compare it with something, as in X .NE. 0',
  );
}

export function resolveText(cx: Context, node: ast.Expression, what: string): Expression {
  return asText(resolveValue(cx, node), what);
}

export function constantValue(cx: Context, node: ast.Expression, what: string): Constant {
  return requireConstant(resolveValue({ ...cx, wantsConstant: true }, node), what);
}

export function constantInteger(cx: Context, node: ast.Expression, what: string): number {
  if (node.kind === 'integer' && node.digits.length < 10) return Number(node.digits);
  return requireWholeNumber(resolveNumber({ ...cx, wantsConstant: true }, node, what), what);
}

/** What starts with a name, and is not a variable or a part of one. */
function resolveNamed(cx: Context, node: ast.Name | ast.Application | ast.Substring): Expression {
  if (node.kind === 'name') return namedValue(cx, node);
  if (node.kind === 'substring') {
    if (node.parent.kind !== 'character')
      invalid(node.at, `${node.parent.name.name} is not a CHARACTER array`);
    return substringOfValue(cx, resolveLiteral(cx, node.parent), node.range, node.at);
  }
  if (isSubstringOfName(node)) {
    const text = asText(namedValue(cx, node.name), 'the parent of a substring');
    return substringOfValue(cx, text, node.arguments[0], node.at);
  }
  const entity = cx.scope.lookup(node.name);
  return entity.statementFunction
    ? expandStatementFunction(cx, entity, entity.statementFunction, node)
    : resolveFunctionReference(cx, node);
}

function namedValue({ scope }: Context, name: ast.Name): Expression {
  const entity = scope.lookup(name);
  const value = entity.value ?? entity.constant;
  if (value) return { ...value, at: name.at };
  invalid(name.at, `${name.name} is ${describeEntity(entity)}, and has no value`);
}

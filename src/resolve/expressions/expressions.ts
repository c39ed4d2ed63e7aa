/** Types an expression. `what` names its part in the statement, for a message. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { decode, encode, integerConstant } from '../../typed/constants.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Constant, Expression } from '../../typed/tree.js';
import { CHARACTER, INTEGER, typeName } from '../../typed/types.js';
import { findComponent, refuseComponent } from '../core/components.js';
import type { Context } from '../core/context.js';
import {
  asText,
  asValue,
  convert,
  describeValue,
  isText,
  requireKnownSize,
  requireScalar,
  withType,
} from '../core/conversions.js';
import { describeEntity } from '../core/entities.js';
import { requireConstant, requireWholeNumber } from '../core/folding.js';
import { baseName, isSubstringOfName } from '../core/syntax-walk.js';
import { resolveArrayConstructor } from './array-constructors.js';
import { resolveBoundFunction } from './bound-calls.js';
import { resolveFunctionReference } from './calls.js';
import { foldedPart } from './constant-parts.js';
import { resolveDesignator, resolvePart, substringOfValue } from './designators.js';
import { integerLiteral, resolveLiteral } from './literals.js';
import { resolveBinary, resolveNamedOperator, resolveUnary } from './operators.js';
import { expandStatementFunction } from './statement-functions.js';
import { resolveStructureConstructor } from './structure-constructors.js';

/** Anything that an expression can be, of any rank. */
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
      return asValue(resolveOperand(cx, node.operand), node.at);
    case 'unary':
      if (node.operator === '-' && node.operand.kind === 'integer')
        return { ...integerLiteral(cx, node.operand, -1n), at: node.at };
      return resolveUnary(cx, node);
    case 'binary':
      return resolveBinary(cx, node);
    case 'definedOperation':
      return resolveNamedOperator(cx, node);
    case 'arrayConstructor':
      return resolveArrayConstructor(cx, node);
    case 'name':
      return resolveDesignator(cx, node) ?? namedValue(cx, node);
    case 'apply':
    case 'component':
    case 'substring': {
      const part = resolvePart(cx, node);
      return part ? foldedPart(cx, part) : resolveNamed(cx, node);
    }
  }
}

/** A value of any rank, whose size is known. */
export function resolveOperand(cx: Context, node: ast.Expression): Expression {
  const value = resolveObject(cx, node);
  if (value.op === 'null') invalid(node.at, 'NULL() has no value, so it cannot stand here');
  return requireKnownSize(value);
}

/** A scalar. */
export function resolveValue(cx: Context, node: ast.Expression): Expression {
  return requireScalar(resolveOperand(cx, node));
}

/** A number or a logical value. */
export function resolveScalar(cx: Context, node: ast.Expression, what: string): Expression {
  const value = resolveValue(cx, node);
  if (isText(value) || value.type.base === 'derived')
    invalid(node.at, `${what} cannot be ${typeName(value.type)}`);
  return withType(cx, value);
}

/** An INTEGER or a REAL. */
export function resolveNumber(cx: Context, node: ast.Expression, what: string): Expression {
  return asNumber(cx, resolveValue(cx, node), what);
}

function asNumber(cx: Context, operand: Expression, what: string): Expression {
  const value = withType(cx, operand);
  if (value.type.base === 'integer' || value.type.base === 'real') return value;
  invalid(operand.at, `${what} cannot be ${typeName(value.type)}`);
}

/** An INTEGER of any kind. Old code also writes a REAL where one belongs. */
export function resolveInteger(cx: Context, node: ast.Expression, what: string): Expression {
  return asInteger(cx, resolveValue(cx, node), what);
}

export function asInteger(cx: Context, operand: Expression, what: string): Expression {
  const value = asNumber(cx, operand, what);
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
function resolveNamed(cx: Context, node: Exclude<ast.Designator, ast.Name>): Expression {
  if (node.kind === 'component') return resolveSelected(cx, node);
  if (node.kind === 'substring') {
    if (node.parent.kind === 'component') resolveSelected(cx, node.parent);
    if (node.parent.kind !== 'character')
      invalid(node.at, `${node.parent.name.name} is not a CHARACTER array`);
    return substringOfValue(cx, resolveLiteral(cx, node.parent), node.range, node.at);
  }
  if (isSubstringOfName(node)) {
    const text = asText(namedValue(cx, node.name), 'the parent of a substring');
    return substringOfValue(cx, text, node.arguments[0], node.at);
  }
  const entity = cx.scope.lookup(node.name);
  if (entity.derivedType && !entity.generic)
    return resolveStructureConstructor(cx, entity.derivedType, node);
  return entity.statementFunction
    ? expandStatementFunction(cx, entity, entity.statementFunction, node)
    : resolveFunctionReference(cx, node);
}

/** `parent%name`, where the name is a procedure of the parent's type, or an inquiry. */
function resolveSelected(cx: Context, node: ast.Component): Expression {
  const { name, at } = node;
  const parent = resolvePart(cx, node.parent) ?? resolveObject(cx, node.parent);
  const { type } = parent;
  const called =
    parent.op === 'designator' && node.arguments && resolveBoundFunction(cx, parent, node);
  if (called) return called;
  const isInquiry = type.base !== 'derived' && !node.arguments;
  if (isInquiry && name.name === 'KIND') return integerConstant(type.kind, at);
  if (isInquiry && name.name === 'LEN' && type === CHARACTER) {
    if (parent.length !== undefined) return integerConstant(parent.length, at);
    return { op: 'intrinsic', name: 'LEN', args: [parent], type: INTEGER, shape: SCALAR, at };
  }
  const component = findComponent(type, name.name);
  if (!component) refuseComponent(type, baseName(node)!.name, name);
  if (isInquiry && parent.op === 'constant')
    return decode(encode(parent).subarray(component.offset), component.type, at);
  invalid(
    at,
    'only a variable or a named constant has parts',
    'assign the value to a variable first',
  );
}

function namedValue({ scope }: Context, name: ast.Name): Expression {
  const entity = scope.lookup(name);
  const value = entity.value ?? entity.constant;
  if (value) return { ...value, at: name.at };
  invalid(name.at, `${name.name} is ${describeEntity(entity)}, and has no value`);
}

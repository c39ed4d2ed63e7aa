/** Fortran's operators: the types that they take and yield. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Binary, Comparison, Expression } from '../../typed/tree.js';
import {
  CHARACTER,
  commonType,
  isNumeric,
  LOGICAL,
  typeName,
  type Type,
} from '../../typed/types.js';
import type { Context } from '../core/context.js';
import {
  asText,
  asValue,
  describeValue,
  isText,
  isTypeless,
  unify,
  withType,
} from '../core/conversions.js';
import { folded } from '../core/folding.js';
import { resolveScalar, resolveValue } from './expressions.js';

const ARITHMETIC = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' } as const;

export function resolveUnary(cx: Context, node: ast.Unary): Expression {
  const { at } = node;
  const isNot = node.operator === 'not';
  const operand = isNot
    ? logicalOperand(cx, node.operand, node)
    : resolveScalar(cx, node.operand, `the operand of ${node.operator}`);
  const { type, shape } = operand;
  if (!isNot && !isNumeric(type)) invalid(at, `the operand of ${node.operator} cannot be LOGICAL`);
  if (node.operator === '+') return asValue(operand, at);
  return folded(cx, { op: 'unary', operator: isNot ? 'not' : 'negate', operand, type, shape, at });
}

export function resolveBinary(cx: Context, node: ast.Binary): Expression {
  return folded(cx, typeBinary(cx, node));
}

function typeBinary(cx: Context, node: ast.Binary): Binary {
  const { operator, at } = node;
  const make = (name: Binary['operator'], [left, right]: Expression[], type: Type = left.type) =>
    ({ op: 'binary', operator: name, left, right, type, shape: SCALAR, at }) as const;
  if (operator === 'and' || operator === 'or' || operator === 'eqv' || operator === 'neqv') {
    const [a, b] = [node.left, node.right].map((operand) => logicalOperand(cx, operand, node));
    return make(operator, [a, b], commonType(a.type, b.type));
  }
  const operands = [resolveValue(cx, node.left), resolveValue(cx, node.right)];
  switch (operator) {
    case '//': {
      const [a, b] = operands.map((operand) => asText(operand, 'an operand of //'));
      const joined = make('concatenate', [a, b]);
      if (a.length === undefined || b.length === undefined) return joined;
      return { ...joined, length: a.length + b.length };
    }
    case '**': {
      const [base, exponent] = numericOperands(cx, operands, node);
      const keepsExponent = exponent.type.base === 'integer' && base.type.base !== 'integer';
      return make('power', keepsExponent ? [base, exponent] : unify(cx, [base, exponent]));
    }
    case '+':
    case '-':
    case '*':
    case '/':
      return make(ARITHMETIC[operator], unify(cx, numericOperands(cx, operands, node)));
    case 'eq':
    case 'ne':
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge':
      return make(operator, comparedOperands(cx, operator, operands, node), LOGICAL);
  }
}

function spelling({ operator }: ast.Binary | ast.Unary): string {
  return /^[a-z]/.test(operator) ? `.${operator.toUpperCase()}.` : operator;
}

function logicalOperand(
  cx: Context,
  operand: ast.Expression,
  node: ast.Binary | ast.Unary,
): Expression {
  const value = resolveValue(cx, operand);
  if (value.type.base === 'logical') return value;
  const isInteger = value.type.base === 'integer' && !isTypeless(value);
  invalid(
    operand.at,
    `an operand of ${spelling(node)} must be LOGICAL, and this is ${describeValue(value)}`,
    isInteger ? 'for the bits of integers, use IAND, IOR, IEOR and NOT' : undefined,
  );
}

/** A typeless operand takes the type of the other. */
function typedOperands(cx: Context, operands: Expression[], node: ast.Binary): Expression[] {
  if (operands.some(isText)) refuseOperands(operands, node);
  const type = operands.find((operand) => !isTypeless(operand))?.type;
  return operands.map((operand) => withType(cx, operand, type));
}

function numericOperands(cx: Context, operands: Expression[], node: ast.Binary): Expression[] {
  const numbers = typedOperands(cx, operands, node);
  return numbers.every(({ type }) => isNumeric(type)) ? numbers : refuseOperands(operands, node);
}

function refuseOperands(operands: Expression[], node: ast.Binary): never {
  invalid(node.at, `${spelling(node)} cannot combine ${operands.map(describeValue).join(' and ')}`);
}

function comparedOperands(
  cx: Context,
  operator: Comparison,
  operands: Expression[],
  node: ast.Binary,
): Expression[] {
  if (operands.every(({ type }) => type === CHARACTER))
    return operands.map((operand) => asText(operand, 'an operand'));
  const isEquality = operator === 'eq' || operator === 'ne';
  const values = typedOperands(cx, operands, node);
  if (isEquality && values.every(({ type }) => type.base === 'logical')) return values;
  const numbers = unify(cx, numericOperands(cx, operands, node));
  const [{ type }] = numbers;
  if (type.base === 'complex' && !isEquality)
    invalid(node.at, `${typeName(type)} values have no order`, 'compare their ABS or REAL');
  return numbers;
}

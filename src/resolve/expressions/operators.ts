/** Fortran's operators: the types that they take and yield. */

import type * as ast from '../../ast/ast.js';
import { operatorName } from '../../ast/generic-names.js';
import { invalid } from '../../diagnostics/reporter.js';
import { didYouMean } from '../../diagnostics/spelling.js';
import { isArray, SCALAR } from '../../typed/expressions.js';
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
  convert,
  asText,
  asValue,
  describeValue,
  isText,
  isTypeless,
  unify,
  withType,
} from '../core/conversions.js';
import { folded } from '../core/folding.js';
import { commonShape } from '../core/shapes.js';
import { resolveDefinedOperation } from './defined-operations.js';
import { resolveOperand } from './expressions.js';

const ARITHMETIC = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' } as const;

const DOTTED = '.EQ. .NE. .LT. .LE. .GT. .GE. .AND. .OR. .NOT. .EQV. .NEQV.'.split(' ');

export function resolveUnary(cx: Context, node: ast.Unary): Expression {
  const { at } = node;
  const value = resolveOperand(cx, node.operand);
  const isNot = node.operator === 'not';
  const applies = isNot
    ? value.type.base === 'logical'
    : isNumeric(value.type) || isTypeless(value);
  const defined = applies ? undefined : definedOperation(cx, node, [value]);
  if (defined) return defined;
  if (!isNot && !applies)
    invalid(at, `the operand of ${node.operator} cannot be ${describeValue(value)}`);
  const operand = isNot ? logicalOperand(value, node) : withType(cx, value);
  const { type, shape } = operand;
  if (node.operator === '+') return asValue(operand, at);
  return folded(cx, { op: 'unary', operator: isNot ? 'not' : 'negate', operand, type, shape, at });
}

export function resolveBinary(cx: Context, node: ast.Binary): Expression {
  const left = resolveOperand(cx, node.left);
  const right = resolveOperand(cx, node.right);
  // Most operations are like this, and need none of the questions below.
  if (
    isArithmetic(node.operator) &&
    left.type === right.type &&
    isNumber(left) &&
    isNumber(right)
  ) {
    const operator = ARITHMETIC[node.operator];
    return folded(cx, {
      op: 'binary',
      operator,
      left,
      right,
      type: left.type,
      shape: SCALAR,
      at: node.at,
    });
  }
  const operands = [left, right];
  const defined = isIntrinsic(node, operands) ? undefined : definedOperation(cx, node, operands);
  if (defined) return defined;
  const value = folded(cx, typeBinary(cx, node, operands));
  const isComparison = value.type === LOGICAL && !isLogical(node.operator);
  const type = isComparison ? cx.unit.defaultOf(LOGICAL) : value.type;
  return type === value.type ? value : convert(cx, value, type);
}

export function resolveNamedOperator(cx: Context, node: ast.DefinedOperation): Expression {
  const operands = node.operands.map((operand) => resolveOperand(cx, operand));
  return (
    definedOperation(cx, node, operands) ??
    invalid(
      node.at,
      `there is no operator ${node.operator} for ${operands.map(describeValue).join(' and ')}`,
      didYouMean(node.operator, DOTTED) ??
        `define one in an INTERFACE ${operatorName(node.operator)}, or USE the module that does`,
    )
  );
}

function definedOperation(
  cx: Context,
  { operator, at }: ast.Unary | ast.Binary | ast.DefinedOperation,
  operands: Expression[],
): Expression | undefined {
  return resolveDefinedOperation(cx, operatorName(operator), operands, at);
}

/** Whether the standard gives the operator a meaning for these operands, so that no interface can. */
function isIntrinsic({ operator }: ast.Binary, [a, b]: Expression[]): boolean {
  if (isArray(a) && isArray(b) && a.shape.length !== b.shape.length) return false;
  if (isLogical(operator)) return a.type.base === 'logical' && b.type.base === 'logical';
  if (a.type === CHARACTER && b.type === CHARACTER)
    return !isArithmetic(operator) && operator !== '**';
  if (operator === '//' || !isNumeric(a.type) || !isNumeric(b.type)) return false;
  const isOrdering =
    operator === 'lt' || operator === 'le' || operator === 'gt' || operator === 'ge';
  return !isOrdering || (a.type.base !== 'complex' && b.type.base !== 'complex');
}

function isArithmetic(operator: string): operator is keyof typeof ARITHMETIC {
  return operator in ARITHMETIC;
}

function isNumber(value: Expression): boolean {
  return isNumeric(value.type) && !isArray(value) && !isTypeless(value);
}

function isLogical(operator: string): operator is 'and' | 'or' | 'eqv' | 'neqv' {
  return operator === 'and' || operator === 'or' || operator === 'eqv' || operator === 'neqv';
}

function typeBinary(cx: Context, node: ast.Binary, operands: Expression[]): Binary {
  const { operator, at } = node;
  const shape = operands.some(isArray)
    ? commonShape(operands, `the operands of ${spelling(node)}`, at)
    : SCALAR;
  const make = (name: Binary['operator'], [left, right]: Expression[], type: Type = left.type) =>
    ({ op: 'binary', operator: name, left, right, type, shape, at }) as const;
  if (isLogical(operator)) {
    const [a, b] = operands.map((operand) => logicalOperand(operand, node));
    return make(operator, [a, b], commonType(a.type, b.type));
  }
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

function logicalOperand(value: Expression, node: ast.Binary | ast.Unary): Expression {
  if (value.type.base === 'logical') return value;
  const isInteger = value.type.base === 'integer' && !isTypeless(value);
  invalid(
    value.at,
    `an operand of ${spelling(node)} must be LOGICAL, and this is ${describeValue(value)}`,
    isInteger ? 'for the bits of integers, use IAND, IOR, IEOR and NOT' : undefined,
  );
}

/** A typeless operand takes the type of the other. */
function typedOperands(cx: Context, operands: Expression[], node: ast.Binary): Expression[] {
  if (operands.some((operand) => isText(operand) || operand.type.base === 'derived'))
    refuseOperands(operands, node);
  const type = operands.find((operand) => !isTypeless(operand))?.type;
  return operands.map((operand) => withType(cx, operand, type));
}

function numericOperands(cx: Context, operands: Expression[], node: ast.Binary): Expression[] {
  const numbers = typedOperands(cx, operands, node);
  return numbers.every(({ type }) => isNumeric(type)) ? numbers : refuseOperands(operands, node);
}

function refuseOperands(operands: Expression[], node: ast.Binary): never {
  invalid(
    node.at,
    `${spelling(node)} cannot combine ${operands.map(describeValue).join(' and ')}`,
    operands.some(({ type }) => type.base === 'derived')
      ? `apply it to components, or give it a meaning with INTERFACE ${operatorName(node.operator)}`
      : undefined,
  );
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

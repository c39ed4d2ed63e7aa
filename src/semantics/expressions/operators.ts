/** Fortran's operators: the types that they take and yield, and the order in which they round. */

import type { Comparison, Expression } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import type * as ast from '../../syntax/ast.js';
import {
  and,
  binary,
  compare,
  constant,
  convert,
  math,
  multiply,
  not,
  numberOf,
  or,
  select,
  subtract,
  truth,
  unary,
} from '../core/build.js';
import type { Context } from '../core/context.js';
import { invalid } from '../core/reporter.js';
import { roundPower } from '../core/rounding.js';
import { commonType, DOUBLE, isNumeric, REAL, typeName } from '../core/types.js';
import {
  convertNumber,
  convertValue,
  describeValue,
  logical,
  narrow,
  naturalType,
  scalar,
  type Scalar,
  type Value,
} from '../core/values.js';
import { hasEffects } from './designators.js';
import { asText, lower, lowerScalar } from './expressions.js';
import { compareTexts, concatenate } from './text.js';

const ARITHMETIC = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' } as const;

/** The largest constant exponents that become multiplications, and that are folded exactly. */
const LARGEST_EXPANDED_POWER = 64;
const LARGEST_FOLDED_POWER = 1100;

export function lowerUnary(cx: Context, node: ast.Unary): Scalar {
  if (node.operator === 'not') {
    const { type, code } = logicalOperand(cx, node.operand, node);
    return scalar(type, not(code));
  }
  const operand = lowerScalar(cx, node.operand, `the operand of ${node.operator}`);
  if (!isNumeric(operand.type))
    invalid(node.at, `the operand of ${node.operator} cannot be LOGICAL`);
  return node.operator === '+' ? operand : narrow(operand.type, unary('negate', operand.code));
}

export function lowerBinary(cx: Context, node: ast.Binary): Value {
  const { operator } = node;
  if (operator === 'and' || operator === 'or' || operator === 'eqv' || operator === 'neqv')
    return lowerLogical(cx, node);
  const left = lower(cx, node.left);
  const right = lower(cx, node.right);
  switch (operator) {
    case '//':
      return concatenate(
        asText(left, node.left, 'an operand of //'),
        asText(right, node.right, 'an operand of //'),
      );
    case '**':
      return power(cx, ...numericOperands(left, right, node));
    case '+':
    case '-':
    case '*':
    case '/': {
      const [a, b] = unify(...numericOperands(left, right, node));
      if (operator === '/') return divide(a, b, () => cx.compilation.site(node.at));
      return narrow(a.type, binary(ARITHMETIC[operator], a.code, b.code));
    }
    default:
      return logical(lowerComparison(cx, operator, left, right, node));
  }
}

/** Converts two numbers to their common type. */
export function unify(a: Scalar, b: Scalar): [Scalar, Scalar] {
  const type = commonType(a.type, b.type);
  return [convertNumber(a, type), convertNumber(b, type)];
}

function spelling({ operator }: ast.Binary | ast.Unary): string {
  return /^[a-z]/.test(operator) ? `.${operator.toUpperCase()}.` : operator;
}

function logicalOperand(
  cx: Context,
  operand: ast.Expression,
  node: ast.Binary | ast.Unary,
): Scalar {
  const value = lower(cx, operand);
  if (value.kind === 'scalar' && value.type.base === 'logical') return value;
  const isInteger = value.kind === 'scalar' && value.type.base === 'integer';
  invalid(
    operand.at,
    `an operand of ${spelling(node)} must be LOGICAL, and this is ${describeValue(value)}`,
    isInteger ? 'for the bits of integers, use IAND, IOR, IEOR and NOT' : undefined,
  );
}

function lowerLogical(cx: Context, node: ast.Binary): Scalar {
  const left = logicalOperand(cx, node.left, node);
  let { type } = left;
  const right = cx.frame.sequence(() => {
    const operand = logicalOperand(cx, node.right, node);
    type = commonType(type, operand.type);
    return operand.code;
  });
  const { operator } = node;
  if (operator === 'and' || operator === 'or') {
    const code = (operator === 'and' ? and : or)(left.code, right);
    if (code.op === 'select' && code !== right && !cx.wantsConstant && hasEffects(right))
      cx.compilation.connectives.push({ operator, node: code });
    return scalar(type, code);
  }
  return scalar(type, compare(operator === 'eqv' ? 'eq' : 'ne', truth(left.code), truth(right)));
}

/** A typeless operand takes the type of the other. */
function typedOperands(left: Value, right: Value, node: ast.Binary): [Scalar, Scalar] {
  const typed = (value: Value, other: Value): Scalar => {
    if (value.kind === 'scalar') return value;
    if (value.kind === 'text') refuseOperands(left, right, node);
    return convertValue(value, other.kind === 'scalar' ? other.type : naturalType(value), node.at);
  };
  return [typed(left, right), typed(right, left)];
}

function numericOperands(left: Value, right: Value, node: ast.Binary): [Scalar, Scalar] {
  const operands = typedOperands(left, right, node);
  if (!operands.every(({ type }) => isNumeric(type))) refuseOperands(left, right, node);
  return operands;
}

function refuseOperands(left: Value, right: Value, node: ast.Binary): never {
  invalid(
    node.at,
    `${spelling(node)} cannot combine ${describeValue(left)} and ${describeValue(right)}`,
  );
}

function lowerComparison(
  cx: Context,
  operator: Comparison,
  left: Value,
  right: Value,
  node: ast.Binary,
): Expression {
  const isTextual = ({ kind }: Value) => kind === 'text' || kind === 'hollerith';
  if (isTextual(left) && isTextual(right)) {
    const [a, b] = [asText(left, node.left, 'an operand'), asText(right, node.right, 'an operand')];
    return compareTexts(cx, operator, a, b, cx.compilation.site(node.at));
  }
  const isEquality = operator === 'eq' || operator === 'ne';
  const typed = typedOperands(left, right, node);
  if (isEquality && typed.every(({ type }) => type.base === 'logical')) {
    return compare(operator, truth(typed[0].code), truth(typed[1].code));
  }
  const [a, b] = unify(...numericOperands(left, right, node));
  if (a.type.base !== 'complex') return compare(operator, a.code, b.code);
  if (!isEquality)
    invalid(node.at, `${typeName(a.type)} values have no order`, 'compare their ABS or REAL');
  const [z, w] = [cx.frame.once(a.code), cx.frame.once(b.code)];
  const part = (name: 'real' | 'imaginary') => compare(operator, unary(name, z), unary(name, w));
  return (operator === 'eq' ? and : or)(part('real'), part('imaginary'));
}

function divide({ type, code }: Scalar, divisor: Scalar, site: () => Site): Scalar {
  if (type.base === 'complex')
    return scalar(type, math('complexDivide', type.value, code, divisor.code));
  return narrow(
    type,
    binary('divide', code, divisor.code, type.base === 'integer' ? site() : undefined),
  );
}

function power(cx: Context, base: Scalar, exponent: Scalar): Scalar {
  const n = numberOf(exponent.code);
  if (exponent.type.base !== 'integer' || base.type.base === 'integer') {
    const [{ type, code }, { code: times }] = unify(base, exponent);
    if (type.base === 'complex') return scalar(type, math('complexPow', type.value, code, times));
    const expands =
      n !== undefined && (type.base === 'real' ? n === 2 : n > 0 && n <= LARGEST_EXPANDED_POWER);
    if (expands) return narrow(type, expandPower(cx, code, n));
    const name = type.base === 'real' ? 'pow' : type.value === 'i64' ? 'powInt64' : 'powInt32';
    return narrow(type, math(name, type.value, code, times));
  }
  const { type, code } = base;
  if (exponent.type.kind === 8 && (n === undefined || n !== (n | 0)))
    return widePower(cx, base, exponent.code);
  const times = convert('i32', exponent.code);
  if (type.base === 'complex') {
    return scalar(
      type,
      n === 2 ? expandPower(cx, code, n) : math('powComplexInt', type.value, code, times),
    );
  }
  const x = numberOf(code);
  if (x && Number.isFinite(x) && n !== undefined && Math.abs(n) <= LARGEST_FOLDED_POWER) {
    return scalar(type, constant(type.value, roundPower(x, n, type === REAL ? 'f32' : 'f64')));
  }
  if (!n || Math.abs(n) > LARGEST_EXPANDED_POWER)
    return scalar(type, math('powRealInt', type.value, code, times));
  const product = expandPower(cx, code, Math.abs(n));
  return scalar(type, n < 0 ? binary('divide', constant(type.value, 1), product) : product);
}

/** An exponent past 32 bits is taken as a real. Its odd part is kept apart, since that decides the sign. */
function widePower(cx: Context, { type, code }: Scalar, exponent: Expression): Scalar {
  const [x, n] = [cx.frame.once(code), cx.frame.once(exponent)];
  const toThe = (times: Expression) =>
    math(
      type.base === 'real' ? 'powRealInt' : 'powComplexInt',
      type.value,
      x,
      convert('i32', times),
    );
  const odd = binary('and', n, constant('i64', 1));
  const even = power(cx, scalar(type, x), scalar(DOUBLE, convert('f64', subtract(n, odd))));
  const fits = compare('eq', convert('i64', convert('i32', n)), n);
  return scalar(type, select(fits, toThe(n), multiply(convertNumber(even, type).code, toThe(odd))));
}

/** Squares repeatedly, from the lowest bit of the exponent up, as `powRealInt` does. */
function expandPower(cx: Context, base: Expression, exponent: number): Expression {
  let square = base;
  let product: Expression | undefined;
  for (let bits = exponent; bits > 1; bits >>= 1) {
    square = cx.frame.once(square);
    if (bits & 1) product = product ? multiply(product, square) : square;
    square = multiply(square, square);
  }
  return product ? multiply(product, square) : square;
}

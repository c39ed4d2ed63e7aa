/** Lowers Fortran's operators. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import { and, binary, compare, math, not, or, truth, unary } from '../build/build.js';
import type { Comparison, Expression } from '../../program/expressions.js';
import type * as typed from '../../typed/tree.js';
import { frozen } from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { hasEffects } from '../core/designated.js';
import { valueType } from '../core/representation.js';
import { compareTexts, concatenate, withLength } from '../core/text.js';
import {
  asScalar,
  asText,
  convertValue,
  logical,
  narrow,
  scalar,
  type Scalar,
  type Value,
} from '../core/values.js';
import { lowerCode, lowerValue } from './expressions.js';
import { power } from './powers.js';

export function lowerUnary(cx: Context, node: typed.Unary): Value {
  const { type, length } = node;
  const operand = lowerValue(cx, node.operand);
  switch (node.operator) {
    case 'parentheses':
      return operand.kind === 'structure'
        ? frozen(cx, operand, cx.lowering.site(node.at))
        : operand;
    case 'negate':
      return narrow(type, unary('negate', asScalar(operand).code));
    case 'not':
      return scalar(type, not(asScalar(operand).code));
    case 'convert':
      if (operand.kind === 'scalar') return convertValue(operand, type);
      if (operand.kind === 'structure') return operand;
      return withLength(cx, operand, length ?? 0, cx.lowering.site(node.at));
  }
}

export function lowerBinary(cx: Context, node: typed.Binary): Value {
  const { operator, type } = node;
  if (operator === 'and' || operator === 'or' || operator === 'eqv' || operator === 'neqv')
    return scalar(type, lowerLogical(cx, operator, node));
  const left = lowerValue(cx, node.left);
  const right = lowerValue(cx, node.right);
  switch (operator) {
    case 'concatenate':
      return concatenate(asText(left), asText(right));
    case 'power':
      return power(cx, asScalar(left), asScalar(right));
    case 'add':
    case 'subtract':
    case 'multiply':
      return narrow(type, binary(operator, asScalar(left).code, asScalar(right).code));
    case 'divide':
      return divide(asScalar(left), asScalar(right), () => cx.lowering.site(node.at));
    case 'eq':
    case 'ne':
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge':
      return logical(compareValues(cx, operator, left, right, node.at));
  }
}

function lowerLogical(
  cx: Context,
  operator: 'and' | 'or' | 'eqv' | 'neqv',
  node: typed.Binary,
): Expression {
  const left = lowerCode(cx, node.left);
  const right = cx.frame.sequence(() => lowerCode(cx, node.right));
  if (operator === 'eqv' || operator === 'neqv')
    return compare(operator === 'eqv' ? 'eq' : 'ne', truth(left), truth(right));
  const code = (operator === 'and' ? and : or)(left, right);
  if (code.op === 'select' && code !== right && hasEffects(right))
    cx.lowering.connectives.push({ operator, node: code });
  return code;
}

export function compareValues(
  cx: Context,
  operator: Comparison,
  left: Value,
  right: Value,
  at: Place,
): Expression {
  if (left.kind === 'text')
    return compareTexts(cx, operator, left, asText(right), cx.lowering.site(at));
  const [{ type, code: a }, { code: b }] = [asScalar(left), asScalar(right)];
  if (type.base === 'logical') return compare(operator, truth(a), truth(b));
  if (type.base !== 'complex') return compare(operator, a, b);
  const [z, w] = [cx.frame.once(a), cx.frame.once(b)];
  const part = (name: 'real' | 'imaginary') => compare(operator, unary(name, z), unary(name, w));
  return (operator === 'eq' ? and : or)(part('real'), part('imaginary'));
}

function divide({ type, code }: Scalar, divisor: Scalar, site: () => Site): Scalar {
  if (type.base === 'complex')
    return scalar(type, math('complexDivide', valueType(type), code, divisor.code));
  const at = type.base === 'integer' ? site() : undefined;
  return narrow(type, binary('divide', code, divisor.code, at));
}

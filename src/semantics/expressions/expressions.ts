/** Lowers expressions. What must run first, such as filling a temporary, is emitted to the frame. */

import type { Expression } from '../../program/expressions.js';
import type * as ast from '../../syntax/ast.js';
import { complex, constant, convert, int, isConstant, saturated } from '../core/build.js';
import type { Context } from '../core/context.js';
import { describeEntity } from '../core/entities.js';
import { invalid, unsupported } from '../core/reporter.js';
import { roundDecimal } from '../core/rounding.js';
import {
  complexOfKind,
  DOUBLE,
  INTEGER,
  LOGICAL,
  REAL,
  realOfKind,
  typeName,
  typeWithKind,
  type Type,
} from '../core/types.js';
import {
  convertValue,
  describeValue,
  literal,
  loadScalar,
  naturalType,
  scalar,
  type Scalar,
  type Text,
  type Value,
} from '../core/values.js';
import { lowerFunctionReference } from '../procedures/calls.js';
import { constantInteger } from './constants.js';
import { designate, isSubstringOfName, lowerRange, type Designated } from './designators.js';
import { lowerBinary, lowerUnary } from './operators.js';
import { inlineStatementFunction } from './statement-functions.js';
import { substringOf } from './text.js';

const RADIX_PREFIXES = { 2: '0b', 8: '0o', 16: '0x' };

export function lower(cx: Context, node: ast.Expression): Value {
  switch (node.kind) {
    case 'integer':
      return lowerIntegerConstant(cx, node, 1n);
    case 'real':
      return lowerRealConstant(cx, node);
    case 'complex':
      return lowerComplexConstant(cx, node);
    case 'logical':
      return scalar(suffixedType(cx, LOGICAL, node), int(Number(node.value)));
    case 'character':
      return literal(node.value);
    case 'hollerith':
      return { kind: 'hollerith', value: node.value };
    case 'boz':
      return { kind: 'boz', bits: BigInt(RADIX_PREFIXES[node.radix] + node.digits) };
    case 'parentheses':
      return lower(cx, node.operand);
    case 'unary':
      if (node.operator === '-' && node.operand.kind === 'integer')
        return lowerIntegerConstant(cx, node.operand, -1n);
      return lowerUnary(cx, node);
    case 'binary':
      return lowerBinary(cx, node);
    case 'name':
    case 'apply':
    case 'substring':
      return lowerDesignator(cx, node);
  }
}

/** A number or a logical value. `what` names its part in the statement, for a message. */
export function lowerScalar(cx: Context, node: ast.Expression, what: string): Scalar {
  const value = lower(cx, node);
  if (value.kind === 'text') invalid(node.at, `${what} cannot be CHARACTER`);
  return value.kind === 'scalar' ? value : convertValue(value, naturalType(value), node.at);
}

/** An INTEGER or a REAL. */
export function lowerNumber(cx: Context, node: ast.Expression, what: string): Scalar {
  const value = lowerScalar(cx, node, what);
  if (value.type.base === 'integer' || value.type.base === 'real') return value;
  invalid(node.at, `${what} cannot be ${typeName(value.type)}`);
}

/** An i32. Old code also writes a REAL where an INTEGER belongs. */
export function lowerInteger(cx: Context, node: ast.Expression, what: string): Expression {
  const { code } = lowerNumber(cx, node, what);
  return followsLoop(cx, code) ? convert('i32', code) : saturated(code);
}

/**
 * Whether it is a DO variable, give or take a 32-bit number. As a subscript that leaves its array
 * long before it wraps, and in that plain form the hot tier can check it once for the whole loop.
 */
function followsLoop(cx: Context, code: Expression): boolean {
  const isNarrow = (term: Expression) =>
    term.op === 'constant'
      ? Math.abs(Number(term.value)) < 2 ** 31
      : term.op === 'convert' && term.operand.type === 'i32';
  if (code.op === 'binary' && (code.operator === 'add' || code.operator === 'subtract'))
    return [code.left, code.right].every((term) => isNarrow(term) || followsLoop(cx, term));
  if (code.op !== 'load' || code.type !== 'i64') return false;
  let loop = cx.enclosing;
  while (loop && loop.variable?.name !== code.from.variable.name) loop = loop.outer;
  return loop !== undefined;
}

export function lowerCondition(cx: Context, node: ast.Expression): Expression {
  const value = lower(cx, node);
  if (value.kind === 'scalar' && value.type.base === 'logical') return value.code;
  invalid(
    node.at,
    `a condition must be LOGICAL, and this is ${describeValue(value)}`,
    'compare it with something, as in X .NE. 0',
  );
}

export function lowerText(cx: Context, node: ast.Expression, what: string): Text {
  return asText(lower(cx, node), node, what);
}

export function asText(value: Value, { at }: ast.Expression, what: string): Text {
  if (value.kind === 'text') return value;
  if (value.kind === 'hollerith') return literal(value.value);
  invalid(at, `${what} must be CHARACTER, and this is ${describeValue(value)}`);
}

/** The value of a scalar variable, an array element or a substring. */
export function designatedValue({ datum, reference, length }: Designated): Scalar | Text {
  return length
    ? { kind: 'text', form: 'stored', start: reference, length }
    : loadScalar(datum.type, reference);
}

function lowerDesignator(cx: Context, node: ast.Designator): Value {
  const designated = designate(cx, node);
  if (designated?.isArray) {
    unsupported(
      node.at,
      `array syntax (all of ${designated.datum.entity.name} in an expression)`,
      'give it subscripts, in a DO loop',
    );
  }
  if (designated) return designatedValue(designated);
  if (node.kind === 'substring') {
    if (node.parent.kind !== 'character')
      invalid(node.at, `${node.parent.name.name} is not a CHARACTER array`);
    return substringOf(
      cx,
      literal(node.parent.value),
      lowerRange(cx, node.range, int(node.parent.value.length)),
      node.at,
    );
  }
  if (node.kind === 'name') return namedValue(cx, node);
  if (isSubstringOfName(node)) {
    const text = asText(namedValue(cx, node.name), node.name, 'the parent of a substring');
    return substringOf(cx, text, lowerRange(cx, node.arguments[0], text.length), node.at);
  }
  const entity = cx.unit.entity(node.name);
  return entity.statementFunction
    ? inlineStatementFunction(cx, entity, entity.statementFunction, node)
    : lowerFunctionReference(cx, node);
}

function namedValue(cx: Context, name: ast.Name): Value {
  const value = cx.bindings?.get(name.name) ?? cx.unit.entity(name).constant;
  return (
    value ??
    invalid(name.at, `${name.name} is ${describeEntity(cx.unit.entity(name))}, and has no value`)
  );
}

function suffixedType(
  cx: Context,
  plain: Type,
  { suffix, at }: { suffix?: ast.KindSuffix } & Pick<ast.Name, 'at'>,
): Type {
  return suffix ? typeWithKind(plain.base, constantInteger(cx, suffix, 'a kind'), at) : plain;
}

function lowerIntegerConstant(cx: Context, node: ast.IntegerConstant, sign: bigint): Scalar {
  const type = suffixedType(cx, INTEGER, node);
  const value = sign * BigInt(node.digits);
  if (BigInt.asIntN(8 * type.size, value) !== value) {
    const help =
      BigInt.asIntN(64, value) === value
        ? `write ${node.digits}_8 for an INTEGER*8`
        : 'write it as a DOUBLE PRECISION constant';
    invalid(node.at, `this constant is too large for ${typeName(type)}`, help);
  }
  return scalar(type, constant(type.value, value));
}

function lowerRealConstant(cx: Context, node: ast.RealConstant): Scalar {
  if (node.exponent === 'Q') unsupported(node.at, 'REAL*16', 'write the exponent with D');
  const type = suffixedType(cx, node.exponent === 'D' ? DOUBLE : REAL, node);
  const value = roundDecimal(node.text, type === REAL ? 'f32' : 'f64');
  if (!Number.isFinite(value)) {
    invalid(
      node.at,
      `this constant is too large for ${typeName(type)}`,
      type === REAL ? 'write the exponent with D' : undefined,
    );
  }
  return scalar(type, constant(type.value, value));
}

function lowerComplexConstant(cx: Context, node: ast.ComplexConstant): Scalar {
  const parts = [node.real, node.imaginary].map((part) => {
    const value = lowerNumber(cx, part, 'a part of a complex constant');
    if (!isConstant(value.code))
      invalid(part.at, 'the parts of a complex constant must be constants', 'use CMPLX(X, Y)');
    return value;
  });
  const kind = parts.some(({ type }) => type === DOUBLE) ? 8 : 4;
  const [re, im] = parts.map(({ code }) => convert(realOfKind(kind).value, code));
  return scalar(complexOfKind(kind), complex(re, im));
}

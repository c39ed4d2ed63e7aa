/** The conversions between types, and what a place in a statement demands of its operand. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { decode, encode, textConstant, textOf } from '../../typed/constants.js';
import { characteristicsOf, isArray } from '../../typed/expressions.js';
import type {
  Characteristics,
  Constant,
  Declaration,
  Designator,
  Expression,
} from '../../typed/tree.js';
import {
  CHARACTER,
  commonType,
  INTEGER,
  INTEGER8,
  isNumeric,
  typeName,
  type Type,
} from '../../typed/types.js';
import { isAssumedSize } from '../../typed/variables.js';
import type { Context } from './context.js';
import { folded } from './folding.js';

export function isTypeless(value: Expression): value is Constant & { typeless: string } {
  return value.op === 'constant' && value.typeless !== undefined;
}

/** CHARACTER, and not Hollerith. */
export function isText(value: Expression): boolean {
  return value.type === CHARACTER && !isTypeless(value);
}

export function describeValue(value: Expression): string {
  if (!isTypeless(value)) return typeName(value.type);
  return value.typeless === 'boz' ? 'a BOZ constant' : 'a Hollerith constant';
}

/** Converts as assignment does, which in old code includes between INTEGER and LOGICAL. */
export function convert(cx: Context, value: Expression, to: Type, at = value.at): Expression {
  const { type: from, shape } = value;
  const isBits = value.op === 'constant' && (value.typeless ?? typeof value.value === 'string');
  if (isBits && to.base !== 'derived') return decode(encode(value, to.size), to, value.at);
  if (from === to) return value;
  const isWhole = ({ base }: Type) => base === 'integer' || base === 'logical';
  if (!(isNumeric(from) && isNumeric(to)) && !(isWhole(from) && isWhole(to)))
    invalid(at, `${describeValue(value)} cannot be converted to ${typeName(to)}`);
  return folded(cx, {
    op: 'unary',
    operator: 'convert',
    operand: value,
    type: to,
    shape,
    at: value.at,
  });
}

/** The text, cut or padded with blanks. */
export function withLength(cx: Context, text: Expression, length: number, at: Place): Expression {
  const { type, shape } = text;
  return folded(cx, { op: 'unary', operator: 'convert', operand: text, type, shape, length, at });
}

/** The value as it would be once assigned to `name`, which has this type. */
export function assignable(cx: Context, value: Expression, to: Type, name: string): Expression {
  return to === CHARACTER ? asText(value, `a value for ${name}`) : convert(cx, value, to);
}

/** Converts numbers to their common type. */
export function unify(cx: Context, values: readonly Expression[]): Expression[] {
  const type = values.map((value) => value.type).reduce(commonType);
  return values.map((value) => convert(cx, value, type));
}

/** A typeless constant becomes `type`, or else an integer that has room for it. */
export function withType(cx: Context, value: Expression, type?: Type): Expression {
  if (!isTypeless(value)) return value;
  const natural = value.typeless === 'boz' ? value.type : value.length! > 4 ? INTEGER8 : INTEGER;
  return convert(cx, value, type ?? natural);
}

export function asText(value: Expression, what: string): Expression {
  if (value.type !== CHARACTER)
    invalid(value.at, `${what} must be CHARACTER, and this is ${describeValue(value)}`);
  return isTypeless(value) ? textConstant(textOf(value)!, value.at) : value;
}

/** What is passed for it is a copy, and it cannot be given a value. */
export function asValue(value: Expression, at: Place): Expression {
  if (value.op === 'constant') return { ...value, variable: undefined, at };
  // An array that is only converted keeps its bounds.
  if (value.op === 'unary' && !(isArray(value) && value.operator === 'convert'))
    return { ...value, at };
  return { op: 'unary', operator: 'parentheses', operand: value, ...characteristicsOf(value), at };
}

export function describeRank({ shape }: Pick<Characteristics, 'shape'>): string {
  return shape.length === 0 ? 'a scalar' : `an array of rank ${shape.length}`;
}

export function requireScalar(value: Expression): Expression {
  if (!isArray(value)) return value;
  const what = isWholeArray(value) ? value.variable.name : 'this';
  invalid(
    value.at,
    `a scalar is needed here, and ${what} is ${describeRank(value)}`,
    `take one element, or reduce it with ${value.type.base === 'logical' ? 'ANY or ALL' : 'a function such as SUM'}`,
  );
}

export function refuseAssumedSize({ name }: Declaration, at: Place): never {
  invalid(
    at,
    `the size of ${name} is not known, since its last bound is *`,
    `declare ${name} with all its bounds`,
  );
}

/** Refuses all of an assumed-size array. */
export function requireKnownSize<Value extends Expression>(value: Value, at = value.at): Value {
  if (isWholeArray(value) && isAssumedSize(value.variable)) refuseAssumedSize(value.variable, at);
  return value;
}

export function isWholeArray(value: Expression): value is Designator {
  return value.op === 'designator' && value.path.length === 0 && isArray(value);
}

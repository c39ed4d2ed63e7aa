/** Functions that ask about a type or a variable rather than a value, and TRANSFER. */

import { elementCount, scalarFrom } from '../../typed/array-constants.js';
import {
  constant,
  encode,
  huge,
  integerConstant,
  numberOf,
  textOf,
} from '../../typed/constants.js';
import { isArray, SCALAR } from '../../typed/expressions.js';
import type { Characteristics, Expression, Shape } from '../../typed/tree.js';
import {
  CHARACTER,
  CHARACTER_KINDS,
  INTEGER,
  INTEGER8,
  integerRange,
  modelOf,
  typeName,
  type Base,
  type RealModel,
  type Type,
} from '../../typed/types.js';
import { isText, isTypeless, requireKnownSize, withType } from '../core/conversions.js';
import { mayFold } from '../core/folding.js';
import { known } from './bounds.js';
import type { FunctionSignature, FunctionTable, Reference } from './reference.js';
import { integer, yielding } from './rules.js';

const BLANK = 0x20;

function typeOfArgument(call: Reference, i: number): Type {
  return withType(call.cx, call.object(i)).type;
}

/** The result is a constant: a default integer, or with `ownType` one of the argument's type. */
function ofType(
  bases: readonly Base[],
  answer: (type: Type, model: RealModel) => number | bigint,
  ownType?: 'own type',
): FunctionSignature {
  return [
    'X|I',
    (call) => {
      const type = typeOfArgument(call, 0);
      if (!bases.includes(type.base)) call.wrongBase(0, bases, typeName(type));
      const value = answer(type, modelOf(type));
      if (!ownType) return integerConstant(Number(value), call.at);
      return constant(type, type.base === 'integer' ? BigInt(value) : value, call.at);
    },
  ];
}

/** An argument whose bytes are wanted. */
function stored(call: Reference): Expression {
  const value = requireKnownSize(call.object(0), call.at);
  return isTypeless(value) && value.typeless === 'boz' ? call.operand(0, ['integer']) : value;
}

/** The bytes in one element, if that is constant. */
function bytesOfElement({ type, length, polymorphic }: Characteristics): number | undefined {
  return type === CHARACTER ? length : polymorphic ? undefined : type.size;
}

function bytesOfAll(value: Characteristics): number | undefined {
  return elementCount([bytesOfElement(value), ...value.shape]);
}

function storageSize(call: Reference): Expression | Type {
  const bytes = bytesOfElement(withType(call.cx, call.object(0)));
  return known(call, call.kind(1, INTEGER), bytes && 8 * bytes);
}

function transferShape(call: Reference, source: Expression, mold: Expression): Shape {
  if (call.has(2)) {
    const size = numberOf(call.operand(2, ['integer']));
    return [size && Math.max(size, 0)];
  }
  if (!isArray(mold)) return SCALAR;
  const [all, one] = [bytesOfAll(source), bytesOfElement(mold)];
  return [all === undefined || one === undefined ? undefined : one && Math.ceil(all / one)];
}

function transfer(call: Reference): Expression | Characteristics {
  const { cx, at } = call;
  const source = stored(call);
  const given = call.object(1);
  const mold = (call.args[1] = isText(given) ? given : withType(cx, given));
  const { type, length } = mold;
  const result = { type, length, shape: transferShape(call, source, mold) };
  const size = bytesOfAll(result);
  if (source.op !== 'constant' || size === undefined || !mayFold(cx, elementCount(result.shape)))
    return result;
  // Elsewhere a real is copied at run time, which keeps every bit of a NaN.
  const isExact = isArray(result) || (type.base !== 'real' && type.base !== 'complex');
  if (!cx.wantsConstant && !isExact) return result;
  const bytes = new Uint8Array(size).fill(
    source.type === CHARACTER || type === CHARACTER ? BLANK : 0,
  );
  bytes.set(encode(source, bytesOfAll(source)).subarray(0, size));
  return isArray(result)
    ? { op: 'constant', ...result, value: bytes, at }
    : scalarFrom(bytes, type, at);
}

function selectedCharKind(call: Reference): Expression | Type {
  const name = textOf(call.text(0))?.trimEnd().toUpperCase();
  if (name === undefined) return INTEGER;
  return integerConstant(CHARACTER_KINDS.get(name) ?? -1, call.at);
}

export const INQUIRY_FUNCTIONS: FunctionTable = {
  KIND: ['X', (call) => integerConstant(typeOfArgument(call, 0).kind, call.at)],
  BIT_SIZE: ofType(['integer'], (type) => 8 * type.size, 'own type'),
  RADIX: ofType(['integer', 'real'], () => 2),
  DIGITS: ofType(['integer', 'real'], (type, model) =>
    type.base === 'real' ? model.digits : 8 * type.size - 1,
  ),
  RANGE: ofType(['integer', 'real', 'complex'], (type, model) =>
    type.base === 'integer' ? integerRange(type.kind) : model.range,
  ),
  PRECISION: ofType(['real', 'complex'], (_, model) => model.precision),
  MINEXPONENT: ofType(['real'], (_, model) => model.minExponent),
  MAXEXPONENT: ofType(['real'], (_, model) => model.maxExponent),
  EPSILON: ofType(['real'], (_, model) => 2 ** (1 - model.digits), 'own type'),
  TINY: ofType(['real'], (_, model) => 2 ** (model.minExponent - 1), 'own type'),
  HUGE: ofType(['integer', 'real'], huge, 'own type'),
  SELECTED_INT_KIND: yielding(INTEGER, { R: integer }),
  SELECTED_REAL_KIND: yielding(INTEGER, { 'P?': integer, 'R?': integer, 'RADIX?': integer }),
  SELECTED_CHAR_KIND: ['NAME', selectedCharKind],
  SIZEOF: ['X', (call) => known(call, INTEGER8, bytesOfAll(stored(call)))],
  STORAGE_SIZE: ['A KIND?', storageSize],
  LOC: yielding(INTEGER8, { X: (call) => call.object(0) }),
  TRANSFER: ['SOURCE MOLD SIZE?', transfer],
};

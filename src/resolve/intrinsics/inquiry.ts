/** Functions that ask about a type or a variable rather than a value, and TRANSFER. */

import { plural } from '../../diagnostics/plural.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { constant, decode, encode, integerConstant, numberOf } from '../../typed/constants.js';
import { characteristicsOf, isArray } from '../../typed/expressions.js';
import type { Dimension, Expression } from '../../typed/tree.js';
import {
  CHARACTER,
  INTEGER,
  INTEGER8,
  integerRange,
  LOGICAL,
  modelOf,
  typeName,
  type Base,
  type RealModel,
  type Type,
} from '../../typed/types.js';
import { extentOf, isAssumedSize } from '../../typed/variables.js';
import {
  isTypeless,
  isWholeArray,
  refuseAssumedSize,
  requireKnownSize,
  withType,
} from '../core/conversions.js';
import type { FunctionSignature, FunctionTable, Reference } from './reference.js';
import { each, integer, yielding } from './rules.js';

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
    'X',
    (call) => {
      const type = typeOfArgument(call, 0);
      if (!bases.includes(type.base)) call.wrongBase(0, bases, typeName(type));
      const value = answer(type, modelOf(type));
      if (!ownType) return integerConstant(Number(value), call.at);
      return constant(type, type.base === 'integer' ? BigInt(value) : value, call.at);
    },
  ];
}

function huge(type: Type, { digits, maxExponent }: RealModel): number | bigint {
  if (type.base === 'integer') return 2n ** BigInt(8 * type.size - 1) - 1n;
  return (2 - 2 ** (1 - digits)) * 2 ** (maxExponent - 1);
}

/** The result of type `type`: `value` if that is known. */
function known(call: Reference, type: Type, value: number | undefined): Expression | Type {
  if (value === undefined) return type;
  return constant(type, BigInt.asIntN(8 * type.size, BigInt(value)), call.at);
}

function product(factors: readonly (number | undefined)[]): number | undefined {
  return factors.every((factor) => factor !== undefined)
    ? factors.reduce((a, b) => a * b, 1)
    : undefined;
}

/** `answer` gives the result for one dimension, if it is constant. */
function ofDimension(
  call: Reference,
  answer: (dimension: Dimension) => number | undefined,
): Expression | Type {
  const array = call.object(0);
  if (!isWholeArray(array)) call.wrongType(0, 'an array', 'not');
  const { variable } = array;
  const { name, dimensions } = variable;
  if (!call.has(1) && call.name === 'SIZE')
    return known(call, call.kind(2, INTEGER), product(requireKnownSize(array, call.at).shape));
  if (!call.has(1))
    unsupported(
      call.at,
      `array syntax (${call.name} without DIM)`,
      `write ${call.name}(${name}, 1)`,
    );
  const argument = call.operand(1, ['integer']);
  const dim = numberOf(argument);
  if (dim !== undefined && !dimensions[dim - 1])
    invalid(argument.at, `${name} has ${plural(dimensions.length, 'dimension')}`);
  const mayBeLast = dim === undefined || dim === dimensions.length;
  if (call.name !== 'LBOUND' && mayBeLast && isAssumedSize(variable))
    refuseAssumedSize(variable, call.at);
  return known(call, call.kind(2, INTEGER), dim && answer(dimensions[dim - 1]));
}

/** An argument whose bytes are wanted. */
function stored(call: Reference): Expression {
  const value = requireKnownSize(call.object(0), call.at);
  return isTypeless(value) && value.typeless === 'boz' ? call.operand(0, ['integer']) : value;
}

function sizeOf(call: Reference): Expression | Type {
  const { type, length, shape } = stored(call);
  return known(call, INTEGER8, product([type === CHARACTER ? length : type.size, ...shape]));
}

function transfer(call: Reference) {
  if (call.has(2) || isArray(call.object(1)))
    unsupported(call.at, 'array syntax (TRANSFER to an array)');
  const type = typeOfArgument(call, 1);
  const source = stored(call);
  if (type === CHARACTER) return characteristicsOf(call.text(1));
  // Elsewhere the bytes are copied at run time, which keeps every bit of a NaN.
  if (!call.cx.wantsConstant || source.op !== 'constant') return type;
  const bytes = encode(source, source.type === CHARACTER ? type.size : source.type.size);
  return bytes.length >= type.size ? decode(bytes, type, call.at) : type;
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
  SELECTED_REAL_KIND: yielding(INTEGER, { 'P?': integer, 'R?': integer }),
  SIZE: ['ARRAY DIM? KIND?', (call) => ofDimension(call, extentOf)],
  LBOUND: ['ARRAY DIM? KIND?', (call) => ofDimension(call, ({ lower }) => numberOf(lower))],
  UBOUND: ['ARRAY DIM? KIND?', (call) => ofDimension(call, ({ upper }) => numberOf(upper))],
  SIZEOF: ['X', sizeOf],
  LOC: yielding(INTEGER8, { X: stored }),
  TRANSFER: ['SOURCE MOLD SIZE?', transfer],
  ...each('IS_IOSTAT_END IS_IOSTAT_EOR', yielding(LOGICAL, { I: integer })),
};

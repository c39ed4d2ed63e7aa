/** Functions that ask about a type or a variable rather than a value, and TRANSFER. */

import { plural } from '../../diagnostics/plural.js';
import type { Expression } from '../../program/expressions.js';
import { IOSTAT_END, IOSTAT_END_OF_RECORD } from '../../program/io.js';
import type { Dimension } from '../../program/program.js';
import {
  addressOf,
  compare,
  constant,
  extent,
  int,
  numberOf,
  read,
  select,
  whole,
} from '../core/build.js';
import type { Datum } from '../core/context.js';
import { declaredUpper, elementCount } from '../core/data.js';
import { invalid, unsupported } from '../core/reporter.js';
import { bytesOf } from '../core/segment.js';
import { CHARACTER, INTEGER, INTEGER8, typeName, type Base, type Type } from '../core/types.js';
import {
  convertNumber,
  convertValue,
  decode,
  encode,
  fitText,
  integer,
  loadScalar,
  logical,
  naturalType,
  scalar,
  type Value,
} from '../core/values.js';
import { scratchContext } from '../expressions/constants.js';
import { designate, spanOfDesignated } from '../expressions/designators.js';
import { lower } from '../expressions/expressions.js';
import { newText, spanOfValue, storedText } from '../expressions/text.js';
import type { FunctionTable, Intrinsic, Invocation } from './invocation.js';
import { DOUBLE_MODEL, modelOf, SINGLE_MODEL, type Model } from './model.js';

const INTEGER_KINDS = [1, 2, 4, 8];

function integerRange(kind: number): number {
  return Math.floor((8 * kind - 1) * Math.log10(2));
}

/** The argument is not evaluated. */
function typeOfArgument(call: Invocation, i: number): Type {
  const cx = { ...scratchContext(call.cx), wantsConstant: call.cx.wantsConstant };
  const designated = designate(cx, call.node(i));
  if (designated) return designated.datum.type;
  const value = lower(cx, call.node(i));
  return value.kind === 'scalar'
    ? value.type
    : value.kind === 'text'
      ? CHARACTER
      : naturalType(value);
}

function ofType(
  bases: Base[],
  answer: (type: Type, model: Model) => Value | number,
): Intrinsic<Value> {
  return [
    'X',
    (call) => {
      const type = typeOfArgument(call, 0);
      if (!bases.includes(type.base))
        call.wrongType(0, bases.join(' or ').toUpperCase(), typeName(type));
      const result = answer(type, modelOf(type));
      return typeof result === 'number' ? integer(int(result)) : result;
    },
  ];
}

function own(type: Type, value: number | bigint): Value {
  return scalar(type, constant(type.value, value));
}

function huge(type: Type, { digits, maxExponent }: Model): Value {
  if (type.base === 'integer') return own(type, 2n ** BigInt(8 * type.size - 1) - 1n);
  return own(type, (2 - 2 ** (1 - digits)) * 2 ** (maxExponent - 1));
}

function selectedRealKind(call: Invocation): Value {
  const [precision, range] = [0, 1].map((i) => call.once(call.integer(i)));
  const ifFits = (most: Pick<Model, 'precision' | 'range'>, kind: number, otherwise: Expression) =>
    select(
      select(
        compare('le', precision, int(most.precision)),
        compare('le', range, int(most.range)),
        int(0),
      ),
      int(kind),
      otherwise,
    );
  // The wider kinds are named so that a declaration with one is refused by name.
  const wider = ifFits(
    { precision: 18, range: 4931 },
    10,
    ifFits({ precision: 33, range: 4931 }, 16, int(-1)),
  );
  return integer(ifFits(SINGLE_MODEL, 4, ifFits(DOUBLE_MODEL, 8, wider)));
}

function selectedIntKind(call: Invocation): Value {
  const range = call.once(call.integer(0));
  return integer(
    [...INTEGER_KINDS, 16].reduceRight(
      (otherwise, kind) =>
        select(compare('le', range, int(integerRange(kind))), int(kind), otherwise),
      int(-1),
    ),
  );
}

function array(call: Invocation): Datum {
  const designated = call.designated(0);
  return designated?.isArray ? designated.datum : call.wrongType(0, 'an array', 'not');
}

/** `answer` gives the result for one dimension. */
function ofDimension(
  call: Invocation,
  answer: (datum: Datum, dimension: Dimension) => Expression,
): Value {
  const datum = array(call);
  const { dimensions } = datum.variable;
  if (!call.has(1))
    unsupported(
      call.at,
      `array syntax (${call.name} without DIM)`,
      `write ${call.name}(${datum.entity.name}, 1)`,
    );
  const dim = call.once(call.integer(1));
  const fixed = numberOf(dim);
  if (fixed !== undefined && !dimensions[fixed - 1]) {
    invalid(call.node(1).at, `${datum.entity.name} has ${plural(dimensions.length, 'dimension')}`);
  }
  const code =
    fixed === undefined
      ? dimensions
          .map((dimension) => answer(datum, dimension))
          .reduceRight((rest, found, i) => select(compare('eq', dim, int(i + 1)), found, rest))
      : answer(datum, dimensions[fixed - 1]);
  return convertNumber(integer(code), call.kind(2, INTEGER));
}

function size(call: Invocation): Value {
  if (!call.has(1))
    return convertNumber(integer(elementCount(array(call), call.at)), call.kind(2, INTEGER));
  return ofDimension(call, (datum, dimension) =>
    extent(read(dimension.lower), read(declaredUpper(datum, dimension, call.at))),
  );
}

/** The bytes of a variable, an array or a value. */
function storageOfArgument(call: Invocation) {
  const designated = call.designated(0);
  if (designated) return spanOfDesignated(call.cx, designated, call.at);
  const value = call.value(0);
  return spanOfValue(
    call.cx,
    value.kind === 'boz' ? convertValue(value, naturalType(value), call.at) : value,
    call.site,
  );
}

function transfer(call: Invocation): Value {
  const { cx, site } = call;
  if (call.has(2) || designate(scratchContext(cx), call.node(1))?.isArray) {
    unsupported(call.at, 'array syntax (TRANSFER to an array)');
  }
  const type = typeOfArgument(call, 1);
  if (cx.wantsConstant && type !== CHARACTER) {
    const source = call.value(0);
    const bytes =
      source.kind === 'scalar'
        ? encode(source)
        : source.kind === 'text' && source.form === 'literal'
          ? bytesOf(fitText(source.value, type.size))
          : undefined;
    if (bytes && bytes.length >= type.size) return decode(bytes, type);
  }
  const source = storageOfArgument(call);
  const result =
    type === CHARACTER
      ? newText(cx, call.text(1).length, site)
      : { start: whole(cx.frame.temporary(type.stored)), length: int(type.size) };
  call.emitService('copy', result, source);
  return type === CHARACTER ? storedText(result) : loadScalar(type, result.start);
}

export const INQUIRY_FUNCTIONS: FunctionTable = {
  KIND: ['X', (call) => integer(int(typeOfArgument(call, 0).kind))],
  BIT_SIZE: ofType(['integer'], (type) => own(type, 8 * type.size)),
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
  EPSILON: ofType(['real'], (type, model) => own(type, 2 ** (1 - model.digits))),
  TINY: ofType(['real'], (type, model) => own(type, 2 ** (model.minExponent - 1))),
  HUGE: ofType(['integer', 'real'], huge),
  SELECTED_INT_KIND: ['R', selectedIntKind],
  SELECTED_REAL_KIND: ['P? R?', selectedRealKind],
  SIZE: ['ARRAY DIM? KIND?', size],
  LBOUND: ['ARRAY DIM? KIND?', (call) => ofDimension(call, (_, { lower }) => read(lower))],
  UBOUND: [
    'ARRAY DIM? KIND?',
    (call) =>
      ofDimension(call, (datum, dimension) => read(declaredUpper(datum, dimension, call.at))),
  ],
  SIZEOF: ['X', (call) => convertNumber(integer(storageOfArgument(call).length), INTEGER8)],
  LOC: ['X', (call) => convertNumber(integer(addressOf(storageOfArgument(call).start)), INTEGER8)],
  TRANSFER: ['SOURCE MOLD SIZE?', transfer],
  IS_IOSTAT_END: ['I', (call) => logical(compare('eq', call.integer(0), int(IOSTAT_END)))],
  IS_IOSTAT_EOR: [
    'I',
    (call) => logical(compare('eq', call.integer(0), int(IOSTAT_END_OF_RECORD))),
  ],
};

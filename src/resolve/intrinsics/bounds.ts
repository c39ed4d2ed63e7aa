/** The signatures of the inquiries about an array's bounds. They are constants wherever they can be. */

import { arrayConstant, elementCount } from '../../typed/array-constants.js';
import { constant, integerConstant, numberOf } from '../../typed/constants.js';
import { declarationOf } from '../../typed/expressions.js';
import type { Characteristics, Expression } from '../../typed/tree.js';
import { INTEGER, type Type } from '../../typed/types.js';
import { isAssumedSize } from '../../typed/variables.js';
import { isWholeArray, refuseAssumedSize } from '../core/conversions.js';
import type { FunctionTable, Reference } from './reference.js';

type Answers = readonly (number | undefined)[];

function counted(call: Reference, type: Type, value: number) {
  return constant(type, BigInt.asIntN(8 * type.size, BigInt(value)), call.at);
}

/** The result of type `type`: `value` if that is known. */
export function known(call: Reference, type: Type, value: number | undefined): Expression | Type {
  return value === undefined ? type : counted(call, type, value);
}

function vector(call: Reference, type: Type, values: Answers): Expression | Characteristics {
  const result = { type, shape: [values.length] };
  if (!values.every((value) => value !== undefined)) return result;
  const elements = values.map((value) => counted(call, type, value));
  return arrayConstant(elements, result, call.at);
}

/** Only a whole array has bounds of its own, and only in a dimension that is not empty. */
function lowerBounds(array: Expression): Answers {
  const declaration = array.op === 'constant' ? array.variable : declarationOf(array);
  if (!declaration?.dimensions.length) return array.shape.map(() => 1);
  const isAssumedShape = !declaration.indirection && isWholeArray(array) && array.variable.dummy;
  return declaration.dimensions.map(({ lower, upper }, i) => {
    const [first, extent] = [numberOf(lower), array.shape[i]];
    if (upper === ':' && !isAssumedShape) return undefined;
    if (extent === 0) return 1;
    return extent !== undefined || first === 1 || upper === '*' ? first : undefined;
  });
}

function upperBounds(array: Expression): Answers {
  return lowerBounds(array).map((first, i) => {
    const extent = array.shape[i];
    return first === undefined || extent === undefined ? undefined : first + extent - 1;
  });
}

/** The answer for the dimension DIM, or else for all of them. */
function ofDimensions(call: Reference, answer: (array: Expression) => Answers) {
  const array = call.object(0);
  const rank = array.shape.length;
  if (rank === 0) call.wrongType(0, 'an array', 'a scalar');
  const dim = call.has(1) ? call.dimension(1, rank) : rank;
  if (
    call.name !== 'LBOUND' &&
    dim === rank &&
    isWholeArray(array) &&
    isAssumedSize(array.variable)
  )
    refuseAssumedSize(array.variable, call.at);
  const [type, answers] = [call.kind(2, INTEGER), answer(array)];
  if (call.has(1)) return known(call, type, dim && answers[dim - 1]);
  if (call.name === 'SIZE') return known(call, type, elementCount(answers));
  return vector(call, type, answers);
}

export const BOUND_FUNCTIONS: FunctionTable = {
  SIZE: ['ARRAY DIM? KIND?', (call) => ofDimensions(call, ({ shape }) => shape)],
  LBOUND: ['ARRAY DIM? KIND?', (call) => ofDimensions(call, lowerBounds)],
  UBOUND: ['ARRAY DIM? KIND?', (call) => ofDimensions(call, upperBounds)],
  SHAPE: ['SOURCE KIND?', (call) => vector(call, call.kind(1, INTEGER), call.anyRank(0).shape)],
  RANK: ['A', (call) => integerConstant(call.object(0).shape.length, call.at)],
};

/** The bounds of an array, where only the run knows them. No element is computed for these. */

import { add, int, read, select, sign, subtract } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { numberOf } from '../../typed/constants.js';
import { declarationOf } from '../../typed/expressions.js';
import { arrayOf, type ArrayValue } from '../core/arrays.js';
import { store } from '../core/designated.js';
import { dimensionsOf, product } from '../core/instances.js';
import { elementOf, newObject } from '../core/views.js';
import { Axis, type Indices } from './dimensions.js';
import type { FunctionTable, Invocation } from './invocation.js';

/** These i32 values, as the result. */
export function vectorOf(call: Invocation, values: Indices): ArrayValue {
  const result = newObject(call.cx, { type: call.type }, [int(values.length)], call.site);
  values.forEach((value, i) => store(call.cx, elementOf(result, [int(i)]), call.counted(value)));
  return arrayOf(result);
}

/** Only a whole array has bounds of its own, and only in a dimension that is not empty. */
function lowerBounds(call: Invocation, { stored, extents }: ArrayValue): Expression[] {
  const node = call.node(0);
  const declared = (node.op === 'constant' ? node.variable : declarationOf(node))?.dimensions;
  return extents.map((extent, i) => {
    if (!stored || !declared?.length) return int(1);
    const { lower, upper } = declared[i];
    const first =
      node.op === 'constant' ? int(numberOf(lower)!) : read(dimensionsOf(stored)[i].lower);
    return upper === '*' ? first : select(sign('gt', extent), first, int(1));
  });
}

function upperBounds(call: Invocation, array: ArrayValue): Expression[] {
  return lowerBounds(call, array).map((first, i) => add(first, subtract(array.extents[i], int(1))));
}

function ofDimensions(
  answer: (call: Invocation, array: ArrayValue) => Indices,
): FunctionTable[string] {
  return (call) => {
    const answers = answer(call, call.array(0));
    const chosen = () => new Axis(call, 1, answers.length).of(answers);
    if (call.name !== 'SIZE') return call.has(1) ? call.counted(chosen()) : vectorOf(call, answers);
    const all = product(answers);
    return call.counted(call.has(1) ? select(call.isPresent(1), chosen(), all) : all);
  };
}

const ofExtents = ofDimensions((_, { extents }) => extents);

export const BOUND_FUNCTIONS: FunctionTable = {
  SIZE: ofExtents,
  SHAPE: ofExtents,
  LBOUND: ofDimensions(lowerBounds),
  UBOUND: ofDimensions(upperBounds),
};

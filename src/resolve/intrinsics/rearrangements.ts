/** The signatures of the functions that make an array from the elements of others. */

import { plural } from '../../diagnostics/plural.js';
import { refuse } from '../../diagnostics/reporter.js';
import { elementCount, elementsOf } from '../../typed/array-constants.js';
import { numberOf } from '../../typed/constants.js';
import { characteristicsOf, isArray } from '../../typed/expressions.js';
import type { Characteristics, Expression, Shape } from '../../typed/tree.js';
import { commonShape } from '../core/shapes.js';
import { without } from './reductions.js';
import type { FunctionTable, Reference } from './reference.js';

const MAX_RANK = 15;

/** Of the elements of the first argument, in this shape. */
function shaped(call: Reference, shape: Shape): Characteristics {
  return { ...characteristicsOf(call.object(0)), shape };
}

export function numbersOf(array: Expression | undefined): number[] | undefined {
  return array?.op === 'constant' ? elementsOf(array).map((one) => numberOf(one)!) : undefined;
}

function reshape(call: Reference): Characteristics {
  const source = call.array(0);
  const wanted = call.array(1, ['integer']);
  call.requireRank(1, 1);
  const [rank] = wanted.shape;
  if (!rank || rank > MAX_RANK)
    call.wrongType(1, `an array with a constant size of 1 to ${MAX_RANK}`, 'not');
  const extents = numbersOf(wanted);
  if (extents?.some((extent) => extent < 0)) call.wrongType(1, 'without negative extents', 'not');
  if (call.has(2)) call.likeFirst(2, call.array(2));
  if (call.has(3)) {
    const order = call.array(3, ['integer']);
    commonShape([wanted, order], 'the SHAPE and the ORDER of RESHAPE', call.at);
    if (numbersOf(order)?.some((dim, i, all) => dim < 1 || dim > rank || all.indexOf(dim) < i))
      call.wrongType(3, `a permutation of 1 to ${rank}`, 'not');
  }
  const [given, needed] = [elementCount(source.shape), extents && elementCount(extents)];
  const isPadded = call.has(2) && elementCount(call.object(2).shape) !== 0;
  if (!isPadded && given !== undefined && needed !== undefined && given < needed) {
    const message = `RESHAPE needs ${plural(needed, 'element')}, and its source has ${given}`;
    refuse('shape-mismatch', call.at, message, { help: 'give it a PAD, or a smaller shape' });
  }
  return shaped(call, extents ?? Array.from({ length: rank }, () => undefined));
}

function spread(call: Reference): Characteristics {
  const { shape } = call.anyRank(0);
  const dim = call.dimension(1, shape.length + 1);
  const count = numberOf(call.operand(2, ['integer']));
  if (dim === undefined) return shaped(call, [undefined, ...shape.map(() => undefined)]);
  const copies = count === undefined ? undefined : Math.max(count, 0);
  return shaped(call, [...shape.slice(0, dim - 1), copies, ...shape.slice(dim - 1)]);
}

function pack(call: Reference): Characteristics {
  const arrays = [call.array(0), call.anyRank(1, ['logical'])];
  const shape = commonShape(arrays, 'the array and the MASK of PACK', call.at);
  if (call.has(2)) {
    call.requireRank(2, 1);
    return shaped(call, call.likeFirst(2, call.array(2)).shape);
  }
  const count = numbersOf(arrays[1])?.filter(Boolean).length;
  return shaped(call, [count && !isArray(arrays[1]) ? elementCount(shape) : count]);
}

function unpack(call: Reference): Characteristics {
  call.array(0);
  call.requireRank(0, 1);
  const arrays = [call.array(1, ['logical']), call.likeFirst(2, call.anyRank(2))];
  return shaped(call, commonShape(arrays, 'the MASK and the FIELD of UNPACK', call.at));
}

/** DIM is argument `last`. Those between have an element for each line along that dimension. */
function shift(call: Reference, last: number): Characteristics {
  const { shape } = call.array(0);
  const lines = without(shape, call.has(last) ? call.dimension(last, shape.length) : 1);
  const others = [call.anyRank(1, ['integer'])];
  if (last > 2 && call.has(2)) others.push(call.likeFirst(2, call.anyRank(2)));
  others.forEach((other, i) => {
    if (isArray(other)) call.requireRank(i + 1, lines.length);
    commonShape([{ shape: lines }, other], `the arguments of ${call.name}`, other.at);
  });
  return shaped(call, shape);
}

export const REARRANGING_FUNCTIONS: FunctionTable = {
  RESHAPE: ['SOURCE SHAPE PAD? ORDER?', reshape],
  TRANSPOSE: [
    'MATRIX',
    (call) => {
      call.requireRank(0, 2);
      return shaped(call, [...call.array(0).shape].reverse());
    },
  ],
  SPREAD: ['SOURCE DIM NCOPIES', spread],
  PACK: ['ARRAY MASK VECTOR?', pack],
  UNPACK: ['VECTOR MASK FIELD', unpack],
  CSHIFT: ['ARRAY SHIFT DIM?', (call) => shift(call, 2)],
  EOSHIFT: [
    'ARRAY SHIFT BOUNDARY? DIM?',
    (call) => {
      if (call.array(0).type.base === 'derived') call.object(2);
      return shift(call, 3);
    },
  ],
};

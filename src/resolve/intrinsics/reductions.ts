/** The signatures of the functions that reduce an array, or find a place in one. */

import { characteristicsOf, SCALAR } from '../../typed/expressions.js';
import type { Characteristics, Expression, Shape } from '../../typed/tree.js';
import { CHARACTER, commonType, INTEGER, LOGICAL, type Base } from '../../typed/types.js';
import { commonShape } from '../core/shapes.js';
import {
  NUMERIC,
  ORDERED,
  type FunctionSignature,
  type FunctionTable,
  type Reference,
} from './reference.js';
import { each, flag } from './rules.js';

const COMPARABLE: readonly Base[] = [...ORDERED, 'character'];

/** What is left of a shape without one dimension, which only the run may know. */
export function without(shape: Shape, dim: number | undefined): Shape {
  if (dim !== undefined) return shape.filter((_, i) => i !== dim - 1);
  return shape.slice(1).map((extent, i) => (extent === shape[i] ? extent : undefined));
}

/** Checks DIM, which is argument `i`, and the MASK after it. Without DIM, there is no shape. */
function reducedShape(call: Reference, i: number): Shape | undefined {
  if (call.has(i) && call.object(i).type.base === 'logical') call.skip(i);
  const array = call.object(0);
  const mask = call.has(i + 1) ? call.anyRank(i + 1, ['logical']) : undefined;
  const shape = commonShape([array, mask], `the array and the MASK of ${call.name}`, call.at);
  return call.has(i) ? without(shape, call.dimension(i, shape.length)) : undefined;
}

function reduction(keywords: string, bases: readonly Base[]): FunctionSignature {
  return [
    keywords,
    (call) => ({
      ...characteristicsOf(call.array(0, bases)),
      shape: reducedShape(call, 1) ?? SCALAR,
    }),
  ];
}

/** One that has no MASK besides its first argument. */
function unmasked(call: Reference, base: Base): Characteristics {
  const { type, shape } = call.array(0, [base]);
  return { type, shape: call.has(1) ? without(shape, call.dimension(1, shape.length)) : SCALAR };
}

/** DIM is argument `i`. MASK, KIND and BACK follow it. */
function location(call: Reference, i: number): Characteristics {
  const shape = reducedShape(call, i) ?? [call.object(0).shape.length];
  if (call.has(i + 3)) flag(call, i + 3);
  return { type: call.kind(i + 2, INTEGER), shape };
}

function extremeLocation(call: Reference): Characteristics {
  call.array(0, COMPARABLE);
  return location(call, 1);
}

function findLocation(call: Reference): Characteristics {
  const { type } = call.array(0, [...NUMERIC, 'logical', 'character']);
  if (type === CHARACTER) call.text(1);
  else {
    const value = call.operand(1, type.base === 'logical' ? ['logical'] : NUMERIC, type);
    for (const i of [0, 1]) call.convert(i, commonType(type, value.type));
  }
  return location(call, 2);
}

/** Converts the two arrays of a product to their common type. */
function factors(call: Reference): Expression[] {
  const left = call.array(0, [...NUMERIC, 'logical']);
  const right = call.array(1, left.type.base === 'logical' ? ['logical'] : NUMERIC);
  return [0, 1].map((i) => call.convert(i, commonType(left.type, right.type)));
}

function dotProduct(call: Reference): Characteristics {
  const vectors = factors(call);
  for (const i of [0, 1]) call.requireRank(i, 1);
  commonShape(vectors, 'the arguments of DOT_PRODUCT', call.at);
  const [{ type }] = vectors;
  return { type: type.base === 'logical' ? commonType(type, LOGICAL) : type, shape: SCALAR };
}

function matrixProduct(call: Reference): Characteristics {
  const [left, right] = factors(call);
  if (left.shape.length !== 1) call.requireRank(0, 2);
  if (left.shape.length === 1 || right.shape.length !== 1) call.requireRank(1, 2);
  const inner = [{ shape: left.shape.slice(-1) }, { shape: right.shape.slice(0, 1) }];
  commonShape(inner, 'a row of the first argument of MATMUL and a column of the second', call.at);
  return { type: left.type, shape: [...left.shape.slice(0, -1), ...right.shape.slice(1)] };
}

export const REDUCTION_FUNCTIONS: FunctionTable = {
  ...each('SUM PRODUCT', reduction('ARRAY DIM? MASK?', NUMERIC)),
  ...each('MAXVAL MINVAL', reduction('ARRAY DIM? MASK?', COMPARABLE)),
  ...each('IALL IANY IPARITY', reduction('ARRAY DIM? MASK?', ['integer'])),
  ...each<FunctionSignature>('ALL ANY PARITY', ['MASK DIM?', (call) => unmasked(call, 'logical')]),
  COUNT: [
    'MASK DIM? KIND?',
    (call) => ({ ...unmasked(call, 'logical'), type: call.kind(2, INTEGER) }),
  ],
  NORM2: ['X DIM?', (call) => unmasked(call, 'real')],
  ...each<FunctionSignature>('MAXLOC MINLOC', ['ARRAY DIM? MASK? KIND? BACK?', extremeLocation]),
  FINDLOC: ['ARRAY VALUE DIM? MASK? KIND? BACK?', findLocation],
  DOT_PRODUCT: ['VECTOR_A VECTOR_B', dotProduct],
  MATMUL: ['MATRIX_A MATRIX_B', matrixProduct],
};

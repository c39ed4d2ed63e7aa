/** The subscripts of an array and the range of a substring, and the shape and length that they select. */

import type * as ast from '../../ast/ast.js';
import { plural } from '../../diagnostics/plural.js';
import { invalid } from '../../diagnostics/reporter.js';
import { numberOf } from '../../typed/constants.js';
import { isArray, isSameExpression, SCALAR } from '../../typed/expressions.js';
import type {
  Declaration,
  Dimension,
  Expression,
  Shape,
  SubstringRange,
  Triplet,
} from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { describeRank, describeValue, refuseAssumedSize } from '../core/conversions.js';
import { isExpression } from '../core/syntax-walk.js';
import { asInteger, resolveInteger, resolveOperand } from './expressions.js';

type Subscripted = Pick<ast.Application, 'arguments' | 'at'>;

export function refuseRank(name: string, rank: number, node: Subscripted): never {
  const given = plural(node.arguments.length, 'subscript');
  invalid(node.at, `${name} has ${plural(rank, 'dimension')}, but is given ${given}`);
}

export function resolveSubscripts(
  cx: Context,
  array: Declaration,
  node: Subscripted,
): { subscripts: (Expression | Triplet)[]; shape: Shape } {
  const { name, dimensions } = array;
  if (node.arguments.length !== dimensions.length) refuseRank(name, dimensions.length, node);
  const shape: (number | undefined)[] = [];
  const subscripts = node.arguments.map((argument, i): Expression | Triplet => {
    if (isExpression(argument)) {
      const subscript = resolveSubscript(cx, argument);
      if (isArray(subscript)) shape.push(subscript.shape[0]);
      return subscript;
    }
    if (argument.kind !== 'range') invalid(argument.at, `this is not a subscript of ${name}`);
    const triplet = resolveTriplet(cx, argument);
    if (!triplet.last && dimensions[i].upper === '*') refuseAssumedSize(array, triplet.at);
    shape.push(constantSequence(triplet, dimensions[i])?.count);
    return triplet;
  });
  return { subscripts, shape: shape.length === 0 ? SCALAR : shape };
}

function resolveSubscript(cx: Context, node: ast.Expression): Expression {
  const value = resolveOperand(cx, node);
  if (!isArray(value)) return asInteger(cx, value, 'a subscript');
  if (value.type.base !== 'integer')
    invalid(node.at, `a vector subscript must be INTEGER, and this is ${describeValue(value)}`);
  if (value.shape.length > 1)
    invalid(node.at, `a vector subscript has one dimension, and this is ${describeRank(value)}`);
  return value;
}

function resolveTriplet(cx: Context, { low, high, stride, at }: ast.Range): Triplet {
  const [first, last, step] = [low, high, stride].map(
    (node) => node && resolveInteger(cx, node, 'a subscript'),
  );
  if (numberOf(step) === 0) invalid(step!.at, 'the stride of a section cannot be zero');
  return { op: 'triplet', first, last, step, at };
}

export interface Sequence {
  first: number;
  step: number;
  count: number;
}

/** The values from `first` to `last`, if all three are constants. */
export function sequenceOf(...bounds: Dimension['upper'][]): Sequence | undefined {
  const [first, last, step] = [...bounds.map(numberOf), 1];
  if (first === undefined || last === undefined || step === undefined) return undefined;
  return { first, step, count: Math.max(Math.trunc((last - first + step) / step), 0) };
}

/** The subscripts that a triplet selects in a dimension, if they are constants. */
export function constantSequence(
  { first, last, step }: Omit<Triplet, 'op' | 'at'>,
  { lower, upper }: Dimension,
): Sequence | undefined {
  if (!first && upper === ':') return undefined;
  return sequenceOf(first ?? lower, last ?? upper, ...(step ? [step] : []));
}

export function resolveRange(cx: Context, { low, high, stride }: ast.Range): SubstringRange {
  if (stride) invalid(stride.at, 'a substring cannot have a stride');
  const position = (node: ast.Expression) => resolveInteger(cx, node, 'a position in a string');
  return { first: low && position(low), last: high && position(high) };
}

export function constantPositions({ first, last }: SubstringRange, length: number | undefined) {
  return [first ? numberOf(first) : 1, last ? numberOf(last) : length];
}

export function lengthOf(range: SubstringRange, parent: Expression): number | undefined {
  if (range.first && range.last && isSameExpression(range.first, range.last)) return 1;
  const [from, to] = constantPositions(range, parent.length);
  return from === undefined || to === undefined ? undefined : Math.max(to - from + 1, 0);
}

/** Lowers an array section to a view of its array. */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  addressOf,
  and,
  assign,
  binary,
  extent,
  fail,
  int,
  isConstant,
  multiply,
  numberOf,
  read,
  saturated,
  sign,
  subtract,
  when,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Dimension, Variable } from '../../program/program.js';
import { isArray } from '../../typed/expressions.js';
import type * as typed from '../../typed/tree.js';
import { arrayOf, copyOf } from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { declaredUpper, type Designated, type VectorSubscript } from '../core/instances.js';
import { asScalar } from '../core/values.js';
import { designating } from '../core/views.js';
import { lowerArray } from './array-expressions.js';
import { lowerInteger } from './expressions.js';

type Subscript = typed.Expression | typed.Triplet;

/** What one subscript selects. */
interface Selection {
  /** The subscripts at the view's start and at its far end, which are checked at once. */
  first: Expression;
  last: Expression;
  /** Absent for a single subscript. */
  dimension?: Dimension;
  count?: Expression;
  vector?: VectorSubscript;
}

export function isScalarSubscript(subscript: Subscript): subscript is typed.Expression {
  return subscript.op !== 'triplet' && !isArray(subscript);
}

export function sectionOf(
  cx: Context,
  array: Designated,
  subscripts: readonly Subscript[],
): Designated {
  const { frame } = cx;
  const { reference } = array;
  const parent = reference.variable;
  const selections = subscripts.map((subscript, i) =>
    selection(cx, subscript, parent.dimensions[i], reference.at),
  );
  const kept = selections.filter(({ dimension }) => dimension);
  const corner = (end: 'first' | 'last') =>
    addressOf({ ...reference, subscripts: selections.map((one) => one[end]) });

  // The subscripts of a section that is empty may be anything.
  const pointer = frame.store(addressOf(reference));
  const find = frame.collect(() => {
    frame.emit(assign(whole(pointer), corner('first')));
    if (cx.lowering.options.boundsChecks) frame.store(corner('last'));
  });
  const isFilled = kept.map(({ count = int(1) }) => sign('gt', count)).reduce(and);
  frame.emitAll(numberOf(isFilled) ? find : [when(isFilled, find)]);

  const variable: Variable = {
    ...parent,
    storage: { class: 'indirect', pointer },
    dimensions: kept.flatMap(({ dimension }) => dimension ?? []),
    visible: true,
    ...(!keepsContiguity(subscripts) && { discontiguous: true }),
  };
  const vectors = kept.some(({ vector }) => vector) ? kept.map(({ vector }) => vector) : undefined;
  return { ...designating(variable, array, reference.at), vectors };
}

/** `A(:, I:J, K)`: whole dimensions, one range with no step, and then single subscripts. */
function keepsContiguity(subscripts: readonly Subscript[]): boolean {
  const ranges = subscripts.findLastIndex((subscript) => !isScalarSubscript(subscript)) + 1;
  return subscripts
    .slice(0, ranges)
    .every(
      (subscript, i) =>
        subscript.op === 'triplet' &&
        !subscript.step &&
        (i === ranges - 1 || !(subscript.first ?? subscript.last)),
    );
}

function selection(cx: Context, subscript: Subscript, bounds: Dimension, at: Site): Selection {
  const { frame } = cx;
  const value = (node: typed.Expression) => frame.snapshot(lowerInteger(cx, node));
  const lower = read(bounds.lower);
  if (isScalarSubscript(subscript)) {
    const only = value(subscript);
    return { first: only, last: only };
  }
  if (subscript.op !== 'triplet') {
    // It is copied, since the statement may assign to it.
    const indices = arrayOf(copyOf(cx, lowerArray(cx, subscript), at));
    const [count] = indices.extents;
    const vector = {
      count,
      at: (index: Expression) => saturated(asScalar(indices.element([index])).code),
    };
    return { first: lower, last: lower, dimension: bounds, count, vector };
  }
  const first = subscript.first ? value(subscript.first) : lower;
  const end = subscript.last ? value(subscript.last) : read(declaredUpper(bounds));
  const step = subscript.step ? value(subscript.step) : int(1);
  if (!isConstant(step)) {
    const fault = fail(
      'bounds',
      at,
      'the stride of this section is zero',
      'give it another stride',
    );
    frame.emit(when(sign('eq', step), [fault]));
  }
  const steps = () =>
    binary('max', binary('divide', add(subtract(end, first), step), step, at), int(0));
  const upper = frame.bound(subscript.step ? steps() : extent(first, end));
  const count = read(upper);
  const last = subscript.step ? add(first, multiply(subtract(count, int(1)), step)) : end;
  const stride = frame.bound(multiply(read(bounds.stride), step));
  return { first, last, dimension: { lower: 1, upper, stride }, count };
}

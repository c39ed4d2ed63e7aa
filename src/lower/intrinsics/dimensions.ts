/** The DIM and MASK arguments. What is built here for a DIM that varies folds away for a constant. */

import { and, compare, fail, int, not, numberOf, or, select, when } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { emitShapeCheck } from '../core/arrays.js';
import { asScalar } from '../core/values.js';
import type { Invocation } from './invocation.js';

export type Indices = readonly Expression[];

/** The entry of a list at a position that counts from 1. */
export function entryAt(list: Indices, position: Expression): Expression {
  return list.reduceRight((rest, entry, i) =>
    select(compare('eq', position, int(i + 1)), entry, rest),
  );
}

/** Emits a fault, unless the condition is known to hold. */
export function demand(call: Invocation, holds: Expression, fault: ReturnType<typeof fail>): void {
  if (!numberOf(holds)) call.cx.frame.emit(when(not(holds), [fault]));
}

/** One dimension of an array. */
export class Axis {
  /** From 1. */
  readonly dim: Expression;

  /** DIM is argument `i`. If that is absent, it is the first dimension. */
  constructor(call: Invocation, i: number, rank: number) {
    const dim = (this.dim = call.cx.frame.snapshot(call.integer(i, 1)));
    const message = `the DIM of ${call.name} is outside 1:${rank}`;
    const fault = fail('bounds', call.site, message, 'give it the number of a dimension');
    demand(call, and(compare('ge', dim, int(1)), compare('le', dim, int(rank))), fault);
  }

  /** Its entry, in a list that has one for each dimension. */
  of(list: Indices): Expression {
    return entryAt(list, this.dim);
  }

  dropFrom(list: Indices): Expression[] {
    return list
      .slice(1)
      .map((next, i) => select(compare('lt', int(i + 1), this.dim), list[i], next));
  }

  insertIn(list: Indices, entry: Expression): Expression[] {
    return [...list, entry].map((own, i) => {
      const other = i === 0 ? own : select(compare('lt', int(i + 1), this.dim), own, list[i - 1]);
      return select(compare('eq', int(i + 1), this.dim), entry, other);
    });
  }
}

/** Argument `i` as a condition on the elements of an array. If it is absent, all of them meet it. */
export function maskOf(
  call: Invocation,
  i: number,
  extents: Indices,
): (indices: Indices) => Expression {
  if (!call.has(i)) return () => int(1);
  const { cx, site } = call;
  const isPresent = cx.frame.snapshot(call.isPresent(i));
  const mask = cx.frame.provided(isPresent, () => {
    const array = call.array(i);
    if (array.extents.length > 0)
      emitShapeCheck(cx, extents, array.extents, `the array and the MASK of ${call.name}`, site);
    return array;
  });
  return (indices) => {
    const element = () => asScalar(mask.element(indices)).code;
    return numberOf(isPresent) ? element() : or(not(isPresent), cx.frame.sequence(element));
  };
}

/** Emits what `work` emits, for when the condition holds. */
export function onlyIf(
  { cx: { frame } }: Invocation,
  condition: Expression,
  work: () => void,
): void {
  if (numberOf(condition)) work();
  else frame.emit(when(condition, frame.collect(work)));
}

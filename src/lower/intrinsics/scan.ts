/** Takes the elements of an array into an accumulator: all of them, or each line along a dimension. */

import { add, and, assign, compare, int, not, read, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { arrayOf, forEachIndex, type ArrayValue } from '../core/arrays.js';
import { store } from '../core/designated.js';
import type { Value } from '../core/values.js';
import { elementOf, newObject } from '../core/views.js';
import { Axis, maskOf, onlyIf, type Indices } from './dimensions.js';
import type { Invocation } from './invocation.js';

/** A result in the making. Its first value is emitted when it is made. */
export interface Accumulator<Result = Value> {
  take(element: Value, indices: Indices): void;
  /** Whether no later element can change the result. */
  isSettled?: Expression;
  result(): Result;
}

/** As `forEachIndex`, but it ends as soon as `isSettled` holds. */
function forEachUntil(
  call: Invocation,
  counts: Indices,
  isSettled: Expression | undefined,
  body: (indices: Indices) => void,
): void {
  const { cx, site } = call;
  const count = counts.at(-1);
  if (!isSettled || !count) return forEachIndex(cx, counts, site, body);
  const index = cx.frame.store(int(0));
  const inner = cx.frame.collect(() =>
    forEachUntil(call, counts.slice(0, -1), isSettled, (indices) =>
      body([...indices, read(index)]),
    ),
  );
  cx.frame.emit({
    kind: 'while',
    condition: and(compare('lt', read(index), count), not(isSettled)),
    body: [...inner, assign(whole(index), add(read(index), int(1)))],
    at: site,
  });
}

export class Scan {
  readonly axis: Axis | undefined;
  readonly mask: (indices: Indices) => Expression;

  /** DIM is argument `i`, and MASK the one after it. */
  constructor(
    private readonly call: Invocation,
    readonly array: ArrayValue,
    i: number,
  ) {
    this.axis = call.has(i) ? new Axis(call, i, array.extents.length) : undefined;
    this.mask = maskOf(call, i + 1, array.extents);
  }

  all<Result>(accumulator: Accumulator<Result>): Result {
    return this.run(accumulator, this.array.extents, (indices) => indices);
  }

  /** One result, or with DIM one for each line. An accumulator then sees the index along its line. */
  results(start: () => Accumulator): Value | ArrayValue {
    const { call, array, axis } = this;
    if (!axis || array.extents.length === 1) return this.all(start());
    const { cx, type, site } = call;
    const lines = axis.dropFrom(array.extents).map((count) => call.once(count));
    const length = call.once(axis.of(array.extents));
    const result = newObject(cx, type === array.type ? array : { type }, lines, site);
    forEachIndex(cx, lines, site, (line) => {
      const value = this.run(start(), [length], ([index]) => axis.insertIn(line, index));
      store(cx, elementOf(result, line), value);
    });
    return arrayOf(result);
  }

  private run<Result>(
    accumulator: Accumulator<Result>,
    counts: Indices,
    place: (indices: Indices) => Indices,
  ): Result {
    const { call, array, mask } = this;
    forEachUntil(call, counts, accumulator.isSettled, (indices) => {
      const at = place(indices);
      onlyIf(call, mask(at), () => accumulator.take(array.element(at), indices));
    });
    return accumulator.result();
  }
}

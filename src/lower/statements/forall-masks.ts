/** The masks of a FORALL and of a WHERE inside it, which are evaluated for all indexes before any assignment. */

import type { Site } from '../../diagnostics/fault.js';
import { add, assign, compare, int, load, multiply, select, when, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type * as typed from '../../typed/tree.js';
import { INTEGER, LOGICAL } from '../../typed/types.js';
import { ArrayBuilder, HeapBuffer } from '../core/array-builder.js';
import { arrayOf, forEachIndex, type ArrayValue } from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { product } from '../core/instances.js';
import { asScalar, logical } from '../core/values.js';
import { elementOf, reinterpreted } from '../core/views.js';
import { lowerArray } from '../expressions/array-expressions.js';
import { lowerValue } from '../expressions/expressions.js';
import { isSet, within } from './masked.js';

/**
 * Emits `body` for every active combination of the indexes so far, always in the same order. Inside
 * a WHERE, it is given the elements that are active in that combination.
 */
export type Iteration = (body: (mask?: ArrayValue) => void) => void;

export function rememberedMask(
  cx: Context,
  all: Iteration,
  mask: typed.Expression,
  at: Site,
): Iteration {
  const { frame } = cx;
  const builder = new ArrayBuilder(cx, { type: mask.type }, at);
  all(() => builder.append(lowerValue(cx, mask)));
  const flags = arrayOf(builder.finish());
  return (work) => {
    const next = whole(frame.store(int(0)));
    all(() => {
      const isActive = frame.snapshot(asScalar(flags.element([load(next)])).code);
      frame.emit(assign(next, add(load(next), int(1))));
      frame.emit(when(isActive, frame.collect(work)));
    });
  };
}

const State = { excluded: 0, chosen: 1, pending: 2 };

/** Divides the elements that `outer` leaves into those for which `mask` is true, and the rest. */
export function rememberedElements(
  cx: Context,
  outer: Iteration,
  mask: typed.Expression,
  at: Site,
): Record<'chosen' | 'pending', Iteration> {
  const { frame } = cx;
  // Each combination of the indexes has its extents here, and then the state of each element.
  const buffer = new HeapBuffer(cx, at);
  const bytesFor = (counts: readonly Expression[]) => multiply(product(counts), int(INTEGER.size));
  const append = (counts: readonly Expression[]) =>
    reinterpreted(cx, buffer.extend(bytesFor(counts)), { type: INTEGER }, counts);
  outer((control) => {
    const given = within(cx, control, lowerArray(cx, mask), at);
    for (const count of given.extents) frame.emit(assign(append([]).reference, count));
    const states = append(given.extents);
    forEachIndex(cx, given.extents, at, (indices) => {
      const isOpen = control ? isSet(control, indices) : int(1);
      const otherwise = select(isOpen, int(State.pending), int(State.excluded));
      const state = select(isSet(given, indices), int(State.chosen), otherwise);
      frame.emit(assign(elementOf(states, indices).reference, state));
    });
  });
  const having =
    (state: number): Iteration =>
    (work) => {
      const offset = whole(frame.store(int(0)));
      const next = (counts: readonly Expression[]) => {
        const words = reinterpreted(cx, buffer.from(load(offset)), { type: INTEGER }, counts);
        frame.emit(assign(offset, add(load(offset), bytesFor(counts))));
        return words;
      };
      outer(() => {
        const counts = mask.shape.map(() => frame.snapshot(load(next([]).reference)));
        const states = next(counts);
        const element = (indices: readonly Expression[]) =>
          logical(compare('eq', load(elementOf(states, indices).reference), int(state)));
        work({ type: LOGICAL, extents: counts, element });
      });
    };
  return { chosen: having(State.chosen), pending: having(State.pending) };
}

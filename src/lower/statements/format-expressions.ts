/**
 * The expressions of a format, as in `<N>I4`. Each is evaluated whenever format control comes to it,
 * since it may depend on an item that has just been read, or on the variable of an implied DO.
 */

import type { Site } from '../../diagnostics/fault.js';
import {
  binary,
  compare,
  int,
  jump,
  label,
  multiply,
  read,
  service,
  when,
} from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER, realOfKind, type Type } from '../../typed/types.js';
import { forEachIndex } from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { spanOf } from '../core/instances.js';
import { elementOf, reinterpreted } from '../core/views.js';
import { lowerInteger } from '../expressions/expressions.js';

/** Deals with `count` elements of `size` bytes each. */
export type ItemEmitter = (type: Type, size: Expression, count: Expression, storage: Span) => void;

/** Takes format control up to the next item or, without one, to where it stops. */
export function emitFormatValues(
  cx: Context,
  values: readonly typed.Expression[],
  hasItem: boolean,
  at: Site,
): void {
  const { frame } = cx;
  const again = frame.newLabel();
  frame.emit(label(again));
  const wanted = read(frame.store(service('ioFormatWants', at, int(Number(hasItem)))));
  values.forEach((value, i) => {
    const supply = frame.collect(() =>
      frame.emitService('ioFormatValue', at, lowerInteger(cx, value)),
    );
    frame.emit(when(compare('eq', wanted, int(i + 1)), [...supply, jump(again, at)]));
  });
}

/** Hands `emitItem` one element, or one part of a complex number, at a time. */
export function withFormatValues(
  cx: Context,
  values: readonly typed.Expression[],
  emitItem: ItemEmitter,
  at: Site,
): ItemEmitter {
  return (whole, size, count, storage) => {
    const parts = whole.base === 'complex' ? 2 : 1;
    const type = parts === 2 ? realOfKind(whole.kind) : whole;
    const each = cx.frame.snapshot(binary('divide', size, int(parts)));
    const counts = [cx.frame.snapshot(multiply(count, int(parts)))];
    const array = reinterpreted(
      cx,
      storage.start,
      { type, length: type === CHARACTER ? each : undefined },
      counts,
    );
    forEachIndex(cx, counts, at, (indices) => {
      emitFormatValues(cx, values, true, at);
      emitItem(type, each, int(1), spanOf(elementOf(array, indices)));
    });
  };
}

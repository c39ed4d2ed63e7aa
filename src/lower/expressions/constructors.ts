/** Lowers array and structure constructors, each to a temporary. */

import { addressOf, binary, convert, int, read, sign, when, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { declarationOf } from '../../typed/expressions.js';
import type * as typed from '../../typed/tree.js';
import { ArrayBuilder } from '../core/array-builder.js';
import { assignStored, assignValue } from '../core/assignment.js';
import { withBindings, type Context } from '../core/context.js';
import { componentOf, Descriptor } from '../core/descriptor.js';
import type { Designated } from '../core/instances.js';
import { initialize, releaseAtEnd } from '../core/lifetime.js';
import { valueType } from '../core/representation.js';
import { scalar } from '../core/values.js';
import { newObject } from '../core/views.js';
import { lowerArrayOrScalar } from './array-expressions.js';
import { lowerCode, lowerInteger, lowerStorage } from './expressions.js';

export function constructArray(cx: Context, node: typed.ArrayConstructor): Designated {
  const { type, shape, declaredLength, values } = node;
  const given = declaredLength && binary('max', lowerInteger(cx, declaredLength), int(0));
  const length = node.length === undefined ? given && cx.frame.snapshot(given) : int(node.length);
  const size = shape[0] === undefined ? undefined : int(shape[0]);
  const builder = new ArrayBuilder(cx, { type, length }, cx.lowering.site(node.at), size);
  appendValues(cx, builder, values);
  return builder.finish();
}

function appendValues(
  cx: Context,
  builder: ArrayBuilder,
  values: typed.ArrayConstructor['values'],
): void {
  const { frame } = cx;
  for (const item of values) {
    if (item.op !== 'impliedValues') {
      frame.isolated(() => builder.appendAll(lowerArrayOrScalar(cx, item)));
      continue;
    }
    const { type } = item.index;
    const index = frame.temporary(valueType(type));
    const [start, end, step] = [item.start, item.end, item.step].map((bound) =>
      frame.settled(() => convert(valueType(type), lowerCode(cx, bound))),
    );
    const inner = withBindings(cx, [[item.index, scalar(type, read(index))]]);
    const body = frame.collect(() => appendValues(inner, builder, item.values));
    frame.emit({
      kind: 'do',
      variable: whole(index),
      start,
      end,
      step,
      body,
      at: cx.lowering.site(item.at),
    });
  }
}

export function constructStructure(
  cx: Context,
  { type, values, at }: typed.StructureConstructor,
): Designated {
  const object = newObject(cx, { type }, [], cx.lowering.site(at));
  initialize(cx, object);
  for (const { component, value } of values) {
    const part = componentOf(cx, object, component);
    if (component.indirection === 'pointer' && part instanceof Descriptor)
      associate(cx, part, value);
    else if (part instanceof Descriptor && value.op === 'null') part.clear();
    else if (part instanceof Descriptor && declarationOf(value)?.indirection === 'allocatable')
      assignStored(cx, part, lowerStorage(cx, value), value.at);
    else assignValue(cx, part, lowerArrayOrScalar(cx, value), value.at);
  }
  releaseAtEnd(cx, object);
  return object;
}

/** Points a descriptor at a target, or at nothing. `lowers` are new lower bounds. */
export function associate(
  cx: Context,
  pointer: Descriptor,
  node: typed.Expression,
  lowers?: readonly Expression[],
): void {
  if (node.op === 'null') return pointer.clear();
  const target = lowerStorage(cx, node);
  if (!(target instanceof Descriptor)) return pointer.describe(target, lowers);
  // Its words are all read before any is written, since they may be the pointer's own.
  const object = target.view();
  const point = cx.frame.collect(() => pointer.describe(object, lowers));
  cx.frame.emit(
    when(
      sign('ne', addressOf(object.reference)),
      point,
      cx.frame.collect(() => pointer.clear()),
    ),
  );
}

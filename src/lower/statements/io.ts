/** Lowers an input or output statement to its series of service calls. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  assign,
  compare,
  int,
  jump,
  label,
  load,
  read,
  service,
  sign,
  when,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { Handles, IO_VERBS, IOSTAT_END, IOSTAT_END_OF_RECORD } from '../../program/io.js';
import type { Label } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import { forEachElement, forEachIndex } from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { componentOf, objectOf } from '../core/descriptor.js';
import { assignTo, withFixedSubscripts } from '../core/designated.js';
import {
  elementCount,
  elementSize,
  isContiguous,
  spanOfDesignated,
  type Designated,
} from '../core/instances.js';
import { spanOfValue } from '../core/text.js';
import { integer } from '../core/values.js';
import { lowerArrayOrScalar } from '../expressions/array-expressions.js';
import { designate, designateTarget } from '../expressions/designators.js';
import { emitFormatValues, withFormatValues, type ItemEmitter } from './format-expressions.js';
import { emitSpecifier, itemType } from './io-specifiers.js';
import { jumpTo } from './jumps.js';
import { countedLoop } from './loops.js';

const HOLDS: Record<keyof typeof Handles, (status: Expression) => Expression> = {
  error: (status) => sign('gt', status),
  end: (status) => compare('eq', status, int(IOSTAT_END)),
  endOfRecord: (status) => compare('eq', status, int(IOSTAT_END_OF_RECORD)),
};

interface Transfer {
  reads: boolean;
  emitItem: ItemEmitter;
  at: Site;
  /** Where the list is left after a condition that the statement handles. */
  abandon?: Label;
}

export function lowerIo(cx: Context, node: typed.IoStatement): void {
  const { frame } = cx;
  const { verb, status: iostat, handlers } = node;
  const at = cx.lowering.site(node.at);
  const handles = iostat
    ? Handles.error | Handles.end | Handles.endOfRecord
    : handlers.reduce((bits, { condition }) => bits | Handles[condition], 0);

  frame.emitService('ioBegin', at, int(IO_VERBS.indexOf(verb)), int(handles));
  for (const specifier of node.specifiers) emitSpecifier(cx, specifier, at);
  frame.emitService('ioStart', at);
  const abandon = handles === 0 ? undefined : frame.newLabel();
  const reads = verb === 'read';
  const emitPlain: ItemEmitter = (type, ...rest) =>
    frame.emitService(reads ? 'ioRead' : 'ioWrite', at, itemType(type), ...rest);
  const values = node.specifiers.find(
    (specifier) => specifier.kind === 'formatExpressions',
  )?.values;
  const emitItem = values ? withFormatValues(cx, values, emitPlain, at) : emitPlain;
  emitItems(cx, node.items, { reads, emitItem, at, abandon });
  if (values) emitFormatValues(cx, values, false, at);
  if (abandon === undefined) return frame.emitService('ioEnd', at);

  frame.emit(label(abandon));
  const status = read(frame.store(service('ioEnd', at)));
  if (iostat) assignTo(cx, designate(cx, iostat), integer(status), iostat.at);
  for (const handler of handlers)
    frame.emit(when(HOLDS[handler.condition](status), [jumpTo(cx, handler)]));
}

/** The bytes that the list would take in an unformatted record. */
export function lowerInquireLength(
  cx: Context,
  { variable, items, at }: typed.InquireLength,
): void {
  const total = whole(cx.frame.store(int(0)));
  const emitItem: ItemEmitter = (_type, _size, _count, { length }) =>
    cx.frame.emit(assign(total, add(load(total), length)));
  emitItems(cx, items, { reads: false, emitItem, at: cx.lowering.site(at) });
  assignTo(cx, designate(cx, variable), integer(load(total)), variable.at);
}

function emitItems(cx: Context, items: readonly typed.IoItem[], transfer: Transfer): void {
  for (const item of items) {
    // After a failed read, a subscript or a bound may be anything.
    const isName = item.op === 'designator' && item.path.length === 0;
    if (transfer.reads && !isName) emitStatusCheck(cx, transfer);
    if (item.op === 'impliedDo') emitImpliedDo(cx, item, transfer);
    else if (item.op !== 'designator') emitValues(cx, item, transfer);
    else
      emitObject(cx, (transfer.reads ? designateTarget : designate)(cx, item), item.at, transfer);
  }
}

function emitStatusCheck({ frame }: Context, { abandon, at }: Transfer): void {
  if (abandon !== undefined)
    frame.emit(when(sign('ne', service('ioStatus', at)), [jump(abandon, at)]));
}

function emitImpliedDo(cx: Context, { control, items }: typed.ImpliedDo, transfer: Transfer): void {
  const loop = countedLoop(cx, control);
  const body = cx.frame.collect(() => {
    emitItems(cx, items, transfer);
    emitStatusCheck(cx, transfer);
  });
  cx.frame.emit(loop(body));
}

function emitValues(cx: Context, item: typed.Expression, transfer: Transfer): void {
  const values = lowerArrayOrScalar(cx, item);
  if (values.stored) return emitObject(cx, values.stored, item.at, transfer);
  forEachIndex(cx, values.extents, transfer.at, (indices) => {
    const value = values.element(indices);
    if (value.kind === 'structure') return emitObject(cx, value.object, item.at, transfer);
    const span = spanOfValue(cx, value, transfer.at);
    transfer.emitItem(item.type, span.length, int(1), span);
  });
}

/** A structure is its components, in order, or its bytes if they overlap. */
function emitObject(cx: Context, object: Designated, at: Place, transfer: Transfer): void {
  const { type } = object;
  if (object.isArray && (type.base === 'derived' || !isContiguous(object)))
    return forEachElement(cx, object, (element) => emitObject(cx, element, at, transfer));
  if (type.base !== 'derived')
    return transfer.emitItem(
      type,
      elementSize(object),
      elementCount(object),
      spanOfDesignated(cx, object, at),
    );
  const structure = withFixedSubscripts(cx, object);
  if (type.hasUnion)
    return transfer.emitItem(
      CHARACTER,
      int(type.size),
      int(1),
      spanOfDesignated(cx, structure, at),
    );
  for (const component of type.components)
    emitObject(cx, objectOf(componentOf(cx, structure, component)), at, transfer);
}

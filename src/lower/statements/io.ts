/** Lowers an input or output statement to its series of service calls. */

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
} from '../../program/build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { Handles, IO_VERBS, IOSTAT_END, IOSTAT_END_OF_RECORD } from '../../program/io.js';
import type { Label } from '../../program/statements.js';
import { isArray, SCALAR, valueOf } from '../../typed/expressions.js';
import type * as typed from '../../typed/tree.js';
import { INTEGER, type Type } from '../../typed/types.js';
import { withBindings, type Context } from '../core/context.js';
import { assignTo, spanOfDesignated } from '../core/designated.js';
import { declaredUpper, elementCount, elementSize } from '../core/instances.js';
import { spanOfValue } from '../core/text.js';
import { integer } from '../core/values.js';
import { designate, designateTarget } from '../expressions/designators.js';
import { lowerInteger, lowerValue } from '../expressions/expressions.js';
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
  /** Deals with `count` elements of `size` bytes each. */
  emitItem(type: Type, size: Expression, count: Expression, storage: Span): void;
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
  const emitItem: Transfer['emitItem'] = (type, ...rest) =>
    frame.emitService(reads ? 'ioRead' : 'ioWrite', at, itemType(type), ...rest);
  emitItems(cx, node.items, { reads, emitItem, at, abandon });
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
  const emitItem: Transfer['emitItem'] = (_type, _size, _count, { length }) =>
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
    else if (item.op !== 'designator') emitValue(cx, item, transfer);
    else if (isArray(item) && !isName) emitSection(cx, item, transfer);
    else emitStorage(cx, item, transfer);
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

/** `A(1:N)` in a list is an implied DO, and the last range varies most slowly. */
function emitSection(cx: Context, item: typed.Designator, transfer: Transfer): void {
  const { frame } = cx;
  const { subscripts } = item.path[0] as typed.Selector & { kind: 'subscripts' };
  const position = subscripts.findLastIndex(({ op }) => op === 'triplet');
  const { first, last, at } = subscripts[position] as typed.Triplet;
  const dimension = cx.environment.lookup(item.variable, item.at).variable.dimensions[position];
  const start = first ? lowerInteger(cx, first) : read(dimension.lower);
  const end = last ? lowerInteger(cx, last) : read(declaredUpper(dimension));
  const index = frame.temporary('i32');
  const binding = { name: 'INDEX', type: INTEGER, shape: SCALAR };
  const part: typed.Designator = {
    ...item,
    path: [{ kind: 'subscripts', subscripts: subscripts.with(position, valueOf(binding, at)) }],
    shape: item.shape.slice(0, -1),
  };
  const inner = withBindings(cx, [[binding, integer(read(index))]]);
  const body = frame.collect(() => emitItems(inner, [part], transfer));
  frame.emit({
    kind: 'do',
    variable: whole(index),
    start,
    end,
    step: int(1),
    body,
    at: transfer.at,
  });
}

function emitValue(cx: Context, item: typed.Expression, transfer: Transfer): void {
  const span = spanOfValue(cx, lowerValue(cx, item), transfer.at);
  transfer.emitItem(item.type, span.length, int(1), span);
}

function emitStorage(cx: Context, item: typed.Designator, transfer: Transfer): void {
  const designated = (transfer.reads ? designateTarget : designate)(cx, item);
  const { instance, type, length } = designated;
  const count = designated.isArray ? elementCount(instance) : int(1);
  const size = length ?? elementSize(instance);
  transfer.emitItem(type, size, count, spanOfDesignated(cx, designated, item.at));
}

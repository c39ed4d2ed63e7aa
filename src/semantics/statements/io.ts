/** Lowers an input or output statement to its series of service calls. */

import type { Expression } from '../../program/expressions.js';
import {
  Handles,
  IO_VERBS,
  IOSTAT_END,
  IOSTAT_END_OF_RECORD,
  ITEM_TYPES,
} from '../../program/io.js';
import type { Site } from '../../program/program.js';
import type { Label } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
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
} from '../core/build.js';
import { declaredUpper, elementCount, elementSize } from '../core/data.js';
import { invalid } from '../core/reporter.js';
import { CHARACTER, type Type } from '../core/types.js';
import { convertValue, integer, naturalType, type Value } from '../core/values.js';
import {
  assignTo,
  designate,
  designateTarget,
  spanOfDesignated,
  type Designated,
} from '../expressions/designators.js';
import { lower, lowerInteger } from '../expressions/expressions.js';
import { spanOfValue } from '../expressions/text.js';
import { guardLoopVariable, type StatementContext } from './flow.js';
import {
  checkSpecifiers,
  emitSpecifier,
  expressionOf,
  labelOf,
  variableOf,
} from './io-specifiers.js';
import { jumpTo } from './jumps.js';
import { countedLoop } from './loops.js';

const CONDITIONS: Record<
  string,
  { handles: number; holds: (status: Expression) => Expression } | undefined
> = {
  ERR: { handles: Handles.error, holds: (status) => sign('gt', status) },
  END: { handles: Handles.end, holds: (status) => compare('eq', status, int(IOSTAT_END)) },
  EOR: {
    handles: Handles.endOfRecord,
    holds: (status) => compare('eq', status, int(IOSTAT_END_OF_RECORD)),
  },
};

interface Transfer {
  reads: boolean;
  /** Deals with a variable, an array or a value. */
  emitItem: (cx: StatementContext, item: ast.Expression, at: Site) => void;
  at: Site;
  /** Where the list is left after a condition that the statement handles. */
  abandon?: Label;
}

export function lowerIo(cx: StatementContext, node: ast.IoStatement): void {
  const { frame } = cx;
  const at = cx.compilation.site(node.at);
  if (node.verb === 'inquire' && node.specifiers[0].keyword === 'IOLENGTH')
    return lowerIoLength(cx, node, at);
  checkSpecifiers(cx, node);
  const iostat = node.specifiers.find(({ keyword }) => keyword === 'IOSTAT');
  const handles = iostat
    ? Handles.error | Handles.end | Handles.endOfRecord
    : node.specifiers.reduce((bits, { keyword }) => bits | (CONDITIONS[keyword]?.handles ?? 0), 0);

  frame.emitService('ioBegin', at, int(IO_VERBS.indexOf(node.verb)), int(handles));
  for (const specifier of node.specifiers) {
    if (specifier !== iostat && !CONDITIONS[specifier.keyword])
      emitSpecifier(cx, node, specifier, at);
  }
  frame.emitService('ioStart', at);
  const abandon = handles === 0 ? undefined : frame.newLabel();
  const reads = node.verb === 'read';
  emitItems(cx, node.items, { reads, emitItem: reads ? emitInput : emitOutput, at, abandon });
  if (abandon === undefined) return frame.emitService('ioEnd', at);

  frame.emit(label(abandon));
  const status = read(frame.store(service('ioEnd', at)));
  if (iostat)
    assignTo(cx, variableOf(cx, iostat, 'integer'), integer(status), expressionOf(iostat));
  for (const specifier of node.specifiers) {
    const condition = CONDITIONS[specifier.keyword];
    if (condition)
      frame.emit(
        when(condition.holds(status), [
          jumpTo(cx, labelOf(specifier), specifier.at, `${specifier.keyword}=`),
        ]),
      );
  }
}

/** The bytes that the list would take in an unformatted record. */
function lowerIoLength(
  cx: StatementContext,
  { specifiers, items }: ast.IoStatement,
  at: Site,
): void {
  const [length, other] = specifiers;
  if (specifiers.length > 1) invalid(other.at, 'an INQUIRE with IOLENGTH= has no other specifier');
  const total = whole(cx.frame.store(int(0)));
  const emitItem = (inner: StatementContext, item: ast.Expression): void => {
    const designated = designate(inner, item);
    const span = designated
      ? spanOfDesignated(inner, designated, item.at)
      : spanOfValue(inner, outputValue(inner, item), at);
    cx.frame.emit(assign(total, add(load(total), span.length)));
  };
  emitItems(cx, items, { reads: false, emitItem, at });
  assignTo(cx, variableOf(cx, length, 'integer'), integer(load(total)), expressionOf(length));
}

export function itemType({ base }: Type): Expression {
  return int(ITEM_TYPES.indexOf(base));
}

function emitItems(cx: StatementContext, items: readonly ast.ListItem[], transfer: Transfer): void {
  for (const item of items) {
    // After a failed read, a subscript or a bound may be anything.
    if (transfer.reads && item.kind !== 'name') emitStatusCheck(cx, transfer);
    if (item.kind === 'impliedDo') emitImpliedDo(cx, item, transfer);
    else if (isSection(cx, item)) emitSection(cx, item, transfer);
    else transfer.emitItem(cx, item, transfer.at);
  }
}

function emitStatusCheck({ frame }: StatementContext, { abandon, at }: Transfer): void {
  if (abandon !== undefined)
    frame.emit(when(sign('ne', service('ioStatus', at)), [jump(abandon, at)]));
}

function emitImpliedDo(cx: StatementContext, node: ast.ImpliedDo, transfer: Transfer): void {
  const loop = countedLoop(cx, node, cx.compilation.site(node.at));
  const body = cx.frame.collect(() => {
    emitItems(cx, node.items, transfer);
    emitStatusCheck(cx, transfer);
  });
  cx.frame.emit(loop(body));
}

function isSection(
  { unit }: StatementContext,
  item: ast.Expression,
): item is ast.Application & { arguments: [unknown, ...unknown[]] } {
  return (
    item.kind === 'apply' &&
    unit.entity(item.name).dimensions?.length === item.arguments.length &&
    item.arguments.some(({ kind }) => kind === 'range')
  );
}

/** `A(1:N)` in a list is an implied DO, and the last range varies most slowly. */
function emitSection(cx: StatementContext, item: ast.Application, transfer: Transfer): void {
  const { frame } = cx;
  const position = item.arguments.findLastIndex(({ kind }) => kind === 'range');
  const { low, high, at } = item.arguments[position] as ast.Range;
  const datum = cx.scope.lookup(cx.unit.entity(item.name), item.at);
  const dimension = datum.variable.dimensions[position];
  const start = low ? lowerInteger(cx, low, 'a subscript') : read(dimension.lower);
  const end = high
    ? lowerInteger(cx, high, 'a subscript')
    : read(declaredUpper(datum, dimension, at));
  const index = frame.temporary('i32');
  const name = `%${position}`;
  const inner = { ...cx, bindings: new Map(cx.bindings).set(name, integer(read(index))) };
  const element = { ...item, arguments: item.arguments.with(position, { kind: 'name', name, at }) };
  const body = frame.collect(() => emitItems(inner, [element], transfer));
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

function emitInput(cx: StatementContext, item: ast.Expression, at: Site): void {
  guardLoopVariable(cx, item);
  emitStorage(cx, 'ioRead', designateTarget(cx, item), item, at);
}

function outputValue(cx: StatementContext, item: ast.Expression): Exclude<Value, { kind: 'boz' }> {
  const value = lower(cx, item);
  return value.kind === 'boz' ? convertValue(value, naturalType(value), item.at) : value;
}

function emitOutput(cx: StatementContext, item: ast.Expression, at: Site): void {
  const designated = designate(cx, item);
  if (designated) return emitStorage(cx, 'ioWrite', designated, item, at);
  const value = outputValue(cx, item);
  const span = spanOfValue(cx, value, at);
  cx.frame.emitService(
    'ioWrite',
    at,
    itemType(value.kind === 'scalar' ? value.type : CHARACTER),
    span.length,
    int(1),
    span,
  );
}

function emitStorage(
  cx: StatementContext,
  name: 'ioRead' | 'ioWrite',
  designated: Designated,
  item: ast.Expression,
  at: Site,
): void {
  const { datum, isArray, length } = designated;
  const count = isArray ? elementCount(datum, item.at) : int(1);
  cx.frame.emitService(
    name,
    at,
    itemType(datum.type),
    length ?? elementSize(datum),
    count,
    spanOfDesignated(cx, designated, item.at),
  );
}

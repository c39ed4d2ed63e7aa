/** How each specifier of an input or output statement is passed. */

import type { Site } from '../../diagnostics/fault.js';
import {
  addressOf,
  binary,
  compare,
  convert,
  evaluate,
  fail,
  int,
  jump,
  label,
  or,
  read,
  service,
  sign,
  subtract,
  when,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { IO_SPECIFIERS, ITEM_TYPES, MEMBER_TYPES } from '../../program/io.js';
import type { Dimension } from '../../program/program.js';
import { numberOf as numberOfConstant } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type * as typed from '../../typed/tree.js';
import type { Type } from '../../typed/types.js';
import { CHARACTER } from '../../typed/types.js';
import { arrayOf, copyOf, packed } from '../core/arrays.js';
import { assignElements } from '../core/assignment.js';
import type { Context } from '../core/context.js';
import {
  declaredUpper,
  dimensionsOf,
  elementSize,
  isContiguous,
  limitOf,
  reachOf,
  restOf,
  spanOf,
  spanOfDesignated,
  type Designated,
} from '../core/instances.js';
import { literalSpan, spanOfText } from '../core/text.js';
import { asScalar } from '../core/values.js';
import { packedDimensions } from '../core/views.js';
import { lowerArray } from '../expressions/array-expressions.js';
import { designate, designateTarget } from '../expressions/designators.js';
import { lowerInteger, lowerValue } from '../expressions/expressions.js';

export function itemType({ base }: Type): Expression {
  return int(ITEM_TYPES.findIndex((name) => name === base));
}

function specifierIndex(keyword: string): Expression {
  return int(IO_SPECIFIERS.findIndex((name) => name === keyword.toLowerCase()));
}

export function emitSpecifier(cx: Context, specifier: typed.Specifier, at: Site): void {
  const { frame } = cx;
  switch (specifier.kind) {
    case 'value':
      return emitValue(cx, specifier.keyword, specifier.value, at);
    case 'result': {
      const { keyword, variable } = specifier;
      const storage = spanOfDesignated(cx, designateTarget(cx, variable), variable.at);
      return frame.emitService('ioResult', at, specifierIndex(keyword), storage);
    }
    case 'internalFile': {
      const file = contiguousFile(cx, designate(cx, specifier.file));
      if (specifier.characters) return emitBuffer(cx, file, specifier.characters, at);
      const storage = reachOf(file);
      return frame.emitService('ioInternal', at, storage, file.length ?? storage.length);
    }
    case 'formatExpressions':
      return frame.emitService(
        'ioNumber',
        at,
        specifierIndex('EXPRESSIONS'),
        convert('f64', int(specifier.values.length)),
      );
    case 'listDirected':
      return frame.emitService('ioListDirected', at);
    case 'namelist':
      frame.emitService('ioNamelist', at, literalSpan(cx, specifier.name));
      return specifier.members.forEach((member) => emitMember(cx, member, at));
    case 'assignedFormat':
      return emitAssignedFormat(cx, specifier, at);
  }
}

/** The record of ENCODE or DECODE may run on from an element to the end of its storage. */
function emitBuffer(cx: Context, buffer: Designated, characters: typed.Expression, at: Site): void {
  const { frame } = cx;
  const { reference: start } = buffer;
  const length = frame.snapshot(lowerInteger(cx, characters));
  const end = binary('min', limitOf(buffer), service('dataEnd', at));
  const isOutside = or(sign('lt', length), compare('gt', length, subtract(end, addressOf(start))));
  const message = `${start.variable.name} has no room for that number of characters`;
  frame.emit(
    when(isOutside, [fail('bounds', at, message, 'correct the number, or declare it larger')]),
  );
  frame.emitService('ioInternal', at, { start, length }, length);
}

function emitValue(cx: Context, keyword: string, node: typed.Expression, at: Site): void {
  const { frame } = cx;
  const index = specifierIndex(keyword);
  if (isArray(node))
    return frame.emitService('ioText', at, index, reachOf(packed(cx, lowerArray(cx, node), at)));
  if (keyword === 'FMT' && node.op === 'designator' && node.type !== CHARACTER)
    return frame.emitService('ioText', at, index, restOf(designate(cx, node)));
  const value = lowerValue(cx, node);
  if (value.kind === 'text') frame.emitService('ioText', at, index, spanOfText(cx, value, at));
  else frame.emitService('ioNumber', at, index, convert('f64', asScalar(value).code));
}

function emitAssignedFormat(
  cx: Context,
  { variable, name, formats }: typed.Specifier & { kind: 'assignedFormat' },
  at: Site,
): void {
  const { frame } = cx;
  const held = frame.once(lowerInteger(cx, variable));
  const done = frame.newLabel();
  for (const [assigned, text] of formats) {
    const use = evaluate(service('ioText', at, specifierIndex('FMT'), literalSpan(cx, text)));
    frame.emit(when(compare('eq', held, int(assigned)), [use, jump(done, at)]));
  }
  const message = `${name} does not hold the label of a FORMAT statement`;
  frame.emit(fail('io', at, message, 'give it one with ASSIGN'));
  frame.emit(label(done));
}

/** The records of a strided internal file are copied in, and out again when the statement ends. */
function contiguousFile(cx: Context, file: Designated): Designated {
  if (isContiguous(file)) return file;
  const { at } = file.reference;
  const copy = copyOf(cx, arrayOf(file), at);
  cx.frame.atEnd(() => assignElements(cx, file, arrayOf(copy), cx.lowering.sites[at]));
  return copy;
}

function emitMember(cx: Context, member: typed.Designator, at: Site): void {
  const object = contiguousFile(cx, designate(cx, member));
  const { type } = object;
  const name = literalSpan(cx, member.variable.name);
  cx.frame.emitService('ioMember', at, name, spanOf(object), memberType(type), elementSize(object));
  emitDimensions(cx, dimensionsOf(object), at);
  if (type.base === 'derived') emitComponents(cx, type, 1, at);
}

function memberType({ base }: Type): Expression {
  return int(MEMBER_TYPES.findIndex((name) => name === (base === 'derived' ? 'structure' : base)));
}

function emitDimensions({ frame }: Context, dimensions: readonly Dimension[], at: Site): void {
  for (const bounds of dimensions) {
    const words = [bounds.lower, declaredUpper(bounds), bounds.stride].map(read);
    frame.emitService('ioMemberDimension', at, ...words);
  }
}

function emitComponents(
  cx: Context,
  { parent, components }: typed.DerivedType,
  depth: number,
  at: Site,
): void {
  const emit = (name: string, offset: number, kind: Expression, size: number) =>
    cx.frame.emitService(
      'ioComponent',
      at,
      int(depth),
      literalSpan(cx, name),
      int(offset),
      kind,
      int(size),
    );
  if (parent) {
    emit(parent.name, 0, int(MEMBER_TYPES.indexOf('parent')), parent.size);
    emitComponents(cx, parent, depth + 1, at);
  }
  for (const { name, offset, type, length, dimensions } of components.slice(
    parent?.components.length,
  )) {
    const size = numberOfConstant(length) ?? type.size;
    const bounds = dimensions.map(({ lower, upper }) => ({
      lower: numberOfConstant(lower)!,
      upper: numberOfConstant(upper)!,
    }));
    emit(name, offset, memberType(type), size);
    emitDimensions(cx, packedDimensions(cx, size, bounds), at);
    if (type.base === 'derived') emitComponents(cx, type, depth + 1, at);
  }
}

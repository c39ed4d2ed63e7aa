/** Operations on CHARACTER values. Single characters are loaded and stored, with no service call. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  addressOf,
  assign,
  compare,
  int,
  isConstant,
  load,
  numberOf,
  service,
  sign,
  whole,
} from '../build/build.js';
import type { Comparison, Expression, Reference, Span } from '../../program/expressions.js';
import { fitText } from '../../typed/constants.js';
import type { Context } from './context.js';
import { spanOf } from './instances.js';
import { storedType } from './representation.js';
import { literal, storedForm, type Text, type Value } from './values.js';
import { LARGEST_FRAME_TEMPORARY } from './views.js';

export interface CharacterRange {
  first: Expression;
  last: Expression;
  length: Expression;
}

export function storedText({ start, length }: Span): Text {
  return { kind: 'text', form: 'stored', start, length };
}

export function literalSpan(cx: Context, value: string): Span {
  return { start: whole(cx.lowering.textConstant(value)), length: int(value.length) };
}

/** New storage for `length` characters. `capacity` is the most that `length` can be. */
export function newText(cx: Context, length: Expression, at: Site, capacity = Infinity): Span {
  const fixed = numberOf(length) ?? (capacity <= LARGEST_FRAME_TEMPORARY ? capacity : undefined);
  if (fixed !== undefined)
    return { start: whole(cx.frame.temporary('u8', fixed), at), length: cx.frame.once(length) };
  const size = cx.frame.snapshot(length);
  const start = whole(
    {
      name: '',
      role: 'temporary',
      storage: { class: 'indirect', pointer: cx.frame.allocate(size, at) },
      type: 'u8',
      length: cx.frame.bound(size),
      dimensions: [],
      block: cx.lowering.newBlock(),
      visible: true,
    },
    at,
  );
  return { start, length: size };
}

/** The text in memory, where it is not to be written. */
export function spanOfText(cx: Context, text: Text, at: Site): Span {
  if (text.form === 'literal') return literalSpan(cx, text.value);
  return text.form === 'stored'
    ? { start: text.start, length: text.length }
    : copyOfText(cx, text, at);
}

/** The text in a new temporary. */
export function copyOfText(cx: Context, text: Text, at: Site): Span {
  const copy = newText(cx, text.length, at, capacityOf(cx, text));
  let offset = int(0);
  for (const part of text.form === 'joined' ? text.parts : [text]) {
    offset = cx.frame.once(offset);
    assignText(
      cx,
      { start: partOf(cx, copy.start, offset, part.length), length: part.length },
      part,
    );
    offset = add(offset, part.length);
  }
  return copy;
}

/** A part that varies is not checked, so that a bad substring is reported under its own name. */
function partOf(cx: Context, start: Reference, offset: Expression, length: Expression): Reference {
  if (numberOf(offset) === 0) return start;
  if (isConstant(offset) && isConstant(length)) {
    return { ...start, substring: { first: add(offset, int(1)), last: add(offset, length) } };
  }
  const pointer = cx.frame.store(add(addressOf(start), offset));
  return whole(
    { ...start.variable, storage: { class: 'indirect', pointer }, visible: true },
    start.at,
  );
}

/** Any value in memory, where it is not to be written. */
export function spanOfValue(cx: Context, value: Value, at: Site): Span {
  if (value.kind === 'text') return spanOfText(cx, value, at);
  if (value.kind === 'structure') return spanOf(value.object);
  const start = whole(cx.frame.temporary(storedType(value.type)), at);
  cx.frame.emit(assign(start, storedForm(value)));
  return { start, length: int(value.type.size) };
}

export function assignText(cx: Context, to: Span, text: Text): void {
  const code = numberOf(to.length) === 1 ? firstCharacter(text) : undefined;
  if (code) cx.frame.emit(assign(to.start, code));
  else cx.frame.emitService('copy', to.start.at, to, spanOfText(cx, text, to.start.at));
}

/** The text, cut or padded with blanks. */
export function withLength(cx: Context, text: Text, length: number, at: Site): Text {
  if (text.form === 'literal') return literal(fitText(text.value, length));
  const copy = newText(cx, int(length), at);
  assignText(cx, copy, text);
  return storedText(copy);
}

export function concatenate(left: Text, right: Text): Text {
  if (left.form === 'literal' && right.form === 'literal') return literal(left.value + right.value);
  const parts = [left, right].flatMap((text) => (text.form === 'joined' ? text.parts : [text]));
  return { kind: 'text', form: 'joined', parts, length: add(left.length, right.length) };
}

export function compareTexts(
  cx: Context,
  operator: Comparison,
  left: Text,
  right: Text,
  at: Site,
): Expression {
  if (left.form === 'literal' && right.form === 'literal') {
    const length = Math.max(left.value.length, right.value.length);
    const [a, b] = [fitText(left.value, length), fitText(right.value, length)];
    return sign(operator, int(Number(a > b) - Number(a < b)));
  }
  const [a, b] = [onlyCharacter(left), onlyCharacter(right)];
  if (a && b) return compare(operator, a, b);
  return sign(
    operator,
    service('compare', at, spanOfText(cx, left, at), spanOfText(cx, right, at)),
  );
}

/** The code of the first character. */
export function characterCode(cx: Context, text: Text, at: Site): Expression {
  return firstCharacter(text) ?? load(spanOfText(cx, text, at).start);
}

/** A part of a constant, or of an argument of a statement function. */
export function substringOf(
  cx: Context,
  text: Text,
  { first, last, length }: CharacterRange,
  at: Place,
): Text {
  const site = cx.lowering.site(at);
  return storedText({
    start: { ...spanOfText(cx, text, site).start, substring: { first, last }, at: site },
    length,
  });
}

/** The first character, blank if there is none, where that needs no temporary. */
function firstCharacter(text: Text): Expression | undefined {
  switch (text.form) {
    case 'literal':
      return int(fitText(text.value, 1).charCodeAt(0));
    case 'code':
      return text.code;
    case 'stored':
      return (numberOf(text.length) ?? 0) > 0 ? load(text.start) : undefined;
    case 'joined':
      return undefined;
  }
}

function onlyCharacter(text: Text): Expression | undefined {
  const single = text.form === 'literal' ? /^.? *$/s.test(text.value) : numberOf(text.length) === 1;
  return single ? firstCharacter(text) : undefined;
}

function capacityOf(cx: Context, text: Text): number {
  if (text.form === 'joined')
    return text.parts.reduce((sum, part) => sum + capacityOf(cx, part), 0);
  const parent =
    text.form === 'stored' && cx.lowering.options.boundsChecks
      ? text.start.variable.length
      : undefined;
  return numberOf(text.length) ?? (typeof parent === 'number' ? parent : Infinity);
}

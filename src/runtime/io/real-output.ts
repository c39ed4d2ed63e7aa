/** F, E, D, ES, EN and G editing of reals on output. A width of 0 asks for the shortest field. */

import { Condition, Iostat } from './conditions.js';
import { Decimal, decimalExponent, type Rounding } from './decimal.js';
import { ABSENT } from './format-parser.js';
import type { TextRecord } from './record.js';
import {
  BLANK,
  COMMA,
  fillBytes,
  LETTER_D,
  LETTER_E,
  MINUS,
  PERIOD,
  PLUS,
  SEMICOLON,
  STAR,
  ZERO,
} from './text.js';

/** The modes that control descriptors change. */
export class EditModes {
  scale = 0;
  plus = false;
  blankIsZero = false;
  point = PERIOD;
  rounding: Rounding | 'up' | 'down' = 'nearest';

  constructor(readonly signZero: boolean) {}

  /** Between values, and between the parts of a complex one. */
  get separator(): number {
    return this.point === PERIOD ? COMMA : SEMICOLON;
  }
}

export interface RealField {
  width: number;
  digits: number;
  exponentWidth: number;
}

const NO_SIGN = 0;
const decimal = new Decimal();

function roundingOf(value: number, { rounding }: EditModes): Rounding {
  if (rounding === 'up') return value > 0 ? 'away' : 'toward-zero';
  if (rounding === 'down') return value < 0 ? 'away' : 'toward-zero';
  return rounding;
}

/** The sign of `value`, which has been rounded into `decimal`. */
function signOf(value: number, modes: EditModes): number {
  const negative = value < 0 || Object.is(value, -0);
  if (negative && (modes.signZero || decimal.count > 0)) return MINUS;
  return modes.plus ? PLUS : NO_SIGN;
}

function writeNonFinite(record: TextRecord, value: number, width: number, modes: EditModes): void {
  let text = 'NaN';
  if (!Number.isNaN(value)) {
    const sign = value < 0 ? '-' : modes.plus && width !== 3 ? '+' : '';
    text = sign + (width >= sign.length + 'Infinity'.length ? 'Infinity' : 'Inf');
  }
  if (width > 0 && text.length > width) record.putRepeated(STAR, width);
  else record.putText(text, width || text.length);
}

/**
 * Lays out `decimal` with its point after digit number `point`, leaving `tail` characters free at
 * the right. Yields where those start, or ABSENT if the field had to be filled with stars.
 */
function writeDigits(
  record: TextRecord,
  width: number,
  sign: number,
  point: number,
  places: number,
  tail: number,
  wantsZero: boolean,
  modes: EditModes,
): number {
  let before = Math.max(point, 0);
  let length = (sign === NO_SIGN ? 0 : 1) + before + 1 + places + tail;
  if (before === 0 && (places === 0 || (width === 0 ? wantsZero : width > length))) {
    before++;
    length++;
  }
  if (width > 0 && length > width) {
    record.putRepeated(STAR, width);
    return ABSENT;
  }
  const start = record.reserve(width || length);
  const { bytes } = record;
  let at = record.position - length;
  fillBytes(bytes, start, at, BLANK);
  if (sign !== NO_SIGN) bytes[at++] = sign;
  for (let index = point - before; index < point; index++) bytes[at++] = decimal.digitAt(index);
  bytes[at++] = modes.point;
  for (let index = point; index < point + places; index++) bytes[at++] = decimal.digitAt(index);
  return at;
}

function writeScaled(
  record: TextRecord,
  value: number,
  width: number,
  places: number,
  scale: number,
  blanks: number,
  wantsZero: boolean,
  modes: EditModes,
): void {
  decimal.setFixed(Math.abs(value), places + scale, roundingOf(value, modes));
  const point = decimal.count === 0 ? 0 : decimal.exponent + scale;
  const sign = signOf(value, modes);
  const at = writeDigits(record, width, sign, point, places, blanks, wantsZero, modes);
  if (at !== ABSENT) fillBytes(record.bytes, at, at + blanks, BLANK);
}

export function writeFixed(record: TextRecord, value: number, field: RealField, modes: EditModes) {
  if (!Number.isFinite(value)) return writeNonFinite(record, value, field.width, modes);
  writeScaled(record, value, field.width, Math.max(field.digits, 0), modes.scale, 0, false, modes);
}

/** Writes `decimal` with an exponent that puts the point after digit number `point`. */
function writeWithExponent(
  record: TextRecord,
  sign: number,
  { width, exponentWidth }: RealField,
  point: number,
  places: number,
  letter: number,
  modes: EditModes,
): void {
  const exponent = decimal.count === 0 ? 0 : decimal.exponent - point;
  let magnitude = Math.abs(exponent);
  let needed = 1;
  for (let power = 10; power <= magnitude; power *= 10) needed++;
  const shortest = exponentWidth === 0 || (exponentWidth === ABSENT && width === 0);
  // By default a third digit takes the place of the letter.
  const lettered = shortest || exponentWidth > 0 || needed < 3;
  const digits = shortest ? needed : exponentWidth > 0 ? exponentWidth : lettered ? 2 : 3;
  const tail = width === 0 && exponent === 0 ? 0 : digits + (lettered ? 2 : 1);
  if (needed > digits) return record.putRepeated(STAR, width || places + tail);
  let at = writeDigits(record, width, sign, point, places, tail, true, modes);
  if (at === ABSENT || tail === 0) return;
  const { bytes } = record;
  if (lettered) bytes[at++] = letter;
  bytes[at] = exponent < 0 ? MINUS : PLUS;
  for (let index = digits; index > 0; index--) {
    bytes[at + index] = ZERO + (magnitude % 10);
    magnitude = (magnitude / 10) | 0;
  }
}

/** E and D editing, with `digits` in place of the field's own. */
function writeScaledExponent(
  record: TextRecord,
  value: number,
  field: RealField,
  digits: number,
  letter: number,
  modes: EditModes,
): void {
  const { scale } = modes;
  if (scale <= -digits || scale >= digits + 2) {
    throw new Condition(Iostat.format, "Scale factor out of range in format specifier 'E' or 'D'", {
      detail: `the scale factor is ${scale}`,
      help: 'with kP and d digits after the point, k must be above -d and below d+2',
    });
  }
  decimal.setSignificant(Math.abs(value), digits + Math.min(scale, 1), roundingOf(value, modes));
  const places = scale > 0 ? digits - scale + 1 : digits;
  writeWithExponent(record, signOf(value, modes), field, scale, places, letter, modes);
}

/** How many digits engineering notation has before the point. */
function engineeringPoint(exponent: number): number {
  return ((((exponent - 1) % 3) + 3) % 3) + 1;
}

export function writeExponential(
  record: TextRecord,
  value: number,
  style: 'E' | 'D' | 'ES' | 'EN',
  field: RealField,
  modes: EditModes,
): void {
  if (!Number.isFinite(value)) return writeNonFinite(record, value, field.width, modes);
  const digits = Math.max(field.digits, 0);
  if (style === 'E' || style === 'D') {
    const letter = style === 'D' ? LETTER_D : LETTER_E;
    return writeScaledExponent(record, value, field, digits, letter, modes);
  }
  const magnitude = Math.abs(value);
  const engineering = style === 'EN' && value !== 0;
  const before = engineering ? engineeringPoint(decimalExponent(magnitude)) : 1;
  decimal.setSignificant(magnitude, before + digits, roundingOf(value, modes));
  const point = engineering ? engineeringPoint(decimal.exponent) : 1;
  writeWithExponent(record, signOf(value, modes), field, point, digits, LETTER_E, modes);
}

const asDouble = (value: number): number => value;

/**
 * How many digits G editing puts before the point, or ABSENT if it needs an exponent. The bounds
 * are the standard's, but worked out in the item's own precision, which is how gfortran decides.
 */
function generalPoint(value: number, size: number, digits: number, modes: EditModes): number {
  if (digits === 0) return ABSENT;
  if (value === 0) return 1;
  const round = size === 4 ? Math.fround : asDouble;
  const magnitude = Math.abs(value);
  const rounding = roundingOf(value, modes);
  const slack = rounding === 'away' ? 1 : rounding === 'toward-zero' ? 0 : 0.5;
  let limit = 1;
  for (let count = 0; count < digits && limit < Infinity; count++) limit = round(limit * 10);
  const shrink = round(1 - round(slack / limit));
  const room = round(limit - magnitude);
  const overflows = rounding === 'away' ? room < slack : room <= slack;
  if (magnitude < round(0.1 * shrink) || overflows) return ABSENT;
  let point = 0;
  for (let power = 1; point < digits && magnitude >= round(power * shrink); point++) {
    power = round(power * 10);
  }
  return point;
}

/** G editing. In list-directed output and G0, the digit that 1P adds is taken off again. */
export function writeGeneral(
  record: TextRecord,
  value: number,
  size: number,
  field: RealField,
  keepsDigitCount: boolean,
  modes: EditModes,
): void {
  const { width, exponentWidth } = field;
  if (!Number.isFinite(value)) return writeNonFinite(record, value, width, modes);
  const digits = Math.max(field.digits, 0);
  const point = generalPoint(value, size, digits, modes);
  if (point === ABSENT) {
    const shown = keepsDigitCount && modes.scale > 0 ? digits - 1 : digits;
    return writeScaledExponent(record, value, field, shown, LETTER_E, modes);
  }
  const blanks = width === 0 ? 0 : exponentWidth > 0 ? exponentWidth + 2 : 4;
  writeScaled(record, value, width, digits - point, 0, blanks, true, modes);
}

/** Reads numbers and logical values from the characters of a field or of a list-directed value. */

import { Decimal } from './decimal.js';
import type { Integer } from './items.js';
import type { EditModes } from './real-output.js';
import {
  BLANK,
  isDigit,
  LETTER_D,
  LETTER_E,
  LETTER_F,
  LETTER_Q,
  LETTER_T,
  MINUS,
  PERIOD,
  PLUS,
  textOf,
  upperCase,
  ZERO,
} from './text.js';

const LARGEST_FIELD_EXPONENT = 9999;
const decimal = new Decimal();

function skipBlanks(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] === BLANK) at++;
  return at;
}

function isSign(byte: number): boolean {
  return byte === PLUS || byte === MINUS;
}

function digitValue(byte: number): number {
  if (isDigit(byte)) return byte - ZERO;
  const letter = upperCase(byte) - 'A'.charCodeAt(0);
  return letter >= 0 ? letter + 10 : Infinity;
}

/** An integer of `size` bytes. In a radix other than ten, all its bits may be given. */
export function parseInteger(
  bytes: Uint8Array,
  from: number,
  end: number,
  size: number,
  radix: number,
  blankIsZero: boolean,
): Integer | 'bad' | 'overflow' {
  let at = skipBlanks(bytes, from, end);
  if (at === end) return 0;
  const negative = bytes[at] === MINUS;
  if (isSign(bytes[at]) && ++at === end) return 'bad';
  const bits = radix === 10 ? 8 * size - 1 : 8 * size;
  const spare = radix === 10 && negative ? 1 : 0;
  const limit = size === 4 && radix === 10 ? 0x80000000 + spare : 2 ** bits + spare;
  let small = 0;
  let large: bigint | undefined;
  for (; at < end; at++) {
    if (bytes[at] === BLANK && !blankIsZero) continue;
    const digit = bytes[at] === BLANK ? 0 : digitValue(bytes[at]);
    if (digit >= radix) return 'bad';
    if (small < 2 ** 48) {
      small = small * radix + digit;
      if (small >= limit) return 'overflow';
    } else {
      large = (large ?? BigInt(small)) * BigInt(radix) + BigInt(digit);
      if (large >= (1n << BigInt(bits)) + BigInt(spare)) return 'overflow';
    }
  }
  const magnitude = large ?? small;
  return negative && magnitude !== 0 ? -magnitude : magnitude;
}

export function parseLogical(bytes: Uint8Array, from: number, end: number): 0 | 1 | undefined {
  let at = skipBlanks(bytes, from, end);
  if (at < end && bytes[at] === PERIOD) at++;
  const letter = at < end ? upperCase(bytes[at]) : BLANK;
  return letter === LETTER_T ? 1 : letter === LETTER_F ? 0 : undefined;
}

function parseNonFinite(text: string): number | undefined {
  if (/^inf(inity)? *$/i.test(text)) return Infinity;
  return /^nan(\([^()]*\))? *$/i.test(text) ? NaN : undefined;
}

/** What follows the digits of a real: a letter, a sign or both, and then digits. */
function parseExponent(bytes: Uint8Array, from: number, end: number, blankIsZero: boolean) {
  let at = from;
  const letter = upperCase(bytes[at]);
  if (letter === LETTER_E || letter === LETTER_D || letter === LETTER_Q) {
    if (++at === end) return undefined;
    at = skipBlanks(bytes, at, end);
  } else if (!isSign(letter)) {
    return undefined;
  }
  const negative = at < end && bytes[at] === MINUS;
  if (at < end && isSign(bytes[at]) && ++at === end) return undefined;
  let exponent = 0;
  for (; at < end; at++) {
    if (isDigit(bytes[at])) exponent = Math.min(exponent * 10 + (bytes[at] - ZERO), 1e9);
    else if (bytes[at] !== BLANK) return undefined;
    else if (blankIsZero) exponent = Math.min(exponent * 10, 1e9);
  }
  return negative ? -exponent : exponent;
}

/**
 * A real of `size` bytes, or undefined if the text is none. In a field, `places` digits follow an
 * implied point. A list-directed value has no `places`, and must have a digit.
 */
export function parseReal(
  bytes: Uint8Array,
  from: number,
  end: number,
  size: number,
  places: number | undefined,
  modes: EditModes,
): number | undefined {
  let at = skipBlanks(bytes, from, end);
  const sign = at < end && bytes[at] === MINUS ? -1 : 1;
  if (at < end && isSign(bytes[at])) at = skipBlanks(bytes, at + 1, end);
  if (at === end) return places === undefined ? undefined : 0;
  const first = at;
  let beforePoint = true;
  decimal.clear();
  for (; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte)) decimal.append(byte, beforePoint);
    else if (byte === modes.point && beforePoint) beforePoint = false;
    else if (byte !== BLANK) break;
    else if (modes.blankIsZero) decimal.append(ZERO, beforePoint);
  }
  if (at === first) {
    const special = parseNonFinite(textOf(bytes, at, end));
    if (special !== undefined) return sign * special;
  }
  if (places === undefined && at - first === (beforePoint ? 0 : 1)) return undefined;
  const written = at < end ? parseExponent(bytes, at, end, modes.blankIsZero) : -modes.scale;
  if (written === undefined) return undefined;
  const exponent = beforePoint ? written - (places ?? 0) : written;
  if (places !== undefined && Math.abs(exponent) > LARGEST_FIELD_EXPONENT) return undefined;
  decimal.exponent += exponent;
  return sign * (size === 4 ? decimal.toSingle() : decimal.toDouble());
}

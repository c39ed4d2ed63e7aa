/** Output editing of one item by one data edit descriptor. */

import type { Memory } from '../memory.js';
import { ABSENT, type Descriptor } from './format-parser.js';
import { defaultIntegerWidth, defaultRealField, RADIXES } from './field-sizes.js';
import { type Integer, type ItemType, loadInteger, loadReal } from './items.js';
import { type EditModes, writeExponential, writeFixed, writeGeneral } from './real-output.js';
import type { TextRecord } from './record.js';
import { BLANK, fillBytes, MINUS, PLUS, STAR, ZERO } from './text.js';

/** Right-justifies a sign and at least `minimum` digits; a zero needs none of its own. */
function writeNumeral(
  record: TextRecord,
  sign: string,
  numeral: string,
  width: number,
  minimum: number,
): void {
  const text = numeral === '0' && minimum === 0 ? '' : numeral;
  const zeros = Math.max(minimum - text.length, 0);
  const length = text === '' ? 0 : sign.length + zeros + text.length;
  if (width > 0 && length > width) return record.putRepeated(STAR, width);
  record.putRepeated(BLANK, (width || Math.max(length, 1)) - length);
  if (length === 0) return;
  record.putText(sign);
  record.putRepeated(ZERO, zeros);
  record.putText(text);
}

export function writeInteger(
  record: TextRecord,
  value: Integer,
  width: number,
  minimum: number,
  plus: boolean,
): void {
  const negative = value < 0;
  if (typeof value === 'bigint' || minimum === 0 || Math.abs(value) >= 2 ** 31) {
    const sign = negative ? '-' : plus ? '+' : '';
    return writeNumeral(record, sign, String(negative ? -value : value), width, minimum);
  }
  // The usual case, which makes no string.
  let rest = Math.abs(value) | 0;
  let digits = 1;
  for (let power = 10; power <= rest; power *= 10) digits++;
  digits = Math.max(digits, minimum);
  const length = negative || plus ? digits + 1 : digits;
  if (width > 0 && length > width) return record.putRepeated(STAR, width);
  const start = record.reserve(width || length);
  const { bytes } = record;
  let at = record.position;
  for (; digits > 0; digits--) {
    const tens = (rest / 10) | 0;
    bytes[--at] = ZERO + rest - tens * 10;
    rest = tens;
  }
  if (negative || plus) bytes[--at] = negative ? MINUS : PLUS;
  fillBytes(bytes, start, at, BLANK);
}

export function writeLogical(record: TextRecord, value: Integer, width: number): void {
  record.putText(value === 0 ? 'F' : 'T', Math.max(width, 1));
}

function bitsOf(bytes: Uint8Array, address: number, size: number): bigint {
  let bits = 0n;
  for (let at = address + size - 1; at >= address; at--) bits = (bits << 8n) | BigInt(bytes[at]);
  return bits;
}

/** `code` is what the descriptor means for this item: G has been resolved unless it is a real. */
export function writeField(
  record: TextRecord,
  memory: Memory,
  code: Descriptor['code'],
  descriptor: Descriptor,
  type: ItemType,
  size: number,
  address: number,
  modes: EditModes,
): void {
  const { width, digits } = descriptor;
  const { view } = memory;
  // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- each stage takes its own edit descriptors
  switch (code) {
    case 'I': {
      const minimum = descriptor.code === 'G' ? ABSENT : digits;
      const value = loadInteger(view, address, size);
      return writeInteger(record, value, defaultIntegerWidth(width, size), minimum, modes.plus);
    }
    case 'B':
    case 'O':
    case 'Z': {
      const numeral = bitsOf(memory.bytes, address, size).toString(RADIXES[code]).toUpperCase();
      return writeNumeral(record, '', numeral, defaultIntegerWidth(width, size), digits);
    }
    case 'L':
      return writeLogical(
        record,
        loadInteger(view, address, type === 'character' ? 1 : size),
        width,
      );
    case 'A': {
      const length = width > 0 ? Math.min(width, size) : size;
      record.putRepeated(BLANK, width - size);
      return record.putBytes(memory.bytes, address, length);
    }
  }
  const value = loadReal(view, address, size);
  const field = defaultRealField(descriptor, size);
  // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- each stage takes its own edit descriptors
  switch (code) {
    case 'F':
      return writeFixed(record, value, field, modes);
    case 'E':
    case 'D':
    case 'ES':
    case 'EN':
      return writeExponential(record, value, code, field, modes);
    default:
      return writeGeneral(record, value, size, field, width === 0 && digits === ABSENT, modes);
  }
}

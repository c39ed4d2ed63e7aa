/** Input editing of one item by one data edit descriptor. */

import type { Memory } from '../memory.js';
import { badValue, Condition, Iostat } from './conditions.js';
import { defaultIntegerWidth, defaultRealField, RADIXES } from './field-sizes.js';
import { ABSENT, type Descriptor } from './format-parser.js';
import { type Integer, storeInteger, storeReal } from './items.js';
import { parseInteger, parseLogical, parseReal } from './number-input.js';
import type { EditModes } from './real-output.js';
import type { TextRecord } from './record.js';
import { BLANK, copyBytes, fillBytes, textOf } from './text.js';

type Code = Descriptor['code'];

export function inputWidth(code: Code, descriptor: Descriptor, size: number): number {
  const { width } = descriptor;
  if (width === 0) {
    throw new Condition(Iostat.format, 'Positive width required in format', {
      help: 'give the field a width, or use list-directed input',
    });
  }
  if (width !== ABSENT) return width;
  if (code === 'A') return size;
  if (code === 'L') return 1;
  if (code === 'I' || code in RADIXES) return defaultIntegerWidth(width, size);
  return defaultRealField(descriptor, size).width;
}

/** Where a field ends: a comma cuts short any but a character field. */
export function fieldEnd(record: TextRecord, code: Code, length: number, modes: EditModes): number {
  const { bytes, position } = record;
  const end = position + length;
  if (code === 'A') return end;
  const { separator } = modes;
  let at = position;
  while (at < end && bytes[at] !== separator) at++;
  return at;
}

function storeBits(bytes: Uint8Array, address: number, size: number, value: Integer): void {
  let bits = BigInt(value);
  for (let at = address; at < address + size; at++, bits >>= 8n) bytes[at] = Number(bits & 0xffn);
}

/** Defines an item from the characters of `record` between its position and `end`. */
export function readField(
  { bytes, position: from }: TextRecord,
  end: number,
  memory: Memory,
  code: Code,
  descriptor: Descriptor,
  size: number,
  address: number,
  modes: EditModes,
): void {
  // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- each stage takes its own edit descriptors
  switch (code) {
    case 'A': {
      // As in gfortran, the rightmost characters are those of the part that the record holds.
      const length = Math.min(end - from, size);
      copyBytes(bytes, end - length, memory.bytes, address, length);
      return fillBytes(memory.bytes, address + length, address + size, BLANK);
    }
    case 'L': {
      const value = parseLogical(bytes, from, end);
      if (value === undefined)
        throw badValue('Bad value on logical read', textOf(bytes, from, end));
      return storeBits(memory.bytes, address, size, value);
    }
    case 'I':
    case 'B':
    case 'O':
    case 'Z': {
      const radix = code === 'I' ? 10 : RADIXES[code];
      const value = parseInteger(bytes, from, end, size, radix, modes.blankIsZero);
      if (typeof value === 'string') {
        const found = textOf(bytes, from, end);
        throw value === 'bad'
          ? badValue('Bad value during integer read', found)
          : badValue('Value overflowed during integer read', found, Iostat.overflow);
      }
      if (code === 'I') return storeInteger(memory.view, address, size, value);
      return storeBits(memory.bytes, address, size, value);
    }
    default: {
      const value = parseReal(bytes, from, end, size, Math.max(descriptor.digits, 0), modes);
      if (value === undefined) {
        throw badValue('Bad value during floating point read', textOf(bytes, from, end));
      }
      return storeReal(memory.view, address, size, value);
    }
  }
}

/** List-directed input: values, separators, repeat counts and null values. */

import type { Memory } from '../memory.js';
import { badValue, type Condition } from './conditions.js';
import { type ItemType, storeInteger, storeReal, type Transfer } from './items.js';
import { parseInteger, parseLogical, parseReal } from './number-input.js';
import type { EditModes } from './real-output.js';
import type { TextRecord } from './record.js';
import {
  APOSTROPHE,
  BLANK,
  copyBytes,
  fillBytes,
  isDigit,
  LEFT_PARENTHESIS,
  QUOTE,
  RIGHT_PARENTHESIS,
  SEMICOLON,
  SLASH,
  STAR,
  TAB,
  textOf,
  ZERO,
} from './text.js';

export const END_OF_RECORD = -1;
const LARGEST_REPEAT = 200_000_000;

export function isBlank(byte: number): boolean {
  return byte === BLANK || byte === TAB;
}

export class ListInput implements Transfer {
  protected itemNumber = 0;
  /** How many more items take the constant that was scanned last. */
  protected repeatsLeft = 0;
  /** Whether a comma, if one comes next, only separates; otherwise it stands for a null value. */
  protected afterValue = false;
  private readonly constant: TextRecord;
  private form: 'null' | 'bare' | 'delimited' | 'complex' = 'null';
  /** Where the imaginary part starts in `constant`. */
  private imaginary = 0;
  private sawSlash = false;

  constructor(
    protected readonly memory: Memory,
    protected readonly record: TextRecord,
    private readonly modes: EditModes,
  ) {
    this.constant = record.valueBuffer;
  }

  items(type: ItemType, size: number, count: number, address: number): void {
    for (let index = 0; index < count && !this.sawSlash; index++) {
      // A leading comma is a null value only in the first record.
      if (this.itemNumber++ === 0) this.afterValue = this.restIsBlank();
      if (this.repeatsLeft === 0 && this.skipSeparator() === SLASH) this.sawSlash = true;
      else this.readValue(type, size, address + index * size);
    }
  }

  finish(): void {
    this.record.nextInput();
  }

  abandon(): void {
    if (this.record.length > 0 || this.record.ended) this.record.nextInput();
  }

  /** The character `ahead` places on in this record. */
  protected peek(ahead = 0): number {
    const { record } = this;
    if (!record.ended) record.available(Infinity);
    const at = record.position + ahead;
    return at < record.length ? record.bytes[at] : END_OF_RECORD;
  }

  /** Where a comma is the decimal point, only a semicolon takes its place. */
  protected isComma(byte: number): boolean {
    return byte === this.modes.separator || byte === SEMICOLON;
  }

  protected endsValue(byte: number): boolean {
    return byte === END_OF_RECORD || isBlank(byte) || this.isComma(byte) || byte === SLASH;
  }

  /** Passes blanks and ends of records, and yields the character after them. */
  protected skipBlanks(): number {
    for (;;) {
      const byte = this.peek();
      if (byte === END_OF_RECORD) this.record.nextInput();
      else if (isBlank(byte)) this.record.position++;
      else return byte;
    }
  }

  /** Passes the separator after the last value, and yields the character after it. */
  protected skipSeparator(): number {
    const byte = this.skipBlanks();
    if (!this.afterValue || !this.isComma(byte)) return byte;
    this.afterValue = false;
    this.record.position++;
    return this.skipBlanks();
  }

  /** Defines an item from the next value, unless that is null. */
  protected readValue(type: ItemType, size: number, address: number): void {
    if (this.repeatsLeft === 0) this.scanValue(type);
    this.repeatsLeft--;
    if (this.form === 'null') return;
    this.assign(type, size, address);
    this.memory.wrote(address, size);
  }

  protected mistake(message: string, found: string): Condition {
    return badValue(message, found);
  }

  private restIsBlank(): boolean {
    let ahead = 0;
    while (isBlank(this.peek(ahead))) ahead++;
    return this.peek(ahead) === END_OF_RECORD;
  }

  private scanValue(type: ItemType): void {
    this.repeatsLeft = this.scanRepeatCount();
    this.afterValue = true;
    this.constant.clear();
    const first = this.peek();
    if (this.endsValue(first)) this.form = 'null';
    else if (type === 'character' && (first === APOSTROPHE || first === QUOTE))
      this.scanDelimited(first);
    else if (type === 'complex' && first === LEFT_PARENTHESIS) this.scanComplex();
    else this.scanBare(END_OF_RECORD);
  }

  private scanRepeatCount(): number {
    let count = 0;
    let length = 0;
    for (; isDigit(this.peek(length)); length++) count = count * 10 + this.peek(length) - ZERO;
    if (length === 0 || this.peek(length) !== STAR) return 1;
    const { record } = this;
    if (count === 0 || count > LARGEST_REPEAT) {
      const what = count === 0 ? 'Zero repeat count' : 'Repeat count overflow';
      const found = textOf(record.bytes, record.position, record.position + length + 1);
      throw this.mistake(`${what} in item ${this.itemNumber} of list input`, found);
    }
    record.position += length + 1;
    return count;
  }

  private scanBare(closer: number): void {
    const { record } = this;
    const { bytes, position, length } = record;
    let end = position;
    while (end < length && bytes[end] !== closer && !this.endsValue(bytes[end])) end++;
    this.constant.append(bytes, position, end - position);
    record.position = end;
    this.form = 'bare';
  }

  /** A character constant may go on over several records, whose ends add nothing to it. */
  private scanDelimited(delimiter: number): void {
    const { record, constant } = this;
    record.position++;
    for (;;) {
      const byte = this.peek();
      if (byte === END_OF_RECORD) {
        record.nextInput();
        continue;
      }
      record.position++;
      if (byte === delimiter) {
        if (this.peek() !== delimiter) break;
        record.position++;
      }
      constant.put(byte);
    }
    if (!this.endsValue(this.peek())) throw this.bad('character');
    this.form = 'delimited';
  }

  private scanComplex(): void {
    const part = (closer: number): void => {
      this.record.position++;
      this.skipBlanks();
      const start = this.constant.length;
      this.scanBare(RIGHT_PARENTHESIS);
      // That of NAN(...) closes no complex value.
      if (
        this.constant.bytes.subarray(start, this.constant.length).includes(LEFT_PARENTHESIS) &&
        this.peek() === RIGHT_PARENTHESIS
      )
        this.constant.append(this.record.bytes, this.record.position++, 1);
      if (this.skipBlanks() !== closer) throw this.bad('complex');
    };
    part(this.modes.separator);
    this.constant.append(this.record.bytes, this.record.position, 1);
    this.imaginary = this.constant.length;
    part(RIGHT_PARENTHESIS);
    this.record.position++;
    if (!this.endsValue(this.peek())) throw this.bad('complex');
    this.form = 'complex';
  }

  private assign(type: ItemType, size: number, address: number): void {
    const { bytes, length } = this.constant;
    const { view } = this.memory;
    if (type === 'character') {
      const kept = Math.min(length, size);
      copyBytes(bytes, 0, this.memory.bytes, address, kept);
      return fillBytes(this.memory.bytes, address + kept, address + size, BLANK);
    }
    if (this.form !== (type === 'complex' ? 'complex' : 'bare')) throw this.bad(type);
    switch (type) {
      case 'integer': {
        const value = parseInteger(bytes, 0, length, size, 10, false);
        if (typeof value === 'string') throw this.bad(value === 'bad' ? type : value);
        return storeInteger(view, address, size, value);
      }
      case 'logical': {
        const value = parseLogical(bytes, 0, length);
        if (value === undefined) throw this.bad(type);
        return storeInteger(view, address, size, value);
      }
      case 'real':
        return storeReal(view, address, size, this.real(type, 0, length, size));
      case 'complex': {
        const half = size / 2;
        const imaginary = this.real(type, this.imaginary, length, half);
        storeReal(view, address, half, this.real(type, 0, this.imaginary - 1, half));
        return storeReal(view, address + half, half, imaginary);
      }
    }
  }

  private real(type: ItemType, from: number, end: number, size: number): number {
    const value = parseReal(this.constant.bytes, from, end, size, undefined, this.modes);
    if (value === undefined) throw this.bad(type);
    return value;
  }

  private bad(kind: ItemType | 'overflow'): Condition {
    const item = `item ${this.itemNumber}`;
    const message = {
      integer: `Bad integer for ${item} in list input`,
      overflow: `Integer overflow while reading ${item}`,
      real: `Bad real number in ${item} of list input`,
      complex: `Bad complex value in ${item} of list input`,
      logical: `Bad logical value while reading ${item}`,
      character: `Invalid string input in ${item}`,
    }[kind];
    return this.mistake(message, textOf(this.constant.bytes, 0, this.constant.length));
  }
}

/** What a formatted WRITE and a formatted READ do at each descriptor. */

import { Condition, endOfRecord, Iostat } from './conditions.js';
import { fieldEnd, inputWidth, readField } from './field-input.js';
import { writeField } from './field-output.js';
import { FormatControl } from './format-control.js';
import type { Descriptor } from './format-parser.js';
import { storeInteger, type ItemType } from './items.js';

export class FormattedOutput extends FormatControl {
  finish(): void {
    this.controlAfterItems();
    if (this.advances) return this.nextRecord();
    // Blanks that X has skipped are written, since the next statement goes on after them.
    this.record.reserve(0);
    this.record.suspendOutput();
  }

  abandon(): void {
    if (this.record.length > 0) this.record.suspendOutput();
  }

  protected nextRecord(): void {
    if (this.suppressesNewline) this.record.suspendOutput();
    else this.record.nextOutput();
  }

  protected literal(text: string): void {
    this.record.putText(text);
  }

  protected field(
    code: Descriptor['code'],
    descriptor: Descriptor,
    type: ItemType,
    size: number,
    address: number,
  ): void {
    if (code === 'Q') return;
    this.memory.reading(address, size);
    writeField(this.record, this.memory, code, descriptor, type, size, address, this.modes);
  }
}

export class FormattedInput extends FormatControl {
  /** Whether a record that is too short counts as filled with blanks. */
  pads = true;
  /** How many characters have been read into items, for SIZE=. */
  size = 0;

  finish(): void {
    this.controlAfterItems();
    if (!this.advances) this.record.available(0);
    if (this.advances || this.record.ended) this.record.nextInput();
  }

  abandon(): void {
    if (this.record.length > 0 || this.record.ended) this.record.nextInput();
  }

  protected nextRecord(): void {
    this.record.nextInput();
  }

  protected literal(): void {
    throw new Condition(Iostat.format, 'Constant string in input format', {
      help: 'skip those columns with X, or read them into a CHARACTER variable with A',
    });
  }

  protected field(
    code: Descriptor['code'],
    descriptor: Descriptor,
    _type: ItemType,
    size: number,
    address: number,
  ): void {
    const { record, memory, modes } = this;
    if (code === 'Q') {
      const left = record.available(Infinity);
      storeInteger(memory.view, address, size, left);
      return memory.wrote(address, size);
    }
    const width = inputWidth(code, descriptor, size);
    const length = Math.min(record.available(width), record.room);
    const end = fieldEnd(record, code, length, modes);
    const atComma = end < record.position + length;
    const short = length < width && !atComma;
    if (!short || this.pads) {
      readField(record, end, memory, code, descriptor, size, address, modes);
      memory.wrote(address, size);
      this.size += end - record.position;
    }
    if (short && !(this.pads && this.advances)) {
      throw endOfRecord(
        `the field needs ${width} characters, and ${length} are left`,
        this.advances ? "open the file with PAD='YES'" : 'add EOR= or IOSTAT= to the READ',
      );
    }
    record.position = atComma ? end + 1 : record.position + width;
  }
}

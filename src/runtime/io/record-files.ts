/** The three kinds of formatted file: internal, made of lines, and of direct access. */

import type { Memory } from '../memory.js';
import { Condition, endOfFile, Iostat } from './conditions.js';
import type { RecordFile, TextRecord } from './record.js';
import { BLANK, copyBytes, fillBytes, NEWLINE, RETURN } from './text.js';
import type { Unit } from './unit.js';

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** What the first character of a record stands for under CARRIAGECONTROL='FORTRAN', if not a new line. */
const CARRIAGE_MOTIONS: Record<string, number[] | undefined> = {
  '0': [NEWLINE, NEWLINE],
  '1': [0x0c],
  '+': [],
  '\0': [],
};

export class InternalFile implements RecordFile {
  /** The number of the current record. */
  record = 1;
  readonly records: number;

  constructor(
    private readonly memory: Memory,
    private readonly address: number,
    length: number,
    readonly capacity: number,
  ) {
    this.records = capacity === 0 ? 0 : Math.floor(length / capacity);
  }

  load(record: TextRecord, wanted: number): boolean {
    if (this.capacity === 0 && wanted < Infinity) return true;
    if (this.record > this.records) {
      throw endOfFile('the variable holds less than the READ asks for; add END= or IOSTAT=');
    }
    const from = this.start + record.length;
    const length = Math.min(wanted, this.capacity) - record.length;
    this.memory.reading(from, length);
    record.append(this.memory.bytes, from, length);
    return wanted > this.capacity;
  }

  skip(): void {
    this.record++;
  }

  store(record: TextRecord): void {
    this.storePart(record);
    this.record++;
  }

  storePart(record: TextRecord): void {
    if (this.record > this.records) {
      throw endOfFile('the format needs more records than the variable has; write to an array');
    }
    const { start, capacity, memory } = this;
    copyBytes(record.bytes, 0, memory.bytes, start, record.length);
    fillBytes(memory.bytes, start + record.length, start + capacity, BLANK);
    memory.wrote(start, capacity);
  }

  private get start(): number {
    return this.address + (this.record - 1) * this.capacity;
  }
}

/** The condition for a READ that finds nothing left, which takes the file past its endfile record. */
export function endOfUnit(unit: Unit): Condition {
  const { access, implicit, name } = unit.connection;
  if (unit.afterEndfile) {
    return new Condition(Iostat.pastEndfile, 'Read past ENDFILE record', {
      help: 'stop reading at the first end of file, or REWIND or BACKSPACE the unit',
    });
  }
  unit.afterEndfile = access === 'SEQUENTIAL';
  if (!implicit || unit.channel.size > 0) return endOfFile();
  return endOfFile(`no OPEN names a file for unit ${unit.number}, so its data must be in ${name}`);
}

/** Sequential and stream files. A line ends with LF, CR LF or CR, or with the file. */
export class LineFile implements RecordFile {
  constructor(private readonly unit: Unit) {}

  get capacity(): number {
    return (this.unit.connection.recl ?? Infinity) - this.unit.column;
  }

  load(record: TextRecord, wanted: number): boolean {
    const { unit } = this;
    const { channel } = unit;
    if (channel.position === 0) this.skipByteOrderMark();
    while (record.length < wanted) {
      const readable = channel.readable();
      if (readable === 0) {
        if (unit.column === 0) throw endOfUnit(unit);
        return true;
      }
      const { buffer, offset } = channel;
      const limit = offset + Math.min(readable, wanted - record.length);
      let end = offset;
      while (end < limit && buffer[end] !== NEWLINE && buffer[end] !== RETURN) end++;
      record.append(buffer, offset, end - offset);
      unit.column += end - offset;
      if (end < limit) {
        const terminator = buffer[end];
        channel.consume(end + 1 - offset);
        if (terminator === RETURN && channel.peek() === NEWLINE) channel.consume(1);
        return true;
      }
      channel.consume(end - offset);
    }
    return false;
  }

  skip(record: TextRecord): void {
    if (!record.ended) this.load(record, Infinity);
    this.unit.column = 0;
    this.unit.record++;
  }

  store(record: TextRecord): void {
    this.write(record, true);
    this.unit.endLine();
  }

  storePart(record: TextRecord): void {
    const { unit } = this;
    this.write(record, false);
    unit.column += record.length;
    if (unit.connection.access === 'SEQUENTIAL') unit.channel.truncate();
  }

  private write({ bytes, length }: TextRecord, ends: boolean): void {
    const { channel, connection, column } = this.unit;
    if (connection.carriageControl !== 'FORTRAN') return channel.write(bytes, 0, length);
    const from = Math.min(column === 0 ? 1 : 0, length);
    const control = from > 0 ? String.fromCharCode(bytes[0]) : ' ';
    const before = column === 0 ? (CARRIAGE_MOTIONS[control] ?? [NEWLINE]) : [];
    channel.write(Uint8Array.from(before), 0, before.length);
    channel.write(bytes, from, length - from);
    if (ends && control !== '$' && control !== '\0') channel.write(Uint8Array.of(RETURN), 0, 1);
  }

  private skipByteOrderMark(): void {
    const { channel } = this.unit;
    for (const byte of BYTE_ORDER_MARK) {
      if (channel.peek() !== byte) return channel.seek(0);
      channel.consume(1);
    }
  }
}

/** Goes to the start of the unit's next record. Only one that exists can be read. */
export function seekDirectRecord(unit: Unit, length: number, reading: boolean): void {
  const { channel } = unit;
  channel.seek((unit.record - 1) * length);
  if (reading && channel.readable() === 0) {
    throw new Condition(Iostat.badOption, 'Non-existing record number', {
      detail: `the file has ${Math.ceil(channel.size / length)} records of ${length} bytes`,
      help: 'check REC=, and that RECL= is the one that the file was written with',
    });
  }
}

/** Records of one length, with nothing between them. */
export class DirectFile implements RecordFile {
  constructor(
    private readonly unit: Unit,
    readonly capacity: number,
  ) {}

  load(record: TextRecord): boolean {
    const { channel } = this.unit;
    seekDirectRecord(this.unit, this.capacity, true);
    while (record.length < this.capacity) {
      const length = Math.min(channel.readable(), this.capacity - record.length);
      if (length === 0) break;
      record.append(channel.buffer, channel.offset, length);
      channel.consume(length);
    }
    return true;
  }

  skip(): void {
    this.unit.record++;
  }

  store(record: TextRecord): void {
    record.position = record.length;
    record.putRepeated(BLANK, this.capacity - record.length);
    seekDirectRecord(this.unit, this.capacity, false);
    this.unit.channel.write(record.bytes, 0, record.length);
    this.unit.record++;
  }

  storePart(record: TextRecord): void {
    this.store(record);
  }
}

/**
 * Unformatted transfer, in gfortran's layout. A sequential record is one or more subrecords, each
 * between two 4-byte lengths. A negative leading length means that another subrecord follows, and a
 * negative trailing one that another went before. Direct and stream files hold only the data.
 */

import type { Memory } from '../memory.js';
import { Condition, Iostat } from './conditions.js';
import type { ItemType, Transfer } from './items.js';
import { endOfUnit, seekDirectRecord } from './record-files.js';
import type { Unit } from './unit.js';

const MARKER_BYTES = 4;
const LONGEST_SUBRECORD = 2 ** 31 - 9;

/** CONVERT= reverses a copy of this many bytes at a time. Every item's size divides it. */
const SWAP_BYTES = 2 ** 16;

const marker = new Uint8Array(MARKER_BYTES);
const markerView = new DataView(marker.buffer);
const ZEROS = new Uint8Array(4096);

function corruptFile(iostat: number = Iostat.corruptFile): Condition {
  const message =
    iostat === Iostat.corruptFile
      ? 'Unformatted file structure has been corrupted'
      : 'Corrupt unformatted sequential file';
  return new Condition(iostat, message, {
    help: "check the file's FORM=, ACCESS= and byte order (CONVERT=), and that it is complete",
  });
}

function pastEndOfRecord(detail: string, help: string): Condition {
  const message = 'I/O past end of record on unformatted file';
  return new Condition(Iostat.shortRecord, message, { detail, help });
}

/** The most bytes that a record may have. */
function recordLimit({ connection: { access, recl = Infinity } }: Unit): number {
  return access === 'STREAM' ? Infinity : recl;
}

function pastRecl(wanted: number, unit: Unit): Condition {
  const detail = `${wanted} bytes do not fit in ${recordLimit(unit)}`;
  const help = 'raise RECL=, which counts bytes and not words';
  if (unit.connection.access === 'SEQUENTIAL') return pastEndOfRecord(detail, help);
  const message = 'Write exceeds length of DIRECT access record';
  return new Condition(Iostat.directRecordFull, message, { detail, help });
}

/** Undefined at the end of the file. */
function readMarker({ channel, connection }: Unit): number | undefined {
  const length = channel.read(marker, 0, MARKER_BYTES);
  if (length === 0) return undefined;
  if (length < MARKER_BYTES) throw corruptFile(Iostat.badRecordMarker);
  return markerView.getInt32(0, !connection.bigEndian);
}

function writeMarker({ channel, connection }: Unit, value: number): void {
  markerView.setInt32(0, value, !connection.bigEndian);
  channel.write(marker, 0, MARKER_BYTES);
}

/** Moves back over the sequential record that ends at the position. */
export function backOverRecord(unit: Unit): void {
  const { channel } = unit;
  for (let continued = true; continued;) {
    const end = channel.position;
    if (end < 2 * MARKER_BYTES) throw corruptFile();
    for (let count = 0; count < MARKER_BYTES; count++) channel.stepBack();
    const length = readMarker(unit) ?? Infinity;
    const start = end - Math.abs(length) - 2 * MARKER_BYTES;
    if (start < 0) throw corruptFile();
    channel.seek(start);
    continued = length < 0;
  }
}

/** The length of the pieces of an item whose bytes CONVERT= reverses. */
function swappedLength({ connection }: Unit, type: ItemType, size: number): number {
  if (!connection.bigEndian || type === 'character') return 1;
  return type === 'complex' ? size / 2 : size;
}

function swapBytes(bytes: Uint8Array, piece: number): Uint8Array {
  for (let start = 0; start < bytes.length; start += piece) {
    for (let low = start, high = start + piece - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
  return bytes;
}

export class UnformattedOutput implements Transfer {
  private written = 0;
  /** Where the data of the current subrecord start. */
  private subrecordStart = 0;
  private continued = false;

  constructor(
    private readonly memory: Memory,
    private readonly unit: Unit,
  ) {
    const { access, recl = 0 } = unit.connection;
    if (access === 'SEQUENTIAL') this.startSubrecord();
    if (access === 'DIRECT') seekDirectRecord(unit, recl, false);
  }

  items(type: ItemType, size: number, count: number, address: number): void {
    const { memory, unit } = this;
    const wanted = this.written + size * count;
    const fits = wanted <= recordLimit(unit);
    if (!fits && unit.connection.access === 'DIRECT') throw pastRecl(wanted, unit);
    // A sequential record keeps as much as fits.
    const length = Math.min(wanted, recordLimit(unit)) - this.written;
    memory.reading(address, length);
    const piece = swappedLength(unit, type, size);
    if (piece === 1) this.write(memory.bytes, address, length);
    else this.writeSwapped(address, length, piece);
    this.written += length;
    if (!fits) throw pastRecl(wanted, unit);
  }

  finish(): void {
    const { unit } = this;
    const { access, recl = 0 } = unit.connection;
    if (access === 'SEQUENTIAL') {
      this.endSubrecord(false);
      unit.channel.truncate();
    } else if (access === 'DIRECT') {
      for (let left = recl - this.written; left > 0; left -= ZEROS.length) {
        unit.channel.write(ZEROS, 0, Math.min(left, ZEROS.length));
      }
    }
    unit.record++;
  }

  abandon(): void {
    this.finish();
  }

  /** Writes the first `length` bytes of the items at `address`, each piece in reverse. */
  private writeSwapped(address: number, length: number, piece: number): void {
    for (let done = 0; done < length; done += SWAP_BYTES) {
      const part = Math.min(length - done, SWAP_BYTES);
      const from = address + done;
      const copy = this.memory.bytes.slice(from, from + Math.ceil(part / piece) * piece);
      this.write(swapBytes(copy, piece), 0, part);
    }
  }

  private write(bytes: Uint8Array, from: number, length: number): void {
    const { channel, connection } = this.unit;
    while (connection.access === 'SEQUENTIAL') {
      const room = this.subrecordStart + LONGEST_SUBRECORD - channel.position;
      if (length <= room) break;
      channel.write(bytes, from, room);
      from += room;
      length -= room;
      this.endSubrecord(true);
      this.startSubrecord();
    }
    channel.write(bytes, from, length);
  }

  private startSubrecord(): void {
    writeMarker(this.unit, 0);
    this.subrecordStart = this.unit.channel.position;
  }

  private endSubrecord(continues: boolean): void {
    const { unit } = this;
    const end = unit.channel.position;
    const length = end - this.subrecordStart;
    unit.channel.seek(this.subrecordStart - MARKER_BYTES);
    writeMarker(unit, continues ? -length : length);
    unit.channel.seek(end);
    writeMarker(unit, this.continued ? -length : length);
    this.continued = continues;
  }
}

export class UnformattedInput implements Transfer {
  /** The bytes that remain of the record, or of its current subrecord. */
  private left = Infinity;
  private continues = false;
  private taken = 0;

  constructor(
    private readonly memory: Memory,
    private readonly unit: Unit,
  ) {
    const { access, recl = 0 } = unit.connection;
    if (access === 'SEQUENTIAL' && !this.startSubrecord()) throw endOfUnit(unit);
    if (access === 'DIRECT') {
      seekDirectRecord(unit, recl, true);
      this.left = recl;
    }
  }

  items(type: ItemType, size: number, count: number, address: number): void {
    const { memory, unit } = this;
    const length = size * count;
    const done = this.read(address, Math.min(length, recordLimit(unit) - this.taken));
    const piece = swappedLength(unit, type, size);
    if (piece > 1) swapBytes(memory.bytes.subarray(address, address + done), piece);
    memory.wrote(address, done);
    if (done < length) throw this.shortRead(this.taken + length);
    this.taken += length;
  }

  finish(): void {
    if (this.unit.connection.access === 'SEQUENTIAL') {
      while (this.continues) this.nextSubrecord();
      this.skipSubrecord();
    }
    this.unit.record++;
  }

  abandon(): void {
    this.finish();
  }

  private read(address: number, length: number): number {
    let done = 0;
    for (;;) {
      const part = this.unit.channel.read(
        this.memory.bytes,
        address + done,
        Math.min(length - done, this.left),
      );
      this.left -= part;
      done += part;
      if (done === length || this.left > 0 || !this.continues) return done;
      this.nextSubrecord();
    }
  }

  private shortRead(wanted: number): Condition {
    const { access } = this.unit.connection;
    if (access === 'STREAM') return endOfUnit(this.unit);
    if (access === 'SEQUENTIAL') {
      if (wanted > recordLimit(this.unit)) return pastRecl(wanted, this.unit);
      if (this.left > 0) return corruptFile();
    }
    return pastEndOfRecord(
      `the record has fewer than the ${wanted} bytes that the list needs`,
      'read items of the same types and sizes as were written',
    );
  }

  private startSubrecord(): boolean {
    const length = readMarker(this.unit);
    if (length === undefined) return false;
    this.left = Math.abs(length);
    this.continues = length < 0;
    return true;
  }

  private skipSubrecord(): void {
    this.unit.channel.skip(this.left + MARKER_BYTES);
  }

  private nextSubrecord(): void {
    this.skipSubrecord();
    if (!this.startSubrecord()) throw corruptFile();
  }
}

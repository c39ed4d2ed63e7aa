/** The formatted record that a statement is working on, whatever kind of file it belongs to. */

import { Fault } from '../../diagnostics/fault.js';
import { endOfRecord } from './conditions.js';
import { recordPastQuota } from './quota.js';
import { BLANK, copyBytes, fillBytes } from './text.js';

const LONGEST_RECORD = 256 * 2 ** 20;
/** A buffer up to this size counts against no limit of the run. */
const SMALL_BUFFER = 2 ** 16;
/** Room for the short fields that tend to follow a long one. */
const SLACK = 4096;

type Allocator = (size: number) => Uint8Array;

const ownBuffer: Allocator = (size) => new Uint8Array(size);

/** A file of formatted records, for the length of one statement. */
export interface RecordFile {
  /** The most characters that the current record may have. */
  readonly capacity: number;
  /** Reads on until `record` has `wanted` characters. True if the record ended first. */
  load(record: TextRecord, wanted: number): boolean;
  /** Moves past the record being read. */
  skip(record: TextRecord): void;
  /** Writes `record` and ends it. */
  store(record: TextRecord): void;
  /** Writes `record` and leaves it open. */
  storePart(record: TextRecord): void;
}

export class TextRecord {
  /** It is replaced when it grows, so fetch it after `reserve` or `available`. */
  bytes = ownBuffer(256);
  /** Where the next field starts. Tabs may take it past `length`. */
  position = 0;
  length = 0;
  /** On input, whether the end of the record has been read. */
  ended = false;
  /** Without a file, the record is only a buffer. */
  private file: RecordFile | undefined = undefined;
  private capacity = Infinity;

  private maxOutputBytes = Infinity;
  private second: TextRecord | undefined = undefined;

  constructor(private readonly largeBuffer = ownBuffer) {}

  /** How many characters RECL= allows from the position on. */
  get room(): number {
    return Math.max(this.capacity - this.position, 0);
  }

  /** A second buffer, for a value that is put together from several records. */
  get valueBuffer(): TextRecord {
    return (this.second ??= new TextRecord(this.largeBuffer));
  }

  attach(file: RecordFile, maxOutputBytes = Infinity): void {
    this.file = file;
    this.maxOutputBytes = maxOutputBytes;
    this.clear();
  }

  clear(): void {
    this.position = 0;
    this.length = 0;
    this.ended = false;
    this.capacity = this.file?.capacity ?? Infinity;
  }

  /** Makes room for an output field, moves past it, and yields where it starts. */
  reserve(width: number): number {
    const start = this.position;
    const end = start + width;
    if (end > this.length) {
      if (end > this.capacity) {
        throw endOfRecord(
          `${end} characters do not fit in ${this.capacity}`,
          'write less to each record, or make the CHARACTER variable or RECL= longer',
        );
      }
      if (end > this.bytes.length) {
        if (end > Math.max(this.maxOutputBytes, SMALL_BUFFER)) {
          throw recordPastQuota(this.maxOutputBytes);
        }
        this.grow(end);
      }
      fillBytes(this.bytes, this.length, start, BLANK);
      this.length = end;
    }
    this.position = end;
    return start;
  }

  put(byte: number): void {
    const at = this.reserve(1);
    this.bytes[at] = byte;
  }

  putRepeated(byte: number, count: number): void {
    if (count <= 0) return;
    const at = this.reserve(count);
    fillBytes(this.bytes, at, at + count, byte);
  }

  putBytes(source: Uint8Array, from: number, length: number): void {
    const at = this.reserve(length);
    copyBytes(source, from, this.bytes, at, length);
  }

  /** Writes `text` at the right of a field that is at least as wide. */
  putText(text: string, width = text.length): void {
    const start = this.reserve(width);
    const { bytes } = this;
    const at = start + width - text.length;
    fillBytes(bytes, start, at, BLANK);
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
  }

  nextOutput(): void {
    try {
      this.file?.store(this);
    } finally {
      this.clear();
    }
  }

  /** Writes what there is, without ending the record. */
  suspendOutput(): void {
    try {
      this.file?.storePart(this);
    } finally {
      this.clear();
    }
  }

  /** How many of the next `width` characters the input record has. */
  available(width: number): number {
    const wanted = this.position + width;
    if (wanted > this.length && !this.ended) this.ended = this.file?.load(this, wanted) ?? true;
    return Math.max(0, Math.min(wanted, this.length) - this.position);
  }

  /** Adds characters that the file has read. */
  append(source: Uint8Array, from: number, length: number): void {
    if (this.length + length > this.bytes.length) this.grow(this.length + length);
    copyBytes(source, from, this.bytes, this.length, length);
    this.length += length;
  }

  nextInput(): void {
    this.file?.skip(this);
    this.clear();
  }

  private grow(needed: number): void {
    if (needed > LONGEST_RECORD) {
      throw new Fault(
        'limit',
        `a formatted record is longer than ${LONGEST_RECORD / 2 ** 20} MiB`,
        {
          help: 'split it into several records, or use an unformatted file',
        },
      );
    }
    const size = Math.min(Math.max(needed + SLACK, 2 * this.bytes.length), LONGEST_RECORD);
    const larger = size > SMALL_BUFFER ? this.largeBuffer(size) : ownBuffer(size);
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }
}

/**
 * The bytes of one connected file, seen through a buffered window. All its state is in shared
 * memory, so that whichever thread holds the unit carries on where the last one stopped.
 */

import { FileError } from '../../host/host.js';
import { copyBytes } from './text.js';

/** What lies behind a channel. */
export interface Device {
  /** Pipes and terminals are not: they take positions in order, and ignore them. */
  readonly seekable: boolean;
  read(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  truncate(size: number): void;
  /** Told how many bytes are about to be written, so that it can refuse. */
  charge(length: number): void;
}

const POSITION = 0;
const SIZE = 1;
/** The buffer holds LENGTH bytes of the file, from START on. */
const START = 2;
const LENGTH = 3;
/** The part of the buffer that the device has yet to get. */
const DIRTY_FROM = 4;
const DIRTY_TO = 5;
/** Whether the file on the device is still longer than SIZE. */
const MUST_TRUNCATE = 6;
export const CHANNEL_CELLS = 7;

export class Channel {
  constructor(
    private readonly cells: Float64Array,
    readonly buffer: Uint8Array,
    readonly device: Device,
  ) {}

  get position(): number {
    return this.cells[POSITION];
  }

  get size(): number {
    return this.cells[SIZE];
  }

  /** Where the position is in `buffer`, after `readable`. */
  get offset(): number {
    return this.cells[POSITION] - this.cells[START];
  }

  reset(size: number): void {
    this.cells.fill(0, 0, CHANNEL_CELLS);
    this.cells[SIZE] = size;
  }

  /** A pipe can go back only over what is still in the buffer. */
  seek(position: number): void {
    const { cells } = this;
    if (
      !this.device.seekable &&
      (position < cells[START] || position > cells[START] + cells[LENGTH])
    ) {
      throw new FileError('ESPIPE', 'Illegal seek');
    }
    cells[POSITION] = position;
  }

  /** Moves past bytes without looking at them. */
  skip(length: number): void {
    if (this.device.seekable) return this.consume(length);
    for (let left = length; left > 0 && this.readable() > 0;) {
      const part = Math.min(left, this.readable());
      this.consume(part);
      left -= part;
    }
  }

  /** Moves past bytes that `readable` has promised. */
  consume(length: number): void {
    this.cells[POSITION] += length;
  }

  /** How many bytes `buffer` has at `offset`, after reading more if it has none; 0 at the end. */
  readable(): number {
    const { cells } = this;
    const { offset } = this;
    if (offset >= 0 && offset < cells[LENGTH]) return cells[LENGTH] - offset;
    if (this.device.seekable) this.loadWindow(cells[POSITION]);
    else this.extendWindow();
    return cells[LENGTH] - this.offset;
  }

  /** The next byte, or -1 at the end. */
  peek(): number {
    return this.readable() > 0 ? this.buffer[this.offset] : -1;
  }

  /** Moves back over one byte and yields it. */
  stepBack(): number {
    const position = this.position - 1;
    this.seek(position);
    if (this.offset < 0 || this.offset >= this.cells[LENGTH]) {
      this.loadWindow(Math.max(0, position - this.buffer.length / 2));
    }
    return this.buffer[this.offset];
  }

  /** Yields how many bytes there were. */
  read(target: Uint8Array, at: number, length: number): number {
    let done = 0;
    while (done < length) {
      let part = length - done;
      if (part >= this.buffer.length && this.device.seekable) {
        this.flush();
        part = this.device.read(
          target.subarray(at + done, at + done + Math.min(part, 2 ** 30)),
          this.position,
        );
      } else {
        part = Math.min(part, this.readable());
        copyBytes(this.buffer, this.offset, target, at + done, part);
      }
      if (part === 0) break;
      this.consume(part);
      done += part;
    }
    return done;
  }

  write(source: Uint8Array, from: number, length: number): void {
    if (length === 0) return;
    const { cells, buffer } = this;
    const position = cells[POSITION];
    this.device.charge(length + Math.max(0, position - cells[SIZE]));
    // A gap must read as zeros, not as what the file held before it was truncated.
    if (cells[MUST_TRUNCATE] !== 0 && position > cells[SIZE]) this.flush();
    let { offset } = this;
    if (offset < 0 || offset > cells[LENGTH] || offset + length > buffer.length) {
      this.flush();
      cells[START] = position;
      cells[LENGTH] = offset = 0;
    }
    if (length > buffer.length) {
      this.device.write(source.subarray(from, from + length), position);
      cells[START] = position + length;
    } else {
      copyBytes(source, from, buffer, offset, length);
      cells[DIRTY_FROM] = cells[DIRTY_TO] === 0 ? offset : Math.min(cells[DIRTY_FROM], offset);
      cells[DIRTY_TO] = Math.max(cells[DIRTY_TO], offset + length);
      cells[LENGTH] = Math.max(cells[LENGTH], offset + length);
    }
    cells[POSITION] = position + length;
    cells[SIZE] = Math.max(cells[SIZE], position + length);
  }

  /** Ends the file at the position. The device hears of it at the next flush. */
  truncate(): void {
    const { cells } = this;
    if (cells[POSITION] >= cells[SIZE] || !this.device.seekable) return;
    cells[SIZE] = cells[POSITION];
    cells[MUST_TRUNCATE] = 1;
    cells[LENGTH] = Math.max(0, Math.min(cells[LENGTH], this.offset));
    cells[DIRTY_TO] = Math.min(cells[DIRTY_TO], cells[LENGTH]);
    if (cells[DIRTY_TO] <= cells[DIRTY_FROM]) cells[DIRTY_TO] = 0;
  }

  flush(): void {
    const { cells, device } = this;
    if (cells[DIRTY_TO] > 0) {
      try {
        const dirty = this.buffer.subarray(cells[DIRTY_FROM], cells[DIRTY_TO]);
        device.write(dirty, cells[START] + cells[DIRTY_FROM]);
      } finally {
        cells[DIRTY_TO] = 0;
        if (!device.seekable) {
          cells[START] = cells[POSITION];
          cells[LENGTH] = 0;
        }
      }
    }
    if (cells[MUST_TRUNCATE] !== 0) {
      device.truncate(cells[SIZE]);
      cells[MUST_TRUNCATE] = 0;
    }
  }

  private loadWindow(start: number): void {
    const { cells } = this;
    this.flush();
    const length = this.device.read(this.buffer, start);
    cells[START] = start;
    cells[LENGTH] = length;
    if (length > 0) cells[SIZE] = Math.max(cells[SIZE], start + length);
  }

  /** Keeps as much as it can of what a pipe has given, for BACKSPACE and REWIND. */
  private extendWindow(): void {
    const { cells, buffer } = this;
    this.flush();
    if (cells[LENGTH] === buffer.length) {
      const dropped = buffer.length / 2;
      buffer.copyWithin(0, dropped);
      cells[START] += dropped;
      cells[LENGTH] -= dropped;
    }
    const end = cells[START] + cells[LENGTH];
    cells[LENGTH] += this.device.read(buffer.subarray(cells[LENGTH]), end);
  }
}

/** Lays out static or THREADPRIVATE storage, and its initial values. */

import type { Draft, Initializer, Segment } from '../../program/program.js';

/** Large objects start on a boundary that suits vector loads. */
export function alignedOffset(offset: number, size: number): number {
  const alignment = size >= 16 ? 16 : size > 4 ? 8 : 4;
  return Math.ceil(offset / alignment) * alignment;
}

export class SegmentBuilder implements Segment {
  size = 0;
  readonly initializers: Draft<Initializer>[] = [];

  /** Yields the offset of `size` new bytes. */
  reserve(size: number): number {
    const offset = alignedOffset(this.size, size);
    this.size = offset + size;
    return offset;
  }

  initialize(offset: number, bytes: Uint8Array, repeat = 1): void {
    if (bytes.length === 0 || repeat === 0) return;
    const last = this.initializers.at(-1);
    if (last?.bytes === bytes && last.offset + last.repeat * bytes.length === offset)
      last.repeat += repeat;
    else this.initializers.push({ offset, bytes, repeat });
  }

  build(): Segment {
    return { size: this.size, initializers: this.initializers };
  }
}

/** Text has one character for each byte. */
export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

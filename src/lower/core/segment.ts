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
    this.initializers.push({ offset, bytes, repeat });
  }

  build(): Segment {
    return { size: this.size, initializers: this.initializers };
  }
}

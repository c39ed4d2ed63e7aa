/** Where the array of each reference was last seen, and how it was laid out. */

import type { Bound, Storage, Variable } from '../../program/program.js';
import type { Thread } from '../../threads/thread.js';

export class Shapes {
  /** Changes whenever the base or the bounds of an array may have. */
  private activation = 1;
  /** For each array reference: the activation in which its shape was last looked at, and that. */
  private readonly seen: Int32Array;
  private readonly shapes: (Int32Array | undefined)[];

  constructor(
    private readonly thread: Thread,
    /** The thread's frames, innermost last. */
    private readonly frames: readonly number[],
    references: number,
  ) {
    this.seen = new Int32Array(references);
    this.shapes = Array.from({ length: references }, () => undefined);
  }

  invalidate(): void {
    this.activation = (this.activation + 1) | 0;
  }

  isCurrent(id: number): boolean {
    return this.seen[id] === this.activation;
  }

  /** The base, then the lower bound and the stride of each dimension, if any of them is new. */
  changed({ storage, dimensions }: Variable, id: number): Int32Array | undefined {
    if (dimensions.length === 0) return undefined;
    this.seen[id] = this.activation;
    const shape = (this.shapes[id] ??= new Int32Array(1 + 2 * dimensions.length));
    let changes = update(shape, 0, this.baseOf(storage));
    for (let i = 0; i < dimensions.length; i++) {
      changes |= update(shape, 1 + 2 * i, this.valueOf(dimensions[i].lower));
      changes |= update(shape, 2 + 2 * i, this.valueOf(dimensions[i].stride));
    }
    return changes === 0 ? undefined : shape;
  }

  private baseOf(storage: Storage): number {
    if (storage.class === 'indirect') return this.valueOf(storage.pointer);
    if (storage.class === 'static') return storage.address;
    return storage.offset + (storage.class === 'frame' ? this.fp : this.thread.frames.threadBase());
  }

  private get fp(): number {
    return this.frames[this.frames.length - 1];
  }

  private valueOf(bound: Bound): number {
    if (typeof bound === 'number') return bound;
    if (bound.storage.class !== 'frame') return 0;
    const address = this.fp + bound.storage.offset;
    return this.thread.memory.wordsAt(address)[address >> 2];
  }
}

/** Yields 0 if that changes nothing. */
function update(words: Int32Array, index: number, value: number): number {
  const change = words[index] ^ value;
  words[index] = value;
  return change;
}

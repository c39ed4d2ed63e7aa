/** The bytes of one thread's private copies and THREADPRIVATE data that have no value yet. */

import { Ranges, type Range } from './ranges.js';

interface Copy extends Range {
  /** The id of the reference that began it. */
  origin: number;
  defined: Uint8Array;
  /** How many bytes are still undefined. At none, the copy is of no more interest. */
  left: number;
}

export class UndefinedStorage {
  private readonly copies = new Ranges<Copy>();

  get isEmpty(): boolean {
    return this.copies.isEmpty;
  }

  undefine(start: number, length: number, origin: number): void {
    if (length <= 0) return;
    const end = start + length;
    this.forget(start, end);
    this.copies.insert({ start, end, origin, defined: new Uint8Array(length), left: length });
  }

  forget(start: number, end: number): void {
    this.copies.remove(start, end);
  }

  define(start: number, length: number): void {
    const end = start + length;
    for (let copy; start < end && (copy = this.copies.find(start, end)); start = copy.end) {
      const { defined } = copy;
      const last = Math.min(end, copy.end) - copy.start;
      for (let byte = Math.max(start - copy.start, 0); byte < last; byte++) {
        copy.left -= 1 - defined[byte];
        defined[byte] = 1;
      }
      if (copy.left === 0) this.forget(copy.start, copy.end);
    }
  }

  /** The first of these bytes that has no value. */
  firstUndefined(start: number, length: number): { address: number; origin: number } | undefined {
    const copy = this.copies.find(start, start + length);
    if (copy === undefined) return undefined;
    const last = Math.min(start + length, copy.end) - copy.start;
    for (let byte = Math.max(start - copy.start, 0); byte < last; byte++) {
      if (copy.defined[byte] === 0) return { address: copy.start + byte, origin: copy.origin };
    }
    return undefined;
  }
}

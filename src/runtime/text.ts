/** The CHARACTER operations, on bytes of the shared memory. */

import type { TEXT_SERVICES } from '../program/services.js';
import type { Implementation } from '../program/signature.js';
import type { Memory } from './memory.js';

const BLANK = 0x20;

/** Up to this many bytes, a loop is quicker than a call of `copyWithin` or `fill`. */
const SHORT = 24;

export function createTextServices(memory: Memory): Implementation<typeof TEXT_SERVICES> {
  function move(to: number, from: number, length: number): void {
    const { bytes } = memory;
    if (length > SHORT) bytes.copyWithin(to, from, from + length);
    else if (to <= from) for (let i = 0; i < length; i++) bytes[to + i] = bytes[from + i];
    else for (let i = length - 1; i >= 0; i--) bytes[to + i] = bytes[from + i];
  }

  function blank(start: number, end: number): void {
    const { bytes } = memory;
    if (end - start > SHORT) bytes.fill(BLANK, start, end);
    else for (let at = start; at < end; at++) bytes[at] = BLANK;
  }

  function assign(to: number, toLength: number, from: number, fromLength: number): void {
    const length = Math.min(toLength, fromLength);
    move(to, from, length);
    blank(to + length, to + toLength);
    memory.wrote(to, toLength);
  }

  function trimmedLength(text: number, length: number): number {
    const { bytes } = memory;
    memory.reading(text, length);
    let kept = length;
    while (kept > 0 && bytes[text + kept - 1] === BLANK) kept--;
    return kept;
  }

  function firstNonBlank(start: number, end: number): number {
    const { bytes } = memory;
    let at = start;
    while (at < end && bytes[at] === BLANK) at++;
    return at;
  }

  function compareWithBlanks(start: number, end: number): number {
    const at = firstNonBlank(start, end);
    return at < end ? memory.bytes[at] - BLANK : 0;
  }

  function compareBytes(left: number, right: number, length: number): number {
    const { bytes } = memory;
    for (let i = 0; i < length; i++) {
      const difference = bytes[left + i] - bytes[right + i];
      if (difference !== 0) return difference;
    }
    return 0;
  }

  function contains(set: number, length: number, byte: number): boolean {
    const { bytes } = memory;
    for (let i = 0; i < length; i++) if (bytes[set + i] === byte) return true;
    return false;
  }

  /** SCAN looks for a character that is in the set, and VERIFY for one that is not. */
  function searchFor(member: boolean) {
    return (text: number, length: number, set: number, setLength: number, back: number): number => {
      memory.reading(text, length);
      memory.reading(set, setLength);
      const step = back ? -1 : 1;
      for (let i = back ? length - 1 : 0; i >= 0 && i < length; i += step) {
        if (contains(set, setLength, memory.bytes[text + i]) === member) return i + 1;
      }
      return 0;
    };
  }

  return {
    copy(to, toLength, from, fromLength) {
      memory.reading(from, Math.min(toLength, fromLength));
      assign(to, toLength, from, fromLength);
    },

    compare(left, leftLength, right, rightLength) {
      memory.reading(left, leftLength);
      memory.reading(right, rightLength);
      const common = Math.min(leftLength, rightLength);
      return (
        compareBytes(left, right, common) ||
        compareWithBlanks(left + common, left + leftLength) -
          compareWithBlanks(right + common, right + rightLength)
      );
    },

    index(text, length, part, partLength, back) {
      memory.reading(text, length);
      memory.reading(part, partLength);
      const last = length - partLength;
      const step = back ? -1 : 1;
      for (let i = back ? last : 0; i >= 0 && i <= last; i += step) {
        if (compareBytes(text + i, part, partLength) === 0) return i + 1;
      }
      return 0;
    },

    scan: searchFor(true),
    verify: searchFor(false),
    trimmedLength,

    adjustLeft(to, toLength, from, fromLength) {
      memory.reading(from, fromLength);
      const start = firstNonBlank(from, from + fromLength);
      assign(to, toLength, start, from + fromLength - start);
    },

    adjustRight(to, toLength, from, fromLength) {
      const indent = Math.min(fromLength - trimmedLength(from, fromLength), toLength);
      const length = Math.min(fromLength, toLength);
      move(to + indent, from, length - indent);
      blank(to, to + indent);
      blank(to + length, to + toLength);
      memory.wrote(to, toLength);
    },

    repeat(to, toLength, from, fromLength) {
      memory.reading(from, fromLength);
      let filled = Math.min(fromLength, toLength);
      move(to, from, filled);
      for (; filled > 0 && filled < toLength; filled *= 2) {
        move(to + filled, to, Math.min(filled, toLength - filled));
      }
      memory.wrote(to, toLength);
    },
  };
}

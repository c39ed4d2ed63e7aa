/** From a Reference to an address, with the checks of its subscripts and its substring. */

import type { Reference, Span } from '../program/expressions.js';
import { DATA_START, SIZE_OF } from '../program/program.js';
import { strayFault, subscriptFault, substringFault } from '../runtime/faults.js';
import { Run } from '../runtime/layout.js';
import type { Extent } from '../threads/observer.js';
import type { Code } from './code.js';
import { boundOperand, frameSlot, intOperand, readInt, type IntOperand } from './operands.js';
import type { Walker } from './walker.js';

class Subscript {
  readonly index: IntOperand;
  readonly lower: IntOperand;
  readonly upper: IntOperand;
  readonly stride: IntOperand;
  /** Whether the three above are constants, which are then these. */
  readonly fixed: boolean;
  readonly first: number;
  readonly last: number;
  readonly bytes: number;

  constructor(
    walker: Walker,
    readonly reference: Reference,
    readonly dimension: number,
  ) {
    const { lower, upper, stride } = reference.variable.dimensions[dimension];
    this.index = intOperand(walker, reference.subscripts[dimension]);
    this.lower = boundOperand(lower);
    this.upper = boundOperand(upper);
    this.stride = boundOperand(stride);
    this.fixed = [lower, upper, stride].every((bound) => typeof bound === 'number');
    this.first = this.lower.addend;
    this.last = this.upper.addend;
    this.bytes = this.stride.addend;
  }
}

function readBound(words: Int32Array, bound: IntOperand, fp: number): number {
  return (words[(fp >> 2) + bound.slot] & bound.mask) | bound.addend;
}

function offsetOf(words: Int32Array, subscript: Subscript, fp: number): number {
  const index = readInt(words, subscript.index, fp);
  if (subscript.fixed) {
    const { first } = subscript;
    if (index >= first && index <= subscript.last) return Math.imul(index - first, subscript.bytes);
  } else {
    const lower = readBound(words, subscript.lower, fp);
    if (index >= lower && index <= readBound(words, subscript.upper, fp)) {
      return Math.imul(index - lower, readBound(words, subscript.stride, fp));
    }
  }
  return offsetOutside(words, subscript, index, fp);
}

function offsetOutside(words: Int32Array, subscript: Subscript, index: number, fp: number): number {
  const { reference, dimension } = subscript;
  const lower = readBound(words, subscript.lower, fp);
  const upper = readBound(words, subscript.upper, fp);
  if (reference.mayPassEnd && index >= lower && index === upper + 1) {
    return Math.imul(index - lower, readBound(words, subscript.stride, fp));
  }
  const { declared = '*' } = reference.variable.dimensions[dimension];
  const written = declared === '*' ? upper : readBound(words, boundOperand(declared), fp);
  throw subscriptFault(reference, dimension, index, lower, upper, written);
}

/**
 * The variable begins at `(fp & frameMask) + (pointer word & pointerMask) + offset`, which covers
 * every storage class without a branch. Up to two checked subscripts are added in line; anything
 * else is left to `rest`.
 */
export class Locator {
  readonly frameMask: number = 0;
  readonly pointerSlot: number = 0;
  readonly pointerMask: number = 0;
  readonly offset: number = 0;
  readonly row: Subscript | undefined = undefined;
  readonly column: Subscript | undefined = undefined;
  readonly rest: ((fp: number, base: number) => number) | undefined = undefined;

  constructor(walker: Walker, reference: Reference) {
    const { variable, substring } = reference;
    const { storage } = variable;
    switch (storage.class) {
      case 'static':
        this.offset = storage.address;
        break;
      case 'thread':
        this.offset = walker.thread.frames.threadBase() + storage.offset;
        break;
      case 'frame':
        this.frameMask = -1;
        this.offset = storage.offset;
        break;
      case 'indirect':
        this.pointerSlot = frameSlot(storage.pointer);
        this.pointerMask = -1;
        break;
    }
    const subscripts = reference.subscripts.map((_, i) => new Subscript(walker, reference, i));
    if (subscripts.length === 0 && substring === undefined) return;
    if (!walker.program.boundsChecks) this.rest = unchecked(walker, reference, subscripts);
    else if (subscripts.length > 2 || substring) this.rest = checked(walker, reference, subscripts);
    else [this.row, this.column] = subscripts;
  }
}

export function locate(words: Int32Array, locator: Locator, fp: number): number {
  const { row, column, rest } = locator;
  let address =
    ((fp & locator.frameMask) +
      (words[(fp >> 2) + locator.pointerSlot] & locator.pointerMask) +
      locator.offset) |
    0;
  if (row === undefined) return rest === undefined ? address : rest(fp, address);
  address = (address + offsetOf(words, row, fp)) | 0;
  return column === undefined ? address : (address + offsetOf(words, column, fp)) | 0;
}

function checked(walker: Walker, reference: Reference, subscripts: Subscript[]) {
  const { words } = walker;
  const { substring, variable } = reference;
  const first = substring && intOperand(walker, substring.first);
  const last = substring && intOperand(walker, substring.last);
  const length = boundOperand(variable.length ?? 0);
  return (fp: number, base: number): number => {
    let address = base;
    for (let i = 0; i < subscripts.length; i++) address += offsetOf(words, subscripts[i], fp);
    if (first === undefined || last === undefined) return address;
    const from = readInt(words, first, fp);
    const to = readInt(words, last, fp);
    if (to < from) return address;
    const most = readBound(words, length, fp);
    if (from < 1 || to > most) throw substringFault(reference, from, to, most);
    return address + from - 1;
  };
}

/** Address arithmetic wraps, as it does in compiled code, but stays inside the program's data. */
function unchecked(walker: Walker, reference: Reference, subscripts: Subscript[]) {
  const { words } = walker;
  const { substring, variable } = reference;
  const first = substring && intOperand(walker, substring.first);
  const last = substring && intOperand(walker, substring.last);
  const size = SIZE_OF[variable.type];
  return (fp: number, base: number): number => {
    let address = base;
    for (const { index, lower, stride } of subscripts) {
      const distance = readInt(words, index, fp) - readBound(words, lower, fp);
      address = (address + Math.imul(distance, readBound(words, stride, fp))) | 0;
    }
    if (first !== undefined && last !== undefined) {
      const from = readInt(words, first, fp);
      if (readInt(words, last, fp) >= from) address = (address + from - 1) | 0;
    }
    const inside = address >= DATA_START && address <= words[Run.heapTop] - size;
    if (!inside && !reference.mayPassEnd) throw strayFault(reference);
    return address;
  };
}

export function address(walker: Walker, reference: Reference): Code<number> {
  const { words } = walker;
  const locator = new Locator(walker, reference);
  return (fp) => locate(words, locator, fp);
}

export function extent(walker: Walker, span: Span): Code<Extent> {
  const { words } = walker;
  const start = address(walker, span.start);
  const length = intOperand(walker, span.length);
  return (fp) => ({
    address: start(fp),
    length: readInt(words, length, fp),
    reference: span.start,
  });
}

/** From a Reference to an address, with the checks of its subscripts and its substring. */

import type { Reference, Span } from '../program/expressions.js';
import { DATA_START, SIZE_OF, type Bound, type Variable } from '../program/program.js';
import { invalidAddressFault, subscriptFault, substringFault } from '../runtime/faults.js';
import { Run } from '../runtime/layout.js';
import type { Extent } from '../threads/observer.js';
import { malformed, type Code } from './code.js';
import { numeric } from './expressions.js';
import type { Walker } from './walker.js';

const { imul } = Math;

/** The word of the frame that holds an i32 temporary. */
export function frameSlot({ storage }: Variable): number {
  return storage.class === 'frame' ? storage.offset >> 2 : malformed('a temporary outside a frame');
}

function bound({ memory }: Walker, value: Bound): Code<number> {
  if (typeof value === 'number') return () => value;
  const offset = 4 * frameSlot(value);
  return (fp) => memory.wordsAt(fp + offset)[(fp + offset) >> 2];
}

function firstByte(walker: Walker, { storage }: Variable): Code<number> {
  switch (storage.class) {
    case 'static':
      return bound(walker, storage.address);
    case 'thread':
      return bound(walker, walker.thread.frames.threadBase() + storage.offset);
    case 'indirect':
      return bound(walker, storage.pointer);
    case 'frame': {
      const { offset } = storage;
      return (fp) => (fp + offset) | 0;
    }
  }
}

/** The bytes that one subscript adds. Address arithmetic wraps, as it does in compiled code. */
function subscript(walker: Walker, reference: Reference, dimension: number): Code<number> {
  const bounds = reference.variable.dimensions[dimension];
  const index = numeric(walker, reference.subscripts[dimension]);
  const lower = bound(walker, bounds.lower);
  const stride = bound(walker, bounds.stride);
  walker.fuser?.charge(3);
  if (!walker.program.boundsChecks) return (fp) => imul(index(fp) - lower(fp), stride(fp));

  const upper = bound(walker, bounds.upper);
  const slack = reference.mayPassEnd ? 1 : 0;
  const outside = (fp: number, value: number) => {
    const { declared = '*' } = bounds;
    const written = declared === '*' ? upper : bound(walker, declared);
    return subscriptFault(reference, dimension, value, lower(fp), upper(fp), written(fp));
  };
  const { lower: least, upper: most, stride: bytes } = bounds;
  if (typeof least === 'number' && typeof most === 'number' && typeof bytes === 'number') {
    return (fp) => {
      const value = index(fp);
      if (value < least || value - slack > most) throw outside(fp, value);
      return imul(value - least, bytes);
    };
  }
  return (fp) => {
    const value = index(fp);
    const first = lower(fp);
    if (value < first || value - slack > upper(fp)) throw outside(fp, value);
    return imul(value - first, stride(fp));
  };
}

/** The bytes that a substring adds. */
function substring(
  walker: Walker,
  reference: Reference,
  range: NonNullable<Reference['substring']>,
): Code<number> {
  const [first, last] = [numeric(walker, range.first), numeric(walker, range.last)];
  const length = bound(walker, reference.variable.length ?? 0);
  const checks = walker.program.boundsChecks;
  return (fp) => {
    const from = first(fp);
    const to = last(fp);
    if (to < from) return 0;
    if (checks && (from < 1 || to > length(fp))) {
      throw substringFault(reference, from, to, length(fp));
    }
    return from - 1;
  };
}

function sum(terms: Code<number>[]): Code<number> {
  const [a, b, c, d] = terms;
  switch (terms.length) {
    case 1:
      return a;
    case 2:
      return (fp) => (a(fp) + b(fp)) | 0;
    case 3:
      return (fp) => (a(fp) + b(fp) + c(fp)) | 0;
    default: {
      const rest = terms.length === 4 ? d : sum(terms.slice(3));
      return (fp) => (a(fp) + b(fp) + c(fp) + rest(fp)) | 0;
    }
  }
}

export function address(walker: Walker, reference: Reference): Code<number> {
  const { variable, subscripts, substring: range, mayPassEnd } = reference;
  const offsets = subscripts.map((_, dimension) => subscript(walker, reference, dimension));
  if (range) offsets.push(substring(walker, reference, range));
  const code = sum([firstByte(walker, variable), ...offsets]);
  if (walker.program.boundsChecks || offsets.length === 0 || mayPassEnd) return code;

  const { words } = walker;
  const size = SIZE_OF[variable.type];
  return (fp) => {
    const result = code(fp);
    if (result < DATA_START || result > words[Run.heapTop] - size)
      throw invalidAddressFault(reference);
    return result;
  };
}

export function extent(walker: Walker, span: Span): Code<Extent> {
  const [start, length] = [address(walker, span.start), numeric(walker, span.length)];
  return (fp) => ({ address: start(fp), length: length(fp), reference: span.start });
}

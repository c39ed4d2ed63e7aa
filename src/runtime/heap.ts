/** Hands out memory that is zero and is never given back during a run. allocator/ reuses its share. */

import { Fault } from '../diagnostics/fault.js';
import { DATA_START, MEMORY_END, type Segment } from '../program/program.js';
import { growTo } from './growth.js';
import { ControlArea, LINE, Run } from './layout.js';
import { MARGIN_BYTES, type Memory } from './memory.js';

const ALIGNMENT = 4 * LINE;

/** More than any alignment adds to a request. */
const SLACK = 2 ** 15;

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MB`;
}

export function systemRefuses(purpose: string): Fault {
  return new Fault('limit', `no memory for ${purpose}: the system has no more to give`, {
    help: 'use smaller arrays or fewer threads, or run fewer programs at once',
  });
}

/** Why `size` more bytes cannot be had. `purpose` completes "no memory for". */
export function noMemory({ words }: Memory, size: number, purpose: string): Fault {
  const [top, limit] = [words[Run.heapTop], words[Run.heapLimit]];
  if (top + size + SLACK <= limit) return systemRefuses(purpose);
  const [used, most] = [top, limit].map((end) => megabytes(end - DATA_START));
  const needed = size < MEMORY_END ? megabytes(size) : '2 GB or more';
  return new Fault(
    'limit',
    `no memory for ${purpose}: it needs ${needed}, and ${used} of ${most} are in use`,
    { help: 'use smaller arrays or fewer threads, or raise --max-memory if it is set' },
  );
}

/** Moves the end of the program's memory up from `top`, unless another thread has moved it first. */
export function extendTo(memory: Memory, top: number, end: number): 'done' | 'overtaken' | 'full' {
  const { words } = memory;
  // It grows first, so that whatever lies below the top is there for every thread.
  if (end > words[Run.heapLimit] || !growTo(memory.shared, end + MARGIN_BYTES)) return 'full';
  return Atomics.compareExchange(words, Run.heapTop, top, end) === top ? 'done' : 'overtaken';
}

/** The address of `size` bytes of the program's memory. */
export function allocate(memory: Memory, size: number, purpose: string): number {
  for (;;) {
    const address = Atomics.load(memory.words, Run.heapTop);
    const outcome = extendTo(memory, address, address + Math.ceil(size / ALIGNMENT) * ALIGNMENT);
    if (outcome === 'done') return address;
    if (outcome === 'full') throw noMemory(memory, size, purpose);
  }
}

/** Allocates a segment and lays down its initial values. */
export function allocateSegment(memory: Memory, segment: Segment, purpose: string): number {
  const base = allocate(memory, segment.size, purpose);
  for (const { offset, bytes, repeat } of segment.initializers) {
    const start = base + offset;
    const total = bytes.length * repeat;
    if (total === 0 || bytes.every((byte) => byte === 0)) continue;
    memory.bytes.set(bytes, start);
    for (let done = bytes.length; done < total; done *= 2) {
      memory.bytes.copyWithin(start + done, start, start + Math.min(done, total - done));
    }
  }
  return base;
}

/** The first of `size` control words, a multiple of LINE. */
export function allocateRecord(words: Int32Array, size: number): number {
  const record = ControlArea.records.start + Atomics.add(words, Run.recordsUsed, size);
  if (record + size > ControlArea.records.end) {
    throw new Fault('limit', 'this thread is too many NOWAIT constructs ahead of its team', {
      help: 'put a BARRIER in the loop around them',
    });
  }
  return record;
}

/** Hands out memory that is zero and is never given back during a run. */

import { Fault } from '../diagnostics/fault.js';
import { DATA_START, type Segment } from '../program/program.js';
import { growTo } from './growth.js';
import { ControlArea, LINE, Run } from './layout.js';
import { MARGIN_BYTES, type Memory } from './memory.js';

const ALIGNMENT = 4 * LINE;

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MB`;
}

export function systemRefuses(purpose: string): Fault {
  return new Fault('limit', `no memory for ${purpose}: the system has no more to give`, {
    help: 'use smaller arrays or fewer threads, or run fewer programs at once',
  });
}

/** The address of `size` bytes of the program's memory. `purpose` completes "no memory for". */
export function allocate(memory: Memory, size: number, purpose: string): number {
  const { words } = memory;
  const limit = words[Run.heapLimit];
  for (;;) {
    const address = Atomics.load(words, Run.heapTop);
    const top = address + Math.ceil(size / ALIGNMENT) * ALIGNMENT;
    if (top > limit) {
      const [used, most] = [address, limit].map((end) => megabytes(end - DATA_START));
      throw new Fault(
        'limit',
        `no memory for ${purpose}: it needs ${megabytes(size)}, and ${used} of ${most} are in use`,
        { help: 'use smaller arrays or fewer threads, or raise --max-memory if it is set' },
      );
    }
    // It grows first, so that whatever lies below the top is there for every thread.
    if (!growTo(memory.shared, top + MARGIN_BYTES)) throw systemRefuses(purpose);
    if (Atomics.compareExchange(words, Run.heapTop, address, top) === address) return address;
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

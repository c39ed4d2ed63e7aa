/**
 * A shared memory starts small and grows, because some systems, Windows among them, charge all of
 * its size to the machine at once, touched or not. Any thread may grow it, and no address moves.
 */

import type { SharedMemory } from '../host/host.js';
import { MEMORY_END } from '../program/program.js';

const PAGE_BYTES = 2 ** 16;

/** Each growth interrupts every thread, so it is by a multiple of this. */
const GROWTH_STEP = 16 * 2 ** 20;

/** A buffer keeps its length when the memory grows. This one has `bytes`, if the memory has. */
export function bufferOf(memory: SharedMemory, bytes = 0): SharedArrayBuffer {
  if (memory instanceof SharedArrayBuffer) return memory;
  // A thread hears of another's growth only after a while, unless it asks, which is slow.
  if (memory.buffer.byteLength < bytes) memory.grow(0);
  return memory.buffer as unknown as SharedArrayBuffer;
}

/** The size past which it cannot grow. The system may refuse sooner. */
export function capacityOf(memory: SharedMemory): number {
  return memory instanceof SharedArrayBuffer ? memory.byteLength : MEMORY_END;
}

/** Makes the memory at least `bytes` long. It yields false if the system refuses. */
export function growTo(memory: SharedMemory, bytes: number): boolean {
  if (memory instanceof SharedArrayBuffer || bytes > MEMORY_END) return bytes <= capacityOf(memory);
  for (;;) {
    const size = bufferOf(memory, bytes).byteLength;
    if (size >= bytes) return true;
    // All at once, so that a refusal does not leave the engine itself without memory.
    const more = Math.ceil((bytes - size) / GROWTH_STEP) * GROWTH_STEP;
    try {
      memory.grow(Math.min(more, MEMORY_END - size) / PAGE_BYTES);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      // Another thread may have taken the last step first.
      if (bufferOf(memory, bytes).byteLength === size) return false;
    }
  }
}

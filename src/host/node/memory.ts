/** Reserving a run's memory on Node.js. */

import { ResourceError, type SharedMemory } from '../host.js';

const PAGE = 2 ** 16;
const LEAST_BYTES = 2 ** 26;

function attempt<T>(reserve: () => T): T | undefined {
  try {
    return reserve();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function reserveMemory(bytes: number): SharedMemory {
  for (let pages = Math.ceil(bytes / PAGE); pages * PAGE > LEAST_BYTES; pages >>= 1) {
    const memory =
      attempt(() => new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })) ??
      attempt(() => new SharedArrayBuffer(pages * PAGE));
    if (memory !== undefined) return memory;
  }
  throw new ResourceError('no memory could be reserved');
}

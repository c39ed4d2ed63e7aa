/** Reserving a run's memory on Node.js. */

import { ResourceError, type SharedMemory } from '../host.js';
import { freeAddressSpace } from './address-space.js';

const PAGE = 2 ** 16;
const LEAST_BYTES = 2 ** 26;
const WORKERS_BYTES = 2 ** 31;
/** The part of V8's heap that holds nothing for long is 48 to 192 MB, by release, and untold. */
const MOST_YOUNG_BYTES = 192 * 2 ** 20;

function attempt<T>(reserve: () => T): T | undefined {
  try {
    return reserve();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * Before Node.js 26, a WebAssembly memory takes 10 GB of address space, whatever its size. Where a cap
 * forbids that, a plain buffer serves. It cannot grow, but only Linux has such caps, and it commits
 * only what is touched.
 */
function plainBuffer(mostPages: number): SharedArrayBuffer {
  for (let pages = mostPages; (pages - 1) * PAGE > LEAST_BYTES; pages >>= 1) {
    const buffer = attempt(() => new SharedArrayBuffer(pages * PAGE));
    if (buffer !== undefined) return buffer;
  }
  throw new ResourceError('no memory could be reserved');
}

export function reserveMemory(bytes: number, mostBytes: number): SharedMemory {
  // Under a cap, the workers and their heaps need the rest.
  const free = freeAddressSpace();
  const share = Math.min(mostBytes, Math.max(free / 4, free - WORKERS_BYTES));
  const [initial, maximum] = [bytes, share].map((size) => Math.ceil(size / PAGE));
  const memory = attempt(() => new WebAssembly.Memory({ initial, maximum, shared: true }));
  return memory ?? plainBuffer(maximum);
}

/** What `--max-old-space-size` says, if it is given. */
function statedHeapBytes(): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const last = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1);
  return Number(last?.[1]) * 2 ** 20 || undefined;
}

export function heapBytes(): number {
  const whole = process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit;
  const old = statedHeapBytes() ?? Math.max(whole - MOST_YOUNG_BYTES, whole / 4);
  return Math.min(old, whole, freeAddressSpace() / 2);
}

import { DATA_START } from '../../src/program/program.js';
import { createStorageServices } from '../../src/runtime/allocator/services.js';
import { Run } from '../../src/runtime/layout.js';
import { MARGIN_BYTES, Memory } from '../../src/runtime/memory.js';

const MB = 2 ** 20;

/** Two threads' services on one heap. */
function heap(limit) {
  const memory = new Memory(new SharedArrayBuffer(DATA_START + limit + MARGIN_BYTES));
  memory.words[Run.heapTop] = DATA_START;
  memory.words[Run.heapLimit] = DATA_START + limit;
  const locks = { lock() {}, unlock() {} };
  const [a, b] = [0, 1].map(() => createStorageServices({ memory, locks }));
  return { a, b, memory, used: () => memory.words[Run.heapTop] - DATA_START };
}

test('blocks are zero, aligned and apart, and all of the room comes back', () => {
  const { a, b, memory } = heap(16 * MB);
  const bytes = Buffer.from(memory.buffer);
  let state = 1;
  const random = (n) => (state = (state * 48271) % 2147483647) % n;
  const live = [];
  const wrong = [];
  const holds = ({ address, size }, value) =>
    bytes.subarray(address, address + size).equals(Buffer.alloc(size, value));
  for (let step = 0; step < 6000 || live.length > 0; step++) {
    const thread = random(2) ? a : b;
    if (step < 6000 && (live.length === 0 || random(5) < 3)) {
      const size = random(2 ** (1 + random(16)));
      const block = { address: thread.heapAllocate(size, 0), size, mark: 1 + random(255) };
      if (block.address % 16 !== 0 || !holds(block, 0)) wrong.push(block);
      bytes.fill(block.mark, block.address, block.address + size);
      live.push(block);
    } else {
      const [block] = live.splice(random(live.length), 1);
      if (!holds(block, block.mark) || thread.heapFree(block.address) !== 0) wrong.push(block);
    }
  }
  expect(wrong).toEqual([]);
  expect(b.heapAllocate(17 * MB, 1)).toBe(0);
  expect(a.heapAllocate(16 * MB, 0)).toBe(DATA_START);
});

test('memory stays constant when one thread frees what another allocates', () => {
  const { a, b, used } = heap(16 * MB);
  const queue = Array.from({ length: 1000 }, () => a.heapAllocate(40, 0));
  for (let i = 0; i < 50_000; i++) {
    b.heapFree(queue[i % 1000]);
    queue[i % 1000] = a.heapAllocate(40, 0);
  }
  expect(used()).toBeLessThan(100_000);
});

test('an array that keeps growing takes a few times its last size', () => {
  const { a, used } = heap(16 * MB);
  let old = a.heapAllocate(0, 0);
  for (let size = 0; size < MB; size += 4000) {
    const address = a.heapAllocate(size, 0);
    a.heapFree(old);
    old = address;
  }
  expect(used()).toBeLessThan(4 * MB);
});

test.each([24, 100_000])('only the start of a live block of %i bytes can be freed', (size) => {
  const { a } = heap(MB);
  const address = a.heapAllocate(size, 0);
  const tries = [0, -16, 4096, address + 16, address + 2 ** 14, 2 ** 31 - 1, address, address];
  expect(tries.map((where) => a.heapFree(where))).toEqual([1, 1, 1, 1, 1, 1, 0, 1]);
});

test('a request past the limit fails', () => {
  const { a } = heap(MB);
  expect([2 * MB, 2 ** 31 - 1, -8].map((size) => a.heapAllocate(size, 1))).toEqual([0, 0, 0]);
  expect(() => a.heapAllocate(2 * MB, 0)).toThrow('it needs 2 MB, and 0 MB of 1 MB are in use');
});

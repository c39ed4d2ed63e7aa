/** The files that a program has in a browser. */

import fc from 'fast-check';
import { createDiskBuffer, Disk } from '../../src/host/browser/disk.js';

const buffer = createDiskBuffer();
const [disk, other] = [new Disk(buffer), new Disk(buffer)];
const mode = (create) => ({ read: true, write: true, create, truncate: false });

beforeEach(() => disk.erase());

test('writes and truncations give what they would in an array, on every thread', () => {
  const offset = fc.nat(50_000);
  const change = fc.tuple(fc.nat(1), fc.boolean(), offset, fc.integer({ min: 1, max: 40_000 }));
  const property = fc.property(fc.array(change, { maxLength: 12 }), (changes) => {
    disk.erase();
    const names = ['a', 'b'];
    const descriptors = names.map((name) => disk.open(name, mode('new')));
    const models = names.map(() => Buffer.alloc(0));
    changes.forEach(([file, writes, at, length], turn) => {
      const size = writes ? Math.max(models[file].length, at + length) : at;
      models[file] = Buffer.concat([models[file]], size);
      if (!writes) return other.truncate(descriptors[file], at);
      models[file].fill(turn + 1, at, at + length);
      other.write(descriptors[file], new Uint8Array(length).fill(turn + 1), at);
    });
    return names.every((name, file) => models[file].equals(disk.readFile(`./${name}`)));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a deleted file can be read until it is closed, and a scratch file has no name', () => {
  const descriptor = disk.open('a', mode('maybe'));
  disk.write(descriptor, Uint8Array.of(7), 0);
  expect(() => disk.open('a', mode('new'))).toThrow('File exists');
  disk.remove('a');
  disk.write(disk.openScratch(), Uint8Array.of(8), 0);
  const into = new Uint8Array(2);
  expect([disk.read(descriptor, into, 0), into[0], disk.names()]).toEqual([1, 7, []]);
  expect(() => disk.open('a', mode('never'))).toThrow('No such file');
});

test('a full disk says so, and closing a scratch file makes room', () => {
  const bytes = new Uint8Array(20 * 2 ** 20);
  const [first, second] = [disk.openScratch(), disk.openScratch()];
  disk.write(first, bytes, 0);
  expect(() => disk.write(second, bytes, 0)).toThrow('No space left');
  disk.close(first);
  disk.write(second, bytes, 0);
  expect(disk.size(second)).toBe(bytes.length);
});

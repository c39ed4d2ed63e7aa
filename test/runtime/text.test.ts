import fc from 'fast-check';
import { Memory } from '../../src/runtime/memory.js';
import { createTextServices } from '../../src/runtime/text.js';

const memory = new Memory(new SharedArrayBuffer(512));
const services = createTextServices(memory);
const bytes = Buffer.from(memory.buffer);

/** Calls a service on two texts, and yields its result and what became of the first. */
function call(name, first, second, ...rest) {
  bytes.fill('#');
  bytes.write(first, 100, 'latin1');
  bytes.write(second, 300, 'latin1');
  const result = services[name](100, first.length, 300, second.length, ...rest);
  expect(bytes.toString('latin1', 99, 101 + first.length)).toMatch(/^#[^#]*#$/);
  return { result, first: bytes.toString('latin1', 100, 100 + first.length) };
}

const text = (maxLength) =>
  fc.string({ unit: fc.constantFrom(...' ab\t\xe9'), maxLength, size: 'max' });
const holds = (...property) => fc.assert(fc.property(...property), { seed: 77, numRuns: 200 });

test('copy cuts or pads, however the two overlap', () => {
  const offset = fc.nat(60);
  holds(offset, offset, offset, offset, (to, toLength, from, fromLength) => {
    const before = Buffer.from(Array.from({ length: 128 }, (_, i) => 100 + i));
    const expected = Buffer.from(before).fill(' ', to, to + toLength);
    before.copy(expected, to, from, from + Math.min(toLength, fromLength));
    bytes.set(before);
    services.copy(to, toLength, from, fromLength);
    expect(expected.equals(bytes.subarray(0, 128))).toBe(true);
  });
});

test('compare pads the shorter with blanks, and takes bytes as unsigned', () => {
  holds(text(3), text(3), (left, right) => {
    const [a, b] = [left.padEnd(3), right.padEnd(3)];
    expect(Math.sign(call('compare', left, right).result)).toBe((a > b) - (a < b));
  });
});

test('index finds the first or the last place, also of an empty text', () => {
  holds(text(12), text(2), (whole, part) => {
    expect(call('index', whole, part, 0).result).toBe(whole.indexOf(part) + 1);
    expect(call('index', whole, part, 1).result).toBe(whole.lastIndexOf(part) + 1);
  });
});

test.each([
  ['scan', 'FORTRAN', 'TR', 0, 3],
  ['scan', 'FORTRAN', 'TR', 1, 5],
  ['scan', 'FORTRAN', '', 0, 0],
  ['verify', 'ABBA', 'A', 0, 2],
  ['verify', 'ABBA', 'A', 1, 3],
  ['verify', 'ABBA', 'AB', 0, 0],
])('%s(%j, %j, %d) is %d', (name, whole, set, back, position) => {
  expect(call(name, whole, set, back).result).toBe(position);
});

test('only trailing blanks are trimmed', () => {
  const lengths = [' a\t  ', '   ', ''].map((value) => call('trimmedLength', value, '').result);
  expect(lengths).toEqual([3, 0, 0]);
});

test.each([
  ['adjustLeft', '  a b ', 'a b   '],
  ['adjustRight', ' a b  ', '   a b'],
  ['adjustRight', '   ', '   '],
  ['repeat', 'abc', 'abc'.repeat(21)],
  ['repeat', '', ''],
])('%s of %j', (name, from, expected) => {
  expect(call(name, '?'.repeat(expected.length), from).first).toBe(expected);
});

test('a watcher hears of the read before the write', () => {
  const watched = new Memory(memory.buffer);
  const heard = [];
  watched.watcher = {
    reading: (...span) => heard.push(['reading', ...span]),
    wrote: (...span) => heard.push(['wrote', ...span]),
  };
  createTextServices(watched).copy(10, 3, 20, 8);
  expect(heard).toEqual([
    ['reading', 20, 3],
    ['wrote', 10, 3],
  ]);
});

import fc from 'fast-check';
import { translateKernels } from '../../scripts/build-math-wasm.js';
import { MATH } from '../../src/program/math.js';
import { mathFunction } from '../../src/runtime/math/index.js';
import { instantiateMath, mathExportName } from '../../src/runtime/math/wasm.js';

const PAGE = 65536;
const MIB = 2 ** 20;

const memory = new WebAssembly.Memory({ initial: 256, maximum: 32768, shared: true });
const kernels = instantiateMath(memory);

const SPECIAL = [0, 0.5, 1, 2, 3, Math.PI, 88.8, 709.9, 745, 5e-324, 1.7e308, Infinity, NaN];
const special = SPECIAL.flatMap((x) => [x, -x]);
const upTo = (size) => fc.integer().map((n) => (n / (2 ** 31 - 1)) * size);
const anyReal = fc.oneof(fc.double(), upTo(1), upTo(25), upTo(800), upTo(1e7));
const pairs = [
  ...special.flatMap((x) => special.map((y) => [x, y])),
  ...fc.sample(fc.noBias(fc.tuple(anyReal, anyReal)), { seed: 1985, numRuns: 4000 }),
];

const translated = Object.keys(MATH).filter((name) => mathExportName(name, 'f64'));

describe.each([
  ['f64', Number],
  ['f32', Math.fround],
])('WebAssembly gives the bits of JavaScript in %s', (type, round) => {
  test.each(translated)('%s', (name) => {
    const inJavaScript = mathFunction(name, type);
    const inWasm = kernels[mathExportName(name, type)];
    const differing = pairs
      .map((pair) => pair.map(round))
      .filter(([x, y]) => !Object.is(round(inWasm(x, y)), inJavaScript(x, y)));
    expect(differing).toEqual([]);
  });
});

test('every export stands for some function', () => {
  const names = translated.flatMap((name) => ['f64', 'f32'].map((t) => mathExportName(name, t)));
  expect(new Set(names)).toEqual(new Set(Object.keys(kernels)));
});

test('the tables lie in the ninth mebibyte, and nothing else is written', () => {
  const written = Array.from({ length: (256 * PAGE) / MIB }, (_, i) =>
    Buffer.from(memory.buffer, i * MIB, MIB).equals(Buffer.alloc(MIB)) ? [] : [i],
  );
  expect(written.flat()).toEqual([8]);
});

test.each([
  ['return x % 2;', 'outside the subset'],
  ['for (;;) return x;', 'outside the subset'],
  ['return Math.sin(x);', 'unknown function'],
  ['return x & 1;', 'outside the subset'],
  ['return powerOfTwo(x);', 'an Int is needed'],
])('the translator refuses "%s" at its line', (body, reason) => {
  const source = `export { f };\nfunction f(x: number): number { ${body} }`;
  expect(() => translateKernels([['f.ts', source]])).toThrow(new RegExp(`f.ts:2: .*${reason}`));
});

import { Fault } from '../../src/diagnostics/fault.js';
import { constantFunction } from '../../src/runtime/math/constant.js';
import { imaginary, mathFunction } from '../../src/runtime/math/index.js';
import { CORRECTLY_ROUNDED, GLIBC_DOUBLE, GLIBC_SINGLE } from './math-values.js';

const { fround, PI } = Math;
const { MAX_VALUE, MIN_VALUE } = Number;

describe('real functions', () => {
  test.each([...CORRECTLY_ROUNDED, ...GLIBC_DOUBLE])('%s%j is %d', (name, args, result) => {
    expect(mathFunction(name, 'f64')(...args)).toBe(result);
  });

  test.each(GLIBC_SINGLE)('single %s%j is %d', (name, args, result) => {
    expect(mathFunction(name, 'f32')(...args.map(fround))).toBe(fround(result));
  });

  test.each([
    ['exp', [-745], MIN_VALUE],
    ['exp', [-746], 0],
    ['exp', [709.782712893384], 1.7976931348622732e308],
    ['exp', [745], Infinity],
    ['log', [MIN_VALUE], -744.4400719213812],
    ['log', [MAX_VALUE], 709.782712893384],
    ['sin', [PI], 1.2246467991473532e-16],
    ['sin', [PI + 1.5e-6], -1.5000000000866399e-6],
    ['sin', [1e22], -0.8522008497671888],
    ['cos', [29 * (PI / 2)], -6.189806365883577e-19],
    // No double is nearer to a multiple of pi/2.
    ['cos', [6381956970095103 * 2 ** 797], -4.687165924254628e-19],
    ['tan', [PI / 2], 16331239353195370],
    ['pow', [10, 22], 1e22],
    ['pow', [2, -1074], MIN_VALUE],
    ['pow', [MIN_VALUE, -1], Infinity],
    ['hypot', [3 * 2 ** 1000, 4 * 2 ** 1000], 5 * 2 ** 1000],
    ['hypot', [3 * MIN_VALUE, 4 * MIN_VALUE], 5 * MIN_VALUE],
    ['fmod', [2 ** 1023, 3], 2],
    ['fmod', [1, 0.1], 0.09999999999999995],
    ['round', [0.49999999999999994], 0],
    ['round', [-2.5], -3],
    ['round', [2 ** 52 + 1], 2 ** 52 + 1],
    ['gamma', [23], 1124000727777607680000],
    ['gamma', [-0.5], -3.544907701811032],
  ])('%s%j, at an edge, is %d', (name, args, result) => {
    expect(mathFunction(name, 'f64')(...args)).toBe(result);
  });

  const odd = ['sin', 'tan', 'asin', 'atan', 'sinh', 'tanh', 'asinh', 'atanh', 'erf', 'round'];
  const others = ['cos', 'acos', 'cosh', 'exp', 'log', 'log10', 'erfc', 'gamma', 'logGamma'];

  describe.each(['f64', 'f32'])('the special cases of C, in %s', (type) => {
    test.each([
      ...odd.map((name) => [name, [-0], -0]),
      ...[...odd, ...others].map((name) => [name, [NaN], NaN]),
      ['sin', [Infinity], NaN],
      ['exp', [-Infinity], 0],
      ['log', [-0], -Infinity],
      ['log', [-1], NaN],
      ['log', [1], 0],
      ['log10', [1000], 3],
      ['asin', [1.5], NaN],
      ['asin', [-1], -PI / 2],
      ['acos', [-1], PI],
      ['acos', [1], 0],
      ['atan', [1], PI / 4],
      ['atan', [-Infinity], -PI / 2],
      ['atan2', [-0, -0], -PI],
      ['atan2', [0, 0], 0],
      ['atan2', [1, -0], PI / 2],
      ['atan2', [Infinity, -Infinity], (3 * PI) / 4],
      ['sinh', [-1000], -Infinity],
      ['tanh', [Infinity], 1],
      ['pow', [1, NaN], 1],
      ['pow', [NaN, 0], 1],
      ['pow', [-1, Infinity], 1],
      ['pow', [-8, 0.5], NaN],
      ['pow', [-2, 3], -8],
      ['pow', [-0, -3], -Infinity],
      ['pow', [-Infinity, 0.5], Infinity],
      ['pow', [0.5, -Infinity], Infinity],
      ['hypot', [NaN, -Infinity], Infinity],
      ['fmod', [-6, 3], -0],
      ['fmod', [1, 0], NaN],
      ['fmod', [5, Infinity], 5],
      ['erfc', [-Infinity], 2],
      ['gamma', [-0], -Infinity],
      ['gamma', [-2], NaN],
      ['logGamma', [-2], Infinity],
      ['logGamma', [1], 0],
      ['logGamma', [2], 0],
    ])('%s%p is %p', (name, args, result) => {
      expect(mathFunction(name, type)(...args)).toBe(type === 'f32' ? fround(result) : result);
    });
  });
});

describe('integer powers', () => {
  test.each([
    [3, 21, 1870418611],
    [0, 0, 1],
    [2, -1, 0],
    [1, -5, 1],
    [-1, -5, -1],
    [-1, -(2 ** 31), 1],
  ])('%d**%d is %d', (base, exponent, power) => {
    expect(mathFunction('powInt32', 'i32')(base, exponent)).toBe(power);
  });

  test('INTEGER*8 wraps around in 64 bits', () => {
    expect(mathFunction('powInt64', 'i64')(3n, 40n)).toBe(3n ** 40n - 2n ** 64n);
    expect(mathFunction('powInt64', 'i64')(-1n, -7n)).toBe(-1n);
  });

  test('zero to a negative power is a division by zero', () => {
    const fault = expect.objectContaining({
      finding: expect.objectContaining({ code: 'divide-by-zero' }),
    });
    expect(() => mathFunction('powInt32', 'i32')(0, -1)).toThrow(fault);
    expect(() => mathFunction('powInt64', 'i64')(0n, -1n)).toThrow(Fault);
  });

  test('a real base is multiplied in the order of libgcc', () => {
    expect(mathFunction('powRealInt', 'f64')(1.1, 37)).toBe(34.003948586157826);
    expect(mathFunction('powRealInt', 'f64')(1.1, -37)).toBe(2.94083493705515e-2);
    expect(mathFunction('powRealInt', 'f32')(fround(1.1), 37)).toBe(fround(34.0039787));
  });
});

test.each([
  [0n, 64, 64, 0],
  [-1n, 0, 0, 64],
  [12n, 60, 2, 2],
  [5n << 40n, 21, 40, 2],
  [-(2n ** 63n), 0, 63, 1],
])('the bits of %p are counted', (value, ...counts) => {
  const names = ['leadingZeros', 'trailingZeros', 'populationCount'];
  expect(names.map((name) => mathFunction(name, 'i32')(value))).toEqual(counts);
});

describe('complex functions', () => {
  const z = [1.1, -0.3];
  const w = [0.7, 2.9];
  const apply = (name, type, args) => [mathFunction(name, type)(...args), imaginary[0]];

  // The texts are what gfortran prints, for COMPLEX*16 and for COMPLEX.
  test.each([
    [
      'complexDivide',
      [...z, ...w],
      '-1.12359550561797802E-2 -0.38202247191011246',
      '-1.123596076E-2 -0.382022470',
    ],
    [
      'complexDivide',
      [...w, ...z],
      '-7.69230769230768441E-2 2.6153846153846150',
      '-7.692310214E-2 2.61538458',
    ],
    [
      'powComplexInt',
      [...z, 7],
      '-0.72342159999999989 -2.3982312000000006',
      '-0.723421872 -2.39823103',
    ],
    [
      'powComplexInt',
      [...z, -7],
      '-0.11528903543648675 0.38219727169010237',
      '-0.115289032 0.382197112',
    ],
    [
      'complexPow',
      [...z, ...w],
      '2.3280034902203157 0.45751029915604813',
      '2.32800364 0.457510471',
    ],
    [
      'complexSqrt',
      [-1.1, 0.3],
      '0.14173112766632806 1.0583419638989890',
      '0.141731128 1.05834198',
    ],
    ['complexExp', z, '2.8699894220674169 -0.88779176424162476', '2.86998963 -0.887791812'],
    ['complexLog', z, '0.13118213223374559 -0.26625204915092532', '0.131182149 -0.266252071'],
    ['complexSin', z, '0.93161337754732521 -0.13812922400300254', '0.931613386 -0.138129219'],
    ['complexCos', z, '0.47416149558562715 0.27139072680816156', '0.474161446 0.271390766'],
  ])('%s%j gives the digits of gfortran', (name, args, double, single) => {
    expect(apply(name, 'c64', args)).toEqual(double.split(' ').map(Number));
    expect(apply(name, 'c32', args.map(fround))).toEqual(single.split(' ').map(fround));
  });

  test.each([
    ['complexSqrt', [-4, -0], [0, -2]],
    ['complexSqrt', [0, 2], [1, 1]],
    ['complexSqrt', [0, 2 ** 1023], [2 ** 511, 2 ** 511]],
    ['complexSqrt', [0, 2 * MIN_VALUE], [2 ** -537, 2 ** -537]],
    ['complexLog', [0, 0], [-Infinity, 0]],
    ['complexLog', [-1, -0], [0, -PI]],
    ['complexExp', [1000, 0], [Infinity, 0]],
    ['complexPow', [0, 0, ...w], [0, -0]],
    ['complexSin', [0, 1000], [0, Infinity]],
  ])('%s%p is %p', (name, args, result) => {
    expect(apply(name, 'c64', args)).toEqual(result);
  });

  test('the modulus of a single is a single', () => {
    expect(mathFunction('complexAbs', 'f32')(...z.map(fround))).toBe(fround(1.14017546));
  });
});

describe('constants are folded with correct rounding, as gfortran folds them', () => {
  test.each([
    ['sinh', 'f64', [0.7433681897485815], 0.8137486583028839],
    ['cosh', 'f64', [1.2811565577866526], 1.9392588868941025],
    ['tanh', 'f64', [0.2216359205783185], 0.21807673651550796],
    ['log10', 'f64', [1.067764858141026], 2.8475623427133927e-2],
    ['powRealInt', 'f64', [1.1, 37], 34.00394858615784],
    ['powRealInt', 'f32', [fround(1.1), 37], fround(34.0039749)],
  ])('%s in %s', (name, type, args, result) => {
    expect(constantFunction(name, type)(...args)).toBe(result);
    expect(mathFunction(name, type)(...args)).not.toBe(result);
  });

  test('integers and complex numbers keep their types', () => {
    expect(constantFunction('powInt64', 'i64')(2n, 40n)).toBe(2n ** 40n);
    const root = [constantFunction('complexSqrt', 'c32')(0, 1), imaginary[0]];
    expect(root).toEqual([fround(Math.SQRT1_2), fround(Math.SQRT1_2)]);
  });
});

/** When two outputs count as the same, and how a difference is shown. */

import fc from 'fast-check';
import { compareFile, compareText } from '../../src/regress/compare.js';

const bytes = (text) => (typeof text === 'string' ? Buffer.from(text, 'latin1') : text);
const diff = (expected, actual, rules = {}) => compareText(bytes(expected), bytes(actual), rules);
const matches = (expected, actual, rules) => diff(expected, actual, rules) === undefined;
const numbered = (count, change = (line) => line) =>
  Array.from({ length: count }, (_, index) => `${change(`line ${index + 1}`, index + 1)}\n`).join(
    '',
  );

describe('with no rules', () => {
  test.each([
    ['CRLF', 'a\r\n\r\nb\r\n'],
    ['a UTF-8 mark', '\xef\xbb\xbfa\n\nb\n'],
    ['UTF-16', Buffer.from('\ufeffa\r\n\r\nb\r\n', 'utf16le')],
  ])('a baseline saved with %s matches', (_, baseline) => {
    expect(matches(baseline, 'a\n\nb\n')).toBe(true);
  });

  test.each(['a \n', ' a\n', 'a', 'a\n\n', 'A\n', '', 'a\0\n'])('%j is not "a\\n"', (actual) => {
    expect(matches('a\n', actual)).toBe(false);
  });

  test('bytes that are not UTF-8 are told apart', () => {
    expect(matches('\xe9\n', '\xe8\n')).toBe(false);
  });
});

describe('a tolerance', () => {
  const tolerance = { relative: 1e-6, absolute: 1e-12 };

  test.each([
    ['X = 1.0000000', 'X = 1.0000005'],
    ['  1.0000000     E', '  0.99999994    E'],
    ['0.1000000D+03', '100.00001'],
    ['0.1000000-100', '0.1000001-100'],
    ['0.1000000+101', '1.0E+100'],
    [' -0.000', '  0.000'],
    ['1.E-13', '-.5E-13'],
    ['(1.0,-2.0)', '(1.0000001,-2.0000001)'],
    ['1.000-2.000', '1.000 -2.000'],
  ])('accepts %j for %j', (expected, actual) => {
    expect(matches(`${expected}\n`, `${actual}\n`, { tolerance })).toBe(true);
  });

  test.each([
    ['1.00000', '1.00001'],
    ['1.0', '-1.0'],
    ['count 100000000', 'count 100000001'],
    ['1 23', '12 3'],
    ['1.0', 'NaN'],
    ['1.0E+999', '2.0E+999'],
    ['1.0', '*****'],
    ['X 1.0', 'Y 1.0'],
    ['1.0 2.0', '1.0'],
    ['0.1+101', '0.1+102'],
  ])('refuses %j for %j', (expected, actual) => {
    expect(matches(`${expected}\n`, `${actual}\n`, { tolerance })).toBe(false);
  });

  test('includes its edge', () => {
    expect(matches('1.10\n', '1.11\n', { tolerance: { absolute: 0.01 } })).toBe(true);
    expect(matches('1.10\n', '1.12\n', { tolerance: { absolute: 0.01 } })).toBe(false);
  });
});

test('ignored lines may differ, or be on one side only', () => {
  const rules = { ignoreLines: ['^ *TIME', 'durée'] };
  expect(matches('a\n TIME 1\nb\n', Buffer.from('a\nb\nTIME 2\ndurée 3'), rules)).toBe(true);
  expect(diff('TIME\nb\n', 'c\n', rules)).toEqual(['@@ line 2 @@', '-b', '+c']);
});

describe('any order', () => {
  test('counts how often each line comes', () => {
    const rules = { anyOrder: true };
    expect(diff('a\na\nb\n', 'b\na\nb\n', rules)).toEqual(['@@ in any order @@', '-a', '+b']);
  });

  test('pairs lines that are only near each other', () => {
    const rules = { anyOrder: true, tolerance: { absolute: 0.1 } };
    expect(matches('1.1\n1.0\n5.0\n', '5.0\n1.1\n1.2\n', rules)).toBe(true);
    expect(matches('1.0\n1.0\n', '1.0\n1.2\n', rules)).toBe(false);
  });

  test('accepts every permutation, and no change of a line', () => {
    const lines = fc.array(fc.constantFrom('a\n', 'b\n', '\n', ' 1.5\n', '2\n'), { minLength: 1 });
    const pairs = lines.chain((all) =>
      fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
    );
    fc.assert(
      fc.property(pairs, ([all, shuffled]) => {
        expect(matches(all.join(''), shuffled.join(''), { anyOrder: true })).toBe(true);
        expect(matches(all.join(''), `x${shuffled.join('')}`, { anyOrder: true })).toBe(false);
      }),
      { seed: 1 },
    );
  });
});

describe('a diff', () => {
  test('gives the place and some context', () => {
    const actual = numbered(100, (line, number) => (number === 50 ? 'other' : line));
    expect(diff(numbered(100), actual)).toEqual([
      '@@ line 48 @@',
      ' line 48',
      ' line 49',
      '-line 50',
      '+other',
    ]);
  });

  test('shows an inserted line alone', () => {
    expect(diff(numbered(50), `new\n${numbered(50)}`)).toEqual(['@@ line 1 @@', '+new']);
  });

  test.each([2, 20, 1000])('is short when one line in %i differs', (period) => {
    const actual = numbered(20_000, (line, number) => (number % period ? line : 'x'));
    const rows = diff(numbered(20_000), actual);
    expect(rows).toContain(`-line ${period}`);
    expect(rows.length).toBeLessThan(35);
  });

  test('shows the part of a long line that differs', () => {
    const [, removed, added] = diff(...['a', 'b'].map((one) => `${'.'.repeat(5000)}${one}\n`));
    expect([removed.at(-1), added.at(-1), added.length < 150]).toEqual(['a', 'b', true]);
  });

  test('says what cannot be seen', () => {
    expect(diff('a\n', 'a \n')).toContain('\\ the blanks at the end of the line differ');
    expect(diff('a', 'a\n')).toEqual(['@@ line 1 @@', '-a', '\\ no newline at the end', '+a']);
    expect(diff('', '\x1b[2J\0\n')).toContain('+\\x1b[2J\\x00');
  });
});

test('no rule applies to a binary file', () => {
  const rules = { anyOrder: true, ignoreLines: ['.'] };
  expect(compareFile(bytes('\0a\r\n'), bytes('\0a\n'), rules)).toEqual([
    'binary files of 4 and 3 bytes differ at byte 3',
  ]);
});

test.each([
  ['a\rb\r', 'a\nb\n', true],
  ['a\r\rb\r', 'a\n\nb\n', true],
  ['a\rb\r', 'a\nc\n', false],
  ['a\rb\n', 'a\nb\n', false],
  ['a\nb\n', 'a\rb\r', false],
])('CR ends the lines of a baseline that has no LF: %j and %j', (baseline, output, matches) => {
  expect(compareText(Buffer.from(baseline), Buffer.from(output), {}) === undefined).toBe(matches);
});

/** Decides whether an output is the expected one, under the rules of its case. */

import { displayText } from '../source/decode.js';
import { diffInOrder, diffOfSets, MOST_SHOWN, UNENDED, type Line } from './diff.js';
import { withoutMark } from './disk.js';

export interface Rules {
  tolerance?: { absolute?: number; relative?: number; integers?: number };
  /** Regular expressions. */
  ignoreLines?: readonly string[];
  anyOrder?: boolean;
}

/** Fortran drops the E from an exponent of three digits. */
const NUMBER =
  /[-+]?(?:\d+\.\d*|\.\d+)[-+]\d{3}(?![\d.])|[-+]?(?:\d+\.?\d*|\.\d+)(?:[edq][-+]?\d+)?/gi;

/** A line as a tolerance sees it. */
interface Reading {
  /** The words, which must be equal, with a mark for each number that need not be. */
  frame: string;
  numbers: Printed[];
}

export interface Printed {
  value: number;
  isInteger: boolean;
  /** What 1 in its last digit is worth. */
  unit: number;
}

function read(text: string, withIntegers: boolean): Reading {
  const numbers: Printed[] = [];
  const frame = text.replace(NUMBER, (number) => {
    const plain = number.replace(/[edq]/i, 'e').replace(/(?<=[\d.])(?=[-+])/, 'e');
    const value = Number(plain);
    const isInteger = !/[.e]/.test(plain);
    const isCompared = isInteger
      ? withIntegers && Number.isSafeInteger(value)
      : Number.isFinite(value);
    if (!isCompared) return `\u0100${number}`;
    const [digits, exponent = 0] = plain.split('e');
    numbers.push({
      value,
      isInteger,
      unit: 10 ** (Number(exponent) - (digits.split('.')[1]?.length ?? 0)),
    });
    return isInteger ? '\u0102' : '\u0101';
  });
  // A sign or a digit more moves the blanks around a number.
  return { frame: frame.replace(/[ \t\n]+/g, ''), numbers };
}

interface Comparer {
  same(expected: Line, actual: Line): boolean;
  /** Lines can be the same only if these are equal. */
  key(line: Line): string;
  /** Of lines with one key. */
  order(a: Line, b: Line): number;
}

const EXACT: Comparer = {
  same: (expected, actual) => expected.text === actual.text,
  key: ({ text }) => text,
  order: () => 0,
};

function tolerant({
  absolute = 0,
  relative = 0,
  integers = 0,
}: NonNullable<Rules['tolerance']>): Comparer {
  const readings = new Map<Line, Reading>();
  const readingOf = (line: Line): Reading => {
    let reading = readings.get(line);
    if (!reading) readings.set(line, (reading = read(line.text, integers > 0)));
    return reading;
  };
  // Decimal numbers that are exactly the tolerance apart may be a rounding further in binary.
  const near = ({ value: expected, isInteger }: Printed, { value: actual }: Printed) =>
    Math.abs(expected - actual) <=
    (isInteger
      ? integers
      : Math.max(absolute, relative * Math.abs(expected)) +
        2 * Number.EPSILON * Math.abs(expected));
  return {
    same(expected, actual) {
      if (expected.text === actual.text) return true;
      const [a, b] = [readingOf(expected), readingOf(actual)];
      return (
        a.frame === b.frame && a.numbers.every((number, index) => near(number, b.numbers[index]))
      );
    },
    key: (line) => readingOf(line).frame,
    order(first, second) {
      const [a, b] = [readingOf(first).numbers, readingOf(second).numbers];
      const index = a.findIndex(({ value }, at) => value !== b[at].value);
      return index < 0 ? 0 : a[index].value - b[index].value;
    },
  };
}

/** It has a character for each byte. */
function textOf(bytes: Uint8Array): string {
  return Buffer.from(withoutMark(bytes)).toString('latin1');
}

/** A lone CR is a character that a program may print, but in a baseline that ends no line with LF. */
function lineEndOf(baseline: string): RegExp {
  return baseline.includes('\r') && !baseline.includes('\n') ? /\r?\n|\r/ : /\r{0,2}\n/;
}

function linesOf(whole: string, lineEnd: RegExp, ignored: RegExp[]): Line[] {
  const texts = whole.split(lineEnd);
  const last = texts.pop();
  const isKept = (text: string) => !ignored.some((pattern) => pattern.test(displayText(text)));
  const lines = texts.flatMap((text, index) => (isKept(text) ? [{ text, number: index + 1 }] : []));
  if (last && isKept(last)) lines.push({ text: last + UNENDED, number: texts.length + 1 });
  return lines;
}

/** Pairs each expected line with an actual one, and yields the lines that are left. */
function unpaired(expected: Line[], actual: Line[], comparer: Comparer): [Line[], Line[]] {
  const groups = new Map<string, [Line[], Line[]]>();
  [expected, actual].forEach((lines, side) => {
    for (const line of lines) {
      const key = comparer.key(line);
      const group = groups.get(key) ?? [[], []];
      groups.set(key, group);
      group[side].push(line);
    }
  });
  const missing: Line[] = [];
  const extra: Line[][] = [];
  for (const [wanted, offered] of groups.values()) {
    // In this order the partner of a line is nearly always the last of those that are left.
    offered.sort(comparer.order).reverse();
    for (const line of wanted.sort(comparer.order)) {
      const index = offered.findLastIndex((other) => comparer.same(line, other));
      if (index >= 0) offered.splice(index, 1);
      // Each further search could be a long one, and would add nothing to a short diff.
      else if (missing.push(line) > MOST_SHOWN * 10) return [missing, []];
    }
    extra.push(offered);
  }
  return [missing, extra.flat()];
}

function linesToCompare(
  expected: Uint8Array,
  actual: Uint8Array,
  { ignoreLines = [] }: Rules,
): Line[][] {
  const ignored = ignoreLines.map((source) => new RegExp(source));
  const baseline = textOf(expected);
  const lineEnd = lineEndOf(baseline);
  return [baseline, textOf(actual)].map((text) => linesOf(text, lineEnd, ignored));
}

/** The expected and the actual value of each number that differs; undefined if anything else but blanks does. */
export function differingNumbers(
  expectedBytes: Uint8Array,
  actualBytes: Uint8Array,
  rules: Rules,
): [Printed, Printed][] | undefined {
  const [expected, actual] = linesToCompare(expectedBytes, actualBytes, rules);
  if (expected.length !== actual.length) return undefined;
  const pairs: [Printed, Printed][] = [];
  for (const [index, { text }] of expected.entries()) {
    if (text === actual[index].text) continue;
    const [a, b] = [read(text, true), read(actual[index].text, true)];
    if (a.frame !== b.frame) return undefined;
    a.numbers.forEach(
      (number, at) => number.value !== b.numbers[at].value && pairs.push([number, b.numbers[at]]),
    );
  }
  return pairs;
}

/** Undefined if the texts match; else the rows of a short diff. */
export function compareText(
  expectedBytes: Uint8Array,
  actualBytes: Uint8Array,
  rules: Rules,
): string[] | undefined {
  if (Buffer.compare(expectedBytes, actualBytes) === 0) return undefined;
  const { tolerance, anyOrder } = rules;
  const [expected, actual] = linesToCompare(expectedBytes, actualBytes, rules);
  const comparer = tolerance ? tolerant(tolerance) : EXACT;
  const inOrder =
    expected.length === actual.length &&
    expected.every((line, index) => comparer.same(line, actual[index]));
  if (inOrder) return undefined;
  if (!anyOrder) return diffInOrder(expected, actual, comparer.same);
  const [missing, extra] = unpaired(expected, actual, comparer);
  return missing.length + extra.length === 0 ? undefined : diffOfSets(missing, extra);
}

/** An unformatted file is compared byte for byte, whatever the rules. */
export function compareFile(
  expected: Uint8Array,
  actual: Uint8Array,
  rules: Rules,
): string[] | undefined {
  if (!actual.includes(0)) return compareText(expected, actual, rules);
  if (Buffer.compare(expected, actual) === 0) return undefined;
  const index = expected.findIndex((byte, at) => byte !== actual[at]);
  const first = (index < 0 ? expected.length : index) + 1;
  return [`binary files of ${expected.length} and ${actual.length} bytes differ at byte ${first}`];
}

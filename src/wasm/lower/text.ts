/** The common CHARACTER operations, without leaving WebAssembly. Short ones are written out. */

import type { Expression, ServiceCall, Span } from '../../program/expressions.js';
import { apply, constant, int, intOf, load, not, offset, subtract, typed } from '../ir/build.js';
import type { Place, Value, Width } from '../ir/nodes.js';
import { BYTES } from '../ir/places.js';
import { symbolOf } from '../imports/symbols.js';
import type { Activation } from './activation.js';
import { withArguments } from './services.js';

const LONGEST_IN_LINE = 64;
const BLANK = 0x20;

interface Text {
  start: Value;
  length: number;
  place: Place;
}

/** Covers the bytes from `from` up to `to` with loads or stores that are as wide as possible. */
function pieces(from: number, to: number, widths: Width[]): { width: Width; at: number }[] {
  const found = [];
  let at = from;
  for (const width of widths)
    for (; at + BYTES[width] <= to; at += BYTES[width]) found.push({ width, at });
  return found;
}

const SCALAR_WIDTHS: Width[] = ['i64', 'i32', 'i16', 'u8'];

function blanks(width: Width): Value {
  if (width === 'v128') return apply('i8x16.splat', int(BLANK));
  const bytes = BigInt(`0x${BLANK.toString(16).repeat(BYTES[width])}`);
  return width === 'i64' ? constant('i64', bytes) : int(Number(bytes));
}

function piece({ start, place }: Text, width: Width, at: number): Value {
  return load(width, offset(start, at), place);
}

/** The two spans of a call, if their lengths are known and short. */
function shortTexts(cx: Activation, { args }: ServiceCall, values: Value[]): Text[] | undefined {
  const lengths = [values[1], values[3]].map((length) => intOf(length) ?? Infinity);
  if (lengths.some((length) => length < 0 || length > LONGEST_IN_LINE)) return undefined;
  return lengths.map((length, i) => {
    const { variable } = (args[i] as Span).start;
    const { place } = cx.cellOf(variable)?.home ?? cx.locate(variable);
    // A span may be a whole array that starts at its first element, or run on through its block.
    return {
      start: cx.builder.share(values[2 * i]),
      length,
      place: { ...place, end: Math.max(place.end, place.start + length), alwaysValid: false },
    };
  });
}

function copy({ builder }: Activation, to: Text, from: Text): void {
  const common = Math.min(to.length, from.length);
  const widths: Width[] = ['v128', ...SCALAR_WIDTHS];
  // All is loaded before anything is stored, since the two may overlap.
  const moved = pieces(0, common, widths).map(({ width, at }) => ({
    width,
    at,
    value: builder.copy(piece(from, width, at)) as Value,
  }));
  const padding = pieces(common, to.length, widths).map(({ width, at }) => ({
    width,
    at,
    value: blanks(width),
  }));
  for (const { width, at, value } of [...moved, ...padding]) {
    builder.change({ kind: 'store', width, address: offset(to.start, at), value, place: to.place });
  }
}

function differ(left: Text, right: Text): Value {
  const [shorter, longer] = left.length < right.length ? [left, right] : [right, left];
  const tests = [
    ...pieces(0, shorter.length, SCALAR_WIDTHS).map(({ width, at }) =>
      typed('ne', piece(left, width, at), piece(right, width, at)),
    ),
    ...pieces(shorter.length, longer.length, SCALAR_WIDTHS).map(({ width, at }) =>
      typed('ne', piece(longer, width, at), blanks(width)),
    ),
  ];
  return tests.length === 0 ? int(0) : tests.reduce((a, b) => apply('i32.or', a, b));
}

/** Yields nothing for a service that is left to JavaScript. */
export function lowerTextService(
  cx: Activation,
  node: ServiceCall,
  values: Value[],
): Value | undefined {
  const { builder } = cx;
  const { name } = node;
  if (name !== 'copy' && name !== 'compare' && name !== 'index' && name !== 'trimmedLength')
    return undefined;
  const [left, right] =
    (name === 'copy' || name === 'compare' ? shortTexts(cx, node, values) : undefined) ?? [];
  if (name === 'compare' && left?.length === 1 && right.length === 1) {
    return subtract(piece(left, 'u8', 0), piece(right, 'u8', 0));
  }
  if (name === 'copy' && left) {
    copy(cx, left, right);
    return int(0);
  }
  const symbol = symbolOf(['helper', name]);
  if (name !== 'copy') return builder.call(symbol, values, ['i32'], false)[0];
  builder.call(symbol, values);
  return int(0);
}

/** For a comparison that asks only whether two texts are equal. */
export function lowerTextEquality(
  cx: Activation,
  node: Extract<Expression, { op: 'compare' }>,
): Value | undefined {
  const { operator, left: call, right: zero } = node;
  if (
    call.op !== 'service' ||
    call.name !== 'compare' ||
    zero.op !== 'constant' ||
    zero.value !== 0
  )
    return undefined;
  if (operator !== 'eq' && operator !== 'ne') return undefined;
  const unequal = withArguments(cx, call.args, (values) => {
    const texts = shortTexts(cx, call, values);
    return texts ? differ(texts[0], texts[1]) : (lowerTextService(cx, call, values) as Value);
  });
  return operator === 'eq' ? not(unequal) : not(not(unequal));
}

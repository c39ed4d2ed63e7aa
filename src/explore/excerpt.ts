/** Shows a short output whole, and a long one by where it differs from another. */

import { diffArrays } from 'diff';
import { plural } from '../diagnostics/plural.js';
import { printable } from '../diagnostics/render-text.js';

const SHORT_LINES = 8;
const SHOWN_DIFFERENCES = 4;
const WIDTH = 132;

/** The time that a comparison takes grows with the square of the number of differences. */
const MOST_EDITS = 200;

function linesOf(text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** A line with its number, cut to WIDTH characters that take in its column `focus`. */
function numbered(mark: '|' | '-' | '+', index: number, line: string, focus = 0): string {
  const start = focus < WIDTH ? 0 : focus - WIDTH / 2;
  const end = start + WIDTH;
  const [before, after] = [start > 0, line.length > end].map((cut) => (cut ? '...' : ''));
  const text = before + printable(line.slice(start, end)) + after;
  return `${String(index + 1).padStart(6)} ${mark} ${text}`.trimEnd();
}

function commonStart<T>(a: ArrayLike<T>, b: ArrayLike<T>): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** The indices of a line of the base and of the line that takes its place. Either may be absent. */
type Difference = [old: number | undefined, now: number | undefined];

function* differencesOf(base: string[], lines: string[]): Generator<Difference> {
  const changes = diffArrays(base, lines, { maxEditLength: MOST_EDITS });
  if (changes === undefined) {
    for (let i = 0; i < Math.max(base.length, lines.length); i++) {
      if (base[i] === lines[i]) continue;
      yield [i < base.length ? i : undefined, i < lines.length ? i : undefined];
    }
    return;
  }
  let [old, now] = [0, 0];
  for (let i = 0; i < changes.length; i++) {
    const removed = changes[i].removed ? changes[i++].count : 0;
    const added = changes[i]?.added ? changes[i++].count : 0;
    for (let k = 0; k < Math.max(removed, added); k++) {
      yield [k < removed ? old++ : undefined, k < added ? now++ : undefined];
    }
    const kept = changes[i]?.count ?? 0;
    [old, now] = [old + kept, now + kept];
  }
}

function differences(base: string[], lines: string[]): string[] {
  const shown: string[] = [];
  let room = SHOWN_DIFFERENCES;
  for (const [old, now] of differencesOf(base, lines)) {
    if (room-- === 0) return [...shown, '  ... and more differences'];
    const focus = old === undefined || now === undefined ? 0 : commonStart(base[old], lines[now]);
    if (old !== undefined) shown.push(numbered('-', old, base[old], focus));
    if (now !== undefined) shown.push(numbered('+', now, lines[now], focus));
  }
  return shown;
}

/** `first` is the same stream of the first outcome, unless this is that outcome. */
export function excerpt(text: string, first?: string): string[] {
  const lines = linesOf(text);
  const show = (from: number, to: number) =>
    lines.slice(from, to).map((line, i) => numbered('|', from + i, line));
  const short = lines.length <= SHORT_LINES;
  if (first && !(short && lines.every(({ length }) => length <= WIDTH))) {
    const shown = differences(linesOf(first), lines);
    const likeness = shown.length === 0 ? 'as in outcome 1' : 'unlike outcome 1 here:';
    return [`  ${plural(lines.length, 'line')}, ${likeness}`, ...shown];
  }
  if (short) return show(0, lines.length);
  const half = SHORT_LINES / 2;
  return [
    ...show(0, half),
    `  ... ${plural(lines.length - SHORT_LINES, 'more line')}`,
    ...show(lines.length - half, lines.length),
  ];
}

/** Shows how two outputs differ, briefly, and as text that is safe for a terminal. */

import { diffArrays } from 'diff';
import { printable } from '../diagnostics/render-text.js';
import { displayText } from '../source/decode.js';

export interface Line {
  text: string;
  number: number;
}

/** Ends the text of a last line that has no newline. No other line can hold it. */
export const UNENDED = '\n';

/** Of the lines that are missing, and again of those that are extra. */
export const MOST_SHOWN = 6;

const CONTEXT = 2;
const WIDTH = 140;

/** Past this many changes, the search for the shortest diff is not worth its time. */
const MOST_EDITS = 400;

type Sign = ' ' | '-' | '+';

function rowsOf(sign: Sign, { text }: Line, from = 0): string[] {
  const whole = displayText(text.replace(UNENDED, ''));
  const start = whole.length > WIDTH ? from : 0;
  const cut = [start > 0 ? '...' : '', whole.length > start + WIDTH ? '...' : ''];
  const row = sign + cut.join(printable(whole.slice(start, start + WIDTH)));
  return text.endsWith(UNENDED) ? [row, '\\ no newline at the end'] : [row];
}

function block(sign: Sign, lines: Line[], room: number, from = 0): string[] {
  const rows = lines.slice(0, room).flatMap((line) => rowsOf(sign, line, from));
  return lines.length > room ? [...rows, `${sign}...`] : rows;
}

/** A stretch of lines that differ. `start` counts the expected lines before it. */
interface Change {
  start: number;
  removed: Line[];
  added: Line[];
}

function changesOf(
  expected: Line[],
  actual: Line[],
  same: (a: Line, b: Line) => boolean,
): Change[] {
  const parts = diffArrays(expected, actual, { comparator: same, maxEditLength: MOST_EDITS });
  if (parts === undefined) {
    const index = expected.findIndex((line, at) => !actual[at] || !same(line, actual[at]));
    const start = index < 0 ? expected.length : index;
    return [{ start, removed: expected.slice(start), added: actual.slice(start) }];
  }
  const changes: Change[] = [];
  let start = 0;
  let open: Change | undefined;
  for (const { added, removed, value } of parts) {
    if (added || removed) {
      if (!open) changes.push((open = { start, removed: [], added: [] }));
      open[added ? 'added' : 'removed'].push(...value);
    } else {
      open = undefined;
    }
    if (!added) start += value.length;
  }
  return changes;
}

function changeRows({ removed, added }: Change, room: number): string[] {
  const [before, after] = [removed, added].map(([line]) => line && displayText(line.text));
  if (before === undefined || after === undefined) {
    return [...block('-', removed, room), ...block('+', added, room)];
  }
  let column = 0;
  while (column < before.length && before[column] === after[column]) column++;
  const from = column < WIDTH - 20 ? 0 : column - 40;
  const unseen = before.trimEnd() === after.trimEnd() && !(before + after).includes(UNENDED);
  return [
    ...block('-', removed, room, from),
    ...block('+', added, room, from),
    ...(unseen && before !== after ? ['\\ the blanks at the end of the line differ'] : []),
  ];
}

export function diffInOrder(
  expected: Line[],
  actual: Line[],
  same: (expected: Line, actual: Line) => boolean,
): string[] {
  const rows: string[] = [];
  let room = MOST_SHOWN;
  let shownTo = -1;
  const changes = changesOf(expected, actual, same);
  for (const [index, change] of changes.entries()) {
    if (room <= 0) return [...rows, `... and ${changes.length - index} more`];
    const { start, removed, added } = change;
    const from = Math.max(start - CONTEXT, shownTo, 0);
    if (from !== shownTo) rows.push(`@@ line ${expected[from]?.number ?? 1} @@`);
    rows.push(...block(' ', expected.slice(from, start), CONTEXT), ...changeRows(change, room));
    room -= Math.max(removed.length, added.length);
    shownTo = start + removed.length;
  }
  return rows;
}

export function diffOfSets(missing: Line[], extra: Line[]): string[] {
  const sorted = (lines: Line[]) => lines.toSorted((a, b) => a.number - b.number);
  return [
    '@@ in any order @@',
    ...block('-', sorted(missing), MOST_SHOWN),
    ...block('+', sorted(extra), MOST_SHOWN),
  ];
}

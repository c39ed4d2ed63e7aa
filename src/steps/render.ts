/** The steps of a run as text: a row for each, in the column of its thread. */

import { plural } from '../diagnostics/plural.js';
import { printable } from '../diagnostics/render-text.js';
import type { Step } from './model.js';

const COLUMN = 26;
const WIDEST = 104;
const LONGEST_TEXT = 200;

/** Of a longer run, only the ends are shown, and what leads up to the first few marked steps. */
const MOST_ROWS = 160;
const ROWS_AT_AN_END = 30;
const MOST_MARKS = 8;
const ROWS_BEFORE_A_MARK = 10;

/** A lap of a spin loop with more steps than this is not folded. */
const LONGEST_LAP = 8;

/** A step, or a remark in its place. */
type Row = Step | { thread?: number; text: string };

function isMarked(row: Row): boolean {
  return (
    'marks' in row && row.marks !== undefined && row.marks.some((it) => it.kind !== 'unflushed')
  );
}

function matters({ operation, contended }: Step): boolean {
  if (operation === 'read' || operation === 'write') return contended === true;
  return operation !== 'begin' && operation !== 'end';
}

function withLapsFolded(steps: readonly Step[]): Row[] {
  const isSame = (a: Step, b: Step | undefined) => a.text === b?.text && a.line === b.line;
  const rows: Row[] = [];
  for (let at = 0; at < steps.length;) {
    let [length, laps] = [0, 1];
    while (laps < 3 && length < LONGEST_LAP && steps[at + length]?.thread === steps[at].thread) {
      const lap = steps.slice(at, at + ++length);
      for (laps = 1; lap.every((step, i) => isSame(step, steps[at + laps * length + i]));) laps++;
    }
    if (laps < 3) [length, laps] = [1, 1];
    rows.push(...steps.slice(at, at + length));
    if (laps > 1)
      rows.push({ thread: steps[at].thread, text: `... the same, ${laps - 1} more times` });
    at += length * laps;
  }
  return rows;
}

function withMiddleFolded(rows: Row[]): Row[] {
  if (rows.length <= MOST_ROWS) return rows;
  const marked = rows.flatMap((row, index) => (isMarked(row) ? [index] : [])).slice(0, MOST_MARKS);
  const isKept = (index: number) =>
    index < ROWS_AT_AN_END ||
    index >= rows.length - ROWS_AT_AN_END ||
    marked.some((mark) => index <= mark && index >= mark - ROWS_BEFORE_A_MARK);
  let folded: Row[] = [];
  return rows.flatMap((row, index) => {
    if (!isKept(index)) {
      folded.push(row);
      return [];
    }
    const [count, marks] = [folded.length, folded.filter(isMarked).length];
    folded = [];
    const text = `... ${plural(count, 'step')}${marks > 0 ? `, ${marks} of them marked` : ''}`;
    return count > 0 ? [{ text }, row] : [row];
  });
}

export function renderSteps(steps: readonly Step[], truncated: boolean, color: boolean): string {
  const shown = steps.filter(matters);
  const threads = 1 + shown.reduce((most, { thread }) => Math.max(most, thread), 0);
  const width = Math.max(Math.min(COLUMN, Math.floor(WIDEST / threads)), 2);
  const hasFiles = shown.some(({ file }) => file !== shown[0].file);
  const placeOf = (row: Row) =>
    'line' in row ? `${hasFiles ? `${row.file}:` : ''}${row.line}` : '';
  const rows = withMiddleFolded(withLapsFolded(shown));
  const margin = Math.max('line'.length, ...rows.map((row) => placeOf(row).length));
  const heads = Array.from({ length: threads }, (_, id) => (width > 10 ? `thread ${id}` : `${id}`));

  const lines = rows.map((row) => {
    const indent = '|'.padEnd(width).repeat(row.thread ?? 0);
    const cut = row.text.length > LONGEST_TEXT ? `${row.text.slice(0, LONGEST_TEXT)}...` : row.text;
    const text = color && isMarked(row) ? `\x1b[1;31m${printable(cut)}\x1b[0m` : printable(cut);
    return `${printable(placeOf(row)).padStart(margin)} ${isMarked(row) ? '!' : ' '} ${indent}${text}`;
  });
  const isAccess = ({ operation }: Step) => operation === 'read' || operation === 'write';
  const hidden = steps.filter((step) => isAccess(step) && !matters(step)).length;
  return [
    `${'line'.padStart(margin)}   ${heads.map((head) => head.padEnd(width)).join('')}`.trimEnd(),
    ...lines,
    ...(truncated ? [`Only the first ${steps.length} steps were recorded.`] : []),
    ...(hidden > 0 ? ['Data that no two threads share with a write is left out.'] : []),
    '',
  ].join('\n');
}

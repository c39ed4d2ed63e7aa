/** Lays a diagnostic out as text: its heading, the marked source lines, and the next step. */

import type { Diagnostic, Place, SourceLines } from './diagnostic.js';
import { glyphsOf, printable, type Glyph } from './render-text.js';

const MIN_GUTTER = 5;

/** A longer line is cut to this many columns, of which LEAD come before the mark. */
const MAX_COLUMNS = 140;
const LEAD = 40;
const CUT = '...';

const STYLES = { error: '1;31', warning: '1;33', related: '1;34', advice: '1;36', strong: '1' };

type Style = keyof typeof STYLES;
type Paint = (style: Style, text: string) => string;

interface Mark {
  place: Place;
  text: string;
  style: Style;
}

/** The part of a source line that is shown, and the marks under it. */
interface Excerpt {
  file: string;
  line: number;
  /** Undefined when the source is not known. */
  characters: string[] | undefined;
  /** How many characters are cut from the left. */
  start: number;
  marks: Mark[];
}

/** The text has no newline at its end. */
export function renderDiagnostic(
  diagnostic: Diagnostic,
  lines: SourceLines,
  options: { color: boolean },
): string {
  const paint: Paint = (style, text) =>
    options.color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  const advice = (kind: string, text: string | undefined): string[] =>
    text ? [`  ${paint('advice', `${kind}:`)} ${printable(text)}`] : [];

  const { severity, code, message } = diagnostic;
  const rows = [
    [
      paint('strong', `${nameOf(diagnostic) || 'ompf'}:`),
      paint(severity, `${severity}[${code}]:`),
      paint('strong', printable(message)),
    ].join(' '),
  ];

  const excerpts = excerptsOf(marksOf(diagnostic), lines);
  const gutter = excerpts.reduce((most, { line }) => Math.max(most, `${line}`.length), MIN_GUTTER);
  let file = diagnostic.file;
  for (const excerpt of excerpts) {
    const [{ place, text }] = excerpt.marks;
    if (!excerpt.characters) {
      const name = place === diagnostic ? '' : nameOf(place);
      rows.push(...advice('note', [name, text].filter(Boolean).join(': ')));
      continue;
    }
    if (excerpt.file !== file) {
      rows.push(`${paint('related', '-->'.padStart(gutter + 2))} ${nameOf(place)}`);
      file = excerpt.file;
    }
    rows.push(...excerptRows(excerpt, excerpt.characters, gutter, paint));
  }
  const { help, fix, replay } = diagnostic;
  const tried = fix && `${fix.title}; this was tried, and check --fix writes it`;
  rows.push(...advice('help', help), ...advice('fix', tried), ...advice('replay', replay));
  return rows.join('\n');
}

function nameOf({ file, line, column }: Place): string {
  return printable(file && line > 0 ? `${file}:${line}:${Math.max(column, 1)}` : file);
}

function marksOf(diagnostic: Diagnostic): Mark[] {
  const { label = '', severity, related = [] } = diagnostic;
  return [
    { place: diagnostic, text: label, style: severity },
    ...related.map((place): Mark => ({ place, text: place.message, style: 'related' })),
  ];
}

/** Marks share an excerpt when they fall in the part of one line that it shows. */
function excerptsOf(marks: Mark[], lines: SourceLines): Excerpt[] {
  const excerpts: Excerpt[] = [];
  for (const mark of marks) {
    const { file, line } = mark.place;
    const offset = offsetOf(mark.place);
    const shows = (excerpt: Excerpt): boolean =>
      excerpt.characters !== undefined &&
      excerpt.file === file &&
      excerpt.line === line &&
      offset >= excerpt.start &&
      offset < excerpt.start + MAX_COLUMNS;
    const shared = excerpts.find(shows);
    if (shared) {
      shared.marks.push(mark);
      continue;
    }
    const source = lines.get(file)?.[line - 1];
    const characters = source === undefined ? undefined : Array.from(source);
    const length = characters?.length ?? 0;
    const fits = length <= MAX_COLUMNS || offset < MAX_COLUMNS - LEAD;
    const start = fits ? 0 : Math.min(offset, length) - LEAD;
    excerpts.push({ file, line, characters, start, marks: [mark] });
  }
  return excerpts;
}

function offsetOf({ column }: Place): number {
  return Math.max(column - 1, 0);
}

function excerptRows(
  { line, start, marks }: Excerpt,
  characters: string[],
  gutter: number,
  paint: Paint,
): string[] {
  const row = (number: string, text: string): string =>
    `${paint('related', `${number.padStart(gutter)} |`)} ${text}`.trimEnd();
  const end = start + MAX_COLUMNS;
  const glyphs = glyphsOf(characters.slice(start, end));
  const before = start > 0 ? CUT : '';
  const after = end < characters.length ? CUT : '';
  return [
    row(`${line}`, before + glyphs.map(({ text }) => text).join('') + after),
    ...marks.map(({ place, text, style }) => {
      const first = Math.min(offsetOf(place) - start, MAX_COLUMNS);
      // A mark may point past the end of its line, at something that is missing.
      const indent = before.length + cells(glyphs, 0, first) + Math.max(first - glyphs.length, 0);
      const width = Math.max(cells(glyphs, first, first + place.length), 1);
      const underline = (style === 'related' ? '-' : '^').repeat(width);
      const marked = text ? `${underline} ${printable(text)}` : underline;
      return row('', ' '.repeat(indent) + paint(style, marked));
    }),
  ];
}

function cells(glyphs: Glyph[], start: number, end: number): number {
  return glyphs.slice(start, end).reduce((sum, { width }) => sum + width, 0);
}

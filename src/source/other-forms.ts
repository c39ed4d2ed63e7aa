/** Recognises a file that is not fixed-form Fortran, which gets one message and not one a line. */

import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import { placeInLine, type Card } from './cards.js';

const FREE_FORM_SUFFIX = /\.f(?:90|95|03|08|18)$/i;
const FREE_FORM_HELP =
  'ompf reads fixed form: use a .f file, start statements in column 7, and continue one with a mark in column 6 of the next line';
const PREPROCESSOR_LINE = /^(?! {5}#)[ \t]*#[ \t]*[a-z]/i;
const UNIT_START = /^\s*(?:program|module|subroutine|function|use|implicit)\b/i;

function freeForm(card: Pick<Card, 'file' | 'line' | 'text'>, label: string): Diagnostic {
  const details = { label, help: FREE_FORM_HELP };
  return diagnostic('unsupported', placeInLine(card), 'free-form source is not supported', details);
}

function endsWithAmpersand({ text, start, margin }: Card): boolean {
  if (!text.includes('&', start)) return false;
  const code = text.slice(start, margin).replace(/'[^']*'|"[^"]*"|\dH.*/gi, "''");
  return code.split('!')[0].trimEnd().endsWith('&');
}

/** One stray line is a mistake in a fixed-form file, and is reported as that. */
function freeFormLayout(cards: readonly Card[]): Diagnostic | undefined {
  const misplaced = cards.filter(({ kind }) => kind === 'misplaced');
  const opensSo = misplaced[0] === cards[0] && UNIT_START.test(cards[0]?.text ?? '');
  if (misplaced.length > 1 && (opensSo || misplaced.length * 2 > cards.length)) {
    return freeForm(misplaced[0], 'this statement starts before column 7');
  }
  const continued = cards.find(
    (card, index) => cards[index + 1]?.kind !== 'continuation' && endsWithAmpersand(card),
  );
  return continued && freeForm(continued, 'this line is continued by an & at its end');
}

export function otherForm(
  file: string,
  lines: readonly string[],
  cards: readonly Card[],
): Diagnostic | undefined {
  const suffix = FREE_FORM_SUFFIX.exec(file);
  if (suffix) {
    const first = cards[0] ?? { file, line: 1, text: '' };
    return freeForm(first, `the suffix ${suffix[0]} means free form`);
  }
  const binary = cards.find(({ text, margin }) => text.slice(0, margin).includes('\0'));
  if (binary) {
    const at = { file, line: binary.line, column: 1, length: 1 };
    return diagnostic('syntax', at, 'this is not a text file: it holds zero bytes', {
      help: 'give ompf the Fortran source, not a compiled or compressed file',
    });
  }
  const index = lines.findIndex((text) => PREPROCESSOR_LINE.test(text));
  if (index >= 0) {
    const at = placeInLine({ file, line: index + 1, text: lines[index] });
    return diagnostic('unsupported', at, 'preprocessor lines are not supported', {
      help: 'run the C preprocessor first (cpp -traditional-cpp -P), and give ompf its output',
    });
  }
  return freeFormLayout(cards);
}

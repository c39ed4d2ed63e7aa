/** Recognises a file that is not in the form that it is read in, which gets one message and not one a line. */

import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Card } from './cards.js';
import { placeInLine, type SourceLine } from './line.js';

const FIXED_FORM_COMMENT = /^(?:\*|c(?:[ \t]*$|[-*c=]{4}|[ \t]+[a-z]+[ \t]+[a-z]))/i;
const UNIT_START = /^\s*(?:program|module|subroutine|function|use|implicit)\b/i;

function freeForm(line: SourceLine, label: string): Diagnostic {
  const message = 'this file is read as fixed form, but is laid out as free form';
  const help = 'give it the suffix .f90, or use --form free';
  return diagnostic('syntax', placeInLine(line), message, { label, help });
}

function notText({ file, line }: SourceLine): Diagnostic {
  const at = { file, line, column: 1, length: 1 };
  return diagnostic('syntax', at, 'this is not a text file: it holds zero bytes', {
    help: 'give ompf the Fortran source, not a compiled or compressed file',
  });
}

function endsWithAmpersand({ text, start, margin }: Card): boolean {
  if (!text.includes('&', start)) return false;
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

export function notFixedForm(cards: readonly Card[]): Diagnostic | undefined {
  const binary = cards.find(({ text, margin }) => text.slice(0, margin).includes('\0'));
  if (binary) return notText(binary);
  return freeFormLayout(cards);
}

export function notFreeForm(file: string, lines: readonly string[]): Diagnostic | undefined {
  const lineAt = (index: number) => ({ file, line: index + 1, text: lines[index] });
  const binary = lines.findIndex((text) => text.includes('\0') && !/^\s*!/.test(text));
  if (binary >= 0) return notText(lineAt(binary));
  const first = lines.findIndex((text) => /^\s*[^\s!]/.test(text));
  if (first < 0 || !FIXED_FORM_COMMENT.test(lines[first])) return undefined;
  const message = 'this file is read as free form, but is laid out as fixed form';
  return diagnostic('syntax', placeInLine(lineAt(first)), message, {
    label: 'in free form, only ! starts a comment',
    help: 'give it the suffix .f, or use --form fixed',
  });
}

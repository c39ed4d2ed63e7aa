/** One line of a file, and places in it. */

import { diagnostic, type Diagnostic, type Place } from '../diagnostics/diagnostic.js';
import { displayText } from './decode.js';
import { showLimit } from './limits.js';

export interface SourceLine {
  file: string;
  line: number;
  /** A byte string. Offsets count from 0. */
  text: string;
}

/** What a C preprocessor leaves in its output. */
export const LINE_MARKER = /^# *(?:line +)?\d/;

/** The place of the text between two offsets of a line, without the blanks around it. */
export function placeInLine({ file, line, text }: SourceLine, from = 0, to = text.length): Place {
  const part = text.slice(from, to);
  const blanks = Math.max(0, part.search(/[^ \t]/));
  const column = displayText(text.slice(0, from + blanks)).length + 1;
  return { file, line, column, length: Math.max(1, displayText(part).trim().length) };
}

export function tooManyContinuations(first: SourceLine): Diagnostic {
  const message = `this statement has more than ${showLimit('continuationLines')} continuation lines`;
  const help = 'divide it into several statements';
  return diagnostic('limit', placeInLine(first), message, { help });
}

/** The column rules of fixed form: what kind of line each is, and where its fields lie. */

import { LINE_MARKER, type SourceLine } from './line.js';
import type { SourceOptions } from './options.js';
import { vendorOf, type Vendor } from './vendor-sentinels.js';

const STANDARD_LINE_LENGTH = 72;
const LABEL_WIDTH = 5;
const MARK_COLUMN = 6;

/** A line that is not a comment. */
export interface Card extends SourceLine {
  /** `misplaced` has something other than a label in columns 1 to 5. */
  kind: 'initial' | 'continuation' | 'misplaced';
  directive: boolean;
  vendor?: Vendor;
  /** Columns 1 to 5, with any sentinel blanked. */
  labelField: string;
  /** The offset of column 7. */
  start: number;
  /** The offset just past the margin, which a short line does not reach. */
  margin: number;
}

const DIRECTIVE_SENTINEL = /^[c*!]\$omp/i;
/** A label may follow the sentinel on an initial line, but not on a continuation line. */
const CONDITIONAL_SENTINEL = /^[c*!]\$(?:[ \d]{3}[ 0\t]| {3}.|[ \d]{0,2}\t)/i;
const D_LINE = /^d(?:[ \d]{4}|[ \d]*(?:\t|$))/i;
/** Every sentinel has a $. */
const PLAIN_COMMENT = /^[c*!][^$]*$/i;
const COMMENT = /^(?:[c*!]|[ \t\f]*$|(?! {5}!)[ \t\f]*!| {5}!\$omp\b)/i;

/** The line with its sentinel or D blanked, or undefined for a comment. */
function codeOf(
  text: string,
  options: SourceOptions,
  vendor: Vendor | undefined,
): string | undefined {
  if (text[1] === '$' && options.openmp !== false) {
    if (vendor || DIRECTIVE_SENTINEL.test(text)) return '     ' + text.slice(LABEL_WIDTH);
    if (CONDITIONAL_SENTINEL.test(text)) return '  ' + text.slice(2);
  }
  if (D_LINE.test(text)) return options.dLines ? ' ' + text.slice(1) : undefined;
  return LINE_MARKER.test(text) ? undefined : text;
}

/** Its text starts right after C$, or after the & of a continuation line. */
function sgiCard(line: SourceLine, options: SourceOptions): Card {
  const continued = line.text[2] === '&';
  return {
    ...line,
    kind: continued ? 'continuation' : 'initial',
    directive: true,
    vendor: 'sgi',
    labelField: '',
    start: continued ? 3 : 2,
    margin: options.lineLength ?? STANDARD_LINE_LENGTH,
  };
}

/** Undefined for a comment line. */
export function readCard(
  file: string,
  line: number,
  text: string,
  options: SourceOptions,
): Card | undefined {
  if (PLAIN_COMMENT.test(text)) return undefined;
  const vendor = options.mp && options.openmp !== false ? vendorOf(text) : undefined;
  if (vendor === 'sgi') return sgiCard({ file, line, text }, options);
  const code = codeOf(text, options, vendor);
  if (code === undefined || COMMENT.test(code)) return undefined;

  // In tab form a tab ends the label, and a digit other than 0 after it marks a continuation.
  const directive = vendor !== undefined || DIRECTIVE_SENTINEL.test(text);
  const tab = code.slice(0, MARK_COLUMN).indexOf('\t');
  const continued =
    tab < 0 ? /[^ 0]/.test(code.charAt(LABEL_WIDTH)) : /[1-9]/.test(code.charAt(tab + 1));
  const start = tab < 0 ? MARK_COLUMN : tab + (continued ? 2 : 1);
  const labelField = code.slice(0, tab < 0 ? LABEL_WIDTH : tab);
  const margin = start + (options.lineLength ?? STANDARD_LINE_LENGTH) - MARK_COLUMN;
  // A card may be blank but for its sequence number.
  if (code.length > margin && !/[^ \t]/.test(code.slice(0, margin))) return undefined;

  const kind = /[^ \d]/.test(labelField) ? 'misplaced' : continued ? 'continuation' : 'initial';
  return { kind, directive, vendor, file, line, text, labelField, start, margin };
}

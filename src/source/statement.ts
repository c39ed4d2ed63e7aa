/** One statement as the parser sees it, with the way back to lines and columns. */

import type { Diagnostic, Place } from '../diagnostics/diagnostic.js';
import type { SourceForm } from './forms.js';
import type { Vendor } from './vendor-sentinels.js';

/** What stands in a statement's text for a constant, so that no pattern need look inside one. */
export const CHARACTER_MARK = "''";
export const HOLLERITH_MARK = '""';

const BLANK = 32;

export interface TextConstant {
  value: string;
  /** With its quotes or its count. */
  written: string;
}

/** New text, or the part of a statement's text between two offsets. */
export type Part = string | readonly [from: number, to: number];

export class SourceStatement {
  /** Of a directive that is not OpenMP's. */
  vendor?: Vendor;
  /** In upper case, without blanks or comments, and with a mark for each text constant. */
  text = '';
  label?: { value: number; at: Place };
  /** By the offset of their marks. */
  constants?: Map<number, TextConstant>;
  /** In free form, the offsets of the characters that had a blank before them. */
  blanks?: Set<number>;
  /** The warnings for code past the margin, which become the cause if the statement fails. */
  truncations?: Diagnostic[];
  /** Why the statement could not be read whole. */
  fault?: Diagnostic;
  /** After the preprocessor, the way from its lines to the user's. */
  locate?: (place: Place) => Place;
  private readonly lines: number[] = [];
  private readonly columns: number[] = [];

  constructor(
    readonly file: string,
    readonly directive: boolean,
    readonly form: SourceForm = 'fixed',
  ) {}

  append(character: string, line: number, column: number): void {
    this.text += character;
    this.lines.push(line);
    this.columns.push(column);
  }

  /** The same for ASCII code that starts at that column, in capitals and without its blanks. Yields what it added. */
  appendCode(code: string, line: number, column: number): string {
    const { lines, columns } = this;
    const added = code.replace(/ +/g, '').toUpperCase();
    this.text += added;
    for (let i = 0; i < code.length; i++) {
      if (code.charCodeAt(i) === BLANK) continue;
      lines.push(line);
      columns.push(column + i);
    }
    return added;
  }

  /** For a reader that may set its text or its fault. */
  copy(): SourceStatement {
    return Object.assign(new SourceStatement(this.file, this.directive, this.form), this);
  }

  /** An OpenMP directive, or a statement, in place of this one. New text is placed on its first word. */
  rewritten(parts: readonly Part[], directive = true): SourceStatement {
    const result = new SourceStatement(this.file, directive);
    Object.assign(result, { locate: this.locate, truncations: this.truncations });
    const wordEnd = Math.max(0, this.wordAt(0).length - 1);
    for (const part of parts) {
      const isNew = typeof part === 'string';
      [...(isNew ? part : this.text.slice(...part))].forEach((character, index) => {
        const offset = isNew ? (index > 0 ? wordEnd : 0) : part[0] + index;
        const constant = isNew ? undefined : this.constants?.get(offset);
        if (constant) (result.constants ??= new Map()).set(result.text.length, constant);
        result.append(character, this.lines[offset], this.columns[offset]);
      });
    }
    return result;
  }

  /** Turns the text from `offset` on into the first half of a mark. */
  openConstant(offset: number, mark: string): void {
    this.text = this.text.slice(0, offset) + mark[0];
    this.lines.length = this.columns.length = offset + 1;
  }

  /** The place of `text.slice(from, to)`, as far as it lies on one line. */
  place(from = 0, to = this.text.length): Place {
    const { file, lines, columns } = this;
    const first = Math.min(from, lines.length - 1);
    const line = lines[first];
    let last = Math.max(first, to - 1);
    if (lines[last] !== line) for (last = first; lines[last + 1] === line;) last++;
    const place = {
      file,
      line,
      column: columns[first],
      length: columns[last] - columns[first] + 1,
    };
    return this.locate && lines.length > 0 ? this.locate(place) : place;
  }

  /** Whether its author set the character at `offset` apart from the one before. */
  hasBlankBefore(offset: number): boolean {
    if (this.form === 'free') return this.blanks?.has(offset) ?? false;
    return this.columns[offset] !== this.columns[offset - 1] + 1;
  }

  /** The word at `from` as its author saw it: up to a blank or a sign. */
  wordAt(from: number): string {
    let to = from;
    while (/[A-Z_]/.test(this.text.charAt(to))) {
      if (++to < this.text.length && this.hasBlankBefore(to)) break;
    }
    return this.text.slice(from, to);
  }

  /** The text from `from` on, with its constants as they were written. A blank keeps `'A' 'B'` from being one. */
  written(from: number): string {
    const restore = (mark: string, offset: number) => {
      const gap = offset > 0 && this.constants?.has(from + offset - mark.length) ? ' ' : '';
      return gap + (this.constants?.get(from + offset)?.written ?? mark);
    };
    return this.text.slice(from).replace(/''|""/g, restore);
  }
}

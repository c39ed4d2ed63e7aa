/** The text of one directive, with its continuation lines, and the edits that can be made to it. */

import type { Edit, Place } from '../../diagnostics/diagnostic.js';
import type { SourceText } from './source-text.js';

const SENTINEL = /^(?:[c*]|\s*!)\$omp/i;
const FIXED_CONTINUATION = /^[c*!]\$omp[^\s0]/i;
const COMMENT = /^(?:[c*]|\s*!|\s*$)/i;
const FREE_FORM_MARGIN = 132;

export interface Form {
  isFree: boolean;
  /** The last column of fixed form. */
  margin: number;
}

export class Directive {
  /** Each line up to its comment. */
  private readonly lines: { line: number; code: string }[] = [];
  /** The lines that have something past the margin, such as a card's number. */
  private readonly numbered = new Set<number>();

  private constructor(
    private readonly file: string,
    private readonly form: Form,
  ) {}

  /** Undefined if no directive begins on that line, as where a macro has made it. */
  static at({ file, line }: Place, text: SourceText, form: Form): Directive | undefined {
    const directive = new Directive(file, form);
    const { lines } = directive;
    for (let whole; (whole = text.line(line)) !== undefined; line++) {
      const sentinel = SENTINEL.exec(whole)?.[0];
      if (sentinel === undefined && lines.length > 0 && COMMENT.test(whole)) continue;
      const continues = form.isFree
        ? lines.at(-1)?.code.endsWith('&')
        : FIXED_CONTINUATION.test(whole);
      if (sentinel === undefined || (lines.length > 0 && !continues)) break;
      const comment = whole.indexOf('!', sentinel.length + 1);
      const end = Math.min(comment < 0 ? Infinity : comment, form.isFree ? Infinity : form.margin);
      if (end === form.margin && whole.slice(end).trim() !== '') directive.numbered.add(line);
      lines.push({ line, code: whole.slice(0, end).trimEnd() });
    }
    return lines.length > 0 ? directive : undefined;
  }

  /** `earlier` are the edits that have been chosen already, which may have used up the line. */
  addClause(clause: string, earlier: readonly Edit[]): Edit {
    const { file, form } = this;
    const { line, code } = this.lines[this.lines.length - 1];
    const text = this.inItsCase(clause);
    const added = earlier.filter((it) => it.file === file && it.line === line).map((it) => it.text);
    const margin = form.isFree ? FREE_FORM_MARGIN : form.margin;
    const fits =
      !this.numbered.has(line) && code.length + added.join('').length + 1 + text.length <= margin;
    if (fits) {
      return { file, line, column: code.length + 1, length: 0, text: ` ${text}` };
    }
    const next = `\n${this.sentinel}& ${text}`;
    if (form.isFree) return { file, line, column: code.length + 1, length: 0, text: ` &${next}` };
    // A line of its own comes before the next one, so that this keeps its comment or its number.
    return { file, line: line + 1, column: 1, length: 0, text: `${next.slice(1)}\n` };
  }

  /** Takes a name out of the list of one of these clauses, and the clause too if it is then empty. */
  removeName(clauses: string, name: string): Edit | undefined {
    const pattern = new RegExp(`,? *\\b(?:${clauses}) *\\((?:[^():]*:)?([^()]*)\\)`, 'gi');
    for (const { line, code } of this.lines) {
      for (const match of code.matchAll(pattern)) {
        const items = match[1].split(',');
        const index = items.findIndex((item) => item.trim().toUpperCase() === name);
        if (index < 0) continue;
        if (items.length === 1) return this.cut(line, match.index, match[0].length);
        const start = match.index + match[0].length - 1 - match[1].length;
        const before = items.slice(0, index).join(',').length;
        const gap = index === 0 ? items[1].length - items[1].trimStart().length : 0;
        return this.cut(line, start + before, items[index].length + 1 + gap);
      }
    }
    return undefined;
  }

  /** Removes the first match. */
  remove(pattern: RegExp): Edit | undefined {
    for (const { line, code } of this.lines) {
      const match = pattern.exec(code);
      if (match) return this.cut(line, match.index, match[0].length);
    }
    return undefined;
  }

  /** Another directive, written as this one is, on a new line before `line`. */
  insertBefore(line: number, words: string): Edit {
    const text = `${this.sentinel} ${this.inItsCase(words)}\n`;
    return { file: this.file, line, column: 1, length: 0, text };
  }

  get startsRegion(): boolean {
    return /^\s*PARALLEL/i.test(this.lines[0].code.slice(this.sentinel.length));
  }

  private get sentinel(): string {
    return SENTINEL.exec(this.lines[0].code)?.[0] ?? '';
  }

  private inItsCase(text: string): string {
    const words = this.lines[0].code.slice(this.sentinel.length);
    return /^\s*[a-z]/.test(words) ? text.toLowerCase() : text;
  }

  /** Blanks keep what stands past the margin of fixed form from moving into the code. */
  private cut(line: number, offset: number, length: number): Edit {
    const text = this.numbered.has(line) ? ' '.repeat(length) : '';
    return { file: this.file, line, column: offset + 1, length, text };
  }
}

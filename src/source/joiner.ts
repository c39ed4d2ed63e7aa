/**
 * Joins an initial line and its continuations into statements. Blanks and comments go, letters
 * become capitals, and `;` divides, except in character and Hollerith constants.
 */

import { diagnostic, type Diagnostic, type Place } from '../diagnostics/diagnostic.js';
import { placeInLine, type SourceLine } from './line.js';
import { displayText } from './decode.js';
import { LIMITS, showLimit } from './limits.js';
import type { SourceForm } from './forms.js';
import { CHARACTER_MARK, HOLLERITH_MARK, SourceStatement } from './statement.js';
import type { Vendor } from './vendor-sentinels.js';

/** A constant whose end has not been reached. */
interface OpenConstant {
  /** Undefined in a Hollerith constant. */
  quote?: string;
  /** The length of a Hollerith constant. */
  count: number;
  value: string;
}

/** What may follow the & that continues a free-form line. */
const BLANKS = /[ \t\f]*$/y;
const BLANKS_OR_COMMENT = /[ \t\f]*(?:!|$)/y;
const LABEL = /\d+/y;
const LABEL_DIGITS = 5;

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/**
 * Code that needs no look at each character. It stops at all that is not printable ASCII, at
 * `!`, `"`, `&`, `'` and `;`, at an H that may start a Hollerith constant, and in free form at a blank.
 */
const PLAIN_CODE = {
  fixed: /(?:[ #-%(-:<-GI-gi-~]|(?<=[A-Za-z])[Hh]){1,200}/y,
  free: /(?:[#-%(-:<-GI-gi-~]|(?<=[A-Za-z])[Hh]){1,200}/y,
};

const isDigit = (character: string) => character >= '0' && character <= '9';

export class Joiner {
  private readonly statements: SourceStatement[] = [];
  private statement: SourceStatement;
  private constant?: OpenConstant;
  /** A quote was the last character read, so the constant ends unless it is doubled. */
  private closingQuote?: { line: number; column: number };
  /** The digits that the text ends with, and the character before them. */
  private digits = '';
  private beforeDigits = '';
  private characters = 0;
  private lastColumn = 0;

  constructor(
    private readonly file: string,
    private readonly form: SourceForm,
    private readonly kind: { directive: boolean; vendor?: Vendor },
  ) {
    this.statement = this.startStatement();
  }

  /** Reads the code between two offsets of a line, and tells what ended it. */
  add(source: SourceLine, start: number, end: number): 'margin' | 'comment' | 'ampersand' {
    const { text, line } = source;
    const isFree = this.form === 'free';
    // Places count characters, of which UTF-8 has fewer than bytes.
    const isUtf8 = displayText(text).length < text.length;
    const code = text.slice(start, end);
    let column = start;
    for (let offset = start; offset < end && !this.isFull(); offset++) {
      const isLabel = isFree && this.mayTakeLabel() && isDigit(text[offset]);
      const plain =
        this.constant || isLabel ? undefined : matchAt(PLAIN_CODE[this.form], code, offset - start);
      if (plain) {
        this.addPlain(plain, line, column + 1);
        offset += plain.length - 1;
        column += plain.length;
        continue;
      }
      const character = text[offset];
      if (!isUtf8 || character < '\x80' || character > '\xbf') column++;
      if (isFree && character === '&' && this.isContinuedAt(text, offset)) return 'ampersand';
      if (this.constant && this.extendConstant(this.constant, character, line, column)) continue;
      if (character === ' ' || character === '\t' || character === '\f') {
        if (isFree) this.addBlank();
      } else if (character === '!') {
        return 'comment';
      } else if (character === ';' && !this.kind.directive) {
        this.statement = this.startStatement();
      } else if (isLabel) {
        const { length } = matchAt(LABEL, text, offset) as string;
        this.setLabel(
          text.slice(offset, offset + length),
          placeInLine(source, offset, offset + length),
        );
        offset += length - 1;
        column += length - 1;
      } else {
        this.addCode(character, line, column);
      }
    }
    this.lastColumn = column;
    return 'margin';
  }

  /** A card has blanks up to its margin, and a constant that is still open takes them. */
  pad(line: number, blanks: number): void {
    for (let blank = 1; blank <= blanks && this.constant && !this.isFull(); blank++) {
      this.extendConstant(this.constant, ' ', line, this.lastColumn + blank);
    }
  }

  /** Ends a token of free form. Within a constant it does nothing. */
  addBlank(): void {
    if (this.constant) return;
    (this.statement.blanks ??= new Set()).add(this.statement.text.length);
    this.digits = '';
  }

  setLabel(digits: string, at: Place): void {
    const { statement } = this;
    const value = Number(digits);
    if (digits.length > LABEL_DIGITS) {
      statement.fault = diagnostic('syntax', at, `a label has at most ${LABEL_DIGITS} digits`);
    } else if (value === 0) statement.fault = diagnostic('syntax', at, 'a label cannot be zero');
    else statement.label = { value, at };
  }

  noteTruncation(warning: Diagnostic): void {
    (this.statement.truncations ??= []).push(warning);
  }

  /** A statement that is empty is among them if it has a label or a warning. */
  finish(): SourceStatement[] {
    const { statement, constant, closingQuote } = this;
    if (this.isFull()) {
      const message = `this statement has more than ${showLimit('statementCharacters')} characters`;
      const help = 'divide it into several statements';
      statement.fault = diagnostic('limit', statement.place(), message, { help });
    } else if (constant && closingQuote) {
      this.closeConstant(constant, closingQuote.line, closingQuote.column);
    } else if (constant) {
      this.refuseOpenConstant(constant, statement.place(statement.text.length - 1));
    }
    return this.statements.filter(
      ({ text, label, truncations, fault }) => text || label || truncations || fault,
    );
  }

  /** Stands for lines that cannot be read, keeping only their label. */
  refuse(fault: Diagnostic): SourceStatement {
    this.statement.fault = fault;
    return this.statement;
  }

  private isFull(): boolean {
    return this.characters > LIMITS.statementCharacters;
  }

  private startStatement(): SourceStatement {
    const statement = new SourceStatement(this.file, this.kind.directive, this.form);
    statement.vendor = this.kind.vendor;
    this.statements.push(statement);
    this.digits = this.beforeDigits = '';
    this.characters = 0;
    return statement;
  }

  private mayTakeLabel(): boolean {
    const { text, label, directive } = this.statement;
    return !text && !label && !directive;
  }

  /** No comment can follow the & that continues a constant. */
  private isContinuedAt(text: string, offset: number): boolean {
    const rest = this.constant && !this.closingQuote ? BLANKS : BLANKS_OR_COMMENT;
    return matchAt(rest, text, offset + 1) !== undefined;
  }

  private addPlain(code: string, line: number, column: number): void {
    const { statement } = this;
    const added = statement.appendCode(code, line, column);
    this.characters += added.length;
    let digitsFrom = added.length;
    while (digitsFrom > 0 && isDigit(added[digitsFrom - 1])) digitsFrom--;
    this.digits = digitsFrom > 0 ? added.slice(digitsFrom) : this.digits + added;
    if (digitsFrom > 0) this.beforeDigits = added[digitsFrom - 1];
  }

  private addCode(character: string, line: number, column: number): void {
    const { statement } = this;
    if (isDigit(character)) return this.addPlain(character, line, column);
    const capital = character >= 'a' && character <= 'z' ? character.toUpperCase() : character;
    this.characters++;
    if (capital === "'" || capital === '"') {
      statement.append(CHARACTER_MARK[0], line, column);
      this.constant = { quote: capital, count: 0, value: '' };
    } else if (capital === 'H' && this.startsHollerith()) {
      statement.openConstant(statement.text.length - this.digits.length, HOLLERITH_MARK);
      this.constant = { count: Number(this.digits), value: '' };
    } else {
      statement.append(capital, line, column);
    }
    this.digits = '';
    this.beforeDigits = this.constant ? "'" : capital;
  }

  /** Whether the digits before an H count characters: not in `X2H`, `DO 10 H=` or `REAL*8 H`. */
  private startsHollerith(): boolean {
    if (!Number(this.digits)) return false;
    const { text, label } = this.statement;
    if (this.beforeDigits === '*') return !/^[A-Z]+\*\d+$/.test(text);
    return /[^A-Z_$]/.test(this.beforeDigits) || (!!label && text.startsWith('FORMAT('));
  }

  /** False if the constant turns out to have ended before this character. */
  private extendConstant(
    constant: OpenConstant,
    character: string,
    line: number,
    column: number,
  ): boolean {
    const { closingQuote } = this;
    this.closingQuote = undefined;
    if (closingQuote && character !== constant.quote) {
      this.closeConstant(constant, closingQuote.line, closingQuote.column);
      return false;
    }
    if (!closingQuote && character === constant.quote) {
      this.closingQuote = { line, column };
      return true;
    }
    this.characters++;
    constant.value += character;
    if (constant.value.length === constant.count) this.closeConstant(constant, line, column);
    return true;
  }

  private closeConstant({ quote, count, value }: OpenConstant, line: number, column: number): void {
    const { statement } = this;
    const written = quote
      ? quote + value.replaceAll(quote, quote + quote) + quote
      : `${count}H${value}`;
    (statement.constants ??= new Map()).set(statement.text.length - 1, { value, written });
    statement.append((quote ? CHARACTER_MARK : HOLLERITH_MARK)[1], line, column);
    this.constant = undefined;
  }

  private refuseOpenConstant({ quote, count }: OpenConstant, at: Place): void {
    const message = quote
      ? 'this character constant is never closed'
      : `the statement ends before the ${count} characters of this Hollerith constant do`;
    const help = quote
      ? `end it with ${quote}, and write ${quote}${quote} for a quote inside it`
      : 'correct the count before the H';
    this.statement.fault = diagnostic('syntax', at, message, { help });
  }
}

/**
 * Joins an initial line and its continuations into statements. Blanks and comments go, letters
 * become capitals, and `;` divides, except in character and Hollerith constants.
 */

import { diagnostic, type Diagnostic, type Place } from '../diagnostics/diagnostic.js';
import { placeInLine, type Card } from './cards.js';
import { displayText } from './decode.js';
import { LIMITS, showLimit } from './limits.js';
import { losesCode } from './ignored-code.js';
import { CHARACTER_MARK, HOLLERITH_MARK, SourceStatement } from './statement.js';

/** A constant whose end has not been reached. */
interface OpenConstant {
  /** Undefined in a Hollerith constant. */
  quote?: string;
  /** The length of a Hollerith constant. */
  count: number;
  value: string;
}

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

  constructor(
    first: Card,
    private readonly numberedDeck: boolean,
  ) {
    this.statement = this.startStatement(first);
    this.readLabel(first);
  }

  add(card: Card): void {
    const { text, line, margin } = card;
    const end = Math.min(text.length, margin);
    // Places count characters, of which UTF-8 has fewer than bytes.
    const isUtf8 = displayText(text).length < text.length;
    let column = card.start;
    for (let offset = card.start; offset < end && !this.isFull(); offset++) {
      const character = text[offset];
      if (!isUtf8 || character < '\x80' || character > '\xbf') column++;
      if (this.constant && this.extendConstant(this.constant, character, line, column)) continue;
      if (character === ' ' || character === '\t' || character === '\f') continue;
      if (character === '!') return;
      if (character === ';' && !card.directive) this.statement = this.startStatement(card);
      else this.addCode(character, line, column);
    }
    // A card has blanks up to its margin, and a constant that is still open takes them.
    const blanks = Number.isFinite(margin) ? margin - Math.max(end, card.start) : 0;
    for (let blank = 1; blank <= blanks && this.constant && !this.isFull(); blank++) {
      this.extendConstant(this.constant, ' ', line, column + blank);
    }
    if (text.length > margin && losesCode(card, this.numberedDeck)) this.noteTruncation(card);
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
    return this.statements.filter(({ text, label, truncations }) => text || label || truncations);
  }

  /** Stands for lines that cannot be read, keeping only their label. */
  refuse(fault: Diagnostic): SourceStatement {
    this.statement.fault = fault;
    return this.statement;
  }

  private isFull(): boolean {
    return this.characters > LIMITS.statementCharacters;
  }

  private startStatement({ file, directive }: Card): SourceStatement {
    const statement = new SourceStatement(file, directive);
    this.statements.push(statement);
    this.digits = this.beforeDigits = '';
    this.characters = 0;
    return statement;
  }

  private readLabel(card: Card): void {
    const from = card.labelField.search(/\d/);
    if (from < 0) return;
    const at = placeInLine(card, from, card.labelField.length);
    const value = Number(card.labelField.replaceAll(' ', ''));
    if (value > 0) this.statement.label = { value, at };
    else this.statement.fault = diagnostic('syntax', at, 'a label cannot be zero');
  }

  private addCode(character: string, line: number, column: number): void {
    const { statement } = this;
    const capital = character >= 'a' && character <= 'z' ? character.toUpperCase() : character;
    this.characters++;
    if (capital >= '0' && capital <= '9') {
      statement.append(capital, line, column);
      this.digits += capital;
      return;
    }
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

  private noteTruncation(card: Card): void {
    const lineLength = card.margin - card.start + 6;
    const how = card.directive ? 'that starts with C$OMP&' : 'with a mark in column 6';
    const bytes = displayText(card.text) === card.text ? '' : ' (columns count bytes)';
    (this.statement.truncations ??= []).push(
      diagnostic(
        'line-truncated',
        placeInLine(card, card.margin),
        `the text past column ${lineLength} is ignored${bytes}`,
        {
          help: `move it to a continuation line ${how}, or use --line-length ${lineLength < 132 ? 132 : 'none'}`,
        },
      ),
    );
  }
}

/** Expands the macros of one line, as a traditional C preprocessor does, and notes where each piece came from. */

import type { Place } from '../diagnostics/diagnostic.js';
import { COMMENT_MARK, type Macro, type Macros } from './cpp-macros.js';
import { asBytes, displayText } from './decode.js';
import { LIMITS, showLimit } from './limits.js';
import type { SourceLine } from './line.js';
import { Refusal } from './report.js';

/** The text of a line that is copied, or all that a macro was replaced with. */
export interface Piece {
  text: string;
  /** The text itself, or else the macro's name. */
  at: Place;
  isCopy: boolean;
}

/** What a line is expanded with. */
export interface Surroundings {
  macros: Macros;
  /** For a comment, a backslash or a list of arguments that goes on. */
  nextLine(): SourceLine | undefined;
  /** Is told how long each replacement is. */
  charge(characters: number, at: Place): void;
}

/** `code` is Fortran. A `directive` only loses its comments. A `condition` is the operand of #if. */
type Context = 'code' | 'directive' | 'condition';

/** A line, or the replacement of a macro, that is being read. */
interface Input {
  text: string;
  offset: number;
  macro?: string;
}

const WORD_OR_CHARACTER = /[A-Z_a-z]\w*|[\x80-\xff]+|[^]/y;
const BACKSLASH_AT_END = /\\[ \t]*$/y;
const OPERAND_OF_DEFINED = /[ \t]*(?:\([ \t]*(\w+)[ \t]*\)|(\w+))/y;
const OPENING = /[ \t]*(\(|$)/y;
const CONTINUATION_COLUMN = 6;

function matchIn({ text, offset }: Input, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

export class Expansion {
  private readonly pieces: Piece[] = [];
  /** The line first, and the innermost replacement last. */
  private readonly inputs: Input[];
  private quote?: string;
  private column = 1;
  /** The last token that was taken from the line itself. */
  private tokenAt: Place;
  /** The name of the outermost macro that is being replaced. */
  private macroAt?: Place;

  constructor(
    private line: SourceLine,
    private readonly context: Context,
    private readonly surroundings: Surroundings,
  ) {
    this.inputs = [{ text: line.text, offset: 0 }];
    this.tokenAt = { file: line.file, line: line.line, column: 1, length: 1 };
  }

  run(): Piece[] {
    for (let token; (token = this.next()) !== undefined;) {
      const isPlain = this.quote === undefined && this.context !== 'directive';
      if (isPlain && token === 'defined' && this.context === 'condition') this.emit(this.defined());
      else if (isPlain && token === '!' && this.startsComment()) break;
      else if (!isPlain || !this.replace(token)) this.emit(token);
    }
    return this.pieces;
  }

  private get input(): Input {
    return this.inputs[this.inputs.length - 1];
  }

  private emit(text: string): void {
    const isCopy = this.inputs.length === 1;
    const at = isCopy ? this.tokenAt : (this.macroAt as Place);
    const last = this.pieces.at(-1);
    if (last?.at === at) last.text += text;
    else this.pieces.push({ text, at, isCopy });
  }

  /** A Fortran comment is left alone, but a directive or a conditional line is not one. */
  private startsComment(): boolean {
    const { text, offset } = this.input;
    const mayBeMark = this.tokenAt.column === CONTINUATION_COLUMN && text.startsWith('     ');
    if (this.context !== 'code' || this.inputs.length > 1 || text[offset] === '$' || mayBeMark) {
      return false;
    }
    this.emit(`!${text.slice(offset)}`);
    return true;
  }

  private advance(length: number): void {
    const { input, column } = this;
    if (this.inputs.length === 1) {
      const width = displayText(input.text.slice(input.offset, input.offset + length)).length;
      this.tokenAt = { file: this.line.file, line: this.line.line, column, length: width };
      this.column += width;
    }
    input.offset += length;
  }

  private takeNextLine(): boolean {
    const line = this.surroundings.nextLine();
    if (!line) return false;
    this.line = line;
    this.column = 1;
    this.inputs[0] = { text: line.text, offset: 0 };
    return true;
  }

  /** A name or a character; undefined at the end of the line. It keeps `quote` up to date. */
  private next(): string | undefined {
    for (;;) {
      while (this.inputs.length > 1 && this.input.offset >= this.input.text.length)
        this.inputs.pop();
      const { input } = this;
      const token = matchIn(input, WORD_OR_CHARACTER)?.[0];
      if (token === undefined) return undefined;
      const following = input.text.charAt(input.offset + 1);
      const inLine = this.inputs.length === 1;
      if (token === '\\' && inLine && matchIn(input, BACKSLASH_AT_END) && this.takeNextLine())
        continue;
      if (token === '/' && following === '*' && inLine && !this.quote) {
        this.skipComment();
        return this.context === 'directive' ? COMMENT_MARK : '';
      }
      const isEscape = token === '\\' && /['"\\]/.test(following);
      this.advance(isEscape ? 2 : token.length);
      if (token === this.quote) this.quote = undefined;
      else if (token === "'" || token === '"') this.quote ??= token;
      return isEscape ? token + following : token;
    }
  }

  private skipComment(): void {
    this.advance(2);
    const start = this.tokenAt;
    let end;
    while ((end = this.input.text.indexOf('*/', this.input.offset)) < 0) {
      if (this.takeNextLine()) continue;
      throw new Refusal(
        'syntax',
        start,
        'to the preprocessor this starts a comment, which never ends',
        {
          help: 'end it with */, or put a blank between / and *',
        },
      );
    }
    this.advance(end + 2 - this.input.offset);
  }

  private defined(): string {
    const operand = matchIn(this.input, OPERAND_OF_DEFINED);
    if (!operand) throw new Refusal('syntax', this.tokenAt, 'expected a name after "defined"');
    this.advance(operand[0].length);
    return this.surroundings.macros.has(operand[1] ?? operand[2]) ? ' 1 ' : ' 0 ';
  }

  /** False if the token is no use of a macro. */
  private replace(name: string): boolean {
    const macro = this.surroundings.macros.get(name);
    if (!macro || (macro.parameters && !this.isBeforeParenthesis())) return false;
    if (this.inputs.length === 1) this.macroAt = this.tokenAt;
    const at = this.macroAt as Place;
    if (!macro.parameters && this.inputs.some((input) => input.macro === name)) {
      throw new Refusal('syntax', at, `the macro ${name} is defined in terms of itself`);
    }
    if (this.inputs.length > LIMITS.macroDepth) {
      const message = `macros are nested more than ${showLimit('macroDepth')} deep`;
      throw new Refusal('limit', at, message, { help: `see whether ${name} uses itself` });
    }
    const text = this.replacement(name, macro, at);
    this.inputs.push({ text, offset: 0, macro: name });
    return true;
  }

  private replacement(name: string, { parameters, body }: Macro, at: Place): string {
    const values = parameters ? this.argumentsOf(name, parameters.length, at) : [];
    const pieces = body.map((piece) => (typeof piece === 'number' ? values[piece] : piece));
    this.surroundings.charge(
      pieces.reduce((sum, { length }) => sum + length, name.length),
      at,
    );
    if (name === '__LINE__') return String(at.line);
    return name === '__FILE__' ? `"${asBytes(at.file).replaceAll('"', '""')}"` : pieces.join('');
  }

  private isBeforeParenthesis(): boolean {
    for (const input of this.inputs.toReversed()) {
      const found = matchIn(input, OPENING);
      if (found?.[1] !== '') return found !== null;
    }
    return false;
  }

  /** They are expanded only once they are in the replacement. */
  private argumentsOf(name: string, count: number, at: Place): string[] {
    while (this.next() !== '(');
    const values = [''];
    for (let depth = 0; ;) {
      let token = this.next();
      if (token === undefined && this.takeNextLine()) token = ' ';
      if (token === undefined)
        throw new Refusal('syntax', at, `the arguments of ${name} have no closing )`);
      const sign = this.quote ? undefined : token;
      if (sign === '(') depth++;
      if (sign === ')' && depth-- === 0) break;
      if (sign === ',' && depth === 0) values.push('');
      else values[values.length - 1] += token;
    }
    if (values.length === count || (count === 0 && values.join().trim() === '')) return values;
    const wanted = `${count} ${count === 1 ? 'argument' : 'arguments'}`;
    throw new Refusal('syntax', at, `the macro ${name} takes ${wanted}, not ${values.length}`);
  }
}

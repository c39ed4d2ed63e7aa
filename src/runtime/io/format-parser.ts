/** Parses a format specification into a flat list of edit descriptors. */

/** A width, digit count or exponent width that the format leaves out. */
export const ABSENT = -1;

const DATA_CODES = ['ES', 'EN', 'I', 'B', 'O', 'Z', 'F', 'E', 'D', 'G', 'L', 'A', 'Q'] as const;
const MODE_CODES = [
  'SP',
  'SS',
  'S',
  'BN',
  'BZ',
  'DC',
  'DP',
  'RU',
  'RD',
  'RZ',
  'RN',
  'RC',
  'RP',
] as const;
const TAB_CODES = ['TL', 'TR', 'T'] as const;

type Code =
  | (typeof DATA_CODES | typeof MODE_CODES | typeof TAB_CODES)[number]
  | ('(' | ')' | '/' | ':' | '$' | 'P' | 'literal' | 'end');

/** A number that the program supplies, as in `<N>I4`. */
export interface FormatExpression {
  /** Among those of the format, from 1. */
  number: number;
  field: 'repeat' | 'width' | 'digits' | 'exponentWidth';
  negated?: boolean;
}

/** All descriptors have one shape, which keeps the loop that interprets them fast. */
export class Descriptor {
  /** Whether it edits an item of the list. */
  readonly isData: boolean;
  repeat = 1;
  /** Also the column or distance of a tab, the scale factor of P, and the index of the '(' of a ')'. */
  width = ABSENT;
  digits = ABSENT;
  exponentWidth = ABSENT;
  /** A literal's characters, or the way that a data descriptor was written. */
  text = '';
  expressions: FormatExpression[] | undefined = undefined;

  constructor(readonly code: Code) {
    this.isData = (DATA_CODES as readonly Code[]).includes(code);
  }
}

export interface Format {
  /** Without the outer parentheses, and closed by `end`. */
  descriptors: Descriptor[];
  /** Where control reverts to when items remain; ABSENT if no data descriptor follows there. */
  reversion: number;
  /** The specification up to its closing parenthesis, after which anything may follow. */
  text: string;
  /** How many it has between `<` and `>`. */
  expressions: number;
}

export class FormatMistake {
  constructor(
    readonly message: string,
    readonly offset: number,
  ) {}
}

const LARGEST_NUMBER = 2 ** 31 - 1;
const UNEXPECTED_END = 'Unexpected end of format string';

class FormatParser {
  private at = 0;
  private readonly descriptors: Descriptor[] = [];
  private readonly openGroups: number[] = [];
  private reversion = 0;
  private lastData = ABSENT;
  private expressions = 0;
  /** Those that have been read since the last descriptor was finished. */
  private pending: FormatExpression[] = [];

  constructor(private readonly text: string) {}

  parse(): Format {
    if (!this.accept('(')) this.fail('Missing initial left parenthesis in format');
    for (;;) {
      // Old programs leave commas out, and double them, wherever their compiler let them.
      if (this.accept(',')) continue;
      if (!this.accept(')')) this.item();
      else if (!this.closeGroup()) break;
      if (this.pending.length > 0) this.attachExpressions();
    }
    this.add('end');
    return {
      descriptors: this.descriptors,
      reversion: this.lastData >= this.reversion ? this.reversion : ABSENT,
      text: this.text.slice(0, this.at),
      expressions: this.expressions,
    };
  }

  private item(): void {
    if (this.accept('*')) {
      if (!this.accept('(')) this.fail("Left parenthesis required after '*'");
      return this.openGroup(Infinity);
    }
    const sign = this.acceptOneOf(['+', '-']);
    const count = this.number('repeat');
    if (sign === '-') this.pending.forEach((expression) => (expression.negated = true));
    if (this.accept('P')) {
      if (count === ABSENT) this.fail('P descriptor requires leading scale factor', this.at - 1);
      this.add('P').width = sign === '-' ? -count : count;
    } else if (sign === undefined && this.accept('X')) {
      this.add('TR').width = count === ABSENT ? 1 : count;
    } else if (sign !== undefined || count === 0) {
      this.fail('Expected P edit descriptor in format');
    } else if (count === ABSENT) {
      if (!this.unrepeatable()) this.repeatable(1);
    } else if (this.pending.length === 0 && this.accept('H')) {
      this.hollerith(count);
    } else {
      this.repeatable(count);
    }
  }

  private unrepeatable(): boolean {
    const delimiter = this.acceptOneOf(["'", '"']);
    if (delimiter !== undefined) {
      this.literal(delimiter);
      return true;
    }
    const tab = this.acceptOneOf(TAB_CODES);
    if (tab !== undefined) {
      const distance = this.number('width');
      if (distance < 1) this.fail('Positive integer required in format');
      this.add(tab).width = distance;
      return true;
    }
    const code = this.acceptOneOf(MODE_CODES) ?? this.acceptOneOf([':', '$', '\\']);
    if (code !== undefined) this.add(code === '\\' ? '$' : code);
    return code !== undefined;
  }

  private repeatable(repeat: number): void {
    if (this.accept('(')) return this.openGroup(repeat);
    const start = this.at;
    const code = this.acceptOneOf(DATA_CODES) ?? this.acceptOneOf(['/']) ?? this.unexpected();
    const descriptor = this.add(code);
    descriptor.repeat = repeat;
    if (code === '/') return;
    this.lastData = this.descriptors.length - 1;
    this.fieldSizes(descriptor);
    descriptor.text = this.text.slice(start, this.at).replace(/\s/g, '');
  }

  private fieldSizes(descriptor: Descriptor): void {
    const { code } = descriptor;
    descriptor.width = this.number('width');
    if (code === 'Q' && descriptor.width !== ABSENT) this.fail('Q takes no width in format');
    if (code === 'A' && descriptor.width === 0) this.fail('Zero width in format descriptor');
    if (code === 'A' || code === 'L' || descriptor.width === ABSENT || !this.accept('.')) return;
    descriptor.digits = this.number('digits');
    if (descriptor.digits === ABSENT) this.fail('Nonnegative width required in format');
    if (!['E', 'ES', 'EN', 'G'].includes(code) || !this.accept('E')) return;
    descriptor.exponentWidth = this.number('exponentWidth');
    if (descriptor.exponentWidth === ABSENT) this.fail('Positive exponent width required');
  }

  private openGroup(repeat: number): void {
    if (this.openGroups.length === 0) this.reversion = this.descriptors.length;
    this.openGroups.push(this.descriptors.length);
    this.add('(').repeat = repeat;
  }

  /** False for the parenthesis that closes the format. */
  private closeGroup(): boolean {
    const opening = this.openGroups.pop();
    if (opening === undefined) return false;
    if (this.descriptors[opening].repeat === Infinity && this.lastData < opening) {
      this.fail("'*' requires at least one associated data descriptor", this.at - 1);
    }
    this.add(')').width = opening;
    return true;
  }

  private hollerith(length: number): void {
    if (this.at + length > this.text.length) {
      this.fail('Hollerith constant extends past the end of the format');
    }
    this.add('literal').text = this.text.slice(this.at, (this.at += length));
  }

  private literal(delimiter: string): void {
    const opening = this.at - 1;
    const descriptor = this.add('literal');
    for (;;) {
      const closing = this.text.indexOf(delimiter, this.at);
      if (closing < 0) this.fail('Unterminated character constant in format', opening);
      descriptor.text += this.text.slice(this.at, closing);
      this.at = closing + 1;
      if (this.text[this.at] !== delimiter) return;
      descriptor.text += this.text[this.at++];
    }
  }

  private attachExpressions(): void {
    const descriptor = this.descriptors[this.descriptors.length - 1];
    // What stands before P and X is no repeat count.
    if (descriptor.code === 'P' || descriptor.code === 'TR') this.pending[0].field = 'width';
    descriptor.expressions = this.pending;
    this.pending = [];
  }

  /** An expression counts as 1 until it is given its value. */
  private number(field: FormatExpression['field']): number {
    if (this.accept('<')) {
      const end = this.text.indexOf('>', this.at);
      if (end <= this.at) this.fail("Expression and '>' required after '<' in format");
      this.at = end + 1;
      this.pending.push({ number: ++this.expressions, field });
      return 1;
    }
    let value = ABSENT;
    for (let next = this.peek(); next >= '0' && next <= '9'; next = this.peek()) {
      value = Math.max(value, 0) * 10 + Number(next);
      if (value > LARGEST_NUMBER) this.fail('Number too large in format');
      this.at++;
    }
    return value;
  }

  /** The next character that is not a blank, in upper case; empty at the end. */
  private peek(): string {
    while (this.text[this.at] === ' ' || this.text[this.at] === '\t') this.at++;
    const next = this.text.charAt(this.at);
    return next >= 'a' && next <= 'z' ? next.toUpperCase() : next;
  }

  private accept(word: string): boolean {
    this.peek();
    const start = this.at;
    for (const character of word) {
      if (this.peek() !== character) {
        this.at = start;
        return false;
      }
      this.at++;
    }
    return true;
  }

  private acceptOneOf<const Word extends string>(words: readonly Word[]): Word | undefined {
    return words.find((word) => this.accept(word));
  }

  private add(code: Code): Descriptor {
    const descriptor = new Descriptor(code);
    this.descriptors.push(descriptor);
    return descriptor;
  }

  private unexpected(): never {
    const next = this.peek();
    return this.fail(next === '' ? UNEXPECTED_END : `Unexpected element '${next}' in format`);
  }

  private fail(message: string, offset = this.at): never {
    throw new FormatMistake(message, offset);
  }
}

export function parseFormat(text: string): Format | FormatMistake {
  try {
    return new FormatParser(text).parse();
  } catch (error) {
    if (error instanceof FormatMistake) return error;
    throw error;
  }
}

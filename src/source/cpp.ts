/** The preprocessor: a traditional C preprocessor, as gfortran's is. This file obeys its directives. */

import type { Place } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/spelling.js';
import { holds } from './cpp-condition.js';
import { Expansion, type Piece, type Surroundings } from './cpp-expansion.js';
import { COMMENT_MARK, define, initialMacros, type Macros } from './cpp-macros.js';
import { Preprocessed } from './cpp-output.js';
import { displayText } from './decode.js';
import { isBuiltInHeader, type SourceForm } from './forms.js';
import { LIMITS, showLimit } from './limits.js';
import { placeInLine, type SourceLine } from './line.js';
import type { SourceOptions } from './options.js';
import { Refusal, type Report } from './report.js';

export interface FileLines {
  name: string;
  lines: readonly string[];
}

/** Reads the file of an #include, or throws a Refusal. */
type Includer = (name: string, at: Place) => FileLines;

/** An #if whose #endif has not come yet. */
interface Conditional {
  at: Place;
  /** `waiting` for a branch to take, `taking` this one, or `done` with all of them. */
  state: 'waiting' | 'taking' | 'done';
  hasElse: boolean;
}

const DIRECTIVES = [
  ...['define', 'undef', 'include', 'if', 'ifdef', 'ifndef', 'elif', 'else', 'endif'],
  ...['error', 'warning', 'pragma', 'line', 'ident'],
];

/** In column 6, # continues a line of fixed form. */
const DIRECTIVE_LINE = { fixed: /^(?! {5}#)[ \t]*#/, free: /^[ \t]*#/ };
/** A line marker, as a preprocessor leaves in its output, asks for nothing. */
const NAMED_DIRECTIVE = /^[ \t]*#[ \t]*(?!line\b)[a-z]/i;
const FIXED_FORM_COMMENT = /^(?!.\$)(?:\*|c\w*)/i;
const NAME = /[A-Z_a-z]\w*/g;
const COMMENT_OR_SPLICE = /\/\*|\\[ \t]*$/;

export function hasDirectives(lines: readonly string[], form: SourceForm): boolean {
  return lines.some((text) => NAMED_DIRECTIVE.test(text) && DIRECTIVE_LINE[form].test(text));
}

function textOf(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join('');
}

export class Preprocessor {
  private readonly output = new Preprocessed();
  private macros: Macros = new Map();
  private expanded = 0;
  private depth = 0;

  constructor(
    private readonly options: SourceOptions & { form: SourceForm },
    private readonly includer: Includer,
    private readonly report: Report,
  ) {}

  /** Undefined after an error, since what follows one could be anything. */
  run(file: FileLines): Preprocessed | undefined {
    try {
      this.macros = initialMacros(this.options, { file: file.name, line: 1, column: 1, length: 1 });
      this.read(file);
      return this.output;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.report.hasSkippedUnits = true;
      this.report.record(error.diagnostic);
      return undefined;
    }
  }

  private read({ name: file, lines }: FileLines): void {
    let index = 0;
    const nextLine = () =>
      index < lines.length ? { file, text: lines[index], line: ++index } : undefined;
    const surroundings = { macros: this.macros, nextLine, charge: this.charge };
    const open: Conditional[] = [];
    for (let line; (line = nextLine());) {
      if (DIRECTIVE_LINE[this.options.form].test(line.text))
        this.directive(line, open, surroundings);
      else if (!isTaking(open)) continue;
      else if (this.isPlain(line.text)) this.output.copy(line);
      else this.output.add(line, new Expansion(line, 'code', surroundings).run());
    }
    if (open.length > 0)
      throw new Refusal('syntax', open[open.length - 1].at, 'this has no #endif');
  }

  private isPlain(text: string): boolean {
    const comment = this.options.form === 'fixed' && FIXED_FORM_COMMENT.exec(text)?.[0];
    if (comment && !this.macros.has(comment)) return true;
    return (
      !COMMENT_OR_SPLICE.test(text) && !text.match(NAME)?.some((name) => this.macros.has(name))
    );
  }

  private readonly charge = (characters: number, at: Place): void => {
    this.expanded += characters;
    if (this.expanded <= LIMITS.macroCharacters) return;
    const message = `the macros of this file expand to more than ${showLimit('macroCharacters')} characters`;
    throw new Refusal('limit', at, message);
  };

  private directive(line: SourceLine, open: Conditional[], surroundings: Surroundings): void {
    const at = placeInLine(line);
    const whole = textOf(new Expansion(line, 'directive', surroundings).run());
    const [heading, word] = /^[ \t]*#[ \t\u0100]*(\w*)/.exec(whole) as RegExpExecArray;
    const operand = whole.slice(heading.length).replaceAll(COMMENT_MARK, ' ').trim();
    const expand = (context: 'code' | 'condition') => {
      const alone = { ...surroundings, nextLine: () => undefined };
      // Blanks stand for the heading, so that an error has its own column.
      const text = whole.slice(heading.length).replaceAll(COMMENT_MARK, ' ');
      return textOf(
        new Expansion({ ...line, text: ' '.repeat(heading.length) + text }, context, alone).run(),
      );
    };
    const name = () => {
      const found = /^[A-Z_a-z]\w*/.exec(operand)?.[0];
      if (found === undefined) throw new Refusal('syntax', at, `expected a name after #${word}`);
      return found;
    };
    const test = () =>
      word.endsWith('def')
        ? this.macros.has(name()) === (word === 'ifdef')
        : holds(expand('condition'), at);

    if (/^(?:if|ifdef|ifndef)$/.test(word)) return openConditional(open, test, at);
    if (/^(?:elif|else|endif)$/.test(word)) return continueConditional(open, word, test, at);
    if (!isTaking(open) || /^\d*$/.test(word)) return;
    if (word === 'define') define(this.macros, whole.slice(heading.length), at);
    else if (word === 'undef') this.macros.delete(name());
    else if (word === 'include')
      this.include(/^["<]/.test(operand) ? operand : expand('code'), line);
    else if (word === 'error') throw new Refusal('syntax', at, `#error ${displayText(operand)}`);
    else if (word === 'warning')
      this.report.add('preprocessor-warning', at, `#warning ${displayText(operand)}`);
    else if (!DIRECTIVES.includes(word)) {
      const help = didYouMean(word, DIRECTIVES);
      throw new Refusal('syntax', at, `the preprocessor has no #${word}`, { help });
    }
  }

  private include(operand: string, line: SourceLine): void {
    const at = placeInLine(line);
    const [, quoted, bracketed] = /^\s*(?:"([^"]+)"|<([^>]+)>)/.exec(operand) ?? [];
    const name: string | undefined = quoted ?? bracketed;
    if (name === undefined)
      throw new Refusal('syntax', at, 'expected "name" or <name> after #include');
    if (isBuiltInHeader(name)) {
      return this.output.add(line, [{ text: `      INCLUDE '${name}'`, at, isCopy: false }]);
    }
    if (++this.depth > LIMITS.includeDepth) {
      const message = `#include is nested more than ${showLimit('includeDepth')} deep`;
      throw new Refusal('limit', at, message, { help: 'look for a file that includes itself' });
    }
    this.read(this.includer(displayText(name), at));
    this.depth--;
  }
}

function isTaking(open: readonly Conditional[]): boolean {
  return (open.at(-1)?.state ?? 'taking') === 'taking';
}

function openConditional(open: Conditional[], test: () => boolean, at: Place): void {
  if (open.length >= LIMITS.conditionalDepth) {
    throw new Refusal('limit', at, `#if is nested more than ${showLimit('conditionalDepth')} deep`);
  }
  open.push({
    at,
    state: !isTaking(open) ? 'done' : test() ? 'taking' : 'waiting',
    hasElse: false,
  });
}

function continueConditional(
  open: Conditional[],
  word: string,
  test: () => boolean,
  at: Place,
): void {
  const conditional = open.at(-1);
  if (!conditional) throw new Refusal('syntax', at, `this #${word} has no #if`);
  if (word === 'endif') return void open.pop();
  if (conditional.hasElse) throw new Refusal('syntax', at, `this #${word} comes after #else`);
  conditional.hasElse = word === 'else';
  if (conditional.state !== 'waiting') conditional.state = 'done';
  else if (word === 'else' || test()) conditional.state = 'taking';
}

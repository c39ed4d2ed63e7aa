/** The grammar's actions that are shared, or that check something. */

import type { Place } from '../src/diagnostics/diagnostic.js';
import { displayText } from '../src/source/decode.js';
import { Refusal, unsupported } from '../src/source/report.js';
import type * as Ast from '../src/ast/ast.js';
import { alternatives } from '../src/diagnostics/alternatives.js';
import { didYouMean } from '../src/diagnostics/spelling.js';
import type { Token } from './lexer.js';

export function first(children: unknown[]): unknown[] {
  return children;
}

export function second(children: unknown[]): unknown {
  return children[1];
}

/** For `list -> list "," item`. */
export function append([list, , item]: unknown[][]): unknown[] {
  list.push(item);
  return list;
}

export function refuse(feature: string, help: string) {
  return (_: unknown[], at: Place): never => {
    throw unsupported(at, feature, help);
  };
}

/** An action for a name that must be one of a few words. */
export function oneOf<Word extends string>(what: string, words: readonly Word[]) {
  return ([{ text }]: Token[], at: Place): Word => {
    const word = words.find((candidate) => candidate === text.toLowerCase());
    if (word) return word;
    const capitals = words.map((candidate) => candidate.toUpperCase());
    const help = didYouMean(text, capitals) ?? `write ${alternatives(capitals)}`;
    throw new Refusal('syntax', at, `${text} is not ${what}`, { help });
  };
}

// Expressions

const OPERATOR_NAMES: Record<string, Ast.BinaryOperator | undefined> = {
  '==': 'eq',
  '/=': 'ne',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
  '.XOR.': 'neqv',
};

export function operator({ text }: Token): string {
  return OPERATOR_NAMES[text] ?? (text[0] === '.' ? text.slice(1, -1).toLowerCase() : text);
}

export function binary(children: unknown[], at: Place): Ast.Binary {
  const [left, token, right] = children as [Ast.Expression, Token, Ast.Expression];
  return { kind: 'binary', operator: operator(token) as Ast.BinaryOperator, left, right, at };
}

export function unary(children: unknown[], at: Place): Ast.Unary {
  const [token, operand] = children as [Token, Ast.Expression];
  return { kind: 'unary', operator: operator(token) as Ast.Unary['operator'], operand, at };
}

export function definedBinary(children: unknown[], at: Place): Ast.DefinedOperation {
  const [left, { text }, right] = children as [Ast.Expression, Token, Ast.Expression];
  return { kind: 'definedOperation', operator: text, operands: [left, right], at };
}

export function definedUnary(children: unknown[], at: Place): Ast.DefinedOperation {
  const [{ text }, operand] = children as [Token, Ast.Expression];
  return { kind: 'definedOperation', operator: text, operands: [operand], at };
}

export function application(
  whole: Ast.Name | Ast.Component,
  list: Ast.Argument[],
  at: Place,
): Ast.Application | Ast.Component {
  if (whole.kind === 'name') return { kind: 'apply', name: whole, arguments: list, at };
  return { ...whole, arguments: list, at };
}

export function substring(children: unknown[], at: Place): Ast.Substring {
  const [parent, , range] = children as [Ast.Substring['parent'], Token, Ast.Range];
  return { kind: 'substring', parent, range, at };
}

export function impliedDo(children: unknown[], at: Place): Ast.ImpliedDo {
  const [, items, , control] = children as [Token, Ast.ListItem[], Token, Ast.LoopControl];
  return { kind: 'impliedDo', items, ...control, at };
}

export function passedArgument({ text }: Token, value: Ast.Expression, at: Place): Ast.Argument {
  if (text !== 'VAL' && text !== 'REF') throw unsupported(at, `%${text}`);
  return { kind: 'passed', by: text, value, at };
}

function kindOf(text: string, at: Place): Ast.KindSuffix {
  return /^\d+$/.test(text)
    ? { kind: 'integer', digits: text, at }
    : { kind: 'name', name: text, at };
}

/** Divides `1.5_8` into its number and its kind. */
function splitKind(text: string, at: Place): [string, Ast.KindSuffix?] {
  const underscore = text.indexOf('_');
  if (underscore < 0) return [text];
  return [text.slice(0, underscore), kindOf(text.slice(underscore + 1), at)];
}

export function integer([{ text }]: Token[], at: Place): Ast.IntegerConstant {
  const [digits, suffix] = splitKind(text, at);
  return { kind: 'integer', digits, suffix, at };
}

export function real([{ text }]: Token[], at: Place): Ast.RealConstant {
  const [number, suffix] = splitKind(text, at);
  const exponent = /[EDQ]/.exec(number)?.[0] as Ast.RealConstant['exponent'];
  return { kind: 'real', text: number.replace(/[DQ]/, 'E'), exponent, suffix, at };
}

export function logical([{ text }]: Token[], at: Place): Ast.LogicalConstant {
  const [word, suffix] = splitKind(text, at);
  return { kind: 'logical', value: word === '.TRUE.', suffix, at };
}

export function character([{ text, value }]: Token[], at: Place): Ast.CharacterConstant {
  const kind = text.slice(0, -"_''".length);
  return { kind: 'character', value, prefix: kind ? kindOf(kind, at) : undefined, at };
}

export function boz([{ text, value }]: Token[], at: Place): Ast.BozConstant {
  const radix = text.includes('B') ? 2 : text.includes('O') ? 8 : 16;
  const digits = value.replaceAll(' ', '').toUpperCase();
  if (!digits || [...digits].some((digit) => Number.isNaN(parseInt(digit, radix)))) {
    throw new Refusal('syntax', at, `'${displayText(value)}' is not a number in base ${radix}`);
  }
  return { kind: 'boz', radix, digits, at };
}

export function label([{ text }]: Token[], at: Place): Ast.Label {
  const value = Number(text);
  if (value >= 1 && value <= 99999) return { value, at };
  throw new Refusal('syntax', at, `${text} is not a label: labels run from 1 to 99999`);
}

// Declarations

/** An item of a list in parentheses, given by keyword or by position. */
export interface Specifier<Value = Ast.Expression | Ast.Star> {
  keyword?: string;
  value: Value;
  at: Place;
}

/** Gives each specifier its keyword. `positions` are those that may be left out, in order. */
export function withKeywords<Value>(
  specifiers: Specifier<Value>[],
  positions: readonly string[],
): Required<Specifier<Value>>[] {
  const seen = new Set<string>();
  return specifiers.map(({ keyword, value, at }, index) => {
    keyword ??= positions.at(index);
    if (!keyword) {
      const help = `only ${positions.join(' and ')} may be given by position`;
      throw new Refusal('syntax', at, 'this item needs a keyword, as in NAME=value', { help });
    }
    if (seen.has(keyword)) throw new Refusal('syntax', at, `${keyword} is given twice`);
    seen.add(keyword);
    return { keyword, value, at };
  });
}

export function blankCommon(_: unknown[], at: Place): Ast.CommonName {
  return { kind: 'commonName', name: '', at };
}

// Input and output

export function defaultUnit(at: Place): Specifier {
  return { value: { kind: 'star', at }, at };
}

const OPEN_FLAGS = new Set(['READONLY', 'SHARED', 'NOSHARED', 'NOSPANBLOCKS']);

/** DEC has specifiers that are only a word. */
function withFlags(list: Specifier[]): Specifier[] {
  return list.map((item, index) => {
    const { keyword, value, at } = item;
    const isFlag = index > 0 && !keyword && value.kind === 'name' && OPEN_FLAGS.has(value.name);
    return isFlag ? { keyword: value.name, value: { kind: 'logical', value: true, at }, at } : item;
  });
}

export function io(
  keyword: string,
  list: Specifier[],
  items: Ast.ListItem[] | undefined,
  at: Place,
): Ast.IoStatement {
  const verb = keyword.toLowerCase() as Ast.IoStatement['verb'];
  const positions = verb === 'read' || verb === 'write' ? ['UNIT', 'FMT'] : ['UNIT'];
  const specifiers = withKeywords(verb === 'open' ? withFlags(list) : list, positions);
  return { kind: 'io', verb, specifiers, items: items ?? [], at };
}

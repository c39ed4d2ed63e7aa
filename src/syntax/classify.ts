/**
 * Tells what kind of statement a text is. With blanks gone and no word reserved, that takes a look
 * at its whole shape: `DO10I=1.5` assigns, and `DO10I=1,5` starts a loop.
 */

import type { Opener } from '../ast/lines.js';
import type { SourceStatement } from '../source/statement.js';
import { KEYWORD, RULE_BY_KEYWORD, TYPES } from './keywords.js';

/** The grammar rule for a statement, and the offsets at which a blank would have to stand. */
export interface Form {
  rule: string;
  /** From the start of the statement to its end. */
  cuts: number[];
}

/** How far the reading of a program unit has come, or what part of a definition is being read. */
export type Stage =
  | ('start' | 'specification' | 'execution' | 'contains')
  | ('interface' | 'components' | 'fields' | 'bindings' | 'enumerators');

/** Where a statement stands. */
export interface Setting {
  stage: Stage;
  /** What opened the innermost block. */
  block?: Opener['kind'];
}

export const EXECUTION: Setting = { stage: 'execution' };

const NAME = /[A-Z$][\w$]*/y;
const COMPONENT = /[%.][A-Z][\w$]*/y;
const CONSTRUCT_NAME = /[A-Z$][\w$]*:(?=DO|IF\(|SELECT|WHERE|FORALL|ASSOCIATE|BLOCK$)/y;
const DIGITS = /\d+/y;
const STAR_LENGTH = /\*\d*/y;
const PREFIX = new RegExp(
  `(?:NON_)?RECURSIVE|(?:IM)?PURE|ELEMENTAL|MODULE|TYPE(?=\\()|CLASS|${TYPES}`,
  'y',
);
const TYPE_HEAD = /,|::|[A-Z$][\w$]*(?:\([\w$,]*\))?$/y;
const PROCEDURE = /FUNCTION|SUBROUTINE/y;
const FUNCTION_HEAD = /FUNCTION[A-Z$][\w$]*(?:\*\d+|\*\([^()]*\))?\((?:[A-Z$*][\w$,*]*)?\)(?!,)/y;

/** The offset after a match of a sticky pattern at `offset`; without a match, `offset` itself. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** The offset after the parentheses or brackets that open at `offset`, if any do. */
export function skipParentheses(text: string, offset: number): number {
  const open = text[offset];
  if (open !== '(' && open !== '[') return offset;
  const close = open === '(' ? ')' : ']';
  for (let depth = 0; offset < text.length; offset++) {
    if (text[offset] === open) depth++;
    else if (text[offset] === close && --depth === 0) return offset + 1;
  }
  return offset;
}

function hasOuterComma(text: string, offset: number): boolean {
  while (offset < text.length && text[offset] !== ',') {
    offset = Math.max(offset + 1, skipParentheses(text, offset));
  }
  return offset < text.length;
}

/** The offsets inside a part of a statement that have a blank before them, where blanks count. */
export function blanksIn({ blanks }: SourceStatement, from: number, to: number): number[] {
  const found = [];
  if (blanks)
    for (let offset = from + 1; offset < to; offset++) if (blanks.has(offset)) found.push(offset);
  return found;
}

function assignmentRule(source: SourceStatement, from: number, stage: Stage): string | undefined {
  const { text } = source;
  if (!text.includes('=', from) || stage === 'bindings' || stage === 'enumerators')
    return undefined;
  const nameEnd = skip(NAME, text, from);
  let end = nameEnd;
  for (let previous = from; end > previous;) {
    previous = end;
    end = skip(COMPONENT, text, skipParentheses(text, end));
  }
  if (end === from || text[end] !== '=') return undefined;
  // As in `WRITE (*,*) (A) == B`.
  if (end > nameEnd && text[end + 1] === '=') return undefined;
  if (source.blanks && blanksIn(source, from, nameEnd).length > 0) return undefined;
  if (text[end + 1] === '>') return 'pointerAssignment';
  if (end > nameEnd) return 'assignment';
  // Only a blank tells the old `PARAMETER S = 5` from an assignment to PARAMETERS.
  const isParameter =
    stage !== 'execution' && /^PARAMETER[A-Z]/.test(text) && source.wordAt(0) === 'PARAMETER';
  return isParameter || (text.startsWith('DO', from) && hasOuterComma(text, end))
    ? undefined
    : 'assignment';
}

/** The form of a FUNCTION or SUBROUTINE statement that has a type or another prefix. */
function prefixedHeader(source: SourceStatement, stage: Stage): Form | undefined {
  const { text } = source;
  if (!text.includes('FUNCTION') && !text.includes('SUBROUTINE')) return undefined;
  const expectsProcedure = stage === 'contains' || stage === 'interface';
  if (!expectsProcedure && text.startsWith('MODULE')) return undefined;
  const cuts = [0];
  let offset = 0;
  for (let end; (end = skip(PREFIX, text, offset)) > offset;) {
    offset = skipParentheses(text, skip(STAR_LENGTH, text, end));
    cuts.push(end, offset);
  }
  const end = skip(PROCEDURE, text, offset);
  if (offset === 0 || end === offset) return undefined;
  // Among declarations in fixed form, `REAL FUNCTION F(N)` declares the array FUNCTIONF.
  const isFunction =
    source.form === 'free'
      ? source.hasBlankBefore(end)
      : (stage === 'start' || stage === 'execution') && skip(FUNCTION_HEAD, text, offset) > offset;
  if (!isFunction && !expectsProcedure && RULE_BY_KEYWORD.has(text.slice(0, cuts[1])))
    return undefined;
  return {
    rule: text[offset] === 'F' ? 'function' : 'subroutine',
    cuts: [...cuts, end, text.length],
  };
}

/** The keyword at `start`, where the longest is not the one: `ELSE IFFY` is an ELSE with a name. */
function keywordAt(text: string, start: number, { block }: Setting): string {
  const keyword = KEYWORD.at(text, start);
  if (keyword === 'ENDBLOCKDATA' && block === 'blockHead') return 'ENDBLOCK';
  const mayBeName = block === 'ifThen' && (keyword === 'ELSEIF' || keyword === 'ELSEWHERE');
  return mayBeName && /^ELSE(?:IF|WHERE)[\w$]+$/.test(text) && !text.endsWith('THEN')
    ? 'ELSE'
    : keyword;
}

/** The rule, where the keyword does not settle it, and the cuts from the end of the keyword on. */
function refine(
  rule: string,
  keyword: string,
  text: string,
  end: number,
  stage: Stage,
): [string, ...number[]] {
  const parenthesized = text[end] === '(';
  switch (rule) {
    case 'type':
      return [rule, end, skip(STAR_LENGTH, text, end)];
    case 'typeHead':
      if (parenthesized) return ['type', end];
      if (stage === 'execution' && text.startsWith('IS(', end))
        return ['typeGuard', end + 'IS'.length];
      if (stage === 'execution' && /[^,:]/.test(text.charAt(end))) return ['shortTransfer', end];
      return [skip(TYPE_HEAD, text, end) > end ? rule : 'shortTransfer', end];
    case 'module':
      return stage === 'interface'
        ? ['moduleProcedures', skip(/PROCEDURE/y, text, end)]
        : [rule, end];
    case 'procedure':
      return [
        stage === 'interface' ? 'moduleProcedures' : stage === 'bindings' ? 'bindings' : rule,
        end,
      ];
    case 'objectAttribute':
      return [keyword === 'POINTER' && parenthesized ? 'crayPointer' : rule, end];
    case 'do':
      return [rule, end, skip(DIGITS, text, end)];
    case 'assign': {
      const labelEnd = skip(DIGITS, text, end);
      return [rule, end, labelEnd, skip(/TO/y, text, labelEnd)];
    }
    case 'else':
      return keyword === 'ELSE'
        ? [rule, end]
        : [rule, end, skip(/THEN/y, text, skipParentheses(text, end))];
    case 'guard': {
      const rest = text.slice(skipParentheses(text, end));
      return [rest === 'THEN' ? 'ifThen' : /^\d/.test(rest) ? 'arithmeticIf' : rule, end];
    }
    case 'whereHead':
    case 'forallHead':
      return [
        skipParentheses(text, end) < text.length ? rule.replace('Head', 'Statement') : rule,
        end,
      ];
    case 'transfer': {
      const hasControlList = parenthesized && !text.startsWith('//', skipParentheses(text, end));
      return [keyword === 'READ' && !hasControlList ? 'shortTransfer' : rule, end];
    }
    case 'fileControl':
      return [text.startsWith('INQUIRE(IOLENGTH=', end - keyword.length) ? 'transfer' : rule, end];
    case 'shortFileControl':
      return [parenthesized ? 'fileControl' : rule, end];
    default:
      return [rule, end];
  }
}

/** The form of the statement that starts at `from`; undefined if it is none that ompf knows. */
export function classify(
  source: SourceStatement,
  from: number,
  setting: Setting,
): Form | undefined {
  const { text } = source;
  const { stage } = setting;
  const assignment = assignmentRule(source, from, stage);
  if (assignment) return { rule: assignment, cuts: [from, text.length] };
  const header = from === 0 && prefixedHeader(source, stage);
  if (header) return header;

  const start = text.includes(':') ? skip(CONSTRUCT_NAME, text, from) : from;
  const keyword = keywordAt(text, start, setting);
  const keywordRule = RULE_BY_KEYWORD.get(keyword);
  if (!keywordRule) return undefined;
  const end = start + keyword.length;
  const [rule, ...cuts] = refine(keywordRule, keyword, text, end, stage);
  return {
    rule,
    cuts: [from, ...cuts, rule === 'guard' ? skipParentheses(text, end) : text.length],
  };
}

export function isAssignment(form: Form | undefined): boolean {
  return form?.rule === 'assignment' || form?.rule === 'pointerAssignment';
}

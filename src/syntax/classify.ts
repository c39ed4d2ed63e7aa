/**
 * Tells what kind of statement a text is. With blanks gone and no word reserved, that takes a look
 * at its whole shape: `DO10I=1.5` assigns, and `DO10I=1,5` starts a loop.
 */

/** The grammar rule for a statement, and the offsets at which a blank would have to stand. */
export interface Form {
  rule: string;
  /** From the start of the statement to its end. */
  cuts: number[];
}

/** How far the reading of a program unit has come. */
export type Stage = 'start' | 'specification' | 'execution';

const TYPES = 'INTEGER|REAL|COMPLEX|LOGICAL|CHARACTER|DOUBLEPRECISION|DOUBLECOMPLEX|BYTE';

/** The keywords that start statements, by the grammar rule that they lead to. */
const KEYWORDS_BY_RULE = {
  type: TYPES,
  program: 'PROGRAM',
  blockData: 'BLOCKDATA',
  subroutine: 'SUBROUTINE',
  function: 'FUNCTION',
  entry: 'ENTRY',
  end: 'END|ENDPROGRAM|ENDSUBROUTINE|ENDFUNCTION|ENDBLOCKDATA',
  implicit: 'IMPLICIT',
  dimension: 'DIMENSION',
  common: 'COMMON',
  equivalence: 'EQUIVALENCE',
  save: 'SAVE',
  nameList: 'EXTERNAL|INTRINSIC|VOLATILE',
  intent: 'INTENT',
  namelist: 'NAMELIST',
  parameter: 'PARAMETER',
  data: 'DATA',
  include: 'INCLUDE',
  use: 'USE',
  format: 'FORMAT',
  assign: 'ASSIGN',
  continue: 'CONTINUE',
  goto: 'GOTO',
  call: 'CALL',
  return: 'RETURN',
  halt: 'STOP|ERRORSTOP|PAUSE',
  loopJump: 'EXIT|CYCLE',
  guard: 'IF',
  else: 'ELSE|ELSEIF',
  endBlock: 'ENDIF|ENDDO|ENDSELECT',
  do: 'DO',
  select: 'SELECTCASE',
  case: 'CASE|CASEDEFAULT',
  transfer: 'READ|WRITE',
  shortTransfer: 'PRINT|TYPE|ACCEPT',
  fileControl: 'OPEN|CLOSE|INQUIRE',
  shortFileControl: 'REWIND|BACKSPACE|ENDFILE|FLUSH',
};

const RULE_BY_KEYWORD = new Map(
  Object.entries(KEYWORDS_BY_RULE).flatMap(([rule, keywords]) =>
    keywords.split('|').map((keyword) => [keyword, rule] as const),
  ),
);

export const KEYWORDS = [...RULE_BY_KEYWORD.keys()];

/** A sticky pattern for the longest of the words. */
export function longestOf(words: readonly string[]): RegExp {
  return new RegExp(words.toSorted((a, b) => b.length - a.length).join('|'), 'y');
}

const KEYWORD = longestOf(KEYWORDS);
const NAME = /[A-Z$][\w$]*/y;
const COMPONENT = /[%.][A-Z][\w$]*/y;
const CONSTRUCT_NAME = /[A-Z$][\w$]*:(?=DO|IF\(|SELECTCASE)/y;
const DIGITS = /\d+/y;
const STAR_LENGTH = /\*\d*/y;
const PREFIX = new RegExp(`RECURSIVE|PURE|${TYPES}`, 'y');
const PROCEDURE = /FUNCTION|SUBROUTINE/y;
const FUNCTION_HEAD = /FUNCTION[A-Z$][\w$]*(?:\*\d+|\*\([^()]*\))?\((?:[A-Z$*][\w$,*]*)?\)(?!,)/y;

/** The offset after a match of a sticky pattern at `offset`; without a match, `offset` itself. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** The offset after the parentheses that open at `offset`, if any do. */
export function skipParentheses(text: string, offset: number): number {
  if (text[offset] !== '(') return offset;
  for (let depth = 0; offset < text.length; offset++) {
    if (text[offset] === '(') depth++;
    else if (text[offset] === ')' && --depth === 0) return offset + 1;
  }
  return offset;
}

function hasOuterComma(text: string, offset: number): boolean {
  while (offset < text.length && text[offset] !== ',') {
    offset = Math.max(offset + 1, skipParentheses(text, offset));
  }
  return offset < text.length;
}

function isAssignment(text: string, from: number, stage: Stage): boolean {
  const nameEnd = skip(NAME, text, from);
  let end = nameEnd;
  for (let previous = from; end > previous;) {
    previous = end;
    end = skip(COMPONENT, text, skipParentheses(text, end));
  }
  if (end === from || text[end] !== '=') return false;
  if (end > nameEnd) return true;
  if (stage !== 'execution' && /^PARAMETER[A-Z]/.test(text)) return false;
  return !(text.startsWith('DO', from) && hasOuterComma(text, end));
}

/** The form of a FUNCTION or SUBROUTINE statement that has a type or another prefix. */
function prefixedHeader(text: string, stage: Stage): Form | undefined {
  const cuts = [0];
  let offset = 0;
  for (let end; (end = skip(PREFIX, text, offset)) > offset;) {
    offset = skipParentheses(text, skip(STAR_LENGTH, text, end));
    cuts.push(end, offset);
  }
  const end = skip(PROCEDURE, text, offset);
  if (offset === 0 || end === offset) return undefined;
  // Among declarations, `REAL FUNCTION F(N)` declares the array FUNCTIONF.
  const isFunction = stage !== 'specification' && skip(FUNCTION_HEAD, text, offset) > offset;
  if (!isFunction && !/^(?:RECURSIVE|PURE)/.test(text)) return undefined;
  return {
    rule: text[offset] === 'F' ? 'function' : 'subroutine',
    cuts: [...cuts, end, text.length],
  };
}

/** The rule, where the keyword does not settle it, and the cuts after that of the keyword. */
function refine(rule: string, keyword: string, text: string, end: number): [string, ...number[]] {
  const parenthesized = text[end] === '(';
  switch (rule) {
    case 'type':
      return [rule, skip(STAR_LENGTH, text, end)];
    case 'do':
      return [rule, skip(DIGITS, text, end)];
    case 'assign': {
      const labelEnd = skip(DIGITS, text, end);
      return [rule, labelEnd, skip(/TO/y, text, labelEnd)];
    }
    case 'else':
      return keyword === 'ELSE' ? [rule] : [rule, skip(/THEN/y, text, skipParentheses(text, end))];
    case 'guard': {
      const rest = text.slice(skipParentheses(text, end));
      return [rest === 'THEN' ? 'ifThen' : /^\d/.test(rest) ? 'arithmeticIf' : rule];
    }
    case 'transfer':
      return [keyword === 'READ' && !parenthesized ? 'shortTransfer' : rule];
    case 'fileControl':
      return [text.startsWith('INQUIRE(IOLENGTH=', end - keyword.length) ? 'transfer' : rule];
    case 'shortFileControl':
      return [parenthesized ? 'fileControl' : rule];
    default:
      return [rule];
  }
}

/** The form of the statement that starts at `from`; undefined if it is none that ompf knows. */
export function classify(text: string, from: number, stage: Stage): Form | undefined {
  if (isAssignment(text, from, stage)) return { rule: 'assignment', cuts: [from, text.length] };
  const header = from === 0 && prefixedHeader(text, stage);
  if (header) return header;

  const start = skip(CONSTRUCT_NAME, text, from);
  const end = skip(KEYWORD, text, start);
  const keyword = text.slice(start, end);
  const keywordRule = RULE_BY_KEYWORD.get(keyword);
  if (!keywordRule) return undefined;
  const [rule, ...cuts] = refine(keywordRule, keyword, text, end);
  return {
    rule,
    cuts: [from, end, ...cuts, rule === 'guard' ? skipParentheses(text, end) : text.length],
  };
}

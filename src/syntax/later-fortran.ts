/** Recognises the valid Fortran that ompf lacks, so that it is refused by name. */

import type { Token } from '../../grammar/lexer.js';
import { unsupported, type Refusal } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';

export interface LaterStatement {
  pattern: RegExp;
  feature: string;
  help?: string;
  /** The statement that ends it, when it opens a construct whose content means nothing to ompf. */
  closer?: RegExp;
  /** It opens a scope that may hold procedures, and that an END statement closes. */
  scope?: 'unit' | 'contains';
}

const USE_COMMON = 'share data through COMMON blocks, and make the procedures external';
const USE_LOOP = 'write a DO loop';
const USE_ARRAYS = 'use a variable or an array for each component';
const FIXED_SIZE = 'declare the array with its bounds; in a procedure they may be arguments';

/** In `pattern`, `$1` of `feature` is the first group. The first that matches counts. */
const STATEMENTS: LaterStatement[] = [
  { pattern: /^(?:SUB)?MODULE/, feature: 'a MODULE', help: USE_COMMON, scope: 'unit' },
  {
    pattern: /^CONTAINS$/,
    feature: 'CONTAINS (an internal procedure)',
    help: 'move the procedures after END',
    scope: 'contains',
  },
  {
    pattern: /^(?:ABSTRACT)?INTERFACE/,
    feature: 'an INTERFACE block',
    help: 'declare the procedure EXTERNAL, with its type if it is a function',
    closer: /^ENDINTERFACE/,
  },
  { pattern: /^(?:IMPLICIT)?(?:TYPE|CLASS)\(/, feature: 'a derived type', help: USE_ARRAYS },
  {
    pattern: /^TYPE(?:,|::|[A-Z][\w$]*$)/,
    feature: 'a derived type',
    help: USE_ARRAYS,
    closer: /^ENDTYPE/,
  },
  { pattern: /^STRUCTURE/, feature: 'STRUCTURE', help: USE_ARRAYS, closer: /^ENDSTRUCTURE/ },
  { pattern: /^RECORD\//, feature: 'RECORD', help: USE_ARRAYS },
  { pattern: /^ENUM,/, feature: 'ENUM', help: 'use PARAMETER', closer: /^ENDENUM/ },
  { pattern: /^POINTER\(/, feature: 'a Cray POINTER' },
  { pattern: /^(ALLOCATABLE|ALLOCATE|DEALLOCATE)/, feature: '$1', help: FIXED_SIZE },
  { pattern: /^(WHERE|FORALL)\(/, feature: '$1', help: USE_LOOP },
  { pattern: /^DO\d*,?CONCURRENT\(/, feature: 'DO CONCURRENT', help: USE_LOOP },
  { pattern: /^SELECT(TYPE|RANK)\(/, feature: 'SELECT $1', closer: /^ENDSELECT/ },
  { pattern: /^(BLOCK$|CRITICAL$|ASSOCIATE(?=\())/, feature: 'the $1 construct' },
  {
    pattern: /^(ENCODE|DECODE)\(/,
    feature: '$1',
    help: 'use WRITE or READ with a CHARACTER variable as the unit',
  },
  { pattern: /^DEFINEFILE/, feature: 'DEFINE FILE', help: "use OPEN with ACCESS='DIRECT'" },
  {
    pattern:
      /^(?:[A-Z]+(?:\*\d+|\*?\([^()]*\))?)??(ELEMENTAL|IMPURE)[A-Z(*\d)]*?(?:FUNCTION|SUBROUTINE)/,
    feature: 'an $1 procedure',
  },
  { pattern: /^IMPLICIT(NONE\(|UNDEFINED)/, feature: 'this IMPLICIT', help: 'write IMPLICIT NONE' },
  { pattern: /^SYNC(ALL|IMAGES|MEMORY)/, feature: 'SYNC $1 (a coarray statement)' },
  {
    pattern:
      /^(POINTER|NULLIFY|TARGET|OPTIONAL|VALUE|PUBLIC|PRIVATE|PROTECTED|IMPORT|PROCEDURE|ASYNCHRONOUS|CONTIGUOUS|AUTOMATIC|STATIC|VIRTUAL|PUNCH|(?:BIND|WAIT|FIND|DELETE|REWRITE|UNLOCK)(?=\())/,
    feature: 'the $1 statement',
  },
];

const ANY_STATEMENT = new RegExp(STATEMENTS.map(({ pattern }) => pattern.source).join('|'));
const CONSTRUCT_NAME = /^[A-Z$][\w$]*:(?!:)/;

/** `text` is a statement that is not an assignment. */
export function laterStatement(text: string): LaterStatement | undefined {
  const unnamed = text.replace(CONSTRUCT_NAME, '');
  if (!ANY_STATEMENT.test(unnamed)) return undefined;
  for (const later of STATEMENTS) {
    const match = later.pattern.exec(unnamed);
    if (match) return { ...later, feature: later.feature.replace('$1', match[1]) };
  }
  return undefined;
}

/** The further lines of a construct whose first line has been refused. */
export const LATER_CONSTRUCT_PART =
  /^(?:ELSEWHERE|END(?:WHERE|FORALL|ASSOCIATE|CRITICAL|BLOCK(?!DATA)))/;

const ATTRIBUTE =
  /,(ALLOCATABLE|POINTER|TARGET|OPTIONAL|VALUE|PUBLIC|PRIVATE|PROTECTED|ASYNCHRONOUS|CONTIGUOUS|CODIMENSION|AUTOMATIC|STATIC|BIND)\b/;

/** For a type statement. */
export function laterAttribute(source: SourceStatement): Refusal | undefined {
  const match = ATTRIBUTE.exec(source.text.slice(0, source.text.indexOf('::') + 1));
  if (!match) return undefined;
  const at = source.place(match.index + 1, match.index + match[0].length);
  return unsupported(
    at,
    `the ${match[1]} attribute`,
    match[1] === 'ALLOCATABLE' ? FIXED_SIZE : undefined,
  );
}

function isStride(tokens: readonly Token[], index: number): boolean {
  if (tokens[index].text === '::') return tokens.slice(0, index).some(({ text }) => text === '(');
  if (tokens[index].text !== ':') return false;
  for (let depth = 0; depth >= 0 && index-- > 0;) {
    const { text } = tokens[index];
    if (depth === 0 && (text === ':' || text === ',')) return text === ':';
    depth += text === ')' ? 1 : text === '(' ? -1 : 0;
  }
  return false;
}

/** The feature that the token at which a statement stops fitting the grammar belongs to, if any. */
export function laterSyntax(
  tokens: readonly Token[],
  index: number,
): Pick<LaterStatement, 'feature' | 'help'> | undefined {
  const { text, type } = tokens[index];
  const previous = tokens[index - 1] ?? { text: '', type: '' };
  const afterVariable = previous.type === 'name' || previous.text === ')';
  const beforeName = tokens[index + 1]?.type === 'name';
  if ((text === '/' && previous.text === '(') || (text === '[' && !afterVariable)) {
    return { feature: 'an array constructor', help: 'use DATA, or assign the elements' };
  }
  if ((text === '%' || text === '.') && afterVariable && beforeName) {
    return { feature: 'a component of a derived type or RECORD', help: USE_ARRAYS };
  }
  if (text === '[') return { feature: 'a coarray' };
  if (text === '_' && previous.type === 'integer' && tokens[index + 1]?.type === 'character')
    return { feature: 'a kind before a character constant' };
  if (text === '=>') {
    return { feature: tokens[0].text === 'USE' ? 'renaming in USE' : 'pointer assignment' };
  }
  if (text === ':' && tokens[0].text === 'CHARACTER') return { feature: 'a deferred length' };
  if (type === 'name' && text === 'BIND') return { feature: 'BIND' };
  if (isStride(tokens, index)) return { feature: 'an array section', help: USE_LOOP };
  return undefined;
}

/** Recognises the valid Fortran that ompf lacks, so that it is refused by name. */

import type { Token } from '../../grammar/lexer.js';
import type { Stage } from './classify.js';

interface Feature {
  feature: string;
  help?: string;
}

export interface LaterStatement extends Feature {
  pattern: RegExp;
  /** Where alone the pattern means this. */
  stage?: Stage;
  /** When it opens something whose content means nothing to ompf: the lines that nest, and those that end. */
  extent?: { opener: RegExp; closer: RegExp };
  /** It opens a program unit. */
  isUnit?: true;
}

const USE_MODULE = 'put the procedures after the CONTAINS of the module';

/** In `pattern`, `$1` of `feature` is the first group. The first that matches counts. */
const STATEMENTS: LaterStatement[] = [
  {
    pattern: /^SUBMODULE\(/,
    feature: 'a SUBMODULE',
    help: USE_MODULE,
    isUnit: true,
    extent: {
      opener: /^(?!END)(?:[A-Z]+(?:\*\d+|\*?\(.*\))?)?(?:SUBROUTINE[A-Z]|FUNCTION[A-Z][\w$]*\()/,
      closer: /^END(?:$|SUBROUTINE|FUNCTION|SUBMODULE)/,
    },
  },
  {
    pattern: /^MODULEPROCEDURE/,
    stage: 'contains',
    feature: 'a procedure of a submodule',
    help: USE_MODULE,
  },
  {
    pattern: /^SELECTRANK\(/,
    feature: 'SELECT RANK',
    extent: { opener: /^(?:[\w$]+:)?SELECT/, closer: /^ENDSELECT/ },
  },
  { pattern: /^UNSIGNED/, feature: 'the type UNSIGNED' },
  { pattern: /^DEFINEFILE/, feature: 'DEFINE FILE', help: "use OPEN with ACCESS='DIRECT'" },
  { pattern: /^IMPLICIT(AUTOMATIC|STATIC)/, feature: 'IMPLICIT $1', help: 'name the variables' },
  { pattern: /^IMPLICITUNDEFINED/, feature: 'IMPLICIT UNDEFINED', help: 'write IMPLICIT NONE' },
  { pattern: /^IMPORT,(ONLY|NONE|ALL)/, feature: 'IMPORT, $1' },
  {
    pattern: /^GENERIC[,:]/,
    stage: 'specification',
    feature: 'GENERIC outside a type',
    help: 'write an INTERFACE block',
  },
  {
    pattern: /^(SYNC|EVENT|FORM|CHANGE|FAIL)(?:ALL|IMAGE|MEMORY|TEAM|POST|WAIT)/,
    feature: '$1 (a coarray statement)',
  },
  { pattern: /^(CRITICAL$|CODIMENSION|LOCK(?=\())/, feature: '$1 (a coarray statement)' },
  {
    pattern: /^(PUNCH|(?:FIND|DELETE|REWRITE|UNLOCK)(?=\())/,
    feature: 'the $1 statement',
  },
];

const CONSTRUCT_NAME = /^[A-Z$][\w$]*:(?!:)/;

/** `text` is a statement that is not an assignment. */
export function laterStatement(text: string, stage: Stage): LaterStatement | undefined {
  const unnamed = text.replace(CONSTRUCT_NAME, '');
  for (const later of STATEMENTS) {
    const match = (later.stage ?? stage) === stage && later.pattern.exec(unnamed);
    if (match) return { ...later, feature: later.feature.replace('$1', match[1]) };
  }
  return undefined;
}

/** The further lines of a construct whose first line has been refused. */
export const LATER_CONSTRUCT_PART = /^END(?:CRITICAL|TEAM)/;

/** The feature that the token at which a statement stops fitting the grammar belongs to, if any. */
export function laterSyntax(tokens: readonly Token[], index: number): Feature | undefined {
  const { text } = tokens[index];
  const previous = tokens[index - 1] ?? { text: '', type: '' };
  const next = tokens.at(index + 1);
  const afterVariable = previous.type === 'name' || previous.text === ')';
  const has = (word: string) => tokens.slice(0, index).some((token) => token.text === word);
  if (text === '[' && afterVariable)
    return { feature: 'a coarray', help: 'subscripts go in parentheses' };
  if (text === '.' && previous.text === '(' && next?.text === '.')
    return { feature: 'an array of assumed rank' };
  if (/^(?:LOCAL|LOCAL_INIT|SHARED|DEFAULT|REDUCE)$/.test(text) && has('CONCURRENT')) {
    return {
      feature: `${text} in DO CONCURRENT`,
      help: 'declare private variables in a BLOCK inside the loop',
    };
  }
  return undefined;
}

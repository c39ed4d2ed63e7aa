/**
 * The Moo lexer. It reads text without blanks, in which each character or Hollerith constant is a
 * mark. Keywords are names to it: no word is reserved.
 */

import moo from 'moo';
import type { SourceStatement } from '../src/source/statement.js';

export interface Token {
  type: string;
  text: string;
  /** What a character, Hollerith or BOZ constant holds; else the text. */
  value: string;
  /** Where it starts in the statement's text. */
  offset: number;
}

const KIND = '(?:_[A-Z0-9][A-Z0-9_$]*)?';
const EXPONENT = '[EDQ][-+]?[0-9]+';
// The point in `1.EQ.I` belongs to the operator.
const DECIMAL = '(?:[0-9]+\\.(?![A-Z]+\\.)[0-9]*|\\.[0-9]+)';

const lexer = moo.compile({
  boz: /[BOZX]''|''[BOZX](?![A-Z0-9])/,
  name: /[A-Z$][A-Z0-9_$]*(?![A-Z0-9_$]|(?<=_)')/,
  character: /(?:[A-Z][A-Z0-9_$]*_|[0-9]+_)?''/,
  real: new RegExp(`(?:${DECIMAL}(?:${EXPONENT})?|[0-9]+${EXPONENT})${KIND}`),
  integer: new RegExp(`[0-9]+${KIND}`),
  hollerith: '""',
  logical: new RegExp(`\\.(?:TRUE|FALSE)\\.${KIND}`),
  relation: ['.EQ.', '.NE.', '.LT.', '.LE.', '.GT.', '.GE.', '==', '/=', '<=', '>=', '<', '>'],
  equivalence: ['.EQV.', '.NEQV.', '.XOR.'],
  sign: ['+', '-'],
  symbol: ['.NOT.', '.AND.', '.OR.', '**', '//', '::', '=>', ...'*/(),=:%&[]'],
  definedOperator: /\.[A-Z]+\./,
  stray: { match: /[^]/, lineBreaks: true },
});

/** The tokens between the first of `cuts` and the last. No token reaches across a cut. */
export function tokenize(statement: SourceStatement, cuts: readonly number[]): Token[] {
  const tokens: Token[] = [];
  for (let piece = 1; piece < cuts.length; piece++) {
    const start = cuts[piece - 1];
    lexer.reset(statement.text.slice(start, cuts[piece]));
    for (let token = lexer.next(); token; token = lexer.next()) {
      const { type = 'stray', text } = token;
      const offset = start + token.offset;
      const mark = type === 'boz' || type === 'character' ? offset + text.indexOf("'") : offset;
      tokens.push({ type, text, value: statement.constants?.get(mark)?.value ?? text, offset });
    }
  }
  return tokens;
}

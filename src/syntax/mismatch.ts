/** Says, in a user's terms, why a statement does not fit the grammar. */

import type { Token } from '../../grammar/lexer.js';
import { displayText } from '../source/decode.js';
import { Refusal, unsupported } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';
import type { Mismatch } from './derivation.js';
import { laterSyntax } from './later-fortran.js';
import { alternatives } from '../diagnostics/alternatives.js';

const OPERATORS = [
  ...['relation', 'equivalence', 'definedOperator', 'sign'],
  ...['.OR.', '.AND.', '//', '*', '/', '**'],
];

const TOKEN_NAMES: Record<string, string | undefined> = {
  name: 'a name',
  integer: 'a number',
  character: 'a character constant',
  hollerith: 'a Hollerith constant',
  boz: 'a BOZ constant',
  sign: 'a sign',
  equivalence: '.EQV.',
  relation: 'a comparison',
  definedOperator: 'a defined operator',
};

/** For habits from other languages. */
const CONDITION_HELP: Record<string, string | undefined> = {
  '=': 'compare with .EQ. or ==',
  '&': 'join conditions with .AND.',
};

const CHARACTER_HELP: Record<string, string | undefined> = {
  '^': 'a power is written **',
  '|': 'join conditions with .OR.',
};

export function unbalancedParenthesis(source: SourceStatement): Refusal | undefined {
  const open: number[] = [];
  for (const { 0: parenthesis, index } of source.text.matchAll(/[()]/g)) {
    if (parenthesis === '(') open.push(index);
    else if (open.pop() === undefined) {
      const message = "unbalanced parentheses: this ')' has no '(' before it";
      return new Refusal('syntax', source.place(index, index + 1), message);
    }
  }
  const last = open.pop();
  if (last === undefined) return undefined;
  const message = "unbalanced parentheses: this '(' is never closed";
  return new Refusal('syntax', source.place(last, last + 1), message, {
    help: "add the missing ')'",
  });
}

/** Names whole phrases, not each token that may start one. */
function describeExpected({ expected, couldEnd }: Mismatch): string {
  const keys = new Set(expected.map((symbol) => ('type' in symbol ? symbol.type : symbol.literal)));
  if (keys.has('real')) return keys.has('.NOT.') || keys.has('[') ? 'a value' : 'a constant';
  const afterOperand = keys.has('**');
  if (afterOperand) for (const key of [...OPERATORS, '(', ':', '::', '=']) keys.delete(key);
  keys.delete('%');
  const names = [...keys].map((key) => TOKEN_NAMES[key] ?? (/^[\w.]/.test(key) ? key : `'${key}'`));
  if (afterOperand) names.unshift('an operator');
  if (couldEnd) names.push('the end of the statement');
  return alternatives(names);
}

function describeToken({ type, text }: Token): string {
  if (/['"]/.test(text)) return TOKEN_NAMES[type] ?? text;
  return /^[\w$.]/.test(text) && text !== '.' ? text : `'${text}'`;
}

function strayCharacter({ offset }: Token, source: SourceStatement): Refusal {
  const bytes = /^[\x80-\xff]+|^[^]/.exec(source.text.slice(offset))?.[0] ?? '';
  const [character] = displayText(bytes);
  const at = source.place(offset, offset + 1);
  if (/[!-~]/.test(character)) {
    const help = CHARACTER_HELP[character];
    const message = `the character '${character}' has no meaning here`;
    return new Refusal('syntax', at, message, { help });
  }
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return new Refusal(
    'syntax',
    at,
    `the character U+${code} may stand only in a constant or a comment`,
    {
      help: 'retype it; word processors put such characters in place of blanks, quotes and hyphens',
    },
  );
}

export function explainMismatch(
  mismatch: Mismatch,
  tokens: readonly Token[],
  source: SourceStatement,
): Refusal {
  const unbalanced = unbalancedParenthesis(source);
  const expected = describeExpected(mismatch);
  const token = tokens.at(mismatch.index);
  if (!token) {
    const end = tokens.at(-1)?.offset ?? source.text.length;
    const message = `expected ${expected}, but the statement ends`;
    return unbalanced ?? new Refusal('syntax', source.place(end), message);
  }

  const at = source.place(token.offset, token.offset + token.text.length);
  const later = !source.directive && laterSyntax(tokens, mismatch.index);
  if (later) return unsupported(at, later.feature, later.help);
  if (token.type === 'stray') return strayCharacter(token, source);
  if (unbalanced) return unbalanced;
  const inCondition = /^(?:ELSEIF|IF|DO)$/.test(tokens[0].text) && expected.includes("')'");
  const help = inCondition ? CONDITION_HELP[token.text] : undefined;
  const message = `expected ${expected}, but found ${describeToken(token)}`;
  return new Refusal('syntax', at, message, { help });
}

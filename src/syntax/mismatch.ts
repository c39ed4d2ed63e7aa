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
  '.': 'write % before a component; a point selects only a field of a STRUCTURE that is defined earlier',
  '^': 'a power is written **',
  '|': 'join conditions with .OR.',
};

function unbalanced(source: SourceStatement, pair: '()' | '[]'): Refusal | undefined {
  const [left, right] = pair;
  const what = `unbalanced ${left === '(' ? 'parentheses' : 'brackets'}`;
  const open: number[] = [];
  for (const { 0: sign, index } of source.text.matchAll(/[()[\]]/g)) {
    if (sign === left) open.push(index);
    else if (sign === right && open.pop() === undefined) {
      const message = `${what}: this '${right}' has no '${left}' before it`;
      return new Refusal('syntax', source.place(index, index + 1), message);
    }
  }
  const last = open.pop();
  if (last === undefined) return undefined;
  const message = `${what}: this '${left}' is never closed`;
  return new Refusal('syntax', source.place(last, last + 1), message, {
    help: `add the missing '${right}'`,
  });
}

export function unbalancedParenthesis(source: SourceStatement): Refusal | undefined {
  return unbalanced(source, '()') ?? unbalanced(source, '[]');
}

/** For habits from other languages, and for what is often left out. */
function helpFor(token: Token, tokens: readonly Token[], expected: string): string | undefined {
  const has = (text: string) => tokens.some((other) => other.text === text);
  if (/^(?:ELSEIF|IF|DO)$/.test(tokens[0].text) && expected.includes("')'"))
    return CONDITION_HELP[token.text];
  if (
    token.text === ')' &&
    tokens.some(({ text }, i) => text === '(' && tokens[i + 1]?.text === '/')
  )
    return "a constructor that starts with '(/' ends with '/' and ')'";
  if ((has('FORALL') || has('CONCURRENT')) && token.text === ',')
    return 'write the index as I = first:last';
  const isDeclaration = /^(?:INTEGER|REAL|COMPLEX|LOGICAL|CHARACTER|DOUBLE.*|TYPE|CLASS)$/.test(
    tokens[0].text,
  );
  if (isDeclaration && expected.includes("'::'") && !has('::'))
    return "write '::' between the attributes and the names";
  return undefined;
}

/** Names whole phrases, not each token that may start one. */
function describeExpected({ expected, couldEnd }: Mismatch): string {
  const keys = new Set(expected.map((symbol) => ('type' in symbol ? symbol.type : symbol.literal)));
  if (keys.has('real')) return keys.has('.NOT.') || keys.has('[') ? 'a value' : 'a constant';
  if (keys.has('NUM_THREADS'))
    return couldEnd ? 'a clause or the end of the directive' : 'a clause';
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
  const imbalance = unbalancedParenthesis(source);
  const expected = describeExpected(mismatch);
  const token = tokens.at(mismatch.index);
  if (!token) {
    const end = tokens.at(-1)?.offset ?? source.text.length;
    const message = `expected ${expected}, but the statement ends`;
    return imbalance ?? new Refusal('syntax', source.place(end), message);
  }

  const at = source.place(token.offset, token.offset + token.text.length);
  const later = !source.directive && laterSyntax(tokens, mismatch.index);
  if (later) return unsupported(at, later.feature, later.help);
  if (token.type === 'stray') return strayCharacter(token, source);
  if (imbalance) return imbalance;
  if (source.directive && source.text.startsWith('FLUSH') && token.text === '(') {
    const help = 'leave the subscripts out: the whole array is then flushed';
    return new Refusal('syntax', at, 'FLUSH takes whole variables, and not elements', { help });
  }
  const help = helpFor(token, tokens, expected);
  const message = `expected ${expected}, but found ${describeToken(token)}`;
  return new Refusal('syntax', at, message, { help });
}

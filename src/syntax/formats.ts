/**
 * FORMAT statements, and the expressions that DEC allows in a format, as in `<N>I4`. The other
 * items are for the run-time parser of formats, which also reads those that a program makes.
 */

import type { Expression, FormatStatement, IoStatement } from '../ast/ast.js';
import type { Place } from '../diagnostics/diagnostic.js';
import { Refusal } from '../source/report.js';
import { SourceStatement } from '../source/statement.js';
import type { Form } from './classify.js';
import { unbalancedParenthesis } from './mismatch.js';

type ExpressionParser = (form: Form, source: SourceStatement) => Expression;

export function formatStatement(source: SourceStatement, parse: ExpressionParser): FormatStatement {
  const at = source.place();
  const unbalanced = unbalancedParenthesis(source);
  if (unbalanced) throw unbalanced;
  if (!/^FORMAT\(.*\)$/s.test(source.text)) {
    throw new Refusal('syntax', at, 'the items of a FORMAT must be in parentheses');
  }
  if (!source.label) {
    const help =
      source.form === 'free' ? 'put a number before it' : 'put a label in columns 1 to 5';
    throw new Refusal('syntax', at, 'a FORMAT statement needs a label', { help });
  }
  const statement: FormatStatement = { kind: 'format', text: source.written('FORMAT'.length), at };
  if (!source.text.includes('<')) return statement;
  const expressions = [...source.text.matchAll(/<[^<>]+>/g)].map(({ 0: { length }, index }) =>
    parse({ rule: 'expression', cuts: [index + 1, index + length - 1] }, source),
  );
  return { ...statement, expressions };
}

/** What stands between `<` and `>`, outside the format's own constants. */
function expressionTexts(format: string): string[] {
  const texts: string[] = [];
  const item = /'[^']*'|"[^"]*"|(\d+) *H|<([^<>]+)>|\d+/gi;
  for (let match; (match = item.exec(format));) {
    if (match[1]) item.lastIndex += Number(match[1]);
    if (match[2]) texts.push(match[2]);
  }
  return texts;
}

/** A statement of that text, all of which is said to stand at `at`. */
function statementOf(text: string, { file, line, column }: Place): SourceStatement {
  const source = new SourceStatement(file, false);
  for (const character of text) source.append(character, line, column);
  return source;
}

/** Adds the expressions of a format that is a character constant. `standardize` is for their text. */
export function withFormatExpressions(
  statement: IoStatement,
  parse: ExpressionParser,
  standardize: (text: string) => string,
): IoStatement {
  const format = statement.specifiers.find(({ keyword }) => keyword === 'FMT')?.value;
  if (format?.kind !== 'character' || !format.value.includes('<')) return statement;
  const formatExpressions = expressionTexts(format.value).map((written) => {
    const text = standardize(written.replaceAll(' ', '').toUpperCase()) || '?';
    return parse({ rule: 'expression', cuts: [0, text.length] }, statementOf(text, format.at));
  });
  return { ...statement, formatExpressions };
}

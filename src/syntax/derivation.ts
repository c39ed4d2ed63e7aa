/**
 * Runs Nearley on the tokens of one statement.
 *
 * Nearley finds the derivation, and the grammar's actions then run once along it. A derivation
 * depends only on the kinds of the tokens, so it is kept for the next statement of the same shape.
 */

import nearley from 'nearley';
import { RULES } from '../../grammar/generated/rules.js';
import type { Token } from '../../grammar/lexer.js';
import type { Rule, Terminal } from '../../grammar/rule.js';
import type { SourceStatement } from '../source/statement.js';

/** A derivation in postfix order: take the next token, or reduce by a rule. */
type Step = Rule | 'shift';

interface Tree {
  rule: Rule;
  children: (Tree | Token)[];
}

/** Where the tokens stop fitting the grammar. */
export class Mismatch {
  constructor(
    /** That of the first token which does not fit; the number of tokens if they end too soon. */
    readonly index: number,
    readonly expected: Terminal[],
    /** Whether the statement could have ended there. */
    readonly couldEnd: boolean,
  ) {}
}

/**
 * The part of Nearley's chart that tells what could come next. The chart is no part of Nearley's
 * documented interface, which is why package.json pins its version exactly.
 */
interface Chart {
  table: { scannable: { dot: number; rule: { symbols: Terminal[] } }[] }[];
}

/** Nearley's description of a failure is slow to make, and is not for users. */
class QuietParser extends nearley.Parser {
  reportError(): string {
    return '';
  }
}

const isTransparent = ({ action, symbols }: Rule) => !action && symbols.length === 1;

const grammar = nearley.Grammar.fromCompiled({
  ParserStart: RULES[0].name,
  ParserRules: RULES.map((rule) => ({
    name: rule.name,
    symbols: rule.symbols,
    postprocess: (children: Tree['children']) =>
      isTransparent(rule) ? children[0] : { rule, children },
  })),
});

/** The words and signs that the grammar spells out. Other tokens differ only by their type. */
const LITERALS = new Set(
  RULES.flatMap(({ symbols }) => symbols).flatMap((symbol) =>
    typeof symbol === 'object' && 'literal' in symbol ? symbol.literal : [],
  ),
);

function replay(tokens: readonly Token[]): nearley.Lexer {
  let next = 0;
  return { next: () => tokens[next++], reset() {}, save: () => ({}), formatError: () => '' };
}

/** Every derivation of the tokens from a rule. The grammar is meant to allow at most one. */
export function derivations(start: string, tokens: readonly Token[]): Tree[] | Mismatch {
  grammar.start = start;
  const parser = new QuietParser(grammar, { lexer: replay(tokens) });
  try {
    parser.feed('');
    if (parser.results.length > 0) return parser.results;
  } catch (error) {
    if (!(error instanceof Error && 'token' in error)) throw error;
  }
  const index = parser.current;
  const { scannable } = (parser as unknown as Chart).table[index];
  const expected = scannable.map(({ rule, dot }) => rule.symbols[dot]);
  const couldEnd =
    index < tokens.length && Array.isArray(derivations(start, tokens.slice(0, index)));
  return new Mismatch(index, expected, couldEnd);
}

/** Without recursion, since the tree of a list is as deep as the list is long. */
function postfix(root: Tree): Step[] {
  const steps: Step[] = [];
  const pending: (Tree | Token)[] = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    steps.push('rule' in node ? node.rule : 'shift');
    if ('rule' in node) pending.push(...node.children);
  }
  return steps.reverse();
}

function runActions(steps: readonly Step[], tokens: readonly Token[], source: SourceStatement) {
  const values: unknown[] = [];
  const starts: number[] = [];
  let next = 0;
  let end = 0;
  for (const step of steps) {
    if (step === 'shift') {
      const token = tokens[next++];
      values.push(token);
      starts.push(token.offset);
      end = token.offset + token.text.length;
    } else {
      const base = values.length - step.symbols.length;
      const children = values.splice(base);
      if (children.length === 0) starts.push(tokens[next]?.offset ?? end);
      else starts.length = base + 1;
      values.push(step.action ? step.action(children, source.place(starts[base], end)) : children);
    }
  }
  return values[0];
}

/** It outlives a parse, so that a suite of programs derives each shape once. */
const stepsByShape = new Map<string, Step[]>();
const MOST_SHAPES = 20_000;

/** The value that the rule `start` gives the tokens, or a Mismatch. */
export function derive(start: string, tokens: readonly Token[], source: SourceStatement): unknown {
  let shape = start;
  for (const { type, text } of tokens) shape += ' ' + (LITERALS.has(text) ? text : type);
  let steps = stepsByShape.get(shape);
  if (!steps) {
    const found = derivations(start, tokens);
    if (found instanceof Mismatch) return found;
    if (stepsByShape.size >= MOST_SHAPES) stepsByShape.clear();
    stepsByShape.set(shape, (steps = postfix(found[0])));
  }
  return runActions(steps, tokens, source);
}

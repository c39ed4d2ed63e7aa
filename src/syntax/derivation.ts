/**
 * Runs Nearley on the tokens of one statement.
 *
 * Nearley finds the derivation, and the grammar's actions then run once along it. A derivation
 * depends only on the kinds of the tokens, so it is kept for the next statement of the same shape.
 */

import nearley from 'nearley';
import type { Token } from '../../grammar/lexer.js';
import type { Rule, Terminal } from '../../grammar/rule.js';
import type { Place } from '../diagnostics/diagnostic.js';
import type { SourceStatement } from '../source/statement.js';
import { ALL_RULES, kindOf, rulesBefore, type Tree } from './lookahead.js';

/** A derivation in postfix order: take the next token, or reduce by a rule. */
type Step = Rule | 'shift';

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

/** Nearley asks of a grammar only its start, and at each token the rules of a name. */
const grammar = Object.create(nearley.Grammar.prototype) as { start: string; byName: object };

/** Nearley predicts what follows a token just after it has taken that from the lexer. */
function runNearley(start: string, tokens: readonly Token[], predicted: typeof rulesBefore) {
  let taken = 0;
  const predict = () => {
    grammar.byName = predicted(tokens.at(taken), tokens.at(taken + 1));
  };
  const next = () => {
    taken++;
    predict();
    return tokens[taken - 1];
  };
  grammar.start = start;
  predict();
  const lexer = { next, reset() {}, save: () => ({}), formatError: () => '' };
  const parser = new QuietParser(grammar as nearley.Grammar, { lexer });
  try {
    parser.feed('');
    return { parser, trees: parser.results as Tree[] };
  } catch (error) {
    if (!(error instanceof Error && 'token' in error)) throw error;
    return { parser, trees: [] };
  }
}

/** Every derivation of the tokens from a rule. The grammar is meant to allow at most one. */
export function derivations(start: string, tokens: readonly Token[]): Tree[] | Mismatch {
  const { trees } = runNearley(start, tokens, rulesBefore);
  if (trees.length > 0) return trees;
  // Only with every rule predicted does the chart show all that could have come next.
  const { parser } = runNearley(start, tokens, () => ALL_RULES);
  const index = parser.current;
  const { scannable } = (parser as unknown as Chart).table[index];
  const expected = scannable.map(({ rule, dot }) => rule.symbols[dot]);
  const couldEnd =
    index < tokens.length &&
    runNearley(start, tokens.slice(0, index), rulesBefore).trees.length > 0;
  return new Mismatch(index, expected, couldEnd);
}

/** Without recursion, since the tree of a list is as deep as the list is long. */
function postfix(root: Tree): Step[] {
  const steps: Step[] = [];
  const pending: (Tree | Token)[] = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ('rule' in node) {
      steps.push(node.rule);
      for (let i = 0; i < node.children.length; i++) pending.push(node.children[i]);
    } else steps.push('shift');
  }
  return steps.reverse();
}

const NOWHERE: Place = { file: '', line: 0, column: 0, length: 0 };

function runActions(steps: readonly Step[], tokens: readonly Token[], source: SourceStatement) {
  const values: unknown[] = [];
  const starts: number[] = [];
  let at = NOWHERE;
  let height = 0;
  let next = 0;
  let end = 0;
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    if (step === 'shift') {
      const token = tokens[next++];
      starts[height] = token.offset;
      values[height++] = token;
      end = token.offset + token.text.length;
    } else {
      const base = height - step.symbols.length;
      const children = values.slice(base, height);
      if (base === height) starts[base] = tokens[next]?.offset ?? end;
      const { action } = step;
      if (step.takesPlace) at = source.place(starts[base], end);
      values[base] = action ? action(children, at) : children;
      height = base + 1;
    }
  }
  return values[0];
}

/** The sequences of tokens that have been parsed, as a trie: first by rule, and then by token. */
interface Shapes {
  next?: Map<string, Shapes>;
  /** The derivation of the sequence that ends here. */
  steps?: Step[];
}

/** It outlives a parse, so that a suite of programs derives each shape once. */
let shapes: Shapes = {};
let shapeNodes = 0;
const MOST_SHAPE_NODES = 200_000;

function extend(shape: Shapes, key: string): Shapes {
  let longer = shape.next?.get(key);
  if (!longer) {
    (shape.next ??= new Map()).set(key, (longer = {}));
    shapeNodes++;
  }
  return longer;
}

/** The value that the rule `start` gives the tokens, or a Mismatch. */
export function derive(start: string, tokens: readonly Token[], source: SourceStatement): unknown {
  if (shapeNodes > MOST_SHAPE_NODES) [shapes, shapeNodes] = [{}, 0];
  let shape = extend(shapes, start);
  for (let i = 0; i < tokens.length; i++) shape = extend(shape, kindOf(tokens[i]));
  if (!shape.steps) {
    const found = derivations(start, tokens);
    if (found instanceof Mismatch) return found;
    shape.steps = postfix(found[0]);
  }
  return runActions(shape.steps, tokens, source);
}

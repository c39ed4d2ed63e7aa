/** Refuses an expression that is too deep for later passes to walk by recursion. */

import type { Token } from '../../grammar/lexer.js';
import { LIMITS, showLimit } from '../source/limits.js';
import { Refusal } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';

/** Operators from the loosest to the tightest, by token type or text. */
const LEVELS = [
  ...[['definedOperator'], ['equivalence'], ['.OR.'], ['.AND.'], ['//']],
  ...[['sign'], ['*', '/'], ['**', '%']],
];
const TIGHTEST = LEVELS.length - 1;

/** What lies between one pair of parentheses. */
class Group {
  /** For each level, the operators in the current chain, and in the longest so far. */
  private readonly chain = LEVELS.map(() => 0);
  private readonly longest = LEVELS.map(() => 0);
  deepestInner = 0;

  addOperator(level: number): void {
    this.chain.fill(0, level + 1);
    this.longest[level] = Math.max(this.longest[level], ++this.chain[level]);
  }

  endItem(): void {
    this.chain.fill(0);
  }

  /** No less than the height of the group's tree. */
  get depth(): number {
    return this.longest.reduce((sum, length) => sum + length, this.deepestInner);
  }
}

export function checkDepth(tokens: readonly Token[], source: SourceStatement): void {
  if (tokens.length <= LIMITS.parenthesisDepth) return;
  const refuse = ({ offset }: Token, message: string) =>
    new Refusal('limit', source.place(offset, offset + 1), message, {
      help: 'compute parts of the expression in statements of their own',
    });
  const outer: Group[] = [];
  let group = new Group();
  let afterOperator = false;
  for (const token of tokens) {
    const { type, text } = token;
    const level = LEVELS.findIndex((keys) => keys.includes(type) || keys.includes(text));
    if (level >= 0) group.addOperator(afterOperator ? TIGHTEST : level);
    afterOperator = level >= 0;
    if (text === ',') group.endItem();
    if (text === '(' || text === '[') {
      outer.push(group);
      group = new Group();
    } else if (text === ')' || text === ']') {
      const { depth } = group;
      group = outer.pop() ?? group;
      group.deepestInner = Math.max(group.deepestInner, depth + 1);
    }
    if (outer.length > LIMITS.parenthesisDepth) {
      throw refuse(token, `parentheses are nested more than ${showLimit('parenthesisDepth')} deep`);
    }
    if (group.depth > LIMITS.expressionDepth) {
      throw refuse(
        token,
        `this expression chains more than ${showLimit('expressionDepth')} operations`,
      );
    }
  }
}

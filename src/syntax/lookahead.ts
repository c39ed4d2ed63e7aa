/**
 * Which rules are worth predicting before the next two tokens. Nearley predicts them all, so that
 * without this each subscript would pay for every operator and form that the language has.
 */

import type { Token } from '../../grammar/lexer.js';
import { LITERALS, RULES } from '../../grammar/generated/rules.js';
import type { Rule } from '../../grammar/rule.js';

export interface Tree {
  rule: Rule;
  children: (Tree | Token)[];
}

/** A rule as Nearley takes it. It derives `name`, which is the rule's own or stands for that. */
class Production {
  readonly symbols: Rule['symbols'];
  /** Whether its value is that of its one symbol, so that a tree can leave it out. */
  readonly isTransparent: boolean;

  constructor(
    readonly name: string,
    readonly rule: Rule,
  ) {
    this.symbols = rule.symbols;
    this.isTransparent = !rule.action && rule.symbols.length === 1;
  }

  postprocess(children: Tree['children']): Tree | Token {
    return this.isTransparent ? children[0] : { rule: this.rule, children };
  }
}

/** What Nearley calls `byName`. */
type Predictions = Record<string, Production[]>;

/** A table whose entries are made when they are first looked up. */
function lazily(rulesOf: (name: string) => Production[]): Predictions {
  const made = new Map<string, Production[]>();
  const get = (_: object, name: string) => {
    let rules = made.get(name);
    if (!rules) made.set(name, (rules = rulesOf(name)));
    return rules;
  };
  return new Proxy({}, { get });
}

export const ALL_RULES = lazily((name) => RULES[name]().map((rule) => new Production(name, rule)));

const LITERAL_TEXTS = new Set(LITERALS.split(' '));

/** All that the grammar can tell of a token: a word or sign that it spells out, or else the type. */
export function kindOf({ type, text }: Token): string {
  return LITERAL_TEXTS.has(text) ? text : type;
}

/** Tells whether a list of `Rule` allows the token. */
function testOf(token: Token | undefined): (list: string | undefined) => boolean {
  if (!token) return (list) => list === undefined;
  const [type, kind] = [` ${token.type} `, ` ${kindOf(token)} `];
  return (list) => list === undefined || list.includes(type) || list.includes(kind);
}

function predictionsOf(first: Token | undefined, second: Token | undefined): Predictions {
  const [allowsFirst, allowsSecond] = [testOf(first), testOf(second)];
  const table = lazily((name) => {
    const kept: Production[] = [];
    for (const production of ALL_RULES[name]) {
      const { rule, symbols, isTransparent } = production;
      if (!allowsFirst(rule.first) || !allowsSecond(rule.second)) continue;
      // Where only one rule is left for a symbol, it takes the place of the rules that lead to it.
      const inner = isTransparent && typeof symbols[0] === 'string' && table[symbols[0]];
      if (!inner || inner.length > 1) kept.push(production);
      else if (inner.length === 1) kept.push(new Production(name, inner[0].rule));
    }
    return kept;
  });
  return table;
}

const known = new Map<string, Predictions>();

export function rulesBefore(first: Token | undefined, second: Token | undefined): Predictions {
  const key = `${first ? kindOf(first) : ''} ${second ? kindOf(second) : ''}`;
  let table = known.get(key);
  if (!table) known.set(key, (table = predictionsOf(first, second)));
  return table;
}

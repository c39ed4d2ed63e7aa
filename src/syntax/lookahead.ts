/**
 * Which rules are worth predicting before a token. Nearley predicts them all, so that without this
 * each statement would pay for every form that the language has.
 */

import type { Rule, Terminal } from '../../grammar/rule.js';

type Production = Pick<Rule, 'name' | 'symbols'>;

function keyOf(symbol: string | Terminal): string {
  if (typeof symbol === 'string') return symbol;
  return 'type' in symbol ? `%${symbol.type}` : `"${symbol.literal}`;
}

function addTo<Item>(lists: Record<string, Item[] | undefined>, key: string, item: Item): void {
  (lists[key] ??= []).push(item);
}

export class Lookahead<Item extends Production> {
  /** The rules that can derive no tokens at all. */
  private readonly empty = new Set<Item>();
  /** By symbol, the rules in which nothing need come before it. */
  private readonly ledBy: Record<string, Item[] | undefined> = {};
  private readonly known = new Map<string, Record<string, Item[]>>();

  constructor(rules: readonly Item[]) {
    const optional = new Set<string | Terminal>();
    for (let count = -1; count < optional.size;) {
      count = optional.size;
      for (const rule of rules) {
        if (!rule.symbols.every((symbol) => optional.has(symbol))) continue;
        optional.add(rule.name);
        this.empty.add(rule);
      }
    }
    for (const rule of rules) {
      for (const symbol of rule.symbols) {
        addTo(this.ledBy, keyOf(symbol), rule);
        if (!optional.has(symbol)) break;
      }
    }
  }

  /** By name, the rules that can start with a token of that type and text, or derive nothing. */
  rulesBefore(type: string, literal: string): Record<string, Item[]> {
    const symbols = new Set([keyOf({ type }), keyOf({ literal })]);
    let byName = this.known.get(type + literal);
    if (byName) return byName;
    const rules = new Set(this.empty);
    for (const symbol of symbols) {
      for (const rule of this.ledBy[symbol] ?? []) {
        rules.add(rule);
        symbols.add(rule.name);
      }
    }
    this.known.set(type + literal, (byName = {}));
    for (const rule of rules) addTo(byName, rule.name, rule);
    return byName;
  }
}

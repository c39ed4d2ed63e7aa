/** Sentences that are made from the grammar's own rules. */

import fc from 'fast-check';
import { RULES as BY_NAME } from '../../grammar/generated/rules.js';
import { tokenize } from '../../grammar/lexer.js';
import { Refusal } from '../../src/source/report.js';
import { SourceStatement } from '../../src/source/statement.js';
import { derivations, derive } from '../../src/syntax/derivation.js';

const SAMPLES = {
  name: ['A', 'C', 'REAL', 'STAT'],
  integer: ['1'],
  real: ['1.5'],
  character: ["''"],
  hollerith: ['""'],
  boz: ["Z''"],
  logical: ['.TRUE.'],
  relation: ['<'],
  equivalence: ['.EQV.'],
  sign: ['-'],
  definedOperator: ['.X.'],
};

const typeOf = (text) => tokenize({ text }, [0, text.length])[0].type;

const RULES = Object.values(BY_NAME).flatMap((make) => make());
const rulesOf = {};
for (const rule of RULES) (rulesOf[rule.name] ??= []).push(rule);

/** The fewest steps in which each name leads to tokens alone. */
const heights = {};
const heightOf = ({ symbols }) =>
  1 +
  Math.max(
    0,
    ...symbols.map((symbol) => (typeof symbol === 'string' ? (heights[symbol] ?? Infinity) : 0)),
  );
for (let changed = true; changed;) {
  const better = RULES.filter((rule) => heightOf(rule) < (heights[rule.name] ?? Infinity));
  for (const rule of better)
    heights[rule.name] = Math.min(heights[rule.name] ?? Infinity, heightOf(rule));
  changed = better.length > 0;
}

/** Takes any rule now and then while `budget` lasts, and else the one that ends soonest. */
function sentence(start, next) {
  const tokens = [];
  let budget = 12;
  const add = (type, text) => tokens.push({ type, text, value: '1', offset: tokens.length });
  const expand = (symbol, depth) => {
    if (symbol.type)
      return add(symbol.type, SAMPLES[symbol.type][next(SAMPLES[symbol.type].length)]);
    if (symbol.literal) return add(typeOf(symbol.literal), symbol.literal);
    const rules = rulesOf[symbol];
    const isFree = rules.length > 1 && (depth < 3 || next(5) === 0) && budget-- > 0;
    const rule = isFree
      ? rules[next(rules.length)]
      : rules.find((each) => heightOf(each) === heights[symbol]);
    for (const inner of rule.symbols) expand(inner, depth + 1);
  };
  expand(start, 0);
  return tokens;
}

const source = new SourceStatement('p.f', false);
source.append('X', 1, 1);

/** Those that no other rule uses are statements and directives. */
const used = new Set(
  RULES.flatMap(({ name, symbols }) => symbols.filter((symbol) => symbol !== name)),
);
const starts = [...Object.keys(rulesOf).filter((name) => !used.has(name)), 'assignment'];

test('every rule leads to tokens', () => {
  expect([...used].filter((symbol) => typeof symbol === 'string' && !heights[symbol])).toEqual([]);
});

test('a sentence has one parse, on which the actions give a value or a refusal', () => {
  const choices = fc.infiniteStream(fc.noBias(fc.nat()));
  const property = fc.property(fc.noBias(fc.constantFrom(...starts)), choices, (start, stream) => {
    const tokens = sentence(start, (bound) => stream.next().value % bound);
    const text = `${start}: ${tokens.map((token) => token.text).join(' ')}`;
    expect([text, derivations(start, tokens).length]).toEqual([text, 1]);
    try {
      expect(derive(start, tokens, source)).toBeDefined();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  });
  fc.assert(property, { seed: 1990, numRuns: 2000, endOnFailure: true });
});

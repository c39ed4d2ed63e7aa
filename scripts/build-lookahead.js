// Works out which tokens each rule of the grammar can start with: see `Rule` in grammar/rule.ts.

/** Stands for a token where the derivation has ended. */
const NOTHING = '';

/** Of each symbol or sequence of symbols: what can be its first token, and what its second. */
const noPrefix = () => ({ first: new Set(), second: new Set(), isShort: false });

function addAll(set, items) {
  for (const item of items) set.add(item);
}

/** `isShort` says that it can derive just one token. */
function joined(left, right) {
  const prefix = noPrefix();
  const tokensOf = ({ first }) => [...first].filter((token) => token !== NOTHING);
  addAll(prefix.first, tokensOf(left));
  addAll(prefix.second, left.second);
  if (left.isShort) addAll(prefix.second, tokensOf(right));
  prefix.isShort = left.isShort && right.first.has(NOTHING);
  if (left.first.has(NOTHING)) merge(prefix, right);
  return prefix;
}

function merge(prefix, other) {
  addAll(prefix.first, other.first);
  addAll(prefix.second, other.second);
  prefix.isShort ||= other.isShort;
}

const sizeOf = ({ first, second, isShort }) => first.size + second.size + Number(isShort);

/** Yields `first` and `second` for each of the rules, whose terminals are `{ type }` or `{ literal }`. */
export function lookaheadOf(rules) {
  const byName = new Map(rules.map(({ name }) => [name, noPrefix()]));
  const ofSymbol = (symbol) =>
    byName.get(symbol) ?? {
      first: new Set([symbol.literal ?? symbol.type]),
      second: new Set(),
      isShort: true,
    };
  const empty = { ...noPrefix(), first: new Set([NOTHING]) };
  const ofRule = ({ symbols }) => symbols.map(ofSymbol).reduce(joined, empty);
  const total = () => [...byName.values()].reduce((sum, prefix) => sum + sizeOf(prefix), 0);
  for (let before = -1; before < total();) {
    before = total();
    for (const rule of rules.toReversed()) merge(byName.get(rule.name), ofRule(rule));
  }
  const listed = (tokens) => ` ${[...tokens].sort().join(' ')} `;
  return rules.map(ofRule).map(({ first, second, isShort }) => {
    if (first.has(NOTHING)) return {};
    return { first: listed(first), second: isShort ? undefined : listed(second) };
  });
}

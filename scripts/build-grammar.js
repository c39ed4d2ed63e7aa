// Compiles grammar/*.ne with Nearley into one TypeScript module, grammar/generated/rules.ts.
// Nearley's own generator is not used, since actions here take a place: see grammar/rule.ts.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import nearley from 'nearley';
import compile from 'nearley/lib/compile.js';
import language from 'nearley/lib/nearley-language-bootstrapped.js';

const source = fileURLToPath(new URL('../grammar/fortran.ne', import.meta.url));
const generated = new URL('../grammar/generated/', import.meta.url);

/** The actions of the rules that Nearley writes for `:?`, `:*` and `:+`. */
const BUILT_IN_ACTIONS = {
  id: undefined,
  nuller: '() => undefined',
  arrpush: '([list, item]) => (list.push(item), list)',
};

function symbolText(symbol) {
  if (!symbol.token) return JSON.stringify(symbol);
  const [, type] = /type: ("\w+")/.exec(symbol.token);
  return `{ type: ${type} }`;
}

function actionText({ name, postprocess }) {
  if (postprocess?.builtin) return BUILT_IN_ACTIONS[postprocess.builtin];
  // The first rule of a repetition starts the list.
  if (!postprocess && /\$ebnf\$\d+$/.test(name)) return '(items) => items';
  return postprocess?.trim();
}

function ruleText(rule) {
  const symbols = rule.symbols.map(symbolText).join(', ');
  return `  { name: '${rule.name}', symbols: [${symbols}], action: ${actionText(rule)} },`;
}

const parser = new nearley.Parser(nearley.Grammar.fromCompiled(language));
parser.feed(readFileSync(source, 'utf8') + '\n');
const { body, rules } = compile(parser.results[0], { args: [source] });

mkdirSync(generated, { recursive: true });
writeFileSync(
  new URL('rules.ts', generated),
  `// Generated from grammar/*.ne by scripts/build-grammar.js.
import type { Rule } from '../rule.js';
${body.join('\n')}
export const RULES: Rule<any>[] = [
${rules.map(ruleText).join('\n')}
];
`,
);

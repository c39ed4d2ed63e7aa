/** The actions of the OpenMP clauses. Each checks the words of its clause, and drops the mere hints. */

import type * as Ast from '../src/ast/ast.js';
import type { Place } from '../src/diagnostics/diagnostic.js';
import { Refusal, unsupported } from '../src/source/report.js';
import { oneOf } from './actions.js';
import type { Token } from './lexer.js';

function wordOf<Word extends string>({ name, at }: Ast.Name, what: string, words: readonly Word[]) {
  return oneOf(what, words)([{ type: 'name', text: name, value: name, offset: 0 }], at);
}

export function clause({ text }: Token, fields: object, at: Place): Ast.Clause {
  return { kind: text.toLowerCase(), ...fields, at } as Ast.Clause;
}

export function conditionalLastprivate(children: unknown[], at: Place): never {
  wordOf(children[2] as Ast.Name, 'a modifier of LASTPRIVATE', ['conditional']);
  throw unsupported(at, 'LASTPRIVATE(CONDITIONAL)');
}

/** Of NUM_TEAMS(lower:upper), the upper bound counts. */
export function valued(
  keyword: Token,
  modifier: Ast.Expression | undefined,
  value: Ast.Expression,
  at: Place,
): Ast.Clause {
  const { text } = keyword;
  if (!modifier || text === 'NUM_TEAMS') return clause(keyword, { value }, at);
  const word = modifier.kind === 'name' ? modifier.name : '';
  if (word === 'STRICT' && (text === 'GRAINSIZE' || text === 'NUM_TASKS'))
    return clause(keyword, { value, isStrict: true }, at);
  if (text === 'DEVICE' && (word === 'DEVICE_NUM' || word === 'ANCESTOR'))
    return clause(keyword, { value }, at);
  throw new Refusal('syntax', modifier.at, `this is not a modifier of ${text}`);
}

const WORDS: Record<string, string[]> = {
  BIND: ['teams', 'parallel', 'thread'],
  ORDER: ['concurrent'],
  PROC_BIND: ['primary', 'master', 'close', 'spread'],
  DEVICE_TYPE: ['host', 'nohost', 'any'],
  FAIL: ['seq_cst', 'acquire', 'relaxed'],
};

export function worded(keyword: Token, name: Ast.Name, at: Place): Ast.Clause {
  const { text } = keyword;
  return clause(keyword, { word: wordOf(name, `a kind of ${text}`, WORDS[text]) }, at);
}

const MAP_WORDS = 'to from tofrom alloc release delete always close present'.split(' ');

export function mapping(
  keyword: Token,
  modifiers: Ast.Name[] | undefined,
  items: Ast.OmpLocator[],
  at: Place,
): Ast.Clause {
  for (const { name, ...modifier } of modifiers ?? []) {
    // The comma after a modifier may be left out, and blanks are gone.
    const last = name.replace(/^(?:ALWAYS|CLOSE|PRESENT)+(?=.)/, '');
    wordOf({ ...modifier, name: last }, 'a kind of mapping', MAP_WORDS);
  }
  return clause(keyword, { items }, at);
}

const DEPENDENCES = ['in', 'out', 'inout', 'mutexinoutset', 'inoutset'] as const;
const DOACROSS = ['source', 'sink'] as const;

export function dependence(
  { text }: Token,
  name: Ast.Name,
  items: Ast.Expression[] | undefined,
  at: Place,
): Ast.Clause {
  if (name.name === 'DEPOBJ') throw unsupported(name.at, 'DEPEND(DEPOBJ)');
  const words = text === 'DEPEND' ? [...DEPENDENCES, ...DOACROSS] : DOACROSS;
  const type = wordOf(name, `a kind of ${text}`, words);
  if (type === 'source') return { kind: 'doacross', at };
  if (!items) throw new Refusal('syntax', at, `${text}(${name.name}) needs a colon and a list`);
  if (type !== 'sink') return { kind: 'depend', type, items, at };
  return { kind: 'doacross', sink: isPreviousIteration(items) ? 'previous' : items, at };
}

function isPreviousIteration([first, ...rest]: Ast.Expression[]): boolean {
  if (rest.length > 0 || first.kind !== 'binary' || first.operator !== '-') return false;
  const { left, right } = first;
  const isCurrent = left.kind === 'name' && left.name === 'OMP_CUR_ITERATION';
  return isCurrent && right.kind === 'integer' && right.digits === '1';
}

const LINEAR_MODIFIERS = ['VAL', 'REF', 'UVAL'];

/** LINEAR(list: step), LINEAR(VAL(list): step) and LINEAR(list: VAL, STEP(step)). */
export function linear(
  list: Ast.Expression[],
  after: Ast.Expression[] | undefined,
  at: Place,
): Ast.Clause {
  const items = list
    .flatMap((item) => argumentsOf(item, LINEAR_MODIFIERS) ?? item)
    .map((item) => {
      if (item.kind === 'name') return item;
      throw new Refusal('syntax', item.at, 'LINEAR takes the names of variables');
    });
  const last = after?.find((it) => it.kind !== 'name' || !LINEAR_MODIFIERS.includes(it.name));
  const step = last && ((argumentsOf(last, ['STEP'])?.[0] as Ast.Expression | undefined) ?? last);
  return { kind: 'linear', items, step, at };
}

function argumentsOf(node: Ast.Expression, names: string[]): Ast.Argument[] | undefined {
  return node.kind === 'apply' && names.includes(node.name.name) ? node.arguments : undefined;
}

export function schedule(
  keyword: Token,
  modifiers: Ast.Name[] | undefined,
  kind: Ast.ScheduleKind,
  chunk: Ast.Expression | undefined,
  at: Place,
): Ast.Clause {
  for (const modifier of modifiers ?? [])
    wordOf(modifier, 'a modifier of SCHEDULE', ['monotonic', 'nonmonotonic', 'simd']);
  if (keyword.text === 'DIST_SCHEDULE' && kind !== 'static')
    throw new Refusal('syntax', at, 'DIST_SCHEDULE can only be STATIC');
  if (chunk && (kind === 'runtime' || kind === 'auto'))
    throw new Refusal('syntax', chunk.at, `SCHEDULE(${kind.toUpperCase()}) takes no chunk size`);
  return clause(keyword, { schedule: kind, chunk }, at);
}

/** The OpenMP directives and the clauses of each: tells which a text is, and where its clauses lie. */

import { related } from '../diagnostics/diagnostic.js';
import { Refusal, unsupported } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';
import { skip, skipParentheses, type Form } from './classify.js';
import type { DirectiveParts, Line } from '../ast/lines.js';
import {
  CONSTRUCTS,
  DECLARATIVE,
  LEAVES,
  STAND_ALONE,
  type StandAlone,
} from '../ast/openmp-names.js';
import { alternatives } from '../diagnostics/alternatives.js';
import { closest, didYouMean, squeeze } from '../diagnostics/spelling.js';
import { Words } from './words.js';

const words = (text: string) => text.split(' ').filter(Boolean);

/** The clauses that the END line of a construct may have, if its opening line may. */
const CLOSING = ['NOWAIT', 'COPYPRIVATE'];

/** The clauses of each directive that has no block. */
const SIMPLE: Record<string, string> = { ...STAND_ALONE, ...DECLARATIVE, SECTION: '' };

function clausesOf(name: string): string[] {
  if (name.startsWith('END ')) {
    const opening = clausesOf(name.slice('END '.length));
    return CLOSING.filter((clause) => opening.includes(clause));
  }
  const leaves = CONSTRUCTS.get(name);
  if (!leaves) return words(SIMPLE[name]);
  const all = new Set(words(leaves.map((leaf) => LEAVES[leaf]).join(' ')));
  // A region has a barrier at its end, whatever is in it.
  if (leaves.includes('PARALLEL') && !leaves.includes('TARGET')) all.delete('NOWAIT');
  return [...all];
}

/** The grammar rule for what follows the name, where that is not `clauses`. */
const RULES: Record<string, string | undefined> = {
  CRITICAL: 'namedClauses',
  'END CRITICAL': 'namedClauses',
  'DECLARE SIMD': 'namedClauses',
  FLUSH: 'listedClauses',
  'DECLARE TARGET': 'listedClauses',
  THREADPRIVATE: 'threadprivateList',
  'DECLARE REDUCTION': 'declareReduction',
  'DECLARE VARIANT': 'declareVariant',
};

const NAMES = [
  ...[...CONSTRUCTS.keys()].flatMap((name) => [name, `END ${name}`]),
  ...Object.keys(SIMPLE),
];
const SPELLINGS = squeeze(NAMES.join()).split(',');
const CLAUSE_NAMES = words([...Object.values(LEAVES), ...Object.values(SIMPLE)].join(' '));

/** A directive may have only one clause of each of these groups. */
const ONLY_ONCE = [
  ...words('DEFAULT IF NUM_THREADS SCHEDULE ORDERED COLLAPSE NOWAIT FINAL PRIORITY FILTER BIND'),
  ...words('NUM_TEAMS THREAD_LIMIT DIST_SCHEDULE SAFELEN SIMDLEN PROC_BIND DEVICE INITIALIZER'),
  'GRAINSIZE NUM_TASKS',
  'INCLUSIVE EXCLUSIVE',
  'READ WRITE UPDATE',
  'SEQ_CST ACQ_REL ACQUIRE RELEASE RELAXED',
  'PARALLEL DO SECTIONS TASKGROUP',
].map(words);

const LATER_DIRECTIVES = (
  'DECLARE MAPPER,SCOPE,DEPOBJ,ALLOCATE,ALLOCATORS,METADIRECTIVE,' +
  'BEGIN METADIRECTIVE,TILE,UNROLL,ERROR,NOTHING,ASSUME,ASSUMES,DISPATCH,INTEROP,DECLARE INDUCTION,GROUPPRIVATE,' +
  'INTERCHANGE,REVERSE,FUSE,SPLIT,STRIPE,TASK_ITERATION,TASKGRAPH,PARALLEL SINGLE,WORKDISTRIBUTE'
).split(',');

const LATER_CLAUSES = words(
  'ALLOCATE DETACH USES_ALLOCATORS INDIRECT ATOMIC_DEFAULT_MEM_ORDER COMBINER INDUCTION ' +
    'INIT_COMPLETE LOCAL ADJUST_ARGS APPEND_ARGS SELF_MAPS',
);

/** Later forms of clauses that ompf has. */
const LATER_CLAUSE_FORMS: [RegExp, string][] = [
  [/^\w+\((?:\w+,)*ITERATOR\(/, 'the ITERATOR modifier'],
  [/^(?:MAP|TO|FROM)\((?:\w+,)*MAPPER\(/, 'the MAPPER modifier'],
  [/^DEPEND\(.*OMP_ALL_MEMORY/, 'OMP_ALL_MEMORY'],
];

const NAME = new Words(SPELLINGS);
const LATER_NAME = new Words(LATER_DIRECTIVES.map(squeeze));
const CLAUSE_NAME = new Words([...CLAUSE_NAMES, ...LATER_CLAUSES]);
const MOST_WORDS = 7;
const LETTERS = /[A-Z_]+/y;

/** Whether the text is the END line of a directive that ompf lacks, which needs no second error. */
export function endsLaterDirective(text: string): boolean {
  return text.startsWith('END') && LATER_NAME.at(text, 'END'.length) !== '';
}

/** The directive that the text is, if it is spelt right. */
function spelledName(text: string): string | undefined {
  return NAMES[SPELLINGS.indexOf(NAME.at(text, 0))];
}

/** The directive that a misspelt one was meant to be: the longest that its first words are near. */
function intendedName(source: SourceStatement): string | undefined {
  let intended: string | undefined;
  for (let end = 0, count = 0; count < MOST_WORDS; count++) {
    end += source.wordAt(end).length;
    intended = closest(source.text.slice(0, end), NAMES) ?? intended;
  }
  return intended;
}

function misplacedClause(clause: string, name: string, source: SourceStatement, from: number) {
  const at = source.place(from, from + clause.length);
  if (LATER_CLAUSES.includes(clause)) return unsupported(at, `the ${clause} clause`);
  const homes = NAMES.filter(
    (home) =>
      clausesOf(home).includes(clause) &&
      CONSTRUCTS.get(home)?.[1] === undefined &&
      !home.startsWith('END '),
  );
  return new Refusal('syntax', at, `${name} cannot have a ${clause} clause`, {
    help: `${clause} belongs on ${alternatives(homes)}`,
  });
}

function unknownClause(name: string, source: SourceStatement, from: number): Refusal {
  const word = source.wordAt(from);
  const at = source.place(from, from + word.length);
  const intended = intendedName(source);
  const allowed = clausesOf(name);
  const help =
    didYouMean(word, allowed) ??
    (intended && intended !== name ? `did you mean ${intended}?` : undefined) ??
    (allowed.length > 0 ? `${name} takes ${alternatives(allowed)}` : `${name} takes no clauses`);
  return new Refusal('syntax', at, `${word} is not a clause of ${name}`, { help });
}

/** Checks the name of each clause, and yields the offset after it. */
function* clauseCuts(name: string, source: SourceStatement): Generator<number> {
  const { text } = source;
  const seen = new Map<string, number>();
  let from = skipParentheses(text, squeeze(name).length);
  while (skip(LETTERS, text, (from = skip(/,/y, text, from))) > from) {
    const clause = CLAUSE_NAME.at(text, from);
    const end = from + clause.length;
    if (source.wordAt(from).length > clause.length && !CLAUSE_NAME.at(text, end)) {
      throw unknownClause(name, source, from);
    }
    if (!clausesOf(name).includes(clause)) throw misplacedClause(clause, name, source, from);
    const next = skipParentheses(text, end);
    const at = source.place(from, next);
    const later = LATER_CLAUSE_FORMS.find(([form]) => form.test(text.slice(from, next)));
    if (later) throw unsupported(at, later[1]);
    const isFor = /^IF\([A-Z]+:/.exec(text.slice(from, next))?.[0] ?? '';
    const rival = ONLY_ONCE.find((group) => group.includes(clause))?.find((it) =>
      seen.has(it + isFor),
    );
    if (rival) {
      const earlier = seen.get(rival + isFor) ?? 0;
      const message =
        rival === clause
          ? `may have only one ${clause} clause`
          : `cannot have both ${rival} and ${clause}`;
      throw new Refusal('syntax', at, `${name} ${message}`, {
        related: [related(source.place(earlier, earlier + rival.length), 'the first is here')],
      });
    }
    seen.set(clause + isFor, from);
    if (seen.has('NOWAIT') && seen.has('COPYPRIVATE')) {
      throw new Refusal('syntax', at, `${name} cannot have both COPYPRIVATE and NOWAIT`, {
        help: 'remove NOWAIT: the other threads must wait for the values',
      });
    }
    yield end;
    from = next;
  }
}

export function classifyDirective(source: SourceStatement): Form & { name: string } {
  const { text } = source;
  const spelling = LATER_NAME.at(text, 0);
  const later = spelling && LATER_DIRECTIVES.find((name) => squeeze(name) === spelling);
  if (later) {
    throw unsupported(source.place(0, spelling.length), `the OpenMP directive ${later}`);
  }
  const name = spelledName(text);
  if (!name || (name === 'PDONE' && !source.vendor)) {
    const intended = intendedName(source);
    const details = intended && intended !== 'PDONE' ? { help: `did you mean ${intended}?` } : {};
    throw new Refusal('syntax', source.place(), 'this is not an OpenMP directive', details);
  }
  const cuts = [squeeze(name).length, ...clauseCuts(name, source), text.length];
  return { name, rule: RULES[name] ?? 'clauses', cuts };
}

export function directiveLine(name: string, parts: DirectiveParts, at: Line['at']): Line {
  const { clauses, items = [], declaration } = parts;
  const isDoacross =
    name === 'ORDERED' && clauses.some(({ kind }) => kind === 'doacross' || kind === 'depend');
  if (name in STAND_ALONE || isDoacross)
    return { kind: 'ompStandAlone', directive: name as StandAlone | 'ORDERED', clauses, items, at };
  if (name === 'THREADPRIVATE') return { kind: 'threadprivate', items, at };
  if (name === 'SECTION') return { kind: 'ompSection', at };
  if (declaration) return { ...declaration, at };
  if (name in DECLARATIVE) {
    const listed = clauses.flatMap((clause) =>
      'items' in clause && clause.kind !== 'depend' ? clause.items : [],
    );
    return {
      kind: 'declareTarget',
      items: name === 'DECLARE TARGET' ? [...items, ...listed] : [],
      at,
    };
  }
  const construct = name.replace('END ', '');
  return { kind: construct === name ? 'ompHead' : 'ompEnd', construct, ...parts, at };
}

/** What stands for a faulty directive, so that its block still opens or closes. */
export function brokenDirective(source: SourceStatement): Line {
  const { text } = source;
  const at = source.place();
  if (LATER_NAME.at(text, 0) || /^ORDERED(?:DEPEND|DOACROSS)/.test(text))
    return { kind: 'invalid', at };
  const name = intendedName(source) ?? spelledName(text);
  if (!name) return { kind: 'unknown', at };
  const line = directiveLine(name, { clauses: [] }, at);
  if (line.kind === 'ompHead' || line.kind === 'ompEnd') return { ...line, broken: true };
  return line.kind === 'ompSection' ? line : { kind: 'invalid', at };
}

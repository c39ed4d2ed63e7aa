/** The OpenMP directives and the clauses of each: tells which a text is, and where its clauses lie. */

import { related } from '../diagnostics/diagnostic.js';
import { Refusal, unsupported } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';
import { longestOf, skip, skipParentheses, type Form } from './classify.js';
import type { ConstructName, DirectiveParts, Line } from '../ast/lines.js';
import { alternatives } from '../diagnostics/alternatives.js';
import { closest, didYouMean, squeeze } from '../diagnostics/spelling.js';

const PRIVATIZING = ['PRIVATE', 'FIRSTPRIVATE'];
const PARALLEL = [...PRIVATIZING, 'SHARED', 'DEFAULT', 'REDUCTION', 'COPYIN', 'IF', 'NUM_THREADS'];
const SECTIONS = [...PRIVATIZING, 'LASTPRIVATE', 'REDUCTION'];
const DO = [...SECTIONS, 'SCHEDULE', 'ORDERED', 'COLLAPSE'];
const ATOMIC_FORMS = ['UPDATE', 'READ', 'WRITE', 'CAPTURE'];

type DirectiveName =
  ConstructName | `END ${ConstructName}` | ('SECTION' | 'BARRIER' | 'FLUSH' | 'THREADPRIVATE');

const CLAUSES: Record<DirectiveName, readonly string[]> = {
  PARALLEL,
  'PARALLEL DO': [...PARALLEL, ...DO],
  'PARALLEL SECTIONS': [...PARALLEL, ...SECTIONS],
  'PARALLEL WORKSHARE': PARALLEL,
  DO,
  SECTIONS,
  SINGLE: PRIVATIZING,
  WORKSHARE: [],
  MASTER: [],
  CRITICAL: [],
  ORDERED: [],
  ATOMIC: ATOMIC_FORMS,
  'END PARALLEL': [],
  'END PARALLEL DO': [],
  'END PARALLEL SECTIONS': [],
  'END PARALLEL WORKSHARE': [],
  'END DO': ['NOWAIT'],
  'END SECTIONS': ['NOWAIT'],
  'END SINGLE': ['NOWAIT', 'COPYPRIVATE'],
  'END WORKSHARE': ['NOWAIT'],
  'END MASTER': [],
  'END CRITICAL': [],
  'END ORDERED': [],
  'END ATOMIC': [],
  SECTION: [],
  BARRIER: [],
  FLUSH: [],
  THREADPRIVATE: [],
};

/** The grammar rule for what follows the name, where that is not `clauses`. */
const RULES: Partial<Record<DirectiveName, string>> = {
  CRITICAL: 'criticalName',
  'END CRITICAL': 'criticalName',
  FLUSH: 'flushList',
  THREADPRIVATE: 'threadprivateList',
  ATOMIC: 'atomicForm',
};

const NAMES = Object.keys(CLAUSES) as DirectiveName[];
const CLAUSE_NAMES = [...new Set(Object.values(CLAUSES).flat())];
const ONLY_ONCE = ['DEFAULT', 'IF', 'NUM_THREADS', 'SCHEDULE', 'ORDERED', 'COLLAPSE', 'NOWAIT'];

const LATER_DIRECTIVES = (
  'TASK,TASKWAIT,TASKYIELD,TASKGROUP,TASKLOOP,SIMD,DO SIMD,PARALLEL DO SIMD,DECLARE SIMD,' +
  'DECLARE REDUCTION,DECLARE TARGET,DECLARE VARIANT,DECLARE MAPPER,TARGET,TEAMS,DISTRIBUTE,LOOP,' +
  'PARALLEL LOOP,PARALLEL MASTER,PARALLEL MASKED,MASTER TASKLOOP,MASKED,CANCEL,' +
  'CANCELLATION POINT,SCAN,SCOPE,DEPOBJ,REQUIRES,ALLOCATE,METADIRECTIVE,TILE,UNROLL,ERROR,' +
  'NOTHING,ASSUME,DISPATCH,INTEROP'
).split(',');

const LATER_CLAUSES = (
  'PROC_BIND LINEAR ALLOCATE ORDER HINT DEPEND DOACROSS THREADS SIMD SEQ_CST ACQ_REL ACQUIRE ' +
  'RELEASE RELAXED COMPARE WEAK FAIL'
).split(' ');

/** Later forms of clauses that ompf has. */
const LATER_CLAUSE_FORMS: [RegExp, string][] = [
  [/^ORDERED\(/, 'ORDERED with a loop count'],
  [
    /^(?:SCHEDULE|IF|LASTPRIVATE)\([A-Z,]+:|^REDUCTION\((?:TASK|INSCAN|DEFAULT),/,
    'a clause modifier',
  ],
  [/^REDUCTION\([^:]*:[^(]*\([^()]*:/, 'an array section in REDUCTION'],
];

const NAME = longestOf(NAMES.map(squeeze));
const LATER_NAME = longestOf(LATER_DIRECTIVES.map(squeeze));
const CLAUSE_NAME = longestOf([...CLAUSE_NAMES, ...LATER_CLAUSES]);
const LETTERS = /[A-Z_]+/y;

/** Whether the text is the END line of a directive that ompf lacks, which needs no second error. */
export function endsLaterDirective(text: string): boolean {
  return text.startsWith('END') && skip(LATER_NAME, text, 'END'.length) > 'END'.length;
}

/** The directive that the text is, if it is spelt right. */
function spelledName(text: string): DirectiveName | undefined {
  const spelling = text.slice(0, skip(NAME, text, 0));
  return NAMES.find((name) => squeeze(name) === spelling);
}

/** The directive that a misspelt one was meant to be: the longest that its first words are near. */
function intendedName(source: SourceStatement): DirectiveName | undefined {
  let intended: string | undefined;
  for (let end = 0, words = 0; words < 3; words++) {
    end += source.wordAt(end).length;
    intended = closest(source.text.slice(0, end), NAMES) ?? intended;
  }
  return intended as DirectiveName | undefined;
}

function misplacedClause(
  clause: string,
  name: DirectiveName,
  source: SourceStatement,
  from: number,
) {
  const at = source.place(from, from + clause.length);
  if (LATER_CLAUSES.includes(clause)) return unsupported(at, `the ${clause} clause`);
  if (CLAUSES[`END ${name}` as DirectiveName]?.includes(clause)) {
    return unsupported(at, `${clause} on the ${name} line`, `put it on the END ${name} line`);
  }
  const homes = NAMES.filter((home) => CLAUSES[home].includes(clause) && !/^PARALLEL /.test(home));
  return new Refusal('syntax', at, `${name} cannot have a ${clause} clause`, {
    help: `${clause} belongs on ${alternatives(homes)}`,
  });
}

function unknownClause(name: DirectiveName, source: SourceStatement, from: number): Refusal {
  const word = source.wordAt(from);
  const at = source.place(from, from + word.length);
  const intended = intendedName(source);
  const allowed = [...new Set(CLAUSES[name])];
  const help =
    didYouMean(word, allowed) ??
    (intended && intended !== name ? `did you mean ${intended}?` : undefined) ??
    (allowed.length > 0 ? `${name} takes ${alternatives(allowed)}` : `${name} takes no clauses`);
  return new Refusal('syntax', at, `${word} is not a clause of ${name}`, { help });
}

/** Checks the name of each clause, and yields the offset after it. */
function* clauseCuts(name: DirectiveName, source: SourceStatement): Generator<number> {
  const { text } = source;
  const seen = new Map<string, number>();
  let from = skipParentheses(text, squeeze(name).length);
  while (skip(LETTERS, text, (from = skip(/,/y, text, from))) > from) {
    const end = skip(CLAUSE_NAME, text, from);
    const clause = text.slice(from, end);
    if (source.wordAt(from).length > clause.length && skip(CLAUSE_NAME, text, end) === end) {
      throw unknownClause(name, source, from);
    }
    if (!CLAUSES[name].includes(clause)) throw misplacedClause(clause, name, source, from);
    const next = skipParentheses(text, end);
    const at = source.place(from, next);
    const later = LATER_CLAUSE_FORMS.find(([form]) => form.test(text.slice(from, next)));
    if (later) throw unsupported(at, later[1]);
    const earlier = seen.get(clause);
    if (earlier !== undefined && ONLY_ONCE.includes(clause)) {
      throw new Refusal('syntax', at, `${name} may have only one ${clause} clause`, {
        related: [related(source.place(earlier, earlier + clause.length), 'the first is here')],
      });
    }
    seen.set(clause, from);
    if (seen.has('NOWAIT') && seen.has('COPYPRIVATE')) {
      throw new Refusal('syntax', at, 'END SINGLE cannot have both COPYPRIVATE and NOWAIT', {
        help: 'remove NOWAIT: the other threads must wait for the values',
      });
    }
    yield end;
    from = next;
  }
}

export function classifyDirective(source: SourceStatement): Form & { name: DirectiveName } {
  const { text } = source;
  const spelling = text.slice(0, skip(LATER_NAME, text, 0));
  const later = LATER_DIRECTIVES.find((name) => squeeze(name) === spelling);
  if (later) {
    const help = 'ompf has OpenMP 2.5, with COLLAPSE, SCHEDULE(AUTO) and the forms of ATOMIC';
    throw unsupported(source.place(0, spelling.length), `the OpenMP directive ${later}`, help);
  }
  const name = spelledName(text);
  if (!name) {
    const intended = intendedName(source);
    const details = intended ? { help: `did you mean ${intended}?` } : {};
    throw new Refusal('syntax', source.place(), 'this is not an OpenMP directive', details);
  }
  const cuts = [squeeze(name).length, ...clauseCuts(name, source), text.length];
  return { name, rule: RULES[name] ?? 'clauses', cuts };
}

export function directiveLine(name: DirectiveName, parts: DirectiveParts, at: Line['at']): Line {
  if (name === 'BARRIER') return { kind: 'ompBarrier', at };
  if (name === 'FLUSH') return { kind: 'ompFlush', items: parts.items ?? [], at };
  if (name === 'THREADPRIVATE') return { kind: 'threadprivate', items: parts.items ?? [], at };
  if (name === 'SECTION') return { kind: 'ompSection', at };
  // A new directive that is neither handled above nor a construct fails this check.
  const construct = (name satisfies ConstructName | `END ${ConstructName}`).replace(
    'END ',
    '',
  ) as ConstructName;
  return { kind: construct === name ? 'ompHead' : 'ompEnd', construct, ...parts, at };
}

/** What stands for a faulty directive, so that its block still opens or closes. */
export function brokenDirective(source: SourceStatement): Line {
  const { text } = source;
  const at = source.place();
  if (skip(LATER_NAME, text, 0) > 0) return { kind: 'invalid', at };
  const name = intendedName(source) ?? spelledName(text);
  if (!name) return { kind: 'unknown', at };
  const line = directiveLine(name, { clauses: [] }, at);
  if (line.kind === 'ompHead' || line.kind === 'ompEnd') return { ...line, broken: true };
  return line.kind === 'ompSection' ? line : { kind: 'invalid', at };
}

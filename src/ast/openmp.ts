/**
 * OpenMP directives, with their blocks nested. Each directive has only clauses that it may have,
 * and no second one of those that may appear once. Directives never have labels.
 */

import type { Place } from '../diagnostics/diagnostic.js';
import type { CommonName, StatementBase, TypeSpec } from './declarations.js';
import type { Designator, Expression, Name } from './expressions.js';
import type { Leaf, StandAlone } from './openmp-names.js';
import type { Assignment, Call, DoLoop, Statement } from './statements.js';

export type OmpListItem = Name | CommonName;

/** In the clauses that also take an element, a section or a component. */
export type OmpLocator = Designator | CommonName;

export type ScheduleKind = 'static' | 'dynamic' | 'guided' | 'runtime' | 'auto';

export type DependenceType = 'in' | 'out' | 'inout' | 'mutexinoutset' | 'inoutset';

export type MemoryOrder = 'relaxed' | 'acquire' | 'release' | 'acq_rel' | 'seq_cst';

export interface ListClause {
  kind:
    | ('private' | 'shared' | 'firstprivate' | 'lastprivate' | 'copyin' | 'copyprivate')
    | ('inclusive' | 'exclusive' | 'nontemporal' | 'aligned' | 'uniform' | 'link' | 'enter')
    | ('is_device_ptr' | 'has_device_addr' | 'use_device_ptr' | 'use_device_addr');
  items: OmpListItem[];
}

export interface ReductionClause {
  kind: 'reduction' | 'task_reduction' | 'in_reduction';
  /** A name, or an operator as it is written; but `.XOR.` is `.NEQV.`. */
  identifier: string;
  modifier?: 'default' | 'task' | 'inscan';
  items: OmpLocator[];
}

export interface ValueClause {
  kind:
    | ('num_threads' | 'num_teams' | 'thread_limit' | 'collapse' | 'safelen' | 'simdlen')
    | ('final' | 'priority' | 'grainsize' | 'num_tasks' | 'filter' | 'device' | 'hint');
  value: Expression;
  isStrict?: true;
}

export interface FlagClause {
  kind:
    | ('nowait' | 'untied' | 'mergeable' | 'nogroup' | 'threads' | 'simd')
    | ('read' | 'write' | 'update' | 'capture' | 'compare' | 'weak' | MemoryOrder)
    | ('parallel' | 'do' | 'sections' | 'taskgroup' | 'inbranch' | 'notinbranch')
    | ('unified_address' | 'unified_shared_memory' | 'reverse_offload' | 'dynamic_allocators');
}

/** Its kind is its name in lower case. Modifiers that change nothing on the host are left out. */
export type Clause = { at: Place } & (
  | ListClause
  | ReductionClause
  | ValueClause
  | FlagClause
  | { kind: 'linear'; items: OmpListItem[]; step?: Expression }
  | { kind: 'map' | 'to' | 'from' | 'affinity'; items: OmpLocator[] }
  | { kind: 'depend'; type: DependenceType; items: Expression[] }
  /** Also DEPEND(SOURCE) and DEPEND(SINK). A `previous` sink is OMP_CUR_ITERATION - 1. */
  | { kind: 'doacross'; sink?: Expression[] | 'previous' }
  | { kind: 'default'; sharing: 'shared' | 'private' | 'firstprivate' | 'none' }
  | { kind: 'defaultmap'; behavior: string; category?: string }
  | { kind: 'schedule' | 'dist_schedule'; schedule: ScheduleKind; chunk?: Expression }
  /** `directive` is the one that it is for, without blanks. */
  | { kind: 'if'; value: Expression; directive?: string }
  | { kind: 'ordered'; value?: Expression }
  | { kind: 'bind' | 'order' | 'proc_bind' | 'device_type' | 'fail'; word: string }
);

interface Construct extends StatementBase {
  /** Outermost first. A combined directive has several. */
  leaves: readonly Leaf[];
  /** Those of the END line too: NOWAIT and COPYPRIVATE. */
  clauses: Clause[];
  /** The END line or, where that is left out, the last statement of the construct. */
  end: Place;
}

export interface OmpBlock extends Construct {
  kind: 'ompBlock';
  /** That of a critical section. */
  name?: Name;
  body: Statement[];
}

export interface OmpDo extends Construct {
  kind: 'ompDo';
  /** Its control is `counted`. Whether it nests as COLLAPSE asks is not checked here. */
  loop: DoLoop;
}

export interface OmpSections extends Construct {
  kind: 'ompSections';
  /** `at` is the SECTION line or, where the first is left out, the SECTIONS line. */
  sections: { body: Statement[]; at: Place }[];
}

export interface OmpStandAlone extends StatementBase {
  kind: 'ompStandAlone';
  directive: StandAlone | 'ORDERED';
  clauses: Clause[];
  /** The list of a FLUSH. */
  items: OmpListItem[];
}

export type OmpConstruct = OmpBlock | OmpDo | OmpSections;

export type OmpStatement = OmpConstruct | OmpStandAlone;

export interface ThreadPrivate extends StatementBase {
  kind: 'threadprivate';
  items: OmpListItem[];
}

/** DECLARE TARGET, with what it names. DECLARE SIMD and REQUIRES, which ask for nothing, name nothing. */
export interface DeclareTarget extends StatementBase {
  kind: 'declareTarget';
  items: OmpLocator[];
}

export interface DeclareReduction extends StatementBase {
  kind: 'declareReduction';
  identifier: string;
  types: TypeSpec[];
  combiner: Assignment | Call;
  initializer?: Assignment | Call;
}

/** One part of a context selector, such as the `KIND(HOST)` of `DEVICE={KIND(HOST)}`. */
export interface Trait {
  set: string;
  name: string;
  score?: Expression;
  properties: Expression[];
}

export interface DeclareVariant extends StatementBase {
  kind: 'declareVariant';
  /** Absent if it is the procedure that holds the directive. */
  base?: Name;
  variant: Name;
  traits: Trait[];
}

export type OmpDeclaration = ThreadPrivate | DeclareTarget | DeclareReduction | DeclareVariant;

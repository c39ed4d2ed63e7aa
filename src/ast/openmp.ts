/**
 * OpenMP directives, with their blocks nested. Each directive has only clauses that it may have,
 * and no second one of those that may appear once. Directives never have labels.
 */

import type { Place } from '../diagnostics/diagnostic.js';
import type { CommonName, StatementBase } from './declarations.js';
import type { Expression, Name } from './expressions.js';
import type { Assignment, DoLoop, Statement } from './statements.js';

export type OmpListItem = Name | CommonName;

/** `.XOR.` is `neqv`. */
export type ReductionOperator =
  ('+' | '-' | '*' | 'and' | 'or' | 'eqv' | 'neqv') | ('max' | 'min' | 'iand' | 'ior' | 'ieor');

export type ScheduleKind = 'static' | 'dynamic' | 'guided' | 'runtime' | 'auto';

export interface ListClause {
  kind: 'private' | 'shared' | 'firstprivate' | 'lastprivate' | 'copyin' | 'copyprivate';
  items: OmpListItem[];
  at: Place;
}

export type Clause =
  | ListClause
  | { kind: 'reduction'; operator: ReductionOperator; items: OmpListItem[]; at: Place }
  | { kind: 'default'; sharing: 'shared' | 'private' | 'firstprivate' | 'none'; at: Place }
  | { kind: 'schedule'; schedule: ScheduleKind; chunk?: Expression; at: Place }
  | { kind: 'if' | 'numThreads' | 'collapse'; value: Expression; at: Place }
  | { kind: 'ordered' | 'nowait'; at: Place };

interface Construct extends StatementBase {
  /** Those of the END line too: NOWAIT and COPYPRIVATE. */
  clauses: Clause[];
  /** The END line or, where that is left out, the last statement of the construct. */
  end: Place;
}

export interface OmpBlock extends Construct {
  kind:
    | ('ompParallel' | 'ompSingle' | 'ompMaster' | 'ompOrdered')
    | ('ompWorkshare' | 'ompParallelWorkshare');
  body: Statement[];
}

export interface OmpCritical extends Construct {
  kind: 'ompCritical';
  name?: Name;
  body: Statement[];
}

export interface OmpDo extends Construct {
  kind: 'ompDo' | 'ompParallelDo';
  /** Its control is `counted`. Whether it nests as COLLAPSE asks is not checked here. */
  loop: DoLoop;
}

export interface OmpSections extends Construct {
  kind: 'ompSections' | 'ompParallelSections';
  /** `at` is the SECTION line or, where the first is left out, the SECTIONS line. */
  sections: { body: Statement[]; at: Place }[];
}

export interface OmpAtomic extends StatementBase {
  kind: 'ompAtomic';
  form: 'update' | 'read' | 'write' | 'capture';
  /** Two for CAPTURE, else one. Their shape is not checked here. */
  body: Assignment[];
}

export interface OmpBarrier extends StatementBase {
  kind: 'ompBarrier';
}

export interface OmpFlush extends StatementBase {
  kind: 'ompFlush';
  /** Empty for a bare FLUSH. */
  items: OmpListItem[];
}

export interface ThreadPrivate extends StatementBase {
  kind: 'threadprivate';
  items: OmpListItem[];
}

export type OmpStatement =
  OmpBlock | OmpCritical | OmpDo | OmpSections | OmpAtomic | OmpBarrier | OmpFlush;

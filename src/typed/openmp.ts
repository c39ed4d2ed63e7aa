/** Typed OpenMP constructs. A combined directive is a region that holds the inner construct. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Binding, Definition, Designator, Expression } from './expressions.js';
import type { Assignment, LoopControl, Statement } from './statements.js';
import type { Variable } from './variables.js';

export type ReductionOperator =
  ('+' | '-' | '*' | 'and' | 'or' | 'eqv' | 'neqv') | ('max' | 'min' | 'iand' | 'ior' | 'ieor');

/** A variable in a list. Each member of a COMMON block that is named is one. */
export interface ListItem {
  variable: Variable;
  at: Place;
}

/** The data-sharing attribute of a variable in a construct. */
export interface Sharing extends ListItem {
  /** `loop` is the variable of a DO loop, which is private though no clause says so. */
  attribute: 'shared' | 'private' | 'firstprivate' | 'lastprivate' | 'reduction' | 'loop';
  /** Whether a clause names it. If not, `at` is its first use. */
  explicit: boolean;
  /** With `lastprivate`: FIRSTPRIVATE names it too. */
  alsoFirst?: true;
  /** With `reduction`. */
  operator?: ReductionOperator;
}

interface Construct {
  at: Place;
  /** The END line or, where that is left out, the last statement. */
  end: Place;
}

export interface Parallel extends Construct {
  kind: 'parallel';
  condition?: Expression;
  threads?: Expression;
  /** Evaluated before the fork, for the inner construct of a combined directive. */
  definitions: Definition[];
  default: 'shared' | 'private' | 'firstprivate' | 'none';
  /** Of every variable that it names or uses, but for the THREADPRIVATE ones. */
  sharing: Map<Variable, Sharing>;
  copyIn: ListItem[];
  body: Statement[];
}

interface WorkSharingBase extends Construct {
  /** Of the variables that its clauses name. The others stay what they are around it. */
  sharing: Map<Variable, Sharing>;
  /** Whether it ends in a barrier of its own. */
  waits: boolean;
}

export interface SharedLoop extends WorkSharingBase {
  kind: 'sharedLoop';
  /** As many as COLLAPSE says, outermost first. The bounds see the variables around the construct. */
  loops: LoopControl[];
  schedule: 'static' | 'dynamic' | 'guided' | 'runtime' | 'auto' | 'unspecified';
  chunk?: Expression;
  ordered: boolean;
  body: Statement[];
}

export interface Sections extends WorkSharingBase {
  kind: 'sections';
  sections: Statement[][];
}

/** Also WORKSHARE. */
export interface Single extends WorkSharingBase {
  kind: 'single';
  copyPrivate: ListItem[];
  body: Statement[];
}

export type WorkSharing = SharedLoop | Sections | Single;

/** Evaluates `operands`. Then, as one step, loads `target` as `old` and stores `value`, if any. */
export interface Atomic {
  kind: 'atomic';
  access: 'read' | 'write' | 'update';
  target: Designator;
  old: Binding;
  operands: Definition[];
  /** It reads only `old` and `operands`. */
  value?: Expression;
  /** Follows the step, and reads only those too. */
  capture?: Assignment;
  at: Place;
}

export type OpenMpStatement =
  | Parallel
  | WorkSharing
  | Atomic
  | { kind: 'master' | 'ordered'; body: Statement[]; at: Place }
  /** The name of the unnamed section is empty. */
  | { kind: 'critical'; name: string; body: Statement[]; at: Place }
  | { kind: 'barrier'; at: Place }
  /** A bare FLUSH has no list. */
  | { kind: 'flush'; items?: ListItem[]; at: Place };

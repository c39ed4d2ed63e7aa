/** Typed OpenMP constructs. A combined directive is its leaves, each inside the one before. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Binding, Definition, Designator, Expression } from './expressions.js';
import type { Assignment, Label, LoopControl, Statement } from './statements.js';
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
  /** With `lastprivate` and `alsoFirst`, it is LINEAR: each iteration starts it this much further on. */
  step?: Expression;
  /** With `reduction`, one of these two. */
  operator?: ReductionOperator;
  declared?: DeclaredReduction;
  /** The element or the contiguous section that is reduced, if not all of the array is. */
  section?: Designator;
  /**
   * Tasks may join a `task` reduction, as those of a TASKLOOP do. `joins` is IN_REDUCTION, and an
   * `inscan` one is combined at the SCAN of each iteration.
   */
  modifier?: 'task' | 'joins' | 'inscan';
}

/** DECLARE REDUCTION, for one type. Its statements work on one element. */
export interface DeclaredReduction {
  /** OMP_OUT and OMP_ORIG, and OMP_IN and OMP_PRIV. They have no storage of their own. */
  originals: Variable[];
  copies: Variable[];
  combiner: Statement[];
  initializer: Statement[];
}

interface Construct {
  at: Place;
  /** The END line or, where that is left out, the last statement. */
  end: Place;
}

/** What DEFAULTMAP tells apart. */
export type Category = 'scalar' | 'aggregate' | 'pointer' | 'allocatable';

/** A construct whose body becomes a procedure. */
interface Outlined extends Construct {
  condition?: Expression;
  /**
   * The attribute of a variable that no clause names. A task without DEFAULT has `inherited`, and
   * TARGET has the categories that it makes FIRSTPRIVATE.
   */
  default: 'shared' | 'private' | 'firstprivate' | 'none' | 'inherited' | readonly Category[];
  /** Of every variable that it names or uses, but for the THREADPRIVATE ones and its own. */
  sharing: Map<Variable, Sharing>;
  body: Statement[];
}

export interface Parallel extends Outlined {
  kind: 'parallel';
  /** TEAMS and TARGET start teams of one thread. `threads` is then the number of teams. */
  league?: 'teams' | 'target';
  threads?: Expression;
  threadLimit?: Expression;
  /** Evaluated before the fork, for the inner construct of a combined directive. */
  definitions: Definition[];
  copyIn: ListItem[];
}

export interface Dependence {
  type: 'in' | 'out' | 'inout' | 'mutexinoutset' | 'inoutset';
  item: Designator;
}

export interface Task extends Outlined {
  kind: 'task';
  construct: 'task' | 'taskloop' | 'target' | 'taskwait';
  final?: Expression;
  isMergeable?: boolean;
  dependences: Dependence[];
  /** A TASKLOOP generates a task for each piece of these loops, and `body` is theirs. */
  loops: LoopControl[];
  grainsize?: Expression;
  /** Each piece but the last has exactly the grain size. */
  isStrict?: true;
  tasks?: Expression;
  /** The variables of its inner associated loops, as for a SharedLoop. */
  innerVariables: Variable[];
}

interface WorkSharingBase extends Construct {
  /** Of the variables that its clauses name. The others stay what they are around it. */
  sharing: Map<Variable, Sharing>;
  /** Whether it ends in a barrier of its own. */
  waits: boolean;
}

export interface SharedLoop extends WorkSharingBase {
  kind: 'sharedLoop';
  /** Whether the thread that meets it runs all the iterations, as under SIMD alone. */
  isAlone: boolean;
  /** Those whose iterations are shared out, outermost first. The bounds see the variables around the construct. */
  loops: LoopControl[];
  /** Those of the associated loops that are not shared out, and so are in `body`. They are private too. */
  innerVariables: Variable[];
  /** With ORDERED(n): those of the n loops that are in `body`. */
  doacross?: LoopControl[];
  /** DISTRIBUTE: the team has only its part of the iterations to share out. */
  distribute?: { chunk?: Expression };
  /** The iterations of one thread may overlap, unless they are `safeLength` or more apart. */
  concurrent?: { construct: 'simd' | 'loop'; safeLength?: number };
  schedule: 'static' | 'dynamic' | 'guided' | 'runtime' | 'auto' | 'unspecified';
  chunk?: Expression;
  ordered: boolean;
  body: Statement[];
}

export interface Sections extends WorkSharingBase {
  kind: 'sections';
  sections: Statement[][];
}

export interface Single extends WorkSharingBase {
  kind: 'single';
  /** It is a WORKSHARE, whose team shares out the array assignments in `body`. */
  sharesArrays?: true;
  copyPrivate: ListItem[];
  body: Statement[];
}

export type WorkSharing = SharedLoop | Sections | Single;

export type MemoryOrder = 'relaxed' | 'acquire' | 'release' | 'acq_rel' | 'seq_cst';

/** Evaluates `operands`. Then, as one step, loads `target` as `old` and stores `value`, if any. */
export interface Atomic {
  kind: 'atomic';
  access: 'read' | 'write' | 'update';
  target: Designator;
  old: Binding;
  operands: Definition[];
  /** It reads only `old` and `operands`. */
  value?: Expression;
  /** They follow the step, and read only those too. */
  captures: { assignment: Assignment; condition?: Expression }[];
  order?: MemoryOrder;
  at: Place;
}

/** Cancels the construct if `condition` holds, and jumps to `label` if that is cancelled. */
export interface Cancel {
  kind: 'cancel';
  /** `iterations` is a loop that this thread has already seen to be cancelled. `dispatch` is PDONE. */
  construct: 'region' | 'workSharing' | 'taskgroup' | 'iterations' | 'dispatch';
  /** Absent from a cancellation point. */
  condition?: Expression;
  label: Label;
  at: Place;
}

export type OpenMpStatement =
  | Parallel
  | Task
  | Cancel
  | WorkSharing
  | Atomic
  | { kind: 'master' | 'ordered'; body: Statement[]; at: Place }
  /** The name of the unnamed section is empty. */
  | { kind: 'critical'; name: string; body: Statement[]; at: Place }
  | { kind: 'taskgroup'; body: Statement[]; at: Place; end: Place }
  | { kind: 'barrier' | 'taskwait' | 'taskyield' | 'source'; at: Place }
  /** The values that the variables of its doacross loop have in the iteration that it waits for. */
  | { kind: 'sink'; iteration: Expression[] | 'previous'; at: Place }
  /** The input phase of its iteration comes before it, and the scan phase after it. */
  | { kind: 'scan'; inclusive: boolean; at: Place }
  /** A bare FLUSH has no list. */
  | { kind: 'flush'; items?: ListItem[]; order?: MemoryOrder; at: Place };

/** Statements: serial control flow, and the OpenMP constructs that the runtime takes part in. */

import type { Finding } from '../diagnostics/fault.js';
import type { Expression, Reference, Span } from './expressions.js';
import type { Site, StoredType, Variable } from './program.js';

/** A positive number, unique in its procedure. */
export type Label = number;

export type Statement = SerialStatement | OpenMpStatement;

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

/**
 * A jump goes to a label in its own statement list or in one that encloses it, never inwards, and
 * never out of an OpenMP construct. Lowering flattens the blocks that old code jumps into.
 */
export type SerialStatement = Readonly<
  /** Evaluates `value` first, then `to`. The value already has the target's type. */
  | { kind: 'assign'; to: Reference; value: Expression }
  | { kind: 'evaluate'; value: Expression }
  | { kind: 'if'; condition: Expression; then: readonly Statement[]; else: readonly Statement[] }
  | DoLoop
  | { kind: 'while'; condition: Expression; body: readonly Statement[]; at: Site }
  | { kind: 'label'; label: Label }
  | { kind: 'goto'; label: Label; at: Site }
  /** Jumps to the case whose range holds the i32 `value`; with none, it goes on. */
  | { kind: 'switch'; value: Expression; cases: readonly SwitchCase[]; at: Site }
  /** A procedure with a result always ends in a `return` with a value. */
  | { kind: 'return'; value?: Expression }
  /** Frees what its body allocated, however the body is left. */
  | { kind: 'scope'; body: readonly Statement[] }
  /** A mistake that was seen before the run, and that matters only if it is reached. */
  | { kind: 'fail'; finding: Finding & { at: Site } }
>;

export interface SwitchCase {
  readonly low: number;
  readonly high: number;
  readonly label: Label;
}

/**
 * Evaluates `start`, `end` and `step`, which fix the number of trips (a zero step is a fault), and
 * sets the variable to `start`. After each trip it adds `step` to what the variable then holds.
 */
export interface DoLoop {
  readonly kind: 'do';
  /** An i32 or i64 scalar. */
  readonly variable: Reference;
  readonly start: Expression;
  readonly end: Expression;
  readonly step: Expression;
  readonly body: readonly Statement[];
  /** It still runs in order. Only observers read this. */
  readonly concurrent?: Concurrency;
  readonly at: Site;
}

/** A directive's promise that the iterations which one thread runs may overlap. */
export interface Concurrency {
  readonly construct: 'simd' | 'loop' | 'taskloop';
  /** SAFELEN: iterations that are this far apart, or further, do not overlap. */
  readonly safeLength?: number;
  readonly at: Site;
}

export type MemoryOrder = 'relaxed' | 'acquire' | 'release' | 'acq_rel' | 'seq_cst';

export type OpenMpStatement = Readonly<
  | Parallel
  | Task
  | Workshare
  | Reduce
  | Atomic
  | Barrier
  /** `name` is an index into `Program.criticalNames`. */
  | { kind: 'critical'; name: number; body: readonly Statement[]; at: Site }
  | { kind: 'master'; body: readonly Statement[]; at: Site }
  | { kind: 'ordered'; body: readonly Statement[]; at: Site }
  /** The flush set: the listed storage, or every Variable that is `visible`. */
  | { kind: 'flush'; set: readonly Span[] | 'thread-visible'; order?: MemoryOrder; at: Site }
  /** A private copy begins here, with no value yet. Only observers act on it. */
  | { kind: 'undefine'; storage: Span }
>;

/** Each thread of a new team calls the outlined `region` with `args`; then the team joins. */
export interface Parallel {
  readonly kind: 'parallel';
  readonly region: number;
  readonly args: readonly Expression[];
  readonly condition?: Expression;
  readonly threads?: Expression;
  /**
   * In place of one team, the thread runs a league of teams of one thread, one after another.
   * `threads` is then their number. TARGET is a league of one.
   */
  readonly league?: 'teams' | 'target';
  readonly at: Site;
  readonly endAt: Site;
}

export type DependenceType = 'in' | 'out' | 'inout' | 'mutexinoutset' | 'inoutset';

/**
 * Generates a task, which calls the outlined `procedure` with `args`, now or later and on any thread
 * of the team. The first argument is the address of `dataSize` bytes, of which the task may get a copy.
 */
export interface Task {
  readonly kind: 'task';
  /** A TASKWAIT with dependences is an empty task that is never deferred. */
  readonly construct: 'task' | 'taskloop' | 'target' | 'taskwait';
  readonly procedure: number;
  /** The values of IF and FINAL. */
  readonly condition: Expression;
  readonly final: Expression;
  readonly dataSize: Expression;
  readonly args: readonly Expression[];
  readonly dependences: readonly { readonly type: DependenceType; readonly storage: Span }[];
  readonly at: Site;
  readonly endAt: Site;
}

export interface Barrier {
  readonly kind: 'barrier';
  /** The construct that implies it; a `copy` barrier guards the copying of a clause. */
  readonly closes?: Workshare['construct'] | 'parallel' | 'copy';
  readonly at: Site;
}

export type Schedule = 'static' | 'dynamic' | 'guided' | 'runtime' | 'auto' | 'unspecified';

/**
 * Shares the logical iterations 0..count-1 among the team; for iteration k, a thread sets `index`
 * to `start + k * step` and runs the body. SECTIONS is a dynamic loop over its sections, and SINGLE
 * a dynamic loop of one. It implies no barrier: lowering adds one unless there is a NOWAIT.
 */
export interface Workshare {
  readonly kind: 'workshare';
  readonly construct: 'do' | 'sections' | 'single';
  /** i64, not negative. */
  readonly count: Expression;
  /** A private i32 or i64 scalar: the DO variable itself where that is possible. */
  readonly index: Reference;
  readonly start: Expression;
  readonly step: Expression;
  readonly schedule: Schedule;
  /** i32. */
  readonly chunk?: Expression;
  readonly ordered: boolean;
  /** The n of ORDERED(n), whose loops the `doacrossLevel` service has just been told of. */
  readonly doacross?: number;
  /** Of DO SIMD. Only observers read this. */
  readonly concurrent?: Concurrency;
  /** For messages: the user's DO variables, outermost first. */
  readonly loopVariables: readonly Variable[];
  /** An i32 temporary, set at the end to whether this thread ran the last iteration. */
  readonly ranLast?: Variable;
  readonly body: readonly Statement[];
  readonly at: Site;
}

/** The logical operators take any non-zero value as true. Subtraction combines as `add`. */
export type ReductionOperator =
  'add' | 'multiply' | 'min' | 'max' | 'iand' | 'ior' | 'ieor' | 'and' | 'or' | 'eqv' | 'neqv';

/**
 * Hands in this thread's partial results without waiting. The last thread of the team to do so
 * combines them all into the originals, in thread order.
 */
export interface Reduce {
  readonly kind: 'reduce';
  readonly items: readonly ReductionItem[];
  /** They are not a share of the team's, but are combined at once, as those of a task are. */
  readonly alone?: true;
  readonly at: Site;
}

export interface ReductionItem {
  readonly operator: ReductionOperator;
  readonly type: StoredType;
  readonly original: Span;
  readonly partial: Reference;
}

/**
 * As one indivisible step, loads `target` into `old`, a temporary of its type, and unless it only reads,
 * stores `value`. `value` may be evaluated many times, so it reads only temporaries and constants.
 */
export interface Atomic {
  readonly kind: 'atomic';
  readonly access: 'read' | 'write' | 'update';
  readonly target: Reference;
  readonly old: Variable;
  readonly value?: Expression;
  readonly order?: MemoryOrder;
  readonly at: Site;
}

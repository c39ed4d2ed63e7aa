/**
 * The one interface through which a run is observed. A thread has an observer or not from its
 * start, and the walker specialises accordingly, so a plain run pays nothing.
 */

import type { Reference, ServiceCall } from '../program/expressions.js';
import type { Site, Variable } from '../program/program.js';
import type {
  Atomic,
  Barrier,
  DependenceType,
  DoLoop,
  Parallel,
  Reduce,
  Task,
} from '../program/statements.js';
import type { Loop } from './loop.js';
import type { Operation } from './operation.js';
import type { Ordering } from './ordering.js';
import type { Awaited } from './wait.js';

export interface Extent {
  address: number;
  length: number;
  /** The text that names it. */
  reference: Reference;
}

export interface Dependence extends Extent {
  type: DependenceType;
}

/** A CRITICAL name or an OMP lock. `mutex` is its control word, which identifies it. */
export interface Guard {
  construct: 'critical' | 'lock';
  mutex: number;
  at: Site;
}

/**
 * What one thread does, in its own order. An event that lets other threads go on comes just before
 * it takes effect; one that had to wait for them comes just after.
 */
export type ThreadEvent =
  /** The encountering thread, around a region. `members` are thread ids by thread number. */
  | { kind: 'fork'; team: number; members: readonly number[]; node: Parallel; condition: boolean }
  | { kind: 'join'; team: number; node: Parallel }
  /** Every member, the encountering thread too, around its own part of the region. */
  | { kind: 'region-begin'; team: number; number: number; size: number; at: Site }
  | { kind: 'region-end'; team: number; at: Site }
  /** Around the teams of a league, which nothing orders. Each is a fork and a join of one thread. */
  | { kind: 'league-begin' | 'league-end'; node: Parallel; teams: number }
  /**
   * The current task generates another; `task` is unique in the run. The program itself has an
   * `undeferred` one end before its parent goes on, by IF or FINAL. Any other may only happen to.
   */
  | {
      kind: 'task-create';
      task: number;
      node: Task;
      dependences: readonly Dependence[];
      undeferred: boolean;
    }
  /** On the thread that runs it. These nest: in a wait, a barrier or a `task-create`. */
  | { kind: 'task-begin' | 'task-end'; task: number; node: Task }
  | { kind: 'taskwait-begin' | 'taskwait-end' | 'taskyield'; at: Site }
  /** The block ends at `taskgroup-wait`, and its tasks have finished at `taskgroup-end`. */
  | { kind: 'taskgroup-begin' | 'taskgroup-wait' | 'taskgroup-end'; at: Site }
  | { kind: 'barrier-arrive'; node: Barrier }
  | { kind: 'barrier-leave'; node: Barrier }
  | { kind: 'loop-begin' | 'chunk' | 'loop-end'; loop: Loop }
  /** Sent by the engines, for an observer that asks for iterations. */
  | { kind: 'iteration'; loop: Loop; iteration: number }
  | { kind: 'ordered-enter' | 'ordered-leave'; loop: Loop; iteration: number; at: Site }
  /** `iteration` is that of all the n loops which is posted, or has been waited for: see doacross.ts. */
  | { kind: 'doacross-source' | 'doacross-sink'; loop: Loop; iteration: number; at: Site }
  /** For an observer that asks for iterations: around a DO that is `concurrent`, and before each trip. */
  | { kind: 'lanes-begin' | 'lane' | 'lanes-end'; node: DoLoop }
  | { kind: 'master-enter' | 'master-leave'; at: Site }
  /** `request` comes before a thread may block; a successful test is an `acquire` without one. */
  | ({ kind: 'request' | 'test-failed' } & Guard)
  | ({ kind: 'acquire' | 'release' } & Guard)
  | { kind: 'lock-init' | 'lock-destroy'; mutex: number; at: Site }
  /** `ordering` is for a flush without a list. That of an ATOMIC is `atomicOrdering(node)`. */
  | { kind: 'flush'; set: readonly Extent[] | 'thread-visible'; ordering: Ordering; at: Site }
  /** Around the load and store of the target, which are not reported as accesses. */
  | { kind: 'atomic-begin' | 'atomic-end'; node: Atomic; target: Extent }
  /** This thread hands in its partial results; `combine` is the last one updating the originals. */
  | { kind: 'reduce' | 'combine-begin' | 'combine-end'; node: Reduce; originals: readonly Extent[] }
  | { kind: 'set-threads'; at: Site }
  | { kind: 'spin'; laps: number; at: Site }
  | { kind: 'wait-begin' | 'wait-end'; awaited: Awaited; at: Site }
  | { kind: 'output'; stream: 'stdout' | 'stderr'; bytes: Uint8Array; at: Site };

/** Sees every access to a variable that is `visible` or has a `sharing`. */
export interface AccessObserver {
  /** Whether it has no use for `read` and `wrote`. */
  readonly stepsOnly?: boolean;
  /**
   * Before each access that may be shared, each service or construct, and at each lap of a loop.
   * Other threads may run here.
   */
  step(at: Site, operation: Operation, address: number, length: number, call?: ServiceCall): void;
  /** After the step of each service of an I/O statement, with its first two arguments. */
  transfer?(call: ServiceCall, first: number, second: number): void;
  /** Just before the load. The reference is unknown only for a few accesses by services. */
  read(address: number, length: number, reference: Reference | undefined): void;
  /** Just after the store. */
  wrote(address: number, length: number, reference: Reference | undefined): void;
  /** A private copy begins here, with no value yet. */
  undefine(address: number, length: number, reference: Reference): void;
  /** Stack memory has been cleared for a new use. */
  fresh(address: number, length: number): void;
}

/** Sees the frames of a thread, and the DO loops whose variables other code could change. */
export interface ScopeObserver {
  /** Whether it also wants a step before each access to a local that a task could share. */
  readonly stepsLocals?: boolean;
  /** Whether it wants the reads of `visible` locals too, which tasks may share. */
  readonly watchesLocals?: boolean;
  /** Variables whose accesses it wants though they are not `visible`. */
  readonly watched?: ReadonlySet<Variable>;
  /** `procedure` is an index into `Program.procedures`. */
  enterFrame(fp: number, size: number, procedure: number): void;
  leaveFrame(): void;
  enterLoop(address: number, variable: Reference): void;
  leaveLoop(): void;
  /** Whether a private copy that is not `visible` is always set before it is read, and so needs no watching. */
  isSettled(variable: Variable): boolean;
}

export interface Observer {
  event(event: ThreadEvent): void;
  /** Whether it wants `iteration` events. */
  iterations: boolean;
  /** With this, the hot tier stays off. */
  accesses?: AccessObserver;
  /** Only together with `accesses`. */
  scopes?: ScopeObserver;
}

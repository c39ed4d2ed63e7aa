/**
 * The tree walker: one thread's replica of the interpreter, and the reference for what a Program
 * means. When a procedure is first called, each of its nodes is specialised once into a closure, by
 * type, storage class and whether it is observed; running it is walking the tree of closures.
 */

import type { Procedure, Program, Variable } from '../program/program.js';
import type { Services } from '../program/services.js';
import type { Label, Statement } from '../program/statements.js';
import { ThreadWord } from '../runtime/layout.js';
import type { Memory } from '../runtime/memory.js';
import { Forker } from '../threads/fork.js';
import type { AccessObserver, ScopeObserver } from '../threads/observer.js';
import { Tasks } from '../threads/tasks.js';
import type { Thread } from '../threads/thread.js';
import type { Step } from './code.js';
import type { Fuser } from './fusion.js';
import { costDivisorOf, Profile, type HotCode, type HotSpot, type Tier } from './heat.js';
import { frameSlot } from './references.js';
import { ServiceWatcher } from './services.js';
import { block } from './statements.js';

/** Compiling takes time, and gives this thread a frame for each procedure, called or not. */
const SMALL = { nodes: 4000, frameBytes: 2 ** 20 };

export class Routine {
  /** Runs the body in a frame that already holds the arguments. */
  code: Step;
  /** The words of the frame that receive the arguments. */
  readonly slots: number[];
  hasRun = false;

  constructor(
    private readonly walker: Walker,
    readonly index: number,
    readonly procedure: Procedure,
  ) {
    this.slots = procedure.parameters.map(frameSlot);
    this.code = (fp) => {
      this.specialise();
      return this.code(fp);
    };
  }

  /** Yields the parts of the procedure that a tier could compile before they run. */
  specialise(): HotSpot[] {
    const { walker, index, procedure } = this;
    walker.passedLabels.clear();
    walker.statements += procedure.body.length;
    const costDivisor = costDivisorOf(walker.statements);
    walker.profile = walker.tier && new Profile(walker.tier, index, costDivisor);
    const [body, spot] = walker.subtree({ kind: 'procedure' }, procedure.body);
    this.hasRun = true;
    this.code = spot ? (fp) => (spot.visit() ?? body)(fp) : body;
    return (spot && walker.profile?.spotsAheadOfTime(spot)) ?? [];
  }
}

export class Walker {
  readonly program: Program;
  readonly memory: Memory;
  /** The control words. */
  readonly words: Int32Array;
  readonly forker: Forker;
  readonly accesses: AccessObserver | undefined;
  readonly scopes: ScopeObserver | undefined;
  readonly serviceWatcher: ServiceWatcher | undefined;
  /** Where both engines leave the result of a function, laid out as a variable of its type. */
  readonly resultAddress: number;
  /** Arguments that have been evaluated for calls not yet made. */
  readonly pending: number[] = [];
  pendingCount = 0;
  /** While a procedure is specialised: the labels above the statement in hand. */
  readonly passedLabels = new Set<Label>();
  /** While a procedure is specialised: its heat, if there is a tier to hand it over to. */
  profile: Profile | undefined = undefined;
  tier: Tier | undefined = undefined;
  /** Takes the place of the tier where there is none. */
  fuser: Fuser | undefined = undefined;
  /** Of the procedures that have been specialised. */
  statements = 0;
  private readonly routines: (Routine | undefined)[];

  constructor(
    readonly thread: Thread,
    readonly services: Services,
  ) {
    this.program = thread.program;
    this.words = thread.words;
    this.memory = thread.memory;
    this.resultAddress = 4 * (thread.block + ThreadWord.operands);
    this.routines = this.program.procedures.map(() => undefined);
    this.forker = new Forker(thread, (region, args) =>
      this.invoke(this.routine(region), this.words, args),
    );
    if (this.program.procedures.some(({ kind }) => kind === 'task')) {
      thread.tasks = new Tasks(thread, (task, args, first) =>
        this.invoke(this.routine(task), args, first),
      );
    }
    this.accesses = thread.observer?.accesses;
    this.scopes = thread.observer?.scopes;
    this.serviceWatcher = this.accesses && new ServiceWatcher(this.accesses);
    thread.memory.watcher = this.serviceWatcher;
  }

  /** Does now what first calls would do, and compiles the whole program if it is small. */
  prepare(): void {
    const { procedures } = this.program;
    const spots = procedures.flatMap((_, i) => this.routine(i).specialise());
    const nodes = spots.reduce((sum, { size }) => sum + size, 0);
    const frameBytes = procedures.reduce((sum, { frameSize }) => sum + frameSize, 0);
    if (nodes > SMALL.nodes || frameBytes > SMALL.frameBytes) return;
    for (const spot of spots) spot.compile();
  }

  runMain(): void {
    this.invoke(this.routine(this.program.main), [], 0);
  }

  routine(index: number): Routine {
    return (this.routines[index] ??= new Routine(this, index, this.program.procedures[index]));
  }

  hasRun(index: number): boolean {
    return this.routines[index]?.hasRun ?? false;
  }

  /** Specialises the body of a procedure or a loop, with what tells when that is hot. */
  measured(code: HotCode, statements: readonly Statement[]): [Step, HotSpot | undefined] {
    const specialise = () => block(this, statements);
    return this.profile?.measure(code, specialise) ?? [specialise(), undefined];
  }

  /** The same, for a body that is not fused with the code that runs it. */
  subtree(code: HotCode, statements: readonly Statement[]): [Step, HotSpot | undefined] {
    const { fuser } = this;
    if (fuser === undefined) return this.measured(code, statements);
    return [fuser.subtree(() => block(this, statements)), undefined];
  }

  /** Calls a routine with the arguments that begin at `args[first]`. */
  invoke(routine: Routine, args: ArrayLike<number>, first: number): void {
    const { memory, scopes } = this;
    const { frames } = this.thread;
    const { slots, procedure } = routine;
    const mark = frames.mark();
    const fp = procedure.recursive ? frames.push(procedure.frameSize) : frames.home(routine.index);
    const words = memory.wordsAt(fp + procedure.frameSize);
    for (let i = 0; i < slots.length; i++) words[(fp >> 2) + slots[i]] = args[first + i];
    scopes?.enterFrame(fp, procedure.frameSize, routine.index);
    routine.code(fp);
    scopes?.leaveFrame();
    if (procedure.recursive) frames.release(mark);
  }

  /** The observer of this variable's accesses, if they have one. */
  observerOf(variable: Variable): AccessObserver | undefined {
    const { visible, sharing, role } = variable;
    const isWatched =
      visible ||
      this.scopes?.watched?.has(variable) ||
      (sharing !== undefined && !this.scopes?.isSettled(variable));
    return isWatched && role !== 'constant' ? this.accesses : undefined;
  }
}

/**
 * The facts that one procedure's text cannot settle: which reads poll a flag, which values decide a
 * branch, and what depends on the thread. They are drawn from the procedures that have run, so that
 * code which is never called has no bearing on the verdict.
 */

import { effectsOf, type Effects } from '../../analysis/effects.js';
import { flagWaitsOf, type FlagWaits, type Wait } from '../../analysis/waiting/flags.js';
import type { Procedure, Program } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import type { LocalFacts } from './catalogue.js';
import { Flow } from './flow.js';
import { RegionFacts, regionFactsOf } from './regions.js';

/** Of one reference. */
export interface InterproceduralFacts {
  /** Whether another thread, running the same iteration, might touch something else, or nothing. */
  threadDependent: boolean;
  /** Whether the value that it reads decides a branch. */
  tested: boolean;
  /** The loop that waits for this variable to change. */
  wait: Wait | undefined;
  /** Of a read that a loop waits on: whether a FLUSH directive of the region may cover it. */
  isFlushedInRegion: boolean;
  /** Whether it reads a flag, given that the thread has flushed that. */
  mayPoll: boolean;
  /** Whether it decides if a loop goes on, which flushes it. The first test may precede that flush. */
  endsFlushingLoop: boolean;
  /** Whether some loop of the region waits for its variable, and flushes it. */
  isFlag: boolean;
  /** Of a store that may raise a flag: whether it is known to, or is only of a constant. */
  raises: 'flag' | 'constant' | undefined;
}

const SERIAL = new RegionFacts();

export class LiveCode {
  readonly flow: Flow;
  /** Without the bodies of the other procedures. */
  private readonly program: Program;
  private readonly loops: FlagWaits;
  private readonly regions: Map<Procedure, RegionFacts>;
  private readonly flushing = new Map<readonly Statement[], boolean>();

  constructor(
    whole: Program,
    readonly procedures: ReadonlySet<Procedure>,
  ) {
    const program = {
      ...whole,
      procedures: whole.procedures.map((it) => (procedures.has(it) ? it : { ...it, body: [] })),
    };
    this.program = program;
    this.flow = new Flow(program);
    // A loop is judged by all that a lap may call: one that finds its flag set makes no lap.
    this.loops = flagWaitsOf(whole, procedures);
    this.regions = regionFactsOf(program, this.loops, this.flow);
  }

  effectsOf(list: readonly Statement[]): Effects {
    return effectsOf(this.program, list);
  }

  regionsAround(procedure: Procedure): RegionFacts {
    return this.regions.get(procedure) ?? SERIAL;
  }

  factsOf(local: LocalFacts): InterproceduralFacts {
    const { flow, loops } = this;
    const { reference, use, procedure } = local;
    const regions = this.regionsAround(procedure);
    const tested = flow.isTested(reference);
    const wait = loops.waits.get(reference);
    return {
      threadDependent: flow.isThreadDependent(reference),
      tested,
      wait,
      isFlushedInRegion: wait !== undefined && regions.mayFlush(reference.variable),
      mayPoll: use === 'read' && tested && this.mayBeFlag(local) && this.isNearFlush(local),
      endsFlushingLoop: loops.flushedExits.has(reference),
      isFlag: regions.isFlag(reference.variable),
      raises: this.raisedBy(local),
    };
  }

  private mayBeFlag({ reference: { variable }, procedure }: LocalFacts): boolean {
    return variable.type.startsWith('i') && this.regionsAround(procedure).mayFlush(variable);
  }

  private raisedBy(local: LocalFacts): InterproceduralFacts['raises'] {
    const { reference, statement, update, procedure } = local;
    const isStore = statement.kind === 'assign' && statement.to === reference && !update;
    if (!isStore || !this.mayBeFlag(local)) return undefined;
    if (this.regionsAround(procedure).isFlag(reference.variable)) return 'flag';
    return statement.value.op === 'constant' ? 'constant' : undefined;
  }

  /** An array element, or a read in a work-sharing construct, needs a FLUSH in the same code. */
  private isNearFlush({ reference, around, procedure }: LocalFacts): boolean {
    const workshare = around.findLast((node) => node.kind === 'workshare');
    if (workshare === undefined && reference.variable.dimensions.length === 0) return true;
    const { body } = workshare ?? procedure;
    const found = this.flushing.get(body) ?? this.effectsOf(body).kinds.has('flush');
    this.flushing.set(body, found);
    return found;
  }
}

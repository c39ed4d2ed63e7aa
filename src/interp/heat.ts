/**
 * Decides when the walker hands a procedure or a loop over to the hot tier: once it has spent about
 * as long on it as compiling it would take. Heat counts the nodes, statements and expressions, that
 * the walker has run.
 */

import { jumpLoopsOf } from '../analysis/loops.js';
import { sideTable } from '../analysis/side-table.js';
import type { Procedure } from '../program/program.js';
import type { DoLoop, Label, Statement, Workshare } from '../program/statements.js';
import { walk } from '../program/tree.js';
import type { Signal, Step, Value } from './code.js';

/** What can be compiled. A loop is entered at the start of an iteration. */
export type HotCode = { kind: 'procedure' } | HotLoop;

export type HotLoop =
  /** It takes the trips that are left, and the step. */
  | { kind: 'do'; node: DoLoop }
  | { kind: 'while'; node: Extract<Statement, { kind: 'while' }> }
  /** It takes the next iteration of the current chunk, `start` and `step`, and ends the Loop. */
  | { kind: 'workshare'; node: Workshare }
  /** The statements of a list from a label to the last one that jumps back to it. */
  | { kind: 'label'; label: Label; statements: readonly Statement[] };

export type Compiled = (fp: number, a?: Value, b?: Value, c?: Value) => Signal;

export interface Spot {
  procedure: number;
  code: HotCode;
  /** The same on every thread, and in every run of the program. */
  name: string;
  /** The names of the loops inside it. */
  inner: string[];
}

/**
 * One attempt to compile. Stored code was optimised by another thread, or in an earlier run. A
 * bailout is foreseen; a failure is a fault of the compiler.
 */
export interface Compilation {
  procedure: string;
  kind: HotCode['kind'];
  outcome: 'quick' | 'optimised' | 'stored' | 'bailed out' | 'failed';
  /** Whether the spot had quick code before. */
  replaces?: true;
  reason?: string;
}

export interface Tier {
  readonly compilations: readonly Compilation[];
  /** Whether every procedure is compiled when it is first called. */
  readonly eager: boolean;
  /** Whether another thread, or an earlier run, has found it hot. */
  wasHot(spot: Spot): boolean;
  /** Yields nothing for code that has to stay with the walker. */
  compile(spot: Spot): Compiled | undefined;
}

/** The cost of quick code, as heat: for any code at all, and for each of its nodes. */
const FIXED_COST = 100_000;
const NODE_COST = 200;

/** The cost of a node that has compiled code already. It will probably have to be optimised again. */
const RECOMPILED_NODE_COST = 600;

/** About the most nodes that the tier inlines at one call. */
const LARGEST_INLINED = 400;

/** The cost of a call or a lap, beyond that of its nodes. */
const OVERHEAD = 15;

/** An inner loop waits longer than the loops around it, which would make its code needless. */
const DEEPEST_WAIT = 3;

/**
 * A call or an iteration that begins in baseline machine code stays there to its end. After this
 * many, it is likely to be a small part of the work. Until then only the loops inside are compiled.
 */
const FEWEST_VISITS = 16;

/**
 * By how much the cost of quick code shrinks, once the walker has met so many statements. In a large
 * program the walker is several times slower, since its closures do not stay in the cache, while the
 * compiler gets faster with use.
 */
export function costDivisorOf(statements: number): number {
  return Math.min(1 + statements / 200, 6);
}

function sizeOf(statements: readonly Statement[]): number {
  let size = 0;
  const count = (): void => void size++;
  walk(statements, { statement: count, expression: count });
  return size;
}

const wholeOf = sideTable(({ body }: Procedure) => ({ size: sizeOf(body) }));

interface Heat {
  heat: number;
}

export class HotSpot {
  private compiled: Compiled | undefined = undefined;
  private threshold: number;
  private visitsToWait = FEWEST_VISITS;

  constructor(
    private readonly profile: Profile,
    readonly spot: Spot,
    /** Shared by an outermost loop and all the loops inside it. */
    private readonly nest: Heat,
    private readonly weight: number,
    readonly size: number,
    depth: number,
    /** The loops inside it that have no compiled code, as far as is known. */
    private walked: HotSpot[] = [],
  ) {
    const cost =
      ((FIXED_COST + NODE_COST * size) / profile.costDivisor) *
      1.5 ** Math.min(depth, DEEPEST_WAIT);
    this.threshold = cost;
    const { tier } = profile;
    if (!(tier.eager ? depth === 0 : tier.wasHot(spot))) return;
    this.threshold = this.visitsToWait = 0;
    this.walked = [];
  }

  /** Counts a call or an iteration that is about to begin, and yields the code for it if it is hot. */
  visit(): Compiled | undefined {
    const { profile, nest } = this;
    if (nest !== profile) profile.heat += this.weight;
    nest.heat += this.weight;
    if (this.visitsToWait > 0) this.visitsToWait--;
    else if (nest.heat > this.threshold && this.repaysRecompiling()) return this.compile();
    return this.compiled;
  }

  private repaysRecompiling(): boolean {
    for (const { compiled, size } of this.walked) {
      if (compiled) this.threshold += RECOMPILED_NODE_COST * size;
    }
    this.walked = this.walked.filter(({ compiled }) => !compiled);
    return this.nest.heat > this.threshold;
  }

  compile(): Compiled | undefined {
    const { profile } = this;
    this.threshold = Infinity;
    this.nest.heat = profile.heat = 0;
    return (this.compiled = profile.tier.compile(this.spot));
  }
}

/** A loop made of jumps, and the position in its list of the step that follows it. */
export interface JumpLoop {
  spot: HotSpot;
  end: number;
}

/** The heat of one procedure. While that is being specialised, it also measures its loops. */
export class Profile implements Heat {
  heat = 0;
  /** Nodes so far, and how many of them are in loops that have been closed. */
  nodes = 0;
  private inLoops = 0;
  /** The nodes of the small procedures that they call, which compiling would inline. */
  private inCallees = 0;
  private readonly outermostLoops: HotSpot[] = [];
  private readonly measured: HotSpot[] = [];
  private hasLabels = false;
  private depth = 0;
  private nest: Heat = this;

  constructor(
    readonly tier: Tier,
    readonly procedure: number,
    /** See `costDivisorOf`. */
    readonly costDivisor: number,
  ) {}

  countCall(callee: Procedure): void {
    const { size } = wholeOf(callee);
    if (size <= LARGEST_INLINED) this.inCallees += size;
  }

  /** Measures the body of `code`, which `specialise` goes through. */
  measure(code: HotCode, specialise: () => Step): [Step, HotSpot] {
    const { nodes, inLoops, inCallees, depth, nest: outer } = this;
    const nest = (this.nest = depth === 1 ? { heat: 0 } : outer);
    const first = this.measured.length;
    this.depth++;
    const body = specialise();
    const size = this.nodes - nodes;
    const weight = size - (this.inLoops - inLoops) + OVERHEAD;
    Object.assign(this, { inLoops: inLoops + size, depth, nest: outer });
    const inner = this.measured.slice(first);
    const named = this.spotOf(code, this.measured.length, inner);
    const spot = new HotSpot(
      this,
      named,
      nest,
      weight,
      size + this.inCallees - inCallees,
      depth,
      inner,
    );
    this.measured.push(spot);
    if (depth === 1) this.outermostLoops.push(spot);
    return [body, spot];
  }

  private spotOf(code: HotCode, number: number, inner: HotSpot[] = []): Spot {
    const { procedure } = this;
    const name = `${procedure} ${code.kind} ${number}`;
    return { procedure, code, name, inner: inner.map(({ spot }) => spot.name) };
  }

  /** What is worth compiling before it has run: the whole, unless one call of it may be long. */
  spotsAheadOfTime(whole: HotSpot): HotSpot[] {
    return this.hasLabels || this.outermostLoops.length > 0 ? this.outermostLoops : [whole];
  }

  /** Yields what finds the loops of a list that has labels, by label, should one ever be run. */
  jumpLoops(list: readonly Statement[]): () => Map<Label, JumpLoop> {
    const { depth } = this;
    this.hasLabels = true;
    const nest = depth === 1 ? { heat: 0 } : this.nest;
    return () => {
      const loops = jumpLoopsOf(list);
      // By position in the list, the steps that come before it. Labels are not steps.
      const steps = [0];
      for (const { kind } of list) steps.push(steps[steps.length - 1] + Number(kind !== 'label'));
      return new Map(
        loops.map(({ head: { label }, first, statements }) => {
          const end = first + statements.length;
          const around = loops.filter(
            (outer) => outer.first < first && outer.first + outer.statements.length >= end,
          ).length;
          const code = { kind: 'label', label, statements } as const;
          const size = sizeOf(statements);
          const spot = new HotSpot(
            this,
            this.spotOf(code, label),
            nest,
            size,
            size,
            depth + around,
          );
          return [label, { spot, end: steps[end] }];
        }),
      );
    };
  }
}

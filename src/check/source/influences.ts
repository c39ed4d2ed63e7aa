/**
 * What may flow into each output statement. A printed value that changes from run to run is no mistake
 * if it comes from a clock, a thread's number or rounding. The analysis ignores the order of
 * statements, so it may excuse too much, and never too little.
 */

import { related, type RelatedPlace } from '../../diagnostics/diagnostic.js';
import type { Designator, Expression, ProgramUnit, Statement, Variable } from '../../typed/tree.js';
import { isThreadprivate } from '../../typed/variables.js';
import { operandsOf } from '../../typed/walk.js';
import { designatorsOf, hasRegion, partsOf, sharesWork, sharingOf } from './outline.js';
import type { Outline, Placed, StatementOf } from './outline.js';
import { updateOperators } from './updates.js';

export const Influence = {
  /** A clock, the process or unseeded random numbers. */
  chance: 1,
  /** A sum of reals whose order is open. */
  rounding: 2,
  /** The number of a thread or of threads, or which thread got some work. */
  identity: 4,
  /** The size of the team, by way of what each thread does. The schedule has no part in it. */
  teamSize: 8,
} as const;

/** Where a statement runs: in a team at all, and in work that any one thread may be given. */
const Setting = { team: 16, sharedWork: 32 } as const;

const INFLUENCES = 15;
const CHANCE = /TIME|CLOCK|DATE|^SEC|^GETPID|^OMP_GET_WTICK/;
const IDENTITY = /^OMP_(GET|IN)_/;

/** The contents of files, all taken together. */
const FILES = {};

interface Flow {
  bits: number;
  /** What may make the value depend on the schedule. */
  cause?: RelatedPlace;
}

export interface Output extends Flow {
  node: StatementOf<'io'>;
  /** Whether each thread of a team prints for itself here. */
  isPerThread: boolean;
}

export class Influences {
  /** In the order of the source. */
  readonly outputs: Output[] = [];
  /** By variable, by storage block and offset, by unit for its calls, and by statement for its body. */
  private readonly flows = new Map<object, Flow>();
  private readonly members = new Map<object, Map<number, object>>();
  private readonly isSeeded: boolean;
  private hasChanged = true;

  constructor(private readonly outline: Outline) {
    const { statements } = outline;
    this.isSeeded = statements.some(({ node }) => {
      return node.kind === 'intrinsic' && node.name === 'RANDOM_SEED' && node.args[1] !== undefined;
    });
    const live = statements.filter(({ unit }) => outline.reached.has(unit));
    while (this.hasChanged) {
      this.hasChanged = false;
      for (const placed of live) this.follow(placed);
    }
    for (const placed of statements) {
      const { node } = placed;
      if (node.kind !== 'io' || node.verb !== 'write') continue;
      const control = this.controlOf(placed);
      const { bits, cause } = this.valueOf(placed, control);
      const isAlone = placed.around.some(({ kind }) => kind === 'master');
      const isPerThread =
        (control & (Setting.team | Setting.sharedWork)) === Setting.team && !isAlone;
      this.outputs.push({ node, bits, cause: cause ?? this.causeAround(placed), isPerThread });
    }
  }

  private keyOf(variable: Variable): object {
    const { placement, dummy } = variable;
    if (placement === undefined) return dummy ?? variable;
    const { block, offset } = placement;
    if (block.common === undefined) return block;
    const members = this.members.get(block) ?? new Map<number, object>();
    this.members.set(block, members);
    if (!members.has(offset)) members.set(offset, {});
    return members.get(offset) ?? block;
  }

  private flowOf(key: object): Flow {
    return this.flows.get(key) ?? { bits: 0 };
  }

  private add(key: object, { bits, cause }: Flow): void {
    const known = this.flowOf(key);
    const flow = { bits: known.bits | bits, cause: known.cause ?? cause };
    if (flow.bits === known.bits && flow.cause === known.cause) return;
    this.flows.set(key, flow);
    this.hasChanged = true;
  }

  /** What decides whether a statement runs, and its Setting. */
  private controlOf({ unit, around }: Placed): number {
    let bits = this.flowOf(unit).bits;
    for (const node of around) {
      if (node.kind === 'parallel') bits |= Setting.team;
      if (sharesWork(node)) bits |= Setting.sharedWork;
      bits |= this.flowOf(node).bits;
    }
    return bits;
  }

  /** A thread's number that only picks a branch or an element says nothing of the schedule. */
  private indirectly(bits: number): number {
    return bits & Influence.identity ? (bits & ~Influence.identity) | Influence.teamSize : bits;
  }

  private ofIntrinsic(name: string): number {
    if (CHANCE.test(name) || (name === 'RANDOM_NUMBER' && !this.isSeeded)) return Influence.chance;
    return IDENTITY.test(name) ? Influence.identity : 0;
  }

  private ofExpression(part: Expression, placed: Placed): Flow {
    const inner = operandsOf(part).map((operand) => this.ofExpression(operand, placed));
    const flow = joined(inner);
    if (part.op === 'designator') {
      const own = this.flowOf(this.keyOf(part.variable));
      const cause = own.cause ?? this.causeIn(part, placed);
      return { bits: own.bits | this.indirectly(flow.bits), cause: cause ?? flow.cause };
    }
    if (part.op === 'function') {
      const { callee } = part.call;
      const units = callee.kind === 'procedure' ? [callee.unit] : this.outline.tree.units;
      return joined([flow, ...units.flatMap((unit) => this.resultsOf(unit))]);
    }
    if (part.op !== 'intrinsic') return flow;
    const isDraw = /^I?RAND?$/.test(part.name) && this.outline.mayRunInTeam(placed);
    const cause = isDraw
      ? related(part.at, 'all threads draw from one stream, in any order')
      : flow.cause;
    return { bits: flow.bits | this.ofIntrinsic(part.name), cause };
  }

  private resultsOf({ variables }: ProgramUnit): Flow[] {
    return variables.filter((it) => it.isResult).map((it) => this.flowOf(this.keyOf(it)));
  }

  private causeIn({ variable, at }: Designator, placed: Placed): RelatedPlace | undefined {
    if (!isThreadprivate(variable) || !this.outline.mayRunInTeam(placed)) return undefined;
    return related(
      at,
      `each thread has its own THREADPRIVATE ${variable.name}, which serial code neither sets nor sees`,
    );
  }

  private causeAround({ around }: Placed): RelatedPlace | undefined {
    const block = around.findLast((it) => it.kind === 'critical');
    return (
      block && related(block.at, 'CRITICAL lets the threads in one at a time, but in any order')
    );
  }

  /** All that goes into a statement. */
  private valueOf(placed: Placed, control: number): Flow {
    const { node, parts } = placed;
    const inner = new Set(parts.flatMap(operandsOf));
    const flow = joined(
      parts.filter((it) => !inner.has(it)).map((it) => this.ofExpression(it, placed)),
    );
    let bits = flow.bits | (control & INFLUENCES);
    if (node.kind === 'intrinsic') bits |= this.ofIntrinsic(node.name);
    if (node.kind === 'io' && node.verb === 'read') bits |= this.flowOf(FILES).bits;
    // What a thread does by its number, in work that any thread may get, shows who got it.
    if (bits & Influence.teamSize && control & Setting.sharedWork) bits |= Influence.identity;
    return { bits, cause: flow.cause };
  }

  private follow(placed: Placed): void {
    const { node, uses, calls, around, unit } = placed;
    const control = this.controlOf(placed);
    const value = this.valueOf(placed, control);
    for (const { designator, use } of uses) {
      if (use === 'read' || (use === 'passed' && calls.length > 0)) continue;
      this.add(
        this.keyOf(designator.variable),
        joined([value, this.ofStore(designator, placed, control)]),
      );
    }
    if (node.kind === 'io' && node.verb === 'write' && !isToScreen(node)) this.add(FILES, value);
    if (node.kind === 'block') {
      for (const { variable } of node.associations) this.add(this.keyOf(variable), value);
    }

    const decides = { bits: this.indirectly(value.bits) };
    if (['if', 'do', 'while', 'select', 'where', 'forall'].includes(node.kind))
      this.add(node, decides);
    if (/goto|arithmeticIf|^return|stop/i.test(node.kind) && decides.bits !== 0) {
      // No jump leaves a construct.
      this.add(around.findLast((it) => 'end' in it) ?? unit, decides);
    }
    for (const { callee, args } of calls) {
      const procedures =
        callee.kind === 'procedure'
          ? [callee]
          : this.outline.tree.units.flatMap((it) => it.procedures);
      for (const { unit: called, dummies } of procedures) {
        if (called !== this.outline.tree.main) this.add(called, { bits: control });
        args.forEach((actual, index) => {
          const dummy = dummies.at(index);
          if (actual === undefined || dummy === undefined) return;
          this.add(dummy, this.ofExpression(actual, placed));
          if (actual.op !== 'designator' || !this.mayBeSet(called, dummy)) return;
          const subscripts = joined(operandsOf(actual).map((it) => this.ofExpression(it, placed)));
          const shows =
            control & Setting.sharedWork &&
            subscripts.bits & (Influence.identity | Influence.teamSize);
          const own = this.flowOf(dummy);
          const bits =
            own.bits | this.indirectly(subscripts.bits) | (shows ? Influence.identity : 0);
          this.add(this.keyOf(actual.variable), { bits, cause: own.cause });
        });
      }
    }
  }

  private readonly setDummies = new Map<ProgramUnit, Set<object | undefined>>();

  private mayBeSet(unit: ProgramUnit, dummy: object): boolean {
    let dummies = this.setDummies.get(unit);
    if (dummies === undefined) {
      const uses = [unit, ...this.outline.tree.units.filter(({ host }) => host === unit)]
        .flatMap((it) => this.outline.of(it))
        .flatMap((it) => it.uses.filter(({ use }) => use !== 'read'));
      dummies = new Set(uses.map(({ designator }) => designator.variable.dummy));
      this.setDummies.set(unit, dummies);
    }
    return dummies.has(dummy);
  }

  /** What a store adds by being made in a team. */
  private ofStore({ variable, at }: Designator, placed: Placed, control: number): Flow {
    const { node, around } = placed;
    if (!(control & Setting.team)) return { bits: 0 };
    const sharing = sharingOf(variable, around);
    const isUpdate =
      node.kind === 'atomic' ||
      (node.kind === 'assignment' &&
        designatorsOf(node.value).some((it) => it.variable === variable));
    const isCombined = sharing?.attribute === 'reduction';
    const isPrivate = sharing
      ? sharing.attribute !== 'shared'
      : !hasRegion(around) && isLocal(variable);
    const repeats = !(control & Setting.sharedWork) && (isCombined || (isUpdate && !isPrivate));
    const block = around.findLast((it) => it.kind === 'critical' || it.kind === 'ordered');
    const isSum =
      node.kind === 'atomic' || updateOperators(placed).some((it) => it === '+' || it === '*');
    const isOpen =
      isCombined ||
      (isSum && !isPrivate && block?.kind !== 'ordered' && !this.isRunning(variable, block));
    const isExact = sharing?.operator === 'max' || sharing?.operator === 'min';
    const rounds =
      isOpen && !isExact && ['real', 'complex', 'derived'].includes(variable.type.base);
    const restarts =
      isUpdate && sharing?.attribute === 'firstprivate' && control & Setting.sharedWork;
    return {
      bits: (repeats ? Influence.teamSize : 0) | (rounds ? Influence.rounding : 0),
      cause: restarts
        ? related(
            at,
            `every thread starts from the same FIRSTPRIVATE ${variable.name}, and changes only its own`,
          )
        : isPrivate
          ? undefined
          : this.causeAround(placed),
    };
  }

  /** Whether the block also makes use of the sum so far, which is then more than a matter of rounding. */
  private isRunning(variable: Variable, block: Statement | undefined): boolean {
    const inside = block ? this.outline.within(block) : [];
    return inside.some(({ node, uses }) => {
      const isOwn = node.kind === 'assignment' && node.target.variable === variable;
      return !isOwn && uses.some(({ designator }) => designator.variable === variable);
    });
  }
}

function isLocal(variable: Variable): boolean {
  return variable.placement?.block.lifetime === 'call';
}

function isToScreen({ specifiers }: StatementOf<'io'>): boolean {
  return specifiers.some((it) => {
    if (it.kind === 'internalFile') return true;
    if (it.kind !== 'value' || it.keyword.toLowerCase() !== 'unit') return false;
    return partsOf(it.value).some((part) => part.op === 'constant' && part.value === 6n);
  });
}

function joined(flows: readonly Flow[]): Flow {
  return {
    bits: flows.reduce((all, { bits }) => all | bits, 0),
    cause: flows.find(({ cause }) => cause)?.cause,
  };
}

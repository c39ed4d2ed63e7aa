/**
 * Finds the loops in which a thread waits for a flag: those with a way out that nothing in the loop
 * itself can open. Reading the source, and not the run, it finds them also where the flag happened
 * to be up already.
 */

import type { Expression, Reference } from '../../program/expressions.js';
import type { Procedure, Program, Site, Variable } from '../../program/program.js';
import type { Label, Statement } from '../../program/statements.js';
import { eachStatement, indicesOf, isSpan, loadsOf, partsOf } from '../../program/tree.js';
import { mayBeShared, rootOf, sameVariable } from '../alias.js';
import { calleesOf } from '../calls.js';
import { effectsOf, type Effects } from '../effects.js';
import { labelsIn, loopsOf, type Loop } from '../loops.js';
import { usesOf, variableUsageOf } from '../uses.js';

export interface Wait {
  at: Site;
  effects: Effects;
  /** The variables that the loop's own procedure names. */
  named: ReadonlySet<Variable>;
}

/** Whether each lap of the loop may flush this variable. */
export function flushes({ effects, named }: Wait, variable: Variable): boolean {
  const { kinds, synchronizes, flushesAll, flushed } = effects;
  if (flushesAll || kinds.has('critical') || synchronizes) return true;
  return [...flushed].some((listed) => {
    if (sameVariable(listed, variable)) return true;
    const throughArgument = [listed, variable].some((it) => rootOf(it).role === 'dummy');
    const equivalenced = listed.block === variable.block && listed.common === undefined;
    return throughArgument ? !(named.has(listed) && named.has(variable)) : equivalenced;
  });
}

export interface FlagWaits {
  /** For each reference that a loop waits on, that loop. */
  waits: Map<Reference, Wait>;
  /** The reads that can end a loop which flushes them, whether it waits or works. */
  flushedExits: Set<Reference>;
}

/** Of the loops in these procedures. */
export function flagWaitsOf(program: Program, procedures: Iterable<Procedure>): FlagWaits {
  const flushedExits = new Set<Reference>();
  const waits = new Map<Reference, Wait>();
  const loops = [...procedures].flatMap((procedure) =>
    loopsOf(procedure).map((loop) => ({ procedure, loop })),
  );
  for (const { procedure, loop } of loops) {
    const reader = new LoopReader(program, loop);
    const tested = reader.exits.flatMap(loadsOf).filter((it) => mayBeShared(it.variable));
    const awaited = reader.awaited();
    if (awaited.length + tested.length === 0) continue;
    const effects = effectsOf(program, loop.statements);
    const { kinds, written } = effects;
    if (kinds.has('barrier') || kinds.has('workshare') || kinds.has('parallel')) continue;
    const wait = { at: loop.at, effects, named: variableUsageOf(procedure).named };
    if (kinds.has('flush')) {
      for (const read of tested) if (flushes(wait, read.variable)) flushedExits.add(read);
    } else if ([...written].some((it) => !isTally(it, loop, awaited))) {
      continue;
    }
    for (const reference of awaited) {
      // Of two loops around a flag, either may supply the flush, if only the outer one waits.
      if (!waits.has(reference) || loop.kind !== 'do') waits.set(reference, wait);
    }
  }
  return { waits, flushedExits };
}

/** Whether a loop that writes this shared variable may still be doing no more than wait. */
function isTally(variable: Variable, loop: Loop, awaited: Reference[]): boolean {
  if (loop.kind === 'do' || variable.dimensions.length > 0 || rootOf(variable).role === 'dummy')
    return false;
  return !awaited.some((flag) => sameVariable(flag.variable, variable));
}

/** The separate tests that a condition joins with .AND., .OR. and .NOT. */
function testsOf(node: Expression): Expression[] {
  if (node.op === 'select') return [node.condition, node.then, node.else].flatMap(testsOf);
  if (node.op === 'sequence') return testsOf(node.value);
  if (node.op === 'binary' && (node.operator === 'and' || node.operator === 'or')) {
    return [node.left, node.right].flatMap(testsOf);
  }
  const negates = node.op === 'compare' && node.right.op === 'constant';
  return negates ? testsOf(node.left) : [node];
}

/** A comparison of text reads its operands as a load would. */
function withTextLoads(node: Expression): Expression[] {
  if (node.op !== 'service' || node.name !== 'compare') return [node];
  return node.args.filter(isSpan).map(({ start }) => ({ op: 'load', type: 'i32', from: start }));
}

function conditionsOf(around: readonly Statement[]): Expression[] {
  return around.flatMap((node) => (node.kind === 'if' ? [node.condition] : []));
}

class LoopReader {
  readonly exits: Expression[] = [];
  /** For each variable that the loop sets: from what, and under which conditions. */
  private readonly sources = new Map<Variable, { values: Expression[]; guards: Expression[] }>();
  /** Those that it changes in other ways. */
  private readonly changing = new Set<Variable>();

  constructor(
    private readonly program: Program,
    loop: Loop,
  ) {
    const { statements } = loop;
    const head = loop.kind === 'jump' ? loop.head.label : undefined;
    const inside = labelsIn(statements);
    const decides = (label: Label) => label === head || !inside.has(label);
    eachStatement(statements, (node, around) => {
      const guards = conditionsOf(around);
      const isSelf = head === undefined && around.length === 0;
      if (node.kind === 'while' && isSelf) this.exits.push(node.condition);
      if (node.kind === 'switch' && node.cases.some(({ label }) => decides(label))) {
        this.exits.push(node.value);
      }
      if (node.kind === 'return' || (node.kind === 'goto' && decides(node.label))) {
        this.exits.push(...guards);
      }
      if (node.kind === 'assign') this.sets(node.to.variable, [node.value], guards);
      else if (node.kind === 'do' && !isSelf) this.sets(node.variable.variable, [node.end], []);
      else if (node.kind === 'atomic' && node.access === 'read') {
        this.sets(node.old, [{ op: 'load', type: 'i32', from: node.target }], []);
      } else if (node.kind !== 'flush') {
        for (const { reference, use } of usesOf(node)) {
          const isCall = node.kind === 'evaluate' && !mayBeShared(reference.variable);
          if (use === 'write' || (use === 'address' && isCall))
            this.changing.add(reference.variable);
        }
      }
    });
  }

  /** The reads of shared variables on which the way out hangs. */
  awaited(): Reference[] {
    return this.exits.flatMap((exit) => this.awaitedIn(exit, []));
  }

  private sets(variable: Variable, values: Expression[], guards: Expression[]): void {
    if (mayBeShared(variable)) return void this.changing.add(variable);
    const known = this.sources.get(variable) ?? { values: [], guards: [] };
    this.sources.set(variable, known);
    known.values.push(...values);
    known.guards.push(...guards);
  }

  private awaitedIn(condition: Expression, through: readonly Variable[]): Reference[] {
    return testsOf(condition).flatMap((test) => this.steadyReads(test, through) ?? []);
  }

  /** Nothing, if the loop itself can change the value from one lap to the next. */
  private steadyReads(node: Expression, through: readonly Variable[]): Reference[] | undefined {
    const reads: Reference[] = [];
    const parts = partsOf(node);
    const subscripts = new Set(
      parts.flatMap((part) => (part.op === 'load' ? indicesOf(part.from).flatMap(loadsOf) : [])),
    );
    for (const part of parts.flatMap(withTextLoads)) {
      if (part.op === 'call') reads.push(...calleesOf(this.program, part).flatMap(plainReads));
      if (part.op !== 'load' && part.op !== 'address') continue;
      const reference = part.op === 'load' ? part.from : part.of;
      const { variable } = reference;
      if (this.changing.has(variable) || through.includes(variable)) return undefined;
      if (through.length > DEEPEST_COPY) return undefined;
      const isFlag = part.op === 'load' && mayBeShared(variable) && !subscripts.has(reference);
      if (isFlag) reads.push(reference);
      const { values = [], guards = [] } = this.sources.get(variable) ?? {};
      const further = [...through, variable];
      for (const value of values) {
        const more = this.steadyReads(value, further);
        if (more === undefined) return undefined;
        if (!subscripts.has(reference)) reads.push(...more);
      }
      const decided = guards.map((guard) => this.awaitedIn(guard, further));
      if (decided.some(({ length }) => length === 0) && values.length > 0) {
        if (decided.every(({ length }) => length === 0)) return undefined;
      }
      reads.push(...decided.flat());
    }
    return reads;
  }
}

/** How many private variables a flag may be copied through on its way to the test. */
const DEEPEST_COPY = 3;

/** What a function reads, if it does no more than look at its data. */
function plainReads({ body }: Procedure): Reference[] {
  const reads: Reference[] = [];
  let isPlain = true;
  eachStatement(body, (node) => {
    if (node.kind === 'do' || node.kind === 'while') isPlain = false;
    for (const { reference, use } of usesOf(node)) {
      if (!mayBeShared(reference.variable)) continue;
      if (use === 'write') isPlain = false;
      if (use === 'read') reads.push(reference);
    }
  });
  return isPlain ? reads : [];
}

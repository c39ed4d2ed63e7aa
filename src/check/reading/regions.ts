/**
 * What the code of each PARALLEL region does, with all that it calls. A FLUSH or a flag has a bearing
 * only on the regions that reach it.
 */

import { rootOf, variableKey, type VariableKey } from '../../analysis/alias.js';
import { calleesOf } from '../../analysis/calls.js';
import { effectsOf, type Effects } from '../../analysis/effects.js';
import { usesOf } from '../../analysis/uses.js';
import { flushes, type FlagWaits } from '../../analysis/waiting/flags.js';
import type { Procedure, Program, Variable } from '../../program/program.js';
import { eachStatement, evaluatedBy } from '../../program/tree.js';
import type { Flow } from './flow.js';

/** Of one procedure's own statements, or of all that run in some region together with it. */
export class RegionFacts {
  /** Whether what it does may depend on the size of the team. */
  usesTeamSize = false;
  private flushesAll = false;
  private readonly flushed = new Set<Variable>();
  private readonly awaited = new Set<Variable>();
  private readonly flags = new Set<VariableKey>();

  /** Whether some FLUSH directive may cover the variable. */
  mayFlush(variable: Variable): boolean {
    return this.flushesAll || [...this.flushed].some((listed) => mayCover(listed, variable));
  }

  /** Whether some loop waits for the variable, and flushes it. */
  isFlag(variable: Variable): boolean {
    return this.flags.has(variableKey(variable));
  }

  get hasFlag(): boolean {
    return this.flags.size > 0;
  }

  /** Whether some loop waits for a variable that a FLUSH directive covers. */
  get hasHandshake(): boolean {
    return [...this.awaited].some((variable) => this.mayFlush(variable));
  }

  addFlushes({ flushesAll, flushed }: Pick<Effects, 'flushesAll' | 'flushed'>): void {
    this.flushesAll ||= flushesAll;
    for (const variable of flushed) this.flushed.add(variable);
  }

  addWait(variable: Variable, isFlushed: boolean): void {
    this.awaited.add(variable);
    if (isFlushed) this.flags.add(variableKey(variable));
  }

  include(other: RegionFacts): void {
    this.usesTeamSize ||= other.usesTeamSize;
    this.addFlushes({ flushesAll: other.flushesAll, flushed: other.flushed });
    for (const variable of other.awaited) this.awaited.add(variable);
    for (const flag of other.flags) this.flags.add(flag);
  }
}

/** For each procedure, the facts of all the regions in which it can run. Serial code has none. */
export function regionFactsOf(
  program: Program,
  loops: FlagWaits,
  flow: Flow,
): Map<Procedure, RegionFacts> {
  const summaries = new Map<Procedure, Summary>();
  const result = new Map<Procedure, RegionFacts>();
  for (const region of program.procedures.filter(({ kind }) => kind === 'region')) {
    const facts = new RegionFacts();
    facts.usesTeamSize = flow.isForkedByTeamSize(region);
    const reached = new Set([region]);
    for (const procedure of reached) {
      const summary = summaries.get(procedure) ?? summarise(program, procedure, loops, flow);
      summaries.set(procedure, summary);
      facts.include(summary.facts);
      if (procedure.kind === 'region') facts.addFlushes(effectsOf(program, procedure.body));
      for (const callee of summary.callees) reached.add(callee);
    }
    for (const procedure of reached) {
      const around = result.get(procedure) ?? new RegionFacts();
      result.set(procedure, around);
      around.include(facts);
    }
  }
  return result;
}

interface Summary {
  facts: RegionFacts;
  /** The regions that it forks are among them. */
  callees: Procedure[];
}

function summarise(program: Program, { body }: Procedure, loops: FlagWaits, flow: Flow): Summary {
  const facts = new RegionFacts();
  const callees: Procedure[] = [];
  eachStatement(body, (node) => {
    if (node.kind === 'parallel') callees.push(program.procedures[node.region]);
    if (node.kind === 'task') callees.push(program.procedures[node.procedure]);
    for (const part of evaluatedBy(node)) {
      if (part.op === 'call') callees.push(...calleesOf(program, part));
      facts.usesTeamSize ||= flow.dependsOnTeamSize(part);
    }
    for (const { reference } of usesOf(node)) {
      const wait = loops.waits.get(reference);
      if (wait === undefined) continue;
      facts.addWait(reference.variable, flushes(wait, reference.variable));
      // A loop that finds its flag set does not call the routine that would flush it.
      facts.addFlushes(wait.effects);
    }
  });
  return { facts, callees };
}

/** Unlike `areApart`, this trusts that two scalars of a COMMON block have no other names. */
function mayCover(a: Variable, b: Variable): boolean {
  const [x, y] = [rootOf(a), rootOf(b)];
  if (x.role === 'dummy' || y.role === 'dummy' || variableKey(x) === variableKey(y)) return true;
  const hasOtherNames = x.common === undefined || x.dimensions.length + y.dimensions.length > 0;
  return x.block === y.block && hasOtherNames;
}

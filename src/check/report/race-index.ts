/** What the remedy of one race needs to know about all the others, and about the source around it. */

import { variableKey, type VariableKey } from '../../analysis/alias.js';
import type { Procedure, Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { isWorkshare } from '../../program/tree.js';
import type { Access, Conflict } from '../detector/evidence.js';
import { AccessKind } from '../journal/journal.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import { actualVariableOf } from './sharing.js';
import { isWrite } from './wording.js';

export class RaceIndex {
  private readonly selfRacing = new Set<Facts>();
  private readonly writtenTwice = new Set<VariableKey>();
  /** These two go by the actual argument, where a race is on a dummy. */
  private readonly read = new Set<VariableKey>();
  private readonly reduced = new Set<VariableKey>();
  private readonly uses = new Map<Procedure | Statement, Map<VariableKey, Facts[]>>();

  constructor(catalogue: Catalogue, races: readonly Conflict[]) {
    const actualOf = ({ facts }: Access) =>
      variableKey(actualVariableOf(catalogue, facts).variable);
    for (const { earlier, later } of races) {
      const inOneConstruct = earlier.context.stage === later.context.stage;
      if (earlier.facts === later.facts && inOneConstruct) this.selfRacing.add(later.facts);
      if (isWrite(earlier) && isWrite(later)) {
        this.writtenTwice.add(variableKey(later.facts.reference.variable));
      }
      for (const access of [earlier, later]) {
        if (!isWrite(access)) this.read.add(actualOf(access));
        if (access.kind & AccessKind.reduction) this.reduced.add(actualOf(access));
      }
    }
    if (races.length > 0) catalogue.references.forEach((facts) => this.addUse(facts));
  }

  racesWithItself({ facts }: Access): boolean {
    return this.selfRacing.has(facts);
  }

  hasRacingWrites(variable: Variable): boolean {
    return this.writtenTwice.has(variableKey(variable));
  }

  hasRacingRead(variable: Variable): boolean {
    return this.read.has(variableKey(variable));
  }

  hasRacingReduction(variable: Variable): boolean {
    return this.reduced.has(variableKey(variable));
  }

  /** The plain references to a variable in the same construct, or else procedure, in source order. */
  usesNear({ reference, around, procedure }: Facts): readonly Facts[] {
    const scope = around.findLast(isWorkshare) ?? procedure;
    return this.uses.get(scope)?.get(variableKey(reference.variable)) ?? [];
  }

  private addUse(facts: Facts): void {
    const { statement, reference, procedure, around } = facts;
    if (statement.kind === 'flush' || statement.kind === 'atomic') return;
    const key = variableKey(reference.variable);
    for (const scope of [procedure, ...around.filter(isWorkshare)]) {
      const byVariable = this.uses.get(scope) ?? new Map<VariableKey, Facts[]>();
      this.uses.set(scope, byVariable);
      if (!byVariable.get(key)?.push(facts)) byVariable.set(key, [facts]);
    }
  }
}

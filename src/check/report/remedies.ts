/** The next step that fits a race. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { indicesOf } from '../../program/tree.js';
import type { Conflict, Sighting } from '../analysis/evidence.js';
import { AccessKind } from '../journal.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import { loadsOf, rootOf, sameVariable } from '../reading/walk.js';
import { subjectOf, type Subject } from './sharing.js';
import { idOf, isWrite, siteOf, workOf } from './wording.js';

const ENDS = { do: 'END DO', sections: 'END SECTIONS', single: 'END SINGLE' } as const;

export class Remedies {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly sites: readonly Place[],
    /** All the races of the program. */
    private readonly races: readonly Conflict[],
  ) {}

  of(race: Conflict): string {
    const { earlier, later } = race;
    const [write, other] = isWrite(later) ? [later, earlier] : [earlier, later];
    const guarded = this.forGuarded(write, other) ?? this.forGuarded(other, write);
    // A store that races with itself is the cause of whatever else it races with.
    const isCause = [write, other].find((access) => this.racesWithItself(access));
    if (isCause && !guarded) return this.forOneConstruct(isCause, isCause);
    if (earlier.setting.stage !== later.setting.stage) return this.forTwoConstructs(race);
    return guarded ?? this.forOneConstruct(write, other);
  }

  private racesWithItself({ facts }: Sighting): boolean {
    return this.races.some(({ earlier, later }) => {
      const isOneConstruct = earlier.setting.stage === later.setting.stage;
      return earlier.facts === facts && later.facts === facts && isOneConstruct;
    });
  }

  private line(sighting: Sighting): string {
    return `line ${this.sites[siteOf(sighting)].line}`;
  }

  private forGuarded(guarded: Sighting, other: Sighting): string | undefined {
    const isLocked = ({ setting }: Sighting) => setting.locks.length > 0;
    const line = this.line(other);
    if (guarded.kind & AccessKind.reduction) {
      return `a REDUCTION may update the variable at any time until the next barrier: remove NOWAIT, or put a BARRIER between it and ${line}`;
    }
    if (isLocked(guarded) && isLocked(other)) {
      return 'different CRITICAL names and different locks do not exclude each other: use the same one for both';
    }
    if (guarded.kind & AccessKind.atomic) {
      if (isLocked(other))
        return 'ATOMIC does not exclude CRITICAL or a lock: use one way for both';
      if (isWrite(other)) return `ATOMIC guards only against ATOMIC: make ${line} ATOMIC too`;
      if (other.facts.reference.subscripts.length > 0) return undefined;
      return other.setting.work
        ? `take the value for ${line} in the same step, with ATOMIC CAPTURE, or put both in one CRITICAL`
        : `put a BARRIER before ${line} to get the final value, or use ATOMIC READ`;
    }
    if (!isLocked(guarded) || other.kind & (AccessKind.atomic | AccessKind.reduction)) return;
    const wait = isWrite(other) || other.setting.work ? '' : ', or put a BARRIER before it';
    return `${this.line(guarded)} holds a CRITICAL or a lock, and ${line} does not: put it under the same one${wait}`;
  }

  private forTwoConstructs({ earlier, later }: Conflict): string {
    const [first, second] = [earlier, later].sort((a, b) => a.setting.stage - b.setting.stage);
    const [work, next] = [first.setting.work, second.setting.work];
    if (first.kind & AccessKind.reduction) {
      return `the result of a REDUCTION is complete only after a barrier: remove NOWAIT, or put a BARRIER before ${this.line(second)}`;
    }
    if (work === undefined) return this.forBarrier(first, second);
    const advice = `remove NOWAIT from the ${ENDS[work.node.construct]} that closes line ${this.sites[work.node.at].line}`;
    const loops = work.node.construct === 'do' && next?.node.construct === 'do';
    const matches = loops && work.count === next.count && first.iteration === second.iteration;
    return matches ? `${advice}, or give both loops the same SCHEDULE(STATIC)` : advice;
  }

  private forBarrier(first: Sighting, second: Sighting): string {
    if (first.facts.around.some(({ kind }) => kind === 'master')) {
      return 'END MASTER implies no barrier: add a BARRIER after it, or use SINGLE';
    }
    const { work } = second.setting;
    const line = work ? `line ${this.sites[work.node.at].line}` : this.line(second);
    return `add a BARRIER between ${this.line(first)} and ${line}`;
  }

  private forOneConstruct(write: Sighting, other: Sighting): string {
    const subject = subjectOf(this.catalogue, write.facts);
    const { variable } = subject;
    const { work } = write.setting;
    const { update } = write.facts;
    const uses = this.usesNear(write.facts).filter(({ statement }) => statement.kind !== 'atomic');
    if (update?.operator && other.facts.update && uses.every((use) => use.update)) {
      const clause = `REDUCTION(${update.operator}:${variable.name})`;
      const isAssignment = update.reads.every(
        ({ id = 0 }) => this.catalogue.references[id].accumulates,
      );
      const guard = isAssignment
        ? 'put ATOMIC before the update'
        : 'test and set it inside CRITICAL';
      if (subject.procedure.kind !== 'region' && !write.facts.around.some(isWorkshare))
        return guard;
      return variable.dimensions.length > 0 ? `${guard}, or add ${clause}` : `add ${clause}`;
    }
    if (this.isScratch(write, other, uses)) return this.forScratch(write, subject, uses);
    if (work === undefined) {
      if (update && other.facts.update) return 'let one thread at a time do this, inside CRITICAL';
      const [first, second] = [write, other].sort((a, b) => idOf(a) - idOf(b));
      if (first.facts !== second.facts) return this.forBarrier(first, second);
      return 'every thread runs this code: share the loop out with DO, or leave it to one thread with SINGLE';
    }
    if (work.node.construct !== 'do') {
      return 'sections run in any order, or at once: put the two in one SECTION, or in SECTIONS constructs that follow each other';
    }
    if (uses.every(({ use }) => use === 'write')) {
      return 'several iterations store into the same place: give each its own, or choose among them inside CRITICAL';
    }
    const ordered = work.node.ordered ? 'move this into the ORDERED block' : 'use ORDERED';
    return `this loop carries a dependence between iterations: run it serially, ${ordered}, or rewrite it so that no iteration uses what another writes`;
  }

  /** The references to a variable in the same construct, or else procedure, in source order. */
  private usesNear({ reference, around, procedure }: Facts): Facts[] {
    const construct = around.findLast(isWorkshare);
    return this.catalogue.references.filter((other) => {
      if (other.procedure !== procedure || other.statement.kind === 'flush') return false;
      const isNear = construct === undefined || other.around.includes(construct);
      return isNear && sameVariable(other.reference.variable, reference.variable);
    });
  }

  /** Whether each iteration or thread sets the variable before it uses it, and wants its own. */
  private isScratch(write: Sighting, other: Sighting, uses: readonly Facts[]): boolean {
    const [first] = uses;
    const { work } = write.setting;
    if (first === undefined || first.use === 'read' || !this.setsOnEverySide(write, other))
      return false;
    if (first.reference.variable.dimensions.length === 0) {
      const guard = first.around.at(-1);
      const isConditional = guard?.kind === 'if' && work?.node.construct === 'do';
      // A store that only some iterations make gives a result, unless they also use it at once.
      return !isConditional || (uses.length > 1 && uses.every((use) => use.around.includes(guard)));
    }
    const subscripts = uses.flatMap(({ reference }) => indicesOf(reference).flatMap(loadsOf));
    const byIteration = subscripts.some(({ variable }) =>
      work?.node.loopVariables.includes(variable),
    );
    return !byIteration && !first.threadBound && uses.some(({ use }) => use !== 'write');
  }

  private setsOnEverySide(write: Sighting, other: Sighting): boolean {
    if (write.facts === other.facts || write.setting.work?.node.construct === 'do') return true;
    const { variable } = write.facts.reference;
    return this.races.some(({ earlier, later }) => {
      const isSame = sameVariable(later.facts.reference.variable, variable);
      return isSame && isWrite(earlier) && isWrite(later);
    });
  }

  private forScratch(write: Sighting, subject: Subject, uses: readonly Facts[]): string {
    const { variable } = subject;
    const { name, role, common } = rootOf(variable);
    const isNamedHere = subject.procedure.kind === 'region';
    if (role === 'common' && !(isNamedHere && uses.some(({ use }) => use !== 'write'))) {
      const own = common ? `add THREADPRIVATE(/${common}/) wherever that is declared` : undefined;
      return `give each thread its own ${name}: ${own ?? 'move it to a THREADPRIVATE COMMON block'}`;
    }
    if (role === 'saved' && !isNamedHere) {
      return `give each thread its own ${name}: take it out of SAVE and DATA, or add THREADPRIVATE(${name})`;
    }
    const isOnlySet = subject.calls.length === 0 && uses.every(({ use }) => use === 'write');
    if (isOnlySet && workOf(write)) return `add LASTPRIVATE(${name}) to keep the last value`;
    const clause = variable.sharing?.explicit
      ? `move ${name} from SHARED to PRIVATE`
      : `add PRIVATE(${name})`;
    const { statement, threadBound } = write.facts;
    const isOneValue = statement.kind === 'assign' && statement.value.op === 'constant';
    return workOf(write) || threadBound || !(isOneValue || isOnlySet)
      ? clause
      : `if the team needs one ${name}, set it before the region or inside SINGLE; if not, ${clause}`;
  }
}

function isWorkshare({ kind }: Facts['statement']): boolean {
  return kind === 'workshare';
}

/** The next step that fits a race. */

import { rootOf } from '../../analysis/alias.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { evaluatedBy, indicesOf, isWorkshare, loadsOf } from '../../program/tree.js';
import type { Conflict, Access } from '../detector/evidence.js';
import { AccessKind } from '../journal/journal.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import type { Update } from '../reading/updates.js';
import { protocolRemedy } from './protocols.js';
import { RaceIndex } from './race-index.js';
import { actualVariableOf, type ActualVariable } from './sharing.js';
import { strandRemedy } from './strand-findings.js';
import { idOf, isWrite, nameOf, siteOf, teamOfLeague, workOf } from './wording.js';

const ENDS = { do: 'END DO', sections: 'END SECTIONS', single: 'END SINGLE' } as const;

const EVERY_THREAD =
  'every thread runs this code: share the loop out with DO, or leave it to one thread with SINGLE';

/** Whether the access is that of OMP_INIT_LOCK or OMP_DESTROY_LOCK. */
export function setsUpLock({ facts }: Access): boolean {
  return evaluatedBy(facts.statement).some(
    (part) => part.op === 'service' && (part.name === 'initLock' || part.name === 'destroyLock'),
  );
}

export class Remedies {
  private readonly index: RaceIndex;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly sites: readonly Place[],
    /** All the races of the program. */
    races: readonly Conflict[],
  ) {
    this.index = new RaceIndex(catalogue, races);
  }

  of(race: Conflict): string {
    const { earlier, later } = race;
    if (setsUpLock(earlier) || setsUpLock(later)) {
      return 'initialise a lock once before the region, and destroy it after';
    }
    if (earlier.kind & later.kind & AccessKind.reduction) {
      return `a REDUCTION serves one team, and several teams reduce into ${nameOf(later)}: give the region around them that clause too`;
    }
    const protocol = protocolRemedy(race, this.catalogue, this.sites);
    if (protocol !== undefined && !this.isPlainScratch(later)) return protocol;
    const [write, other] = isWrite(later) ? [later, earlier] : [earlier, later];
    const guarded = this.forGuarded(write, other) ?? this.forGuarded(other, write);
    const inTwoTeams = teamOfLeague(write.context.member) !== teamOfLeague(other.context.member);
    const ofStrands = guarded && !inTwoTeams ? undefined : strandRemedy(race, this.sites);
    if (ofStrands !== undefined) return ofStrands;
    // A store that races with itself is the cause of whatever else it races with.
    const cause = [write, other].find((access) => this.index.racesWithItself(access));
    if (cause && (!guarded || this.isPlainScratch(cause)))
      return this.forOneConstruct(cause, cause);
    if (earlier.context.stage !== later.context.stage) return this.forTwoConstructs(race);
    return guarded ?? this.forOneConstruct(write, other);
  }

  private isPlainScratch(write: Access): boolean {
    const isPlain = write.kind === AccessKind.write && write.context.locks.length === 0;
    return isPlain && this.isScratch(write, write, this.index.usesNear(write.facts));
  }

  private line(access: Access): string {
    return `line ${this.sites[siteOf(access)].line}`;
  }

  private forGuarded(guarded: Access, other: Access): string | undefined {
    const isLocked = ({ context }: Access) => context.locks.length > 0;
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
      if (other.facts.around.some(({ kind }) => kind === 'ordered')) {
        return `move the update at ${this.line(guarded)} into the ORDERED block: ATOMIC keeps no order`;
      }
      return other.context.work
        ? `take the value for ${line} in the same step, with ATOMIC CAPTURE, or put both in one CRITICAL`
        : `put a BARRIER before ${line} to get the final value, or use ATOMIC READ`;
    }
    if (!isLocked(guarded) || other.kind & (AccessKind.atomic | AccessKind.reduction)) return;
    const wait = isWrite(other) || other.context.work ? '' : ', or put a BARRIER before it';
    return `${this.line(guarded)} holds a CRITICAL or a lock, and ${line} does not: put it under the same one${wait}`;
  }

  private forTwoConstructs({ earlier, later }: Conflict): string {
    const [first, second] = [earlier, later].sort((a, b) => a.context.stage - b.context.stage);
    const [work, next] = [first.context.work, second.context.work];
    if (first.kind & AccessKind.reduction) {
      return `the result of a REDUCTION is complete only after a barrier: remove NOWAIT, or put a BARRIER before ${this.line(second)}`;
    }
    if (work === undefined) return this.forBarrier(first, second);
    const advice = `remove NOWAIT from the ${ENDS[work.node.construct]} that closes line ${this.sites[work.node.at].line}`;
    const loops = work.node.construct === 'do' && next?.node.construct === 'do';
    const matches = loops && work.count === next.count && first.iteration === second.iteration;
    return matches ? `${advice}, or give both loops the same SCHEDULE(STATIC)` : advice;
  }

  private forBarrier(first: Access, second: Access): string {
    if (first.facts.around.some(({ kind }) => kind === 'master')) {
      return 'END MASTER implies no barrier: add a BARRIER after it, or use SINGLE';
    }
    const { work } = second.context;
    if (this.line(first) === this.line(second)) {
      return `at ${this.line(first)} one thread uses what another writes there: make it wait for that one, on a flag or with ORDERED, or have it read a separate copy`;
    }
    const isHandshake = this.catalogue.regionsAround(first.facts.procedure).hasFlag;
    if (isHandshake && !work && first.facts.threadDependent && second.facts.threadDependent) {
      return `no flag stands between ${this.line(first)} and ${this.line(second)}: set one after whichever must come first, and wait for it before the other`;
    }
    const line = work ? `line ${this.sites[work.node.at].line}` : this.line(second);
    return `add a BARRIER between ${this.line(first)} and ${line}`;
  }

  private forOneConstruct(write: Access, other: Access): string {
    const actual = actualVariableOf(this.catalogue, write.facts);
    const { name } = actual.variable;
    const { work } = write.context;
    const { update, statement } = write.facts;
    const uses = this.index.usesNear(write.facts);
    const [fork] = this.catalogue.callersOf(write.facts.procedure);
    const isNested = write.facts.procedure.kind === 'region' && fork?.procedure.kind === 'region';
    if (
      isNested &&
      !work &&
      write.facts.around.some(isWorkshare) &&
      !fork.around.some(isWorkshare)
    ) {
      return 'every thread starts a team of its own, which runs the whole loop: inside a region, write DO and not PARALLEL DO';
    }
    if (update?.operator && other.facts.update && uses.every((use) => use.update)) {
      return this.forUpdate(write, actual, update);
    }
    if (!work && this.index.hasRacingReduction(actual.variable)) {
      return `give ${name} its first value before the region, or inside SINGLE`;
    }
    const isReadBack = actual.calls.length > 0 && this.index.hasRacingRead(actual.variable);
    if (this.isScratch(write, other, uses, isReadBack)) return this.forScratch(write, actual, uses);
    const isState = actual.variable.dimensions.length === 0 && uses[0]?.use === 'read';
    if (isState && isInCallee(write.facts) && write.facts === other.facts) {
      return `each call uses the ${name} that the last one left: make the calls inside CRITICAL, or ${ownCopy(actual) ?? `give each thread its own with FIRSTPRIVATE(${name})`}`;
    }
    if (work === undefined) {
      if (update && other.facts.update) return 'let one thread at a time do this, inside CRITICAL';
      const [first, second] = [write, other].sort((a, b) => idOf(a) - idOf(b));
      return first.facts === second.facts ? EVERY_THREAD : this.forBarrier(first, second);
    }
    if (work.node.construct !== 'do') {
      return 'sections run in any order, or at once: put the two in one SECTION, or in SECTIONS constructs that follow each other';
    }
    if (isWrite(other) && uses.every(({ use }) => use === 'write')) {
      const isMark = statement.kind === 'assign' && statement.value.op === 'constant';
      return isMark && actual.variable.dimensions.length === 0
        ? `to learn whether any iteration sets ${name}, use a REDUCTION (.OR. for a LOGICAL, MAX for a number), or set it inside CRITICAL`
        : 'several iterations store into the same place: give each its own, or choose among them inside CRITICAL';
    }
    if (update?.operator === '+' && isState) {
      return `this loop carries a dependence through ${name}: work ${name} out from the loop's index, or update it and use it in one CRITICAL or ORDERED block`;
    }
    const ordered = work.node.ordered ? 'move this into the ORDERED block' : 'use ORDERED';
    const inner =
      work.node.loopVariables.length > 1 ? 'leave the loop that carries it out of COLLAPSE, ' : '';
    return `this loop carries a dependence between iterations: ${inner}run it serially, ${ordered}, or rewrite it so that no iteration uses what another writes`;
  }

  private forUpdate({ facts, context }: Access, actual: ActualVariable, update: Update): string {
    const { name, dimensions } = actual.variable;
    const isAssignment = update.reads.every((read) => this.catalogue.factsOf(read)?.accumulates);
    const guard = isAssignment ? 'put ATOMIC before the update' : 'test and set it inside CRITICAL';
    const test = facts.around.at(-1);
    if (!isAssignment && test?.kind === 'if' && test.then.length > 1) {
      return 'put the test and all that it sets inside one CRITICAL: a REDUCTION would keep only the value';
    }
    const indices = indicesOf(facts.reference).flatMap(loadsOf);
    const isSwept = facts.around.some(
      (node) => node.kind === 'do' && indices.some((it) => it.variable === node.variable.variable),
    );
    if (isSwept && context.work === undefined) {
      if (!facts.threadDependent) return EVERY_THREAD;
      return `the threads' parts of ${name} overlap: correct their bounds or, if that is meant, ${guard}`;
    }
    const isNamed = actual.procedure.kind === 'region' || facts.around.some(isWorkshare);
    const construct = context.work?.node.construct;
    if (!isNamed || construct === 'single') return guard;
    const clause = `add REDUCTION(${update.operator}:${name})`;
    return dimensions.length > 0 || construct === undefined ? `${guard}, or ${clause}` : clause;
  }

  /** Whether each iteration or thread sets the variable before it uses it, and wants its own. */
  private isScratch(
    write: Access,
    other: Access,
    uses: readonly Facts[],
    isReadBack = false,
  ): boolean {
    const [first] = uses;
    const { work } = write.context;
    if (first === undefined || first.use === 'read' || !this.setsOnEverySide(write, other))
      return false;
    if (
      indicesOf(first.reference).length === 0 &&
      first.reference.variable.dimensions.length === 0
    ) {
      const guard = first.around.at(-1);
      const isConditional = guard?.kind === 'if' && work?.node.construct === 'do';
      // A store that only some iterations make gives a result, unless they also use it at once.
      return !isConditional || (uses.length > 1 && uses.every((use) => use.around.includes(guard)));
    }
    const subscripts = uses.flatMap(({ reference }) => indicesOf(reference).flatMap(loadsOf));
    const byIteration = subscripts.some(({ variable }) =>
      work?.node.loopVariables.includes(variable),
    );
    return (
      !byIteration &&
      !first.threadDependent &&
      (isReadBack || uses.some(({ use }) => use !== 'write'))
    );
  }

  private setsOnEverySide(write: Access, other: Access): boolean {
    if (write.facts === other.facts || write.context.work?.node.construct === 'do') return true;
    return this.index.hasRacingWrites(write.facts.reference.variable);
  }

  private forScratch(write: Access, actual: ActualVariable, uses: readonly Facts[]): string {
    const { variable } = actual;
    const { name, role } = rootOf(variable);
    const isUsedHere =
      actual.procedure.kind === 'region' && uses.some(({ use }) => use !== 'write');
    const own = role === 'common' && isUsedHere ? undefined : ownCopy(actual);
    if (own !== undefined) return own;
    const isOnlySet = actual.calls.length === 0 && uses.every(({ use }) => use === 'write');
    if (isOnlySet && workOf(write)) return `add LASTPRIVATE(${name}) to keep the last value`;
    const clause = variable.sharing?.explicit
      ? `move ${name} from SHARED to PRIVATE`
      : `add PRIVATE(${name})`;
    const { statement, threadDependent } = write.facts;
    const isOneValue = statement.kind === 'assign' && statement.value.op === 'constant';
    return workOf(write) || threadDependent || !(isOneValue || isOnlySet)
      ? clause
      : `if the team needs one ${name}, set it before the region or inside SINGLE; if not, ${clause}`;
  }
}

function isInCallee({ procedure, around }: Facts): boolean {
  return procedure.kind !== 'region' && !around.some(isWorkshare);
}

/** How each thread gets its own copy of a variable that no clause can reach. */
function ownCopy({ variable, procedure }: ActualVariable): string | undefined {
  const { name, role, common } = rootOf(variable);
  const give = `give each thread its own ${name}`;
  if (role === 'common') {
    return common
      ? `${give}: add THREADPRIVATE(/${common}/) wherever that is declared`
      : `${give}: move it to a THREADPRIVATE COMMON block`;
  }
  if (role !== 'saved' || procedure.kind === 'region') return undefined;
  return `${give}: add THREADPRIVATE(${name}), or take it out of SAVE and DATA if it need not last; "= 0" or any other value in its declaration saves ${name} too`;
}

/** From the evidence of all the runs to one list of mistakes, each once and without its consequences. */

import { variableKey } from '../../analysis/alias.js';
import type { Code } from '../../diagnostics/codes.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Finding } from '../../diagnostics/fault.js';
import type { Runnable } from '../../compile/compile.js';
import { locateFinding } from '../../compile/locate.js';
import { indicesOf, loadsOf } from '../../program/tree.js';
import type { Conflict, Evidence, Race, Access } from '../detector/evidence.js';
import { sidesOf } from '../detector/handshakes.js';
import type { Catalogue } from '../reading/catalogue.js';
import * as findings from '../report/findings.js';
import { spinRemedy } from '../report/protocols.js';
import { raceFinding } from '../report/race-finding.js';
import { setsUpLock } from '../report/remedies.js';
import { laneRaceFinding, outlivingTaskFinding } from '../report/strand-findings.js';
import { isWrite, linesOf, siteOf } from '../report/wording.js';
import type { Trial } from '../runs/trials.js';
import type { Occurrence } from '../runs/witness.js';
import { connectedBy, gather } from './grouping.js';
import { causesOf, sampleOf } from './race-causes.js';

export interface Mistake {
  diagnostic: Diagnostic;
  /** Of a `data-race`: all the races that it stands for. */
  races?: Race[];
  /** Present if it depends on the schedule. */
  seen?: Occurrence;
}

/** Faults that a wrong value can lead to. */
const BY_WRONG_VALUE: readonly Code[] = ['bounds', 'divide-by-zero', 'io', 'limit'];

export function judge(trials: Trial[], runnable: Runnable, catalogue: Catalogue): Mistake[] {
  return new Verdict(trials, runnable, catalogue).mistakes();
}

class Verdict {
  private readonly sample: Race[];
  /** The lines that read a value which they race for. */
  private readonly racingReads: Set<string>;

  constructor(
    private readonly trials: Trial[],
    private readonly runnable: Runnable,
    private readonly catalogue: Catalogue,
  ) {
    this.sample = sampleOf(trials.flatMap(({ evidence }) => [...evidence.races.values()]));
    const reads = this.sample
      .map(({ earlier, later }) => [earlier, later])
      .filter((accesses) => !accesses.some(setsUpLock))
      .flatMap((accesses) => accesses.filter((access) => !isWrite(access)));
    this.racingReads = new Set(reads.map((read) => this.lines(siteOf(read))));
  }

  mistakes(): Mistake[] {
    const races = this.races();
    const faults = this.faults();
    return [
      ...faults,
      ...races,
      ...this.unitRaces(),
      ...this.missingFlushes(races.flatMap((it) => it.races ?? [])),
      ...this.lockCycles(faults),
      ...this.unequalLoops(),
      ...this.ofOneThread().map((finding) => ({ diagnostic: this.locate(finding) })),
    ];
  }

  private locate(finding: Finding): Diagnostic {
    return locateFinding(finding, this.runnable);
  }

  private lines(...sites: number[]): string {
    return linesOf(this.runnable.sites, ...sites);
  }

  private alwaysEndsIn(code: Code): boolean {
    return this.trials.every(({ fault }) => fault?.code === code);
  }

  /** Whether a line reads what it races for. A run may end there before it comes to the write. */
  private usesWrongValue({ file, line }: Diagnostic): boolean {
    return this.racingReads.has(`${line} ${file}`);
  }

  /** A lock that is misused guards nothing, so the races around it tell nothing new. */
  private racesOf({ races, outlivingTasks }: Evidence): Race[] {
    const isMisused = this.trials.some(({ fault }) => {
      return fault?.code === 'lock-misuse' && !this.usesWrongValue(fault);
    });
    const isOfLock = (access: Access) => access.context.locks.length > 0 || setsUpLock(access);
    // Nor do those of a task with whatever has taken the place of its data.
    const dangles = ({ context: { member } }: Access) =>
      member?.task !== undefined && outlivingTasks.has(member.task.node);
    return [...races.values()]
      .filter((it) => !dangles(it.earlier) && !dangles(it.later))
      .filter(({ earlier, later }) => !isMisused || !(isOfLock(earlier) || isOfLock(later)));
  }

  /** Whether a racing read decides if its thread comes to a barrier. */
  private readonly controlsBarrier = ({ earlier, later }: Conflict): boolean =>
    [earlier, later].some(({ facts: { statement, tested }, context }) => {
      if (!tested || context.work !== undefined) return false;
      const { kinds } = this.catalogue.effectsOf([statement]);
      const ways = ['barrier', 'workshare', 'goto', 'switch', 'return'] as const;
      return statement.kind === 'assign' || ways.some((kind) => kinds.has(kind));
    });

  /** A run that has read a wrong value may go on to any fault. */
  private faults(): Mistake[] {
    const hasRaces = this.trials.some(({ evidence }) => this.racesOf(evidence).length > 0);
    const isConsequence = (fault: Diagnostic, evidence: Evidence) => {
      const { code } = fault;
      if (code === 'internal') return false;
      if (code === 'io' && this.trials.some((it) => it.evidence.unitRaces.size > 0)) return true;
      const races = this.racesOf(evidence);
      if (code === 'lock-misuse' && this.usesWrongValue(fault)) return true;
      const isWrong =
        evidence.loopVariables.size > 0 ||
        this.uninitialized(evidence).length > 0 ||
        (hasRaces && !this.alwaysEndsIn(code)) ||
        this.usesWrongValue(fault);
      if (isWrong && BY_WRONG_VALUE.includes(code)) return true;
      if (code === 'barrier-mismatch' && races.some(this.controlsBarrier)) return true;
      return races.length > 0 && !this.alwaysEndsIn(code);
    };
    const groups = gather(
      this.trials,
      ({ fault, evidence }) => (fault && !isConsequence(fault, evidence) ? [fault] : []),
      // Which thread waits where differs from run to run of one deadlock.
      ({ code, file, line }) =>
        code === 'deadlock' || code === 'barrier-mismatch' ? code : `${code} ${line} ${file}`,
    );
    const deadlocks = groups.some(({ items }) => items[0].code === 'deadlock');
    return groups.flatMap(({ items: [fault], trials }): Mistake[] => {
      const help =
        fault.code === 'deadlock' && spinRemedy(fault, this.catalogue, this.runnable.sites);
      const diagnostic = help ? { ...fault, help } : fault;
      const isCertain = trials.length === this.trials.length && diagnostic.code !== 'deadlock';
      if (deadlocks && diagnostic.code === 'barrier-mismatch') return [];
      return [isCertain ? { diagnostic } : { diagnostic, seen: { trials, shows: 'ending' } }];
    });
  }

  private races(): Mistake[] {
    // Threads that miss a barrier race with those that wait at it, until that is put right.
    const missesBarrier = this.alwaysEndsIn('barrier-mismatch');
    const racing = new Set(
      this.sample.flatMap(({ earlier, later }) => [earlier.facts.reference, later.facts.reference]),
    );
    // An element that is reached through a racing subscript is the wrong element.
    const hasRacingSubscript = ({ facts: { reference } }: Access) =>
      indicesOf(reference)
        .flatMap(loadsOf)
        .some((index) => racing.has(index));
    const sample = new Set(this.sample);
    const trialOf = new Map<Race, Trial>();
    for (const trial of this.trials) {
      for (const race of this.racesOf(trial.evidence)) {
        if (!sample.has(race)) continue;
        if (hasRacingSubscript(race.earlier) || hasRacingSubscript(race.later)) continue;
        const isAtBarrier = missesBarrier && race.phase === trial.evidence.phases;
        if (!isAtBarrier || this.controlsBarrier(race)) trialOf.set(race, trial);
      }
    }
    const causes = causesOf([...trialOf.keys()], this.catalogue, this.runnable.sites);
    return causes.map(({ example, races, help }) => {
      const { catalogue, runnable } = this;
      const finding = raceFinding(example, races, help, catalogue, runnable.sites);
      const trials = [...new Set(races.flatMap((race) => trialOf.get(race) ?? []))];
      return { diagnostic: this.locate(finding), races, seen: { trials, shows: example } };
    });
  }

  private unitRaces(): Mistake[] {
    const all = this.trials.flatMap((trial) =>
      [...trial.evidence.unitRaces.values()].map((race) => ({ race, trial })),
    );
    const keysOf = ({ race: { unit, earlier, later } }: (typeof all)[number]) => [
      `unit ${unit}`,
      this.lines(earlier.at),
      this.lines(later.at),
    ];
    return connectedBy(all, keysOf).map((same) => ({
      diagnostic: this.locate(findings.unitRaceFinding(same.map(({ race }) => race))),
      seen: { trials: [same[0].trial], shows: 'ending' },
    }));
  }

  /** No flush would help a variable that some schedule shows to race. */
  private missingFlushes(races: readonly Conflict[]): Mistake[] {
    const variableOf = ({ later }: Conflict) => variableKey(later.facts.reference.variable);
    const racing = new Set(races.map(variableOf));
    const isRace = (found: Conflict) => racing.has(variableOf(found));
    const groups = gather(
      this.trials,
      ({ evidence }) => [...evidence.missingFlushes.values()].filter((found) => !isRace(found)),
      (found) => this.lines(siteOf(sidesOf(findings.flagOf(found)).read)),
    );
    const order = ['poller', 'raiser', 'both', 'sender', 'receiver'];
    return groups.map(({ items, trials }) => {
      items.sort((a, b) => order.indexOf(a.fault) - order.indexOf(b.fault));
      const diagnostic = this.locate(findings.missingFlushFinding(items));
      return { diagnostic, seen: { trials, shows: 'stale' } };
    });
  }

  /** A cycle in which some run did deadlock is left to the report of that run. */
  private lockCycles(faults: Mistake[]): Mistake[] {
    const groups = gather(
      this.trials,
      ({ evidence }) => evidence.lockCycles.values(),
      (cycle) => this.lines(...cycle.map(({ wantedAt }) => wantedAt)),
    );
    const stuck = faults.find(({ diagnostic }) => diagnostic.code === 'deadlock')?.diagnostic;
    const stuckAt = stuck ? [stuck, ...(stuck.related ?? [])] : [];
    return groups.flatMap(({ items: [cycle], trials }): Mistake[] => {
      const diagnostic = this.locate(findings.lockCycleFinding(cycle, this.catalogue));
      const didDeadlock = stuckAt.some(
        (it) => it.line === diagnostic.line && it.file === diagnostic.file,
      );
      return didDeadlock ? [] : [{ diagnostic, seen: { trials, shows: 'deadlock' } }];
    });
  }

  /** Bounds that come of a race or of an undefined value are a consequence of that. */
  private unequalLoops(): Mistake[] {
    const isSound = ({ evidence }: Trial) =>
      evidence.races.size === 0 && this.uninitialized(evidence).length === 0;
    if (!this.trials.every(isSound)) return [];
    return gather(
      this.trials,
      ({ evidence }) => evidence.unequalLoops,
      ([at]) => at,
    ).map(({ items }) => ({ diagnostic: this.locate(findings.unequalLoopFinding(...items[0])) }));
  }

  /** A clause may copy a whole array or block, of which the program uses only a part. */
  private uninitialized({ uninitialized }: Evidence) {
    return [...uninitialized.values()].filter(({ facts }) => !facts.copiedByClause);
  }

  private ofOneThread(): Finding[] {
    const firsts = <T>(itemsOf: (evidence: Evidence) => Iterable<T>, keyOf: (item: T) => unknown) =>
      gather(this.trials, ({ evidence }) => itemsOf(evidence), keyOf).map(({ items }) => items[0]);
    return [
      ...firsts(
        (evidence) => this.uninitialized(evidence),
        ({ origin, facts }) => origin ?? facts.reference.variable.name,
      ).map(findings.uninitializedFinding),
      ...firsts(
        (evidence) => evidence.loopVariables,
        ([store]) => this.lines(store.reference.at),
      ).map((pair) => findings.loopVariableFinding(...pair)),
      ...firsts(
        (evidence) => evidence.privateReductions,
        ([facts]) => facts,
      ).map((pair) => findings.privateReductionFinding(...pair)),
      ...firsts(
        (evidence) => evidence.threadsSet,
        (at) => at,
      ).map(findings.threadsSetFinding),
      ...firsts(
        (evidence) => evidence.outlivingTasks,
        ({ at }) => at,
      ).map(outlivingTaskFinding),
      ...firsts(
        (evidence) => evidence.laneRaces,
        ({ loop, later }) => `${loop} ${later.reference.variable.name}`,
      ).map(laneRaceFinding),
    ];
  }
}

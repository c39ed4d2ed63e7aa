/** From the evidence of all the runs to one list of mistakes, each told once, without its echoes. */

import type { Code } from '../../diagnostics/codes.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Finding } from '../../diagnostics/fault.js';
import { indicesOf } from '../../program/tree.js';
import type { Runnable } from '../../compile/compile.js';
import { locateFinding } from '../../compile/locate.js';
import type { Conflict, Evidence, Race, Access } from '../detector/evidence.js';
import { onTwoThreads } from '../detector/evidence.js';
import { sidesOf } from '../detector/handshakes.js';
import type { Catalogue } from '../reading/catalogue.js';
import { loadsOf, sameVariable } from '../reading/walk.js';
import * as findings from '../report/findings.js';
import { Remedies, setsUpLock } from '../report/remedies.js';
import { isWrite, siteOf } from '../report/wording.js';
import type { Trial } from '../trials.js';

export interface Mistake {
  diagnostic: Diagnostic;
  /** If it depends on the schedule: the runs that had it, and how it would show. */
  seen?: { trials: Trial[]; shows: 'ending' | 'deadlock' | 'stale' | Conflict };
}

interface Group<T> {
  items: T[];
  trials: Trial[];
}

/** Faults that a wrong value can lead to. */
const BY_WRONG_VALUE: readonly Code[] = ['bounds', 'divide-by-zero', 'io', 'limit'];

export function judge(trials: Trial[], runnable: Runnable, catalogue: Catalogue): Mistake[] {
  return new Verdict(trials, runnable, catalogue).mistakes();
}

class Verdict {
  constructor(
    private readonly trials: Trial[],
    private readonly runnable: Runnable,
    private readonly catalogue: Catalogue,
  ) {}

  mistakes(): Mistake[] {
    const races = this.races();
    const faults = this.faults();
    return [
      ...faults,
      ...races.mistakes,
      ...this.missingFlushes(races.conflicts),
      ...this.lockCycles(faults),
      ...this.unequalLoops(),
      ...this.ofOneThread().map((finding) => ({ diagnostic: this.locate(finding) })),
    ];
  }

  private locate(finding: Finding): Diagnostic {
    return locateFinding(finding, this.runnable);
  }

  private lines(...sites: number[]): string {
    return findings.linesOf(this.runnable.sites, ...sites);
  }

  private gather<T>(itemsOf: (trial: Trial) => Iterable<T>, keyOf: (item: T) => unknown) {
    const groups = new Map<unknown, Group<T>>();
    for (const trial of this.trials) {
      for (const item of itemsOf(trial)) {
        const key = keyOf(item);
        const group = groups.get(key) ?? { items: [], trials: [] };
        groups.set(key, group);
        group.items.push(item);
        if (group.trials.at(-1) !== trial) group.trials.push(trial);
      }
    }
    return [...groups.values()];
  }

  private alwaysEndsIn(code: Code): boolean {
    return this.trials.every(({ fault }) => fault?.code === code);
  }

  /** Whether a line reads what it races for. A run may end there before it comes to the write. */
  private usesWrongValue({ file, line }: Diagnostic): boolean {
    const readsHere = (access: Access) => {
      const place = this.runnable.sites[siteOf(access)];
      return !isWrite(access) && place.line === line && place.file === file;
    };
    return this.trials
      .flatMap(({ evidence }) => [...evidence.races.values()])
      .map(({ earlier, later }) => [earlier, later])
      .some((accesses) => accesses.some(readsHere) && !accesses.some(setsUpLock));
  }

  /** A lock that is misused guards nothing, so the races around it tell nothing new. */
  private racesOf({ races }: Evidence): Race[] {
    const isMisused = this.trials.some(({ fault }) => {
      return fault?.code === 'lock-misuse' && !this.usesWrongValue(fault);
    });
    const isOfLock = (access: Access) => access.context.locks.length > 0 || setsUpLock(access);
    return [...races.values()].filter(
      ({ earlier, later }) => !isMisused || !(isOfLock(earlier) || isOfLock(later)),
    );
  }

  /** Whether a racing read decides if its thread comes to a barrier. */
  private readonly controlsBarrier = ({ earlier, later }: Conflict): boolean =>
    [earlier, later].some(({ facts: { statement, tested }, context }) => {
      if (!tested || context.work !== undefined) return false;
      const { kinds } = this.catalogue.effects.of([statement]);
      const ways = ['barrier', 'workshare', 'goto', 'switch', 'return'] as const;
      return statement.kind === 'assign' || ways.some((kind) => kinds.has(kind));
    });

  /** A run that has read a wrong value may go on to any fault. */
  private faults(): Mistake[] {
    const hasRaces = this.trials.some(({ evidence }) => this.racesOf(evidence).length > 0);
    const isConsequence = (fault: Diagnostic, evidence: Evidence) => {
      const { code } = fault;
      if (code === 'internal') return false;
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
    const groups = this.gather(
      ({ fault, evidence }) => (fault && !isConsequence(fault, evidence) ? [fault] : []),
      // Which thread waits where differs from run to run of one deadlock.
      ({ code, file, line }) =>
        code === 'deadlock' || code === 'barrier-mismatch' ? code : `${code} ${line} ${file}`,
    );
    const deadlocks = groups.some(({ items }) => items[0].code === 'deadlock');
    return groups.flatMap(({ items: [diagnostic], trials }): Mistake[] => {
      const isCertain = trials.length === this.trials.length && diagnostic.code !== 'deadlock';
      if (deadlocks && diagnostic.code === 'barrier-mismatch') return [];
      return [isCertain ? { diagnostic } : { diagnostic, seen: { trials, shows: 'ending' } }];
    });
  }

  private races(): { mistakes: Mistake[]; conflicts: Conflict[] } {
    // Threads that miss a barrier race with those that wait at it, until that is put right.
    const missesBarrier = this.alwaysEndsIn('barrier-mismatch');
    const racing = new Set(
      this.trials
        .flatMap(({ evidence }) => [...evidence.races.values()])
        .flatMap(({ earlier, later }) => [earlier.facts.reference, later.facts.reference]),
    );
    // An element that is reached through a racing subscript is the wrong element.
    const hasRacingSubscript = ({ facts: { reference } }: Access) =>
      indicesOf(reference)
        .flatMap(loadsOf)
        .some((index) => racing.has(index));
    const groups = this.gather(
      ({ evidence }) =>
        this.racesOf(evidence).filter((race) => {
          if (hasRacingSubscript(race.earlier) || hasRacingSubscript(race.later)) return false;
          return !missesBarrier || race.phase < evidence.phases || this.controlsBarrier(race);
        }),
      ({ earlier, later }) => this.lines(siteOf(earlier), siteOf(later)),
    );
    const conflicts = groups.flatMap(({ items }) => items);
    const remedies = new Remedies(this.catalogue, this.runnable.sites, conflicts);
    const clarity = (race: Conflict) =>
      2 * Number(onTwoThreads(race)) + Number(isWrite(race.earlier) && isWrite(race.later));
    const mistakes = groups.map(({ items, trials }): Mistake => {
      const race = items.reduce((best, other) => (clarity(other) > clarity(best) ? other : best));
      const finding = findings.raceFinding(race, this.catalogue, remedies.of(race));
      return { diagnostic: this.locate(finding), seen: { trials, shows: race } };
    });
    return { mistakes, conflicts };
  }

  /** No flush would help a variable that some schedule shows to race. */
  private missingFlushes(races: readonly Conflict[]): Mistake[] {
    const variableOf = ({ later }: Conflict) => later.facts.reference.variable;
    const isRace = (found: Conflict) =>
      races.some((race) => sameVariable(variableOf(race), variableOf(found)));
    const groups = this.gather(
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

  /** A cycle that did bite is told as the cycle, with the run that ended in it. */
  private lockCycles(faults: Mistake[]): Mistake[] {
    const groups = this.gather(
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

  /** Bounds that come of a race or of no value are an echo. */
  private unequalLoops(): Mistake[] {
    const isSound = ({ evidence }: Trial) =>
      evidence.races.size === 0 && this.uninitialized(evidence).length === 0;
    if (!this.trials.every(isSound)) return [];
    return this.gather(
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
      this.gather(({ evidence }) => itemsOf(evidence), keyOf).map(({ items }) => items[0]);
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
    ];
  }
}

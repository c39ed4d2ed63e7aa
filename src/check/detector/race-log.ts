/** Which of the races that a run has go into its evidence: the clearest for each pair of references. */

import { onTwoThreads, type Conflict } from './evidence.js';
import type { Phase } from './phase.js';

/**
 * Two references that each have this many races need not be paired as well. That keeps the evidence
 * linear in the size of the program, and every reference that races still gets into it.
 */
export const ENOUGH_RACES = 8;

export class RaceLog {
  /** By reference: how many races of the evidence it is in. */
  private readonly counts: Int32Array;
  /** Pairs of stores that are no race if their variable turns out to be a flag. */
  private readonly possibleFlagStores = new Map<number, { stores: Conflict; address: number }>();

  constructor(
    private readonly phase: Phase,
    /** The addresses that have served as flags in this phase. */
    private readonly flags: ReadonlySet<number>,
  ) {
    this.counts = new Int32Array(phase.catalogue.references.length);
  }

  endPhase(): void {
    for (const { stores, address } of this.possibleFlagStores.values()) {
      if (!this.flags.has(address)) this.keep(stores);
    }
    if (this.possibleFlagStores.size > 0) this.possibleFlagStores.clear();
  }

  /** Whether a race of these two references would tell anything new. */
  wants(a: number, b: number, isOnOneThread: boolean): boolean {
    const known = this.phase.evidence.races.get(this.phase.pairKey(a, b));
    if (known !== undefined) return !isOnOneThread && !onTwoThreads(known);
    return a === b || Math.min(this.counts[a], this.counts[b]) < ENOUGH_RACES;
  }

  /** Several threads may raise one flag, as they do when each may find what all are looking for. */
  add(conflict: Conflict, address: number): void {
    const [a, b] = [conflict.earlier.facts.raises, conflict.later.facts.raises];
    if (a === undefined || b === undefined) return this.keep(conflict);
    if (a === 'flag' && b === 'flag') return;
    const key = this.phase.keyOf(conflict);
    const pending = this.possibleFlagStores.get(key);
    if (pending === undefined || this.flags.has(pending.address)) {
      this.possibleFlagStores.set(key, { stores: conflict, address });
    }
  }

  private keep(conflict: Conflict): void {
    const { evidence } = this.phase;
    const key = this.phase.keyOf(conflict);
    const known = evidence.races.get(key);
    if (known && onTwoThreads(known)) return;
    if (known === undefined) {
      for (const { facts } of [conflict.earlier, conflict.later]) this.counts[facts.id]++;
    }
    evidence.races.set(key, { ...conflict, phase: known?.phase ?? evidence.phases });
  }
}

/**
 * Races on I/O units. A unit is like a variable that every statement changes, except that threads may
 * write whole records to it in any order, and transfer records by their numbers.
 */

import type { Site } from '../../program/program.js';
import { UnitUse } from '../journal/journal.js';
import { shareLock } from './context.js';
import type { UnitAccess } from './evidence.js';
import type { Locks } from './locks.js';
import type { Phase } from './phase.js';
import type { ThreadClock } from './thread-clock.js';
import { timeOf } from './vector-clock.js';

export class Units {
  /** By unit: each thread's last use of each kind. */
  private readonly uses = new Map<number, Map<string, UnitAccess>>();

  constructor(
    private readonly phase: Phase,
    private readonly locks: Locks,
  ) {}

  endPhase(): void {
    if (this.uses.size > 0) this.uses.clear();
  }

  use(thread: ThreadClock, at: Site, unit: number, use: UnitUse): void {
    const { context, iteration } = thread;
    // A section that finds a unit free, or takes it over, follows the section that closed it.
    if (context.locks.length > 0 && use !== UnitUse.record) {
      const address = 4 * Math.abs(unit);
      if (use !== UnitUse.close) this.locks.touch(thread, false, address, 4);
      if (use !== UnitUse.inquire) this.locks.touch(thread, true, address, 4);
    }
    if (use === UnitUse.inquire) return;
    const later = { context, iteration, threadDependent: false, time: thread.time++, at, use };
    const uses = this.uses.get(unit) ?? new Map<string, UnitAccess>();
    const { unitRaces } = this.phase.evidence;
    for (const earlier of uses.values()) {
      const other = earlier.context.thread;
      if (other === thread.id || (use === UnitUse.record && earlier.use === use)) continue;
      if (earlier.time <= timeOf(thread.clock, other)) continue;
      if (shareLock(earlier.context.locks, context.locks)) continue;
      const key = `${earlier.at} ${at}`;
      if (!unitRaces.has(key)) unitRaces.set(key, { unit, earlier, later });
    }
    this.uses.set(unit, uses.set(`${thread.id} ${use}`, later));
    // NEWUNIT gives the number out again only when it is free.
    if (unit < 0 && use === UnitUse.close) this.uses.delete(unit);
  }
}

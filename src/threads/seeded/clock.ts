/** The clock of a seeded run. It follows the work that the program does, and not the machine. */

import type { Clock } from '../../host/host.js';
import type { TurnScheduler } from './scheduler.js';

/** Every seeded run begins at noon, UTC, on the first of January 2000. */
const START_MILLISECONDS = 946_728_000_000;

/** Keeps two readings apart, and brings a loop that waits for the clock to an early end. */
const READING_SECONDS = 2e-5;

export function virtualClock(scheduler: TurnScheduler): Clock {
  function seconds(): number {
    scheduler.spend(READING_SECONDS);
    return scheduler.now;
  }
  return {
    wallSeconds: seconds,
    cpuSeconds: seconds,
    epochMilliseconds: () => START_MILLISECONDS + Math.floor(1000 * seconds()),
    zoneMinutes: () => 0,
  };
}

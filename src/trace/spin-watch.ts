/**
 * Makes one wait of the laps of a spin loop. A thread spins from the moment that it polls (by FLUSH,
 * an atomic read or a lock test) at a place where it has polled already, with no progress between,
 * and has made a lap of a loop that only waits.
 */

import type { Site } from '../program/program.js';
import { RecordKind, NO_SLOT, type Log, type Slot } from './log.js';

/** More steps than this between two polls are work, not waiting. */
const STEPS_IN_A_LAP = 100;

export class SpinWatch {
  spinning = false;
  /** When the thread first polled at each place, since it last made progress. */
  private readonly polled = new Map<Site, number>();
  private span: Slot = NO_SLOT;
  private steps = 0;
  private madeLap = false;
  /** The latest time at which it was known to be still in the loop. */
  private lastLap = 0;

  constructor(
    private readonly log: Log,
    private readonly id: number,
    private readonly now: () => number,
  ) {}

  /** Yields whether this poll is just another lap. */
  poll(at: Site, time: number): boolean {
    const since = this.polled.get(at);
    this.steps = 0;
    if (since === undefined) {
      if (this.spinning) this.progress();
      this.polled.set(at, time);
      return false;
    }
    if (!this.madeLap) {
      this.polled.set(at, time);
      return false;
    }
    if (!this.spinning) this.span = this.log.begin(this.id, RecordKind.spin, at, since);
    this.spinning = true;
    this.lastLap = time;
    return true;
  }

  /** A lap of a loop that only waits has ended. */
  waited(): void {
    this.madeLap = true;
  }

  step(): void {
    // A poll may have given up the core.
    if (++this.steps === 1 && this.spinning) this.lastLap = this.now();
    else if (this.steps === STEPS_IN_A_LAP) this.progress();
  }

  /** The thread has just seen a new value, which is perhaps what it was waiting for. */
  saw(time: number): void {
    this.lastLap = time;
  }

  progress(): void {
    this.madeLap = false;
    if (this.polled.size === 0) return;
    if (this.spinning) this.log.end(this.span, this.lastLap);
    this.spinning = false;
    this.polled.clear();
  }
}

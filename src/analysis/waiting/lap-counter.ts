/** Follows a thread's steps, and counts the laps that it makes of a waiting loop. */

import type { Program, Site } from '../../program/program.js';
import { lapsOf, type Lap } from './laps.js';

export class LapCounter {
  /** The waiting loop that the thread is in, and the laps that it has made of it. */
  loop: Lap | undefined = undefined;
  laps = 0;
  private readonly lapAt: ReturnType<typeof lapsOf>;

  /** `waits` says which grade of loop counts. */
  constructor(
    program: Program,
    private readonly waits: (lap: Lap) => boolean,
  ) {
    this.lapAt = lapsOf(program);
  }

  /** Whether a step at this site is outside the waiting loop, which is then forgotten. */
  leaves(at: Site): boolean {
    if (this.loop === undefined || this.loop.sites.has(at)) return false;
    this.forget();
    return true;
  }

  forget(): void {
    this.loop = undefined;
    this.laps = 0;
  }

  /** Says whether a step at this site ends a lap, of the waiting loop or of another without a trip count. */
  step(at: Site): 'waiting' | 'other' | undefined {
    const lap = this.lapAt(at);
    if (lap === undefined) return undefined;
    if (this.loop === undefined && this.waits(lap)) this.loop = lap;
    if (lap !== this.loop) return lap.hasTripCount ? undefined : 'other';
    this.laps++;
    return 'waiting';
  }
}

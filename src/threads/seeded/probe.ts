/**
 * Follows a thread step by step for a moment, to learn whether it only waits. This finds the polling
 * loops that semantics has not marked, such as those that count their laps.
 */

import type { Site } from '../../program/program.js';
import type { OpenLoop, OpenLoops } from './open-loops.js';

const STEPS_TO_FIND_A_LAP = 100;

/** A loop may pass through a few states of its own before it settles. */
const LAPS_IN_VAIN = 32;

export class Probe {
  loop: OpenLoop | undefined;
  private steps = 0;
  private laps = 0;

  constructor(private readonly loops: OpenLoops) {}

  step(at: Site): 'unsure' | 'works' | 'waits' {
    const ended = this.loops.at(at);
    if (this.loop === undefined && ended?.waits && ended.reach !== 'world') this.loop = ended;
    if (this.loop === undefined) return ++this.steps < STEPS_TO_FIND_A_LAP ? 'unsure' : 'works';
    if (!this.loop.sites.has(at)) return 'works';
    return ended === this.loop && ++this.laps >= LAPS_IN_VAIN ? 'waits' : 'unsure';
  }

  /** Other threads have run, so the laps so far show nothing. */
  restart(): void {
    this.laps = 0;
  }
}

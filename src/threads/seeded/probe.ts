/**
 * Follows a thread step by step for a moment, to learn whether it only waits. This finds the polling
 * loops that do not spin, such as those that count their laps.
 */

import { LapCounter } from '../../analysis/waiting/lap-counter.js';
import type { Lap } from '../../analysis/waiting/laps.js';
import type { Program, Site } from '../../program/program.js';

const STEPS_TO_FIND_A_LAP = 100;

/** A loop may pass through a few states of its own before it settles. */
const LAPS_IN_VAIN = 32;

export class Probe {
  private readonly counter: LapCounter;
  private steps = 0;

  constructor(program: Program) {
    this.counter = new LapCounter(program, ({ polls, reach }) => polls && reach !== 'world');
  }

  get loop(): Lap | undefined {
    return this.counter.loop;
  }

  step(at: Site): 'unsure' | 'works' | 'waits' {
    const { counter } = this;
    if (counter.leaves(at)) return 'works';
    if (counter.step(at) === 'waiting') return counter.laps >= LAPS_IN_VAIN ? 'waits' : 'unsure';
    return counter.loop !== undefined || ++this.steps < STEPS_TO_FIND_A_LAP ? 'unsure' : 'works';
  }

  /** Other threads have run, so the laps so far show nothing. */
  restart(): void {
    this.counter.laps = 0;
  }
}

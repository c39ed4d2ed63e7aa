/** How one seeded run takes turns. No one way finds every rare order, so the seed picks a way. */

import { Dice, Thrower } from './dice.js';

export interface Strategy {
  /** The chance that a thread is interrupted at a place that is still new to it. */
  eagerness: number;
  /**
   * `ranked` is probabilistic concurrency testing (Burckhardt et al. 2010): the highest thread that
   * can run does, and an interrupted one drops to the bottom, so it stays behind for a long time.
   * `random` gives every thread the same chance at each turn, which keeps the threads abreast.
   */
  order: 'ranked' | 'random';
  /** The chance that a turn lasts only a few steps. */
  briefTurns: number;
  /** The chance that an interrupted thread is held back until the others have come a long way. */
  holds: number;
}

const STRATEGIES: readonly Strategy[] = [
  { order: 'random', eagerness: 0.6, briefTurns: 0, holds: 0 },
  { order: 'random', eagerness: 0.3, briefTurns: 0.3, holds: 0.1 },
  { order: 'random', eagerness: 0.4, briefTurns: 0, holds: 1 },
  { order: 'random', eagerness: 0.1, briefTurns: 0.4, holds: 0.7 },
  { order: 'ranked', eagerness: 0.85, briefTurns: 0, holds: 0 },
  { order: 'ranked', eagerness: 0.25, briefTurns: 0, holds: 0.5 },
  { order: 'ranked', eagerness: 0.1, briefTurns: 0, holds: 1 },
  { order: 'ranked', eagerness: 0.02, briefTurns: 0, holds: 1 },
];

export function strategyOf(seed: number): Strategy {
  return new Dice(seed, Thrower.strategy).pick(STRATEGIES);
}

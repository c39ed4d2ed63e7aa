/** How one seeded run takes turns. No one way finds every rare order, so the seed picks a way. */

import { Random, Stream } from './random.js';

export interface Strategy {
  /** The chance that a thread is preempted at a place that is still new to it. */
  preemptions: number;
  /**
   * `priority` is probabilistic concurrency testing (Burckhardt et al. 2010): the highest thread that
   * can run does, and a preempted one drops to the bottom, so it stays behind for a long time.
   * `random` gives every thread the same chance at each turn, which keeps the threads abreast.
   */
  order: 'priority' | 'random';
  /** The chance that a turn lasts only a few steps. */
  briefTurns: number;
  /** The chance that a preempted thread is suspended until the others have come a long way. */
  suspensions: number;
}

const STRATEGIES: readonly Strategy[] = [
  { order: 'random', preemptions: 0.6, briefTurns: 0, suspensions: 0 },
  { order: 'random', preemptions: 0.3, briefTurns: 0.3, suspensions: 0.1 },
  { order: 'random', preemptions: 0.4, briefTurns: 0, suspensions: 1 },
  { order: 'random', preemptions: 0.1, briefTurns: 0.4, suspensions: 0.7 },
  { order: 'priority', preemptions: 0.85, briefTurns: 0, suspensions: 0 },
  { order: 'priority', preemptions: 0.25, briefTurns: 0, suspensions: 0.5 },
  { order: 'priority', preemptions: 0.1, briefTurns: 0, suspensions: 1 },
  { order: 'priority', preemptions: 0.02, briefTurns: 0, suspensions: 1 },
];

export function strategyOf(seed: number): Strategy {
  return new Random(seed, Stream.strategy).pick(STRATEGIES);
}

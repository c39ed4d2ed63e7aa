/** The search of all schedules, on the budget of a check. */

import type { MemoryModel } from '../../options/options.js';
import { Search } from '../../search/search.js';
import { scheduleOf, scheduleText } from '../../threads/moves/schedule.js';
import type { Trial, Trials } from './trials.js';

/** What one run may take. A larger program is left to the seeds. */
const LIMITS = { mostMoves: 2000, mostSteps: 100_000 };

/** In steps, as the cost of a Trial is, to which each run adds that of being started. */
const BUDGET = 1_000_000;
const START_STEPS = 15_000;

/**
 * The search is given up once it is known to need more runs than this. Without flags, vector clocks
 * leave little for more schedules to show. Two threads with flags may have a lock of their own making,
 * which fails in few schedules, so they get the whole budget.
 */
const MOST_RUNS = { withoutFlags: 8, withFlags: 24 };

export interface Searched {
  trials: Trial[];
  complete: boolean;
}

export async function searchSchedules(
  trials: Trials,
  first: Trial,
  { memory, hasFlags }: { memory: MemoryModel; hasFlags: boolean },
): Promise<Searched> {
  if (first.steps > LIMITS.mostSteps) return { trials: [], complete: false };
  const search = new Search(LIMITS);
  const made: Trial[] = [];
  const isPair = Math.max(...first.evidence.teamSizes) === 2;
  const most = !hasFlags ? MOST_RUNS.withoutFlags : isPair ? Infinity : MOST_RUNS.withFlags;
  const isWorthIt = () => search.runs + search.pending <= most;
  for (let spent = 0, plan; spent < BUDGET && isWorthIt() && (plan = search.next());) {
    const trial = await trials.follow({ index: 0, memory }, plan);
    const { moves, stopped } = search.record(trial.cutShort);
    if (trial.cutShort || stopped) break;
    const schedule = { ...trial.schedule, moves: scheduleText(scheduleOf(moves, true)) };
    made.push({ ...trial, schedule });
    spent += trial.cost + START_STEPS;
  }
  return { trials: made, complete: search.isComplete };
}

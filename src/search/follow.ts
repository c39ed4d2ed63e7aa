/** One run under a schedule that the user has given. */

import { UsageError } from '../diagnostics/exit-codes.js';
import { withOverlay } from '../supervisor/overlay.js';
import type { Pool } from '../supervisor/pool.js';
import { execute, type Execution } from '../supervisor/supervisor.js';
import { misfitOf } from '../threads/moves/move-choices.js';
import { MoveLog, RunCell, type MovePlan } from '../threads/moves/move-log.js';
import type { Schedule } from '../threads/moves/schedule.js';

/** Random numbers come from this seed in a search and in its replays, unless another is given. */
export const SCHEDULE_SEED = 1;

/** The log has room for so many `entries`. A replay needs none. */
export function planOf(schedule: Schedule, entries = 0): MovePlan {
  const { buffer } = MoveLog.withRoomFor(entries);
  return { buffer, schedule, sleepers: [], mostMoves: Infinity, mostSteps: Infinity };
}

/** For a run that has ended by itself. */
export function requireFit(plan: MovePlan): void {
  const move = misfitOf(plan, new MoveLog(plan.buffer));
  if (move === undefined) return;
  throw new UsageError(
    `the schedule does not fit this program at move ${move}: a schedule holds for one source, input, team size and --memory`,
  );
}

/** Tries the schedule in silence, so that one which is refused has printed and changed nothing. */
export async function rehearse(
  pool: Pool,
  execution: Execution,
  schedule: Schedule,
): Promise<void> {
  const plan = planOf(schedule);
  if (!schedule.ends) {
    if (schedule.stretches.length === 0) return;
    plan.mostMoves = schedule.stretches.reduce((sum, { times }) => sum + times, 0);
  }
  const streams = { ...execution.streams, write: () => undefined };
  const { diagnostic } = await withOverlay(pool.host, execution.settings, (settings) =>
    execute(pool, { ...execution, settings, streams, observation: { moves: plan } }),
  );
  const isRefused = new MoveLog(plan.buffer).cells[RunCell.misfit] !== 0;
  const isHalted = diagnostic?.code === 'interrupted' || diagnostic?.code === 'timeout';
  if (isRefused || !isHalted) requireFit(plan);
}

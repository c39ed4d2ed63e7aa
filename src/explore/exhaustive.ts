/** `explore --all`: the outcomes of every schedule, each with the shortest schedule that was found for it. */

import { Exit } from '../diagnostics/exit-codes.js';
import { Search, type SearchLimits } from '../search/search.js';
import { isShorter, shortened } from '../search/shorten.js';
import type { Settings } from '../supervisor/job.js';
import { replayCommand } from '../supervisor/replay.js';
import { scheduleOf, scheduleText, type Move } from '../threads/moves/schedule.js';
import type { ExploredRun, Explorer } from './explorer.js';
import { keyOf, type ExploreOutcome, type Outcomes } from './outcomes.js';

export const SEARCH_LIMITS: SearchLimits = { mostMoves: 50_000, mostSteps: 200_000_000 };

/** Of all runs together, unless their number is given. The search keeps a state for each. */
const MOST_MOVES = 1_000_000;
const DEFAULT_RUNS = 10_000;

export interface Coverage {
  complete: boolean;
  /** The runs that are known to be needed still. */
  pending: number;
  /** Whether a run was too long, or polled without end, and so could not be followed. */
  hasGaps: boolean;
}

interface Witness {
  run: ExploredRun;
  moves: readonly Move[];
  isWhole: boolean;
  /** With fewer switches, if a replay bears it out. */
  candidate: readonly Move[];
}

export interface SearchOrder {
  runs: number | undefined;
  limits: SearchLimits;
  signal: AbortSignal | undefined;
  onRun: (pending: number) => void;
}

export async function searchAll(
  explorer: Explorer,
  settings: Settings & { seed: number },
  found: Outcomes,
  { runs, limits, signal, onRun }: SearchOrder,
): Promise<Coverage & { exitCode: number }> {
  const search = new Search(limits);
  const witnesses = new Map<ExploreOutcome, Witness>();
  const hasBudget = () =>
    runs === undefined
      ? search.runs < DEFAULT_RUNS && search.moves < MOST_MOVES
      : search.runs < runs;
  let exitCode: number = Exit.ok;
  for (let plan; exitCode === Exit.ok && hasBudget() && (plan = search.next());) {
    const run = await explorer.run(settings, { moves: plan });
    const code = run.diagnostic?.code;
    const searched = search.record(code === 'timeout' || code === 'interrupted');
    if (signal?.aborted) exitCode = Exit.interrupted;
    if (code === 'internal') exitCode = Exit.internal;
    if (code === 'interrupted') continue;
    const outcome = found.add(run, { seed: settings.seed, replay: '' });
    const isWhole = searched.isWhole && code !== 'timeout';
    const candidate = isWhole ? shortened(searched) : searched.moves;
    const known = witnesses.get(outcome);
    if (known === undefined || isShorter(candidate, known.candidate)) {
      witnesses.set(outcome, { run, moves: searched.moves, isWhole, candidate });
    }
    onRun(search.pending);
  }

  for (const [outcome, witness] of witnesses) {
    let { run, moves } = witness;
    if (witness.candidate !== moves && exitCode === Exit.ok) {
      const replayed = await explorer.run(settings, {
        moves: search.planOf(witness.candidate, true),
      });
      if (keyOf(replayed) === keyOf(run) && search.fits())
        [run, moves] = [replayed, witness.candidate];
    }
    const schedule = scheduleText(scheduleOf(moves, witness.isWhole));
    Object.assign(outcome, run.diagnostic && { diagnostic: run.diagnostic }, {
      schedule,
      replay: replayCommand({ ...run.options, schedule }, settings),
    });
  }
  return {
    complete: search.isComplete,
    pending: search.pending,
    hasGaps: search.hasGaps,
    exitCode,
  };
}

/** `explore`: runs a program under many seeds or under every schedule, and tallies the different outcomes. */

import type { Diagnostic, SourceLines } from '../diagnostics/diagnostic.js';
import { compile, readSources } from '../compile/compile.js';
import { Exit } from '../diagnostics/exit-codes.js';
import type { MemoryModel } from '../options/options.js';
import type { Settings } from '../supervisor/job.js';
import { requireCount } from '../options/option.js';
import type { ProgramOptions } from '../options/options.js';
import { reseeded, settingsOf } from '../supervisor/settings.js';
import { withOverlay } from '../supervisor/overlay.js';
import type { Pool } from '../supervisor/pool.js';
import { replayCommand } from '../supervisor/replay.js';
import { warmUp } from '../supervisor/warm-up.js';
import { MAX_SEED } from '../threads/seeded/random.js';
import { SEARCH_LIMITS, searchAll, type Coverage } from './exhaustive.js';
import { DEFAULT_MAX_OUTPUT, Explorer } from './explorer.js';
import { Outcomes, type ExploreOutcome } from './outcomes.js';

/** `seed` is the first of the seeds, 1 unless given. The limits apply to each run. */
export interface ExploreOptions extends ProgramOptions {
  /** Searches every schedule, in place of trying seeds. */
  all?: boolean;
  /** 200 unless given. With `all` it is a limit, 10,000 unless given. */
  runs?: number;
  /** Called after each run, with the runs made and wanted, and the outcomes so far. */
  onProgress?: (progress: { done: number; runs: number; outcomes: number }) => void;
  /** Receives what ompf has to say about the environment. */
  onMessage?: (text: string) => void;
}

export interface ExploreResult {
  /** The runs that were made: fewer than were wanted if the source is refused, or on Ctrl-C. */
  runs: number;
  /** With `all`: whether these are all the outcomes, for this input and team size. */
  complete?: boolean;
  /** The most frequent first; with `all`, in the order in which they were found. */
  outcomes: ExploreOutcome[];
  threads: number;
  memory: MemoryModel;
  /** The exit status of `ompf explore`. */
  exitCode: number;
  /** Warnings, and why the source was refused. */
  diagnostics: Diagnostic[];
}

export interface Exploration {
  result: ExploreResult;
  lines: SourceLines;
  /** Whether any run asked for standard input, which a replay then needs as well. */
  readsInput: boolean;
  /** How far the search of `all` came. */
  coverage: Coverage | undefined;
}

const DEFAULT_RUNS = 200;

/** `limits` are those of the search that `all` asks for. */
export async function exploreOn(
  pool: Pool,
  options: ExploreOptions,
  limits = SEARCH_LIMITS,
): Promise<Exploration> {
  const { host } = pool;
  const { all, seed = 1, maxOutput = DEFAULT_MAX_OUTPUT, onMessage, onProgress, signal } = options;
  requireCount('the number of runs', options.runs, 1, MAX_SEED);
  const settings = settingsOf({ ...options, seed, maxOutput }, host, (message) =>
    onMessage?.(`ompf: ${message}\n`),
  );
  const sources = readSources(options, host);
  warmUp(pool, sources, settings);
  const { runnable, lines, diagnostics } = compile(sources, options, host);

  const found = new Outcomes();
  const tell = (runs: number) => onProgress?.({ done: found.runs, runs, outcomes: found.size });
  let exitCode: number = runnable ? Exit.ok : Exit.refused;
  let coverage: Coverage | undefined;
  const readsInput = await withOverlay(host, settings, async (overlaid, discardChanges) => {
    if (runnable === undefined) return false;
    const explorer = new Explorer(pool, runnable, options, discardChanges);
    if (all) {
      const onRun = (pending: number) => tell(found.runs + pending);
      const order = { runs: options.runs, limits, signal, onRun };
      ({ exitCode, ...coverage } = await searchAll(
        explorer,
        reseeded(overlaid, seed),
        found,
        order,
      ));
    }
    for (
      const { runs = DEFAULT_RUNS } = options;
      !all && exitCode === Exit.ok && found.runs < runs;
    ) {
      exitCode = await sample(
        explorer,
        reseeded(overlaid, (seed + found.runs) % (MAX_SEED + 1)),
        found,
      );
      tell(runs);
    }
    return explorer.readsInput;
  });

  const result = {
    runs: found.runs,
    ...(all && { complete: coverage?.complete ?? false }),
    outcomes: all ? found.all() : found.sorted(),
    threads: settings.thread.controls.threads,
    memory: settings.memory,
    exitCode,
    diagnostics,
  };
  return { result, lines, readsInput, coverage };
}

/** Makes one seeded run, and yields the status that the exploration has after it. */
async function sample(
  explorer: Explorer,
  settings: Settings & { seed: number },
  found: Outcomes,
): Promise<number> {
  const run = await explorer.run(settings);
  const code = run.diagnostic?.code;
  if (code === 'interrupted') return Exit.interrupted;
  found.add(run, { seed: settings.seed, replay: replayCommand(run.options, settings) });
  return code === 'internal' ? Exit.internal : Exit.ok;
}

/** `explore`: runs a program under many seeds, and tallies the different outcomes. */

import type { Diagnostic, SourceLines } from '../diagnostics/diagnostic.js';
import { compile, readSources, type Runnable } from '../compile/compile.js';
import { Exit } from '../diagnostics/exit-codes.js';
import { repeatableInput } from '../supervisor/input.js';
import type { MemoryModel } from '../options/options.js';
import type { Settings } from '../supervisor/job.js';
import { requireCount } from '../options/option.js';
import type { ProgramOptions } from '../options/options.js';
import { reseeded, settingsOf } from '../supervisor/settings.js';
import { withOverlay } from '../supervisor/overlay.js';
import type { Pool } from '../supervisor/pool.js';
import { replayCommand } from '../supervisor/replay.js';
import { warmUp } from '../supervisor/warm-up.js';
import type { Streams } from '../supervisor/streams.js';
import { execute } from '../supervisor/supervisor.js';
import { MAX_SEED } from '../threads/seeded/random.js';
import { Capture, Outcomes, type ExploreOutcome } from './outcomes.js';

/** `seed` is the first of the seeds, 1 unless given. The limits apply to each run. */
export interface ExploreOptions extends ProgramOptions {
  /** 200 unless given. */
  runs?: number;
  /** Called after each run, with the runs made and wanted, and the outcomes so far. */
  onProgress?: (progress: { done: number; runs: number; outcomes: number }) => void;
  /** Receives what ompf has to say about the environment. */
  onMessage?: (text: string) => void;
}

export interface ExploreResult {
  /** The runs that were made: fewer than were wanted if the source is refused, or on Ctrl-C. */
  runs: number;
  /** The most frequent first. */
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
}

const DEFAULT_RUNS = 200;

/**
 * One order in many may never end, and must not take the rest with it. So unless limits are given,
 * a run has half a minute at first, and later many times what the slowest so far has needed.
 */
const FIRST_SECONDS = 30;
const LEAST_SECONDS = 5;
const TIMES_THE_SLOWEST = 20;
const DEFAULT_MAX_OUTPUT = 16;

export async function exploreOn(pool: Pool, options: ExploreOptions): Promise<Exploration> {
  const { host } = pool;
  const { runs = DEFAULT_RUNS, seed = 1, maxOutput = DEFAULT_MAX_OUTPUT, onMessage } = options;
  requireCount('the number of runs', runs, 1, MAX_SEED);
  const settings = settingsOf({ ...options, seed, maxOutput }, host, (message) =>
    onMessage?.(`ompf: ${message}\n`),
  );
  const sources = readSources(options, host);
  warmUp(pool, sources, settings);
  const { runnable, lines, diagnostics } = compile(sources, options, host);

  const found = new Outcomes();
  const explorer = runnable && new Explorer(pool, runnable, options, found);
  let exitCode: number = explorer ? Exit.ok : Exit.refused;
  await withOverlay(host, settings, async (overlaid, discardChanges) => {
    while (explorer && exitCode === Exit.ok && found.runs < runs) {
      exitCode = await explorer.run(reseeded(overlaid, (seed + found.runs) % (MAX_SEED + 1)));
      discardChanges();
      options.onProgress?.({ done: found.runs, runs, outcomes: found.size });
    }
  });

  const { threads } = settings.thread.controls;
  const { memory } = settings;
  return {
    result: { runs: found.runs, outcomes: found.sorted(), threads, memory, exitCode, diagnostics },
    lines,
    readsInput: explorer?.readsInput ?? false,
  };
}

class Explorer {
  readsInput = false;
  private readonly input: () => Streams['read'];
  private slowestSeconds: number | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly runnable: Runnable,
    private readonly options: ExploreOptions,
    private readonly found: Outcomes,
  ) {
    this.input = repeatableInput(options.stdin);
  }

  /** Makes one run, and yields the status that the exploration has after it. */
  async run(seeded: Settings & { seed: number }): Promise<number> {
    const { pool, runnable, options } = this;
    const { signal, timeout = this.timeLimit() } = options;
    const capture = new Capture();
    const streams = this.streams(capture);
    const settings = { ...seeded, timeoutSeconds: timeout };
    const start = performance.now();
    const { exitCode, diagnostic } = await execute(pool, { runnable, settings, streams, signal });
    const code = diagnostic?.code;
    if (code === 'interrupted') return Exit.interrupted;
    if (code !== 'timeout') {
      this.slowestSeconds = Math.max(this.slowestSeconds ?? 0, (performance.now() - start) / 1000);
    }

    // A replay names a limit of our own only if the run may have met it.
    const limited = { ...options };
    if (code === 'timeout') limited.timeout = timeout;
    if (code === 'limit') limited.maxOutput ??= DEFAULT_MAX_OUTPUT;
    const replay = replayCommand(limited, seeded);
    this.found.add(capture, { exitCode, diagnostic, seed: seeded.seed, replay });
    return code === 'internal' ? Exit.internal : Exit.ok;
  }

  private streams(capture: Capture): Streams {
    const read = this.input();
    return {
      read: () => {
        this.readsInput = true;
        return read();
      },
      write: (stream, bytes) => capture.write(stream, bytes),
    };
  }

  private timeLimit(): number {
    if (this.slowestSeconds === undefined) return FIRST_SECONDS;
    return Math.max(LEAST_SECONDS, Math.ceil(TIMES_THE_SLOWEST * this.slowestSeconds));
  }
}

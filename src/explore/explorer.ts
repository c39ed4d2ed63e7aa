/** The single runs of an exploration. Each starts from fresh memory, the same input and the files as they are. */

import type { Runnable } from '../compile/compile.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { ProgramOptions } from '../options/options.js';
import { repeatableInput } from '../supervisor/input.js';
import type { Observation, Settings } from '../supervisor/job.js';
import type { Pool } from '../supervisor/pool.js';
import type { Streams } from '../supervisor/streams.js';
import { execute } from '../supervisor/supervisor.js';
import { Capture } from './outcomes.js';

/**
 * One order in many may never end, and must not take the rest with it. So unless limits are given,
 * a run has half a minute at first, and later many times what the slowest so far has needed.
 */
const FIRST_SECONDS = 30;
const LEAST_SECONDS = 5;
const TIMES_THE_SLOWEST = 20;
export const DEFAULT_MAX_OUTPUT = 16;

export interface ExploredRun {
  output: Capture;
  exitCode: number;
  diagnostic: Diagnostic | undefined;
  /** For its replay. They name a limit of our own only if the run may have met it. */
  options: ProgramOptions;
}

export class Explorer {
  /** Whether any run has asked for standard input. */
  readsInput = false;
  private readonly input: () => Streams['read'];
  private slowestSeconds: number | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly runnable: Runnable,
    private readonly options: ProgramOptions,
    private readonly discardChanges: () => void,
  ) {
    this.input = repeatableInput(options.stdin);
  }

  async run(seeded: Settings, observation?: Observation): Promise<ExploredRun> {
    const { pool, runnable } = this;
    const { signal, timeout = this.timeLimit() } = this.options;
    const output = new Capture();
    const streams = this.streams(output);
    const settings = { ...seeded, timeoutSeconds: timeout };
    const start = performance.now();
    const execution = { runnable, settings, streams, signal, observation };
    const { exitCode, diagnostic } = await execute(pool, execution);
    this.discardChanges();

    const options = { ...this.options };
    if (diagnostic?.code === 'limit') options.maxOutput ??= DEFAULT_MAX_OUTPUT;
    if (diagnostic?.code === 'timeout') options.timeout = timeout;
    else
      this.slowestSeconds = Math.max(this.slowestSeconds ?? 0, (performance.now() - start) / 1000);
    return { output, exitCode, diagnostic, options };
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

/** `check`: reads a program, runs it under observation, and names its mistakes. */

import {
  hasErrors,
  inSourceOrder,
  type Diagnostic,
  type SourceLines,
} from '../diagnostics/diagnostic.js';
import { compile, readSources, type Compilation } from '../compile/compile.js';
import { Exit } from '../diagnostics/exit-codes.js';
import { locateFinding } from '../compile/locate.js';
import { settingsOf } from '../supervisor/settings.js';
import type { ProgramOptions } from '../options/options.js';
import type { Pool } from '../supervisor/pool.js';
import { warmUp } from '../supervisor/warm-up.js';
import { Catalogue } from './reading/catalogue.js';
import { lostValues } from './reading/lost-values.js';
import { checkByRunning, type RunReport, type Unfinished } from './stages.js';
import { Trials } from './runs/trials.js';

/** `seed` is the first of the seeds, and `timeout` the budget of the whole check: 30 s unless given. */
export interface CheckOptions extends Omit<ProgramOptions, 'engine' | 'memory'> {
  /** Called now and then, with the seconds that have passed and those that are allowed. */
  onProgress?: (progress: { seconds: number; budget: number }) => void;
  /** Receives what ompf has to say about the environment. */
  onMessage?: (text: string) => void;
}

export interface CheckResult {
  /** In source order. */
  diagnostics: Diagnostic[];
  /** The exit status of `ompf check`. */
  exitCode: number;
  /** Whether the time ran out, or the check was interrupted, before all the runs that the verdict needs had been made. */
  partial: boolean;
  /** The default team size, the sizes of the teams that ran, and how many schedules were tried. */
  coverage: { threads: number; teams: number[]; schedules: number };
}

export interface Examination {
  result: CheckResult;
  lines: SourceLines;
  budget: number;
  /** Of a partial check: how far it came. */
  unfinished: Unfinished | undefined;
}

const DEFAULT_BUDGET_SECONDS = 30;

/** `compiled` is for a caller that has already compiled the program of `options`. */
export async function checkOn(
  pool: Pool,
  options: CheckOptions,
  compiled?: Compilation,
): Promise<Examination> {
  const { host } = pool;
  const { seed = 1, timeout: budget = DEFAULT_BUDGET_SECONDS, onMessage, onProgress } = options;
  const started = performance.now();
  const chosen = { ...options, seed, timeout: budget, engine: undefined, memory: undefined };
  const settings = settingsOf(chosen, host, (message) => onMessage?.(`ompf: ${message}\n`));
  const sources = compiled ? [] : readSources(options, host);
  warmUp(pool, sources, settings);
  const { runnable, lines, diagnostics, checkOnly } = compiled ?? compile(sources, options, host);
  const found = [...diagnostics, ...checkOnly];
  let runs: RunReport = { diagnostics: [], observed: [], unfinished: undefined };

  if (runnable !== undefined) {
    const catalogue = new Catalogue(runnable.program);
    found.push(...lostValues(catalogue).map((finding) => locateFinding(finding, runnable)));
    const unlimited = { ...settings, timeoutSeconds: Infinity };
    const deadline = started + 1000 * budget;
    const trials = new Trials(pool, runnable, catalogue, options, unlimited, deadline);
    trials.onTick = () => onProgress?.({ seconds: (performance.now() - started) / 1000, budget });
    runs = await checkByRunning(trials, runnable, catalogue);
    found.push(...runs.diagnostics.filter((it) => !checkOnly.some((read) => isSame(read, it))));
  }

  const { observed, unfinished } = runs;
  const all = inSourceOrder(found, lines);
  const partial = unfinished !== undefined;
  const teams = new Set(observed.flatMap(({ evidence }) => [...evidence.teamSizes]));
  const coverage = {
    threads: settings.thread.controls.threads,
    teams: [...teams].sort((a, b) => a - b),
    schedules: observed.length,
  };
  const exitCode = statusOf(all, partial, options.signal?.aborted ?? false);
  return { result: { diagnostics: all, exitCode, partial, coverage }, lines, budget, unfinished };
}

function isSame(a: Diagnostic, b: Diagnostic): boolean {
  return a.code === b.code && a.file === b.file && a.line === b.line;
}

function statusOf(all: Diagnostic[], partial: boolean, interrupted: boolean): number {
  if (all.some(({ code }) => code === 'internal')) return Exit.internal;
  if (interrupted) return Exit.interrupted;
  if (hasErrors(all)) return Exit.refused;
  return partial ? Exit.timeout : Exit.ok;
}

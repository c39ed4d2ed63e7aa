/** `check`: reads a program, runs it under observation, and names its mistakes. */

import { hasErrors, type Diagnostic, type SourceLines } from '../diagnostics/diagnostic.js';
import { compile, inSourceOrder, readSources, type Compilation } from '../compile/compile.js';
import { Exit } from '../diagnostics/exit-codes.js';
import { locateFinding } from '../compile/locate.js';
import { settingsOf } from '../supervisor/settings.js';
import type { ProgramOptions } from '../options/options.js';
import type { Pool } from '../supervisor/pool.js';
import { warmUp } from '../supervisor/warm-up.js';
import { unorderedLockTests } from './lock-tests.js';
import { Catalogue } from './reading/catalogue.js';
import { lostValues } from './reading/lost-values.js';
import { correctByRelaxedMemory } from './relaxed-verdict.js';
import { Trials, type Trial } from './trials.js';
import { judge } from './verdict.js';
import { Witnesses } from './witness.js';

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
  /** Whether the time ran out, or the check was interrupted, before the program had ended once. */
  partial: boolean;
  /** The default team size, the sizes of the teams that ran, and how many schedules were tried. */
  coverage: { threads: number; teams: number[]; schedules: number };
}

export interface Examination {
  result: CheckResult;
  lines: SourceLines;
  budget: number;
}

const DEFAULT_BUDGET_SECONDS = 30;

/**
 * A short program is run under many seeds, and a long one under one. Both are counted in steps, not
 * in seconds, so that the report does not depend on the machine.
 */
const MOST_SCHEDULES = 16;
const MOST_WITNESS_RUNS = 88;
const AFFORDABLE_STEPS = 3_000_000;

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
  const observed: Trial[] = [];
  let stopped: Trials['stopped'];

  if (runnable !== undefined) {
    const catalogue = new Catalogue(runnable.program);
    found.push(...lostValues(catalogue).map((finding) => locateFinding(finding, runnable)));
    const unlimited = { ...settings, timeoutSeconds: Infinity };
    const trials = new Trials(pool, runnable, catalogue, options, unlimited, budget);
    trials.onTick = () => onProgress?.({ seconds: (performance.now() - started) / 1000, budget });

    const first = await trials.run({ index: 0 }, true);
    observed.push(first);
    const affordable = Math.floor(AFFORDABLE_STEPS / (first.cost + 1));
    const isParallel = first.evidence.teamSizes.size > 0;
    const schedules = isParallel ? Math.min(affordable, MOST_SCHEDULES) : 1;
    for (let index = 1; index < schedules && trials.stopped === undefined; index++) {
      const trial = await trials.run({ index }, true, 2 * AFFORDABLE_STEPS);
      if (!trial.cutShort) observed.push(trial);
    }

    const runs = Math.min(affordable, MOST_WITNESS_RUNS);
    const witnesses = new Witnesses(trials, observed, runs, 4 * AFFORDABLE_STEPS);
    const judged = judge(observed, runnable, catalogue);
    const mistakes = await correctByRelaxedMemory(judged, observed, witnesses, runnable);
    if (!hasErrors(mistakes.map(({ diagnostic }) => diagnostic))) {
      mistakes.push(...unorderedLockTests(observed, runnable));
    }
    for (const { diagnostic, seen } of mistakes) {
      if (checkOnly.some((read) => isSame(read, diagnostic))) continue;
      const replay = seen && isParallel && trials.replay(await witnesses.find(seen));
      found.push(replay ? { ...diagnostic, replay } : diagnostic);
    }
    stopped = trials.stopped;
  }

  const all = inSourceOrder(found, lines);
  const partial = observed[0]?.cutShort ?? false;
  const teams = new Set(observed.flatMap(({ evidence }) => [...evidence.teamSizes]));
  const coverage = {
    threads: settings.thread.controls.threads,
    teams: [...teams].sort((a, b) => a - b),
    schedules: observed.length,
  };
  const exitCode = statusOf(all, partial, stopped);
  return { result: { diagnostics: all, exitCode, partial, coverage }, lines, budget };
}

function isSame(a: Diagnostic, b: Diagnostic): boolean {
  return a.code === b.code && a.file === b.file && a.line === b.line;
}

function statusOf(all: Diagnostic[], partial: boolean, stopped: Trials['stopped']): number {
  if (all.some(({ code }) => code === 'internal')) return Exit.internal;
  if (stopped === 'interrupted') return Exit.interrupted;
  if (hasErrors(all)) return Exit.refused;
  return partial ? Exit.timeout : Exit.ok;
}

/** `check`: reads a program, runs it under observation, names its mistakes, and tries their remedies. */

import { readSources } from '../compile/compile.js';
import {
  hasErrors,
  inSourceOrder,
  type Diagnostic,
  type SourceLines,
} from '../diagnostics/diagnostic.js';
import { Exit, UsageError } from '../diagnostics/exit-codes.js';
import { FileError, type Host } from '../host/host.js';
import { fileScope, type ProgramOptions } from '../options/options.js';
import { repeatableInput } from '../supervisor/input.js';
import type { Pool } from '../supervisor/pool.js';
import { settingsOf } from '../supervisor/settings.js';
import { warmUp } from '../supervisor/warm-up.js';
import type { SourceFile } from '../syntax/parse.js';
import { examine, read, type Checker, type Compiled } from './examine.js';
import { hiddenRaces } from './hidden-races.js';
import { RemedyTrials } from './remedies.js';
import { sharingOf, type RegionSharing } from './sharing.js';
import type { Unfinished } from './stages.js';

/** `seed` is the first of the seeds, and `timeout` the budget of the whole check: 30 s unless given. */
export interface CheckOptions extends Omit<ProgramOptions, 'engine' | 'memory'> {
  /** Writes the remedies that hold into the files, which must be given as paths, and checks again. */
  fix?: boolean;
  /** Asks for the data sharing of each region. */
  sharing?: boolean;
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
  /**
   * The default team size, the sizes of the teams that ran, how many seeded schedules were tried, and
   * whether a search has been through all the others.
   */
  coverage: { threads: number; teams: number[]; schedules: number; complete: boolean };
  /** With `fix`: the mistakes that are gone, at the places that they had. The rest is of the new text. */
  fixed?: Diagnostic[];
  sharing?: RegionSharing[];
}

export interface Examination {
  result: CheckResult;
  lines: SourceLines;
  budget: number;
  /** Of a partial check: how far it came. */
  unfinished: Unfinished | undefined;
}

const DEFAULT_BUDGET_SECONDS = 30;

/** One mistake may hide another, which shows only when the first is fixed. */
const MOST_ROUNDS = 4;

/** `compiled` is for a caller that has already compiled the program of `options`, and wants no remedies. */
export async function checkOn(
  pool: Pool,
  options: CheckOptions,
  compiled?: Compiled,
): Promise<Examination> {
  const { host } = pool;
  const { seed = 1, timeout: budget = DEFAULT_BUDGET_SECONDS, onMessage, onProgress } = options;
  const started = performance.now();
  const chosen = { ...options, seed, timeout: budget, engine: undefined, memory: undefined };
  const settings = settingsOf(chosen, host, (message) => onMessage?.(`ompf: ${message}\n`));
  if (options.fix) requirePaths(options);
  let sources = compiled ? [] : readSources(options, host);
  warmUp(pool, sources, settings);
  const checker: Checker = {
    pool,
    options,
    settings: { ...settings, timeoutSeconds: Infinity },
    input: repeatableInput(options.stdin),
    deadline: started + 1000 * budget,
    onTick: () => onProgress?.({ seconds: (performance.now() - started) / 1000, budget }),
  };
  let examined = await examine(read(checker, compiled ?? sources), false);

  let { diagnostics } = examined;
  const fixed: Diagnostic[] = [];
  for (let round = 0; !compiled && !examined.runs?.unfinished && round < MOST_ROUNDS; round++) {
    const remedies = new RemedyTrials(checker, sources, examined, options.fix ?? false);
    diagnostics = await remedies.run();
    const mended = options.fix ? diagnostics.filter(({ fix }) => fix) : [];
    const edits = mended.flatMap(({ fix }) => fix?.edits ?? []);
    const edited = edits.length > 0 && remedies.editedSources(edits);
    if (!edited) break;
    const changed = edited.filter(({ bytes }, index) => bytes !== sources[index].bytes);
    writeBack(changed, options, host);
    fixed.push(...mended);
    sources = edited;
    examined = await examine(read(checker, sources), false);
    ({ diagnostics } = examined);
  }

  const { runs, lines, subject } = examined;
  const { observed = [], complete = false } = runs ?? {};
  const hidden = await hiddenRaces(checker, examined);
  diagnostics = inSourceOrder([...diagnostics, ...hidden.races], lines);
  const unfinished = hidden.isStopped ? { stage: 'hidden-races' as const } : runs?.unfinished;
  const partial = unfinished !== undefined;
  const teams = new Set(observed.flatMap(({ evidence }) => [...evidence.teamSizes]));
  const coverage = {
    threads: settings.thread.controls.threads,
    teams: [...teams].sort((a, b) => a - b),
    schedules: observed.length,
    complete,
  };
  const sharing = options.sharing ? (subject ? await sharingOf(subject) : []) : undefined;
  const exitCode = statusOf(diagnostics, partial, options.signal?.aborted ?? false);
  const asked = { ...(options.fix && { fixed }), ...(sharing && { sharing }) };
  return {
    result: { diagnostics, exitCode, partial, coverage, ...asked },
    lines,
    budget,
    unfinished,
  };
}

function requirePaths({ source, files = [] }: CheckOptions): void {
  if (source === undefined && files.every((file) => typeof file === 'string')) return;
  throw new UsageError('only files can be fixed; for a text, apply the edits of the diagnostics');
}

/** No file is written unless all may be. */
function writeBack(files: readonly SourceFile[], options: ProgramOptions, host: Host): void {
  const disk = host.files({ cwd: fileScope(options, host).cwd });
  try {
    const replacers = files.map(({ name }) => disk.replacer(name));
    replacers.forEach((replace, index) => replace([files[index].bytes]));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const names = files.map(({ name }) => name).join(', ');
    throw new UsageError(`cannot write ${names}: ${error.message}`);
  }
}

function statusOf(all: Diagnostic[], partial: boolean, interrupted: boolean): number {
  if (all.some(({ code }) => code === 'internal')) return Exit.internal;
  if (interrupted) return Exit.interrupted;
  if (hasErrors(all)) return Exit.refused;
  return partial ? Exit.timeout : Exit.ok;
}

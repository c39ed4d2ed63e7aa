/** The program of a case under ompf: compiled once, and run as often as the case asks. */

import path from 'node:path';
import { checkOn, type CheckResult } from '../check/check.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { compileParsed, parse, type Compilation, type Runnable } from '../compile/compile.js';
import { cacheFor, type HotCodeEntry, hotCodeOf } from '../compile/hot-code.js';
import { pack, type PackedProgram } from '../compile/packed.js';
import type { Linked } from '../link/archive.js';
import { inputReader } from '../supervisor/input.js';
import type { Settings } from '../supervisor/job.js';
import { settingsOf } from '../supervisor/settings.js';
import type { ProgramOptions } from '../options/options.js';
import type { Pool } from '../supervisor/pool.js';
import { replayCommand } from '../supervisor/replay.js';
import { posixWord } from '../supervisor/shell.js';
import { warmUp } from '../supervisor/warm-up.js';
import { execute, type Execution } from '../supervisor/supervisor.js';
import { MOST_BYTES_TO_READ } from '../source/limits.js';
import type { CaseOptions } from './api.js';
import { DEFAULT_LIMITS, type TestCase } from './test-case.js';
import type { Compiler } from './compiler.js';
import type { Libraries } from './libraries.js';
import type { RunOutputs, Workspace } from './workspace.js';

/** What all the cases of one `test` have in common. */
export interface Context {
  cwd: string;
  env: Readonly<Record<string, string>>;
  scratchRoot: string;
  /** The share of one job, so that the threads of one case do not spin against another's. */
  cores: number;
  update: boolean;
  coverage: boolean;
  reference: Compiler | undefined;
}

/** One of the runs of a case. */
export interface RunVariant {
  threads: number | undefined;
  seed: number | undefined;
}

export interface RunRecord extends RunOutputs {
  /** What ended the run, if the program did not. */
  diagnostic: Diagnostic | undefined;
}

export function teamSizesOf({ threads }: CaseOptions): (number | undefined)[] {
  return threads === undefined ? [undefined] : [...new Set([threads].flat())];
}

export class CaseProgram {
  readonly testCase: TestCase;
  readonly env: Readonly<Record<string, string>>;
  /** Its own files, and then those of its libraries that it needs. */
  readonly sources: string[];
  readonly readingOptions: ProgramOptions;
  readonly parsed: Linked;
  readonly compilation: Compilation;
  private readonly packed: PackedProgram | undefined;
  private readonly hotCode: HotCodeEntry | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly workspace: Workspace,
    private readonly context: Context,
    libraries: Libraries,
  ) {
    const { testCase, cwd } = workspace;
    this.testCase = testCase;
    this.env = { ...context.env, ...testCase.env };
    const sources = testCase.sources.map((file) => ({
      name: workspace.shown(file),
      bytes: workspace.read(file, MOST_BYTES_TO_READ),
    }));
    const [threads] = teamSizesOf(testCase.options);
    warmUp(pool, sources, this.settings(this.options({ threads, seed: undefined })));
    const options = (this.readingOptions = libraries.readingOptions(testCase));
    const parsed = (this.parsed = parse(
      sources,
      options,
      pool.host,
      libraries.archiveOf(testCase),
    ));
    this.sources = [
      ...testCase.sources,
      ...parsed.libraryFiles.map((name) => path.resolve(cwd, name)),
    ];
    this.compilation = compileParsed(parsed, options);
    const cache = cacheFor({ ...options, env: context.env }, pool.host);
    const { runnable } = this.compilation;
    const { codec } = pool.host;
    if (!runnable || !codec) return;
    this.packed = pack(runnable.program, codec);
    this.hotCode = cache && hotCodeOf([codec.encode(this.packed)], cache);
  }

  /** As if the run were made from the folder in which the command was typed. */
  private options(variant: RunVariant): ProgramOptions {
    const { workspace, env } = this;
    const { options, args, sources } = workspace.testCase;
    return {
      ...options,
      ...variant,
      files: sources.map((file) => workspace.shown(file)),
      link: options.link.map((library) => workspace.shown(library)),
      includeDirs: options.includeDirs.map((folder) => workspace.shown(folder)),
      args,
      cwd: workspace.cwd,
      env,
      sandbox: undefined,
    };
  }

  private optionsIn(scratch: string, variant: RunVariant): ProgramOptions {
    const sandbox = this.workspace.testCase.options.sandbox ? scratch : undefined;
    return { ...this.options(variant), cwd: scratch, sandbox };
  }

  private settings(options: ProgramOptions): Settings {
    const settings = settingsOf(options, this.pool.host, () => undefined);
    return { ...settings, thread: { ...settings.thread, cores: this.context.cores } };
  }

  teamSize(variant: RunVariant): number {
    return this.settings(this.options(variant)).thread.controls.threads;
  }

  *variants(): Generator<RunVariant> {
    const { options } = this.workspace.testCase;
    // A seed that was picked at random would make the case pass on one day and fail on the next.
    const { seeds = 0, seed: first = options.memory === 'relaxed' ? 1 : undefined } = options;
    for (const given of teamSizesOf(options)) {
      const threads = this.teamSize({ threads: given, seed: first });
      yield { threads, seed: first };
      // On a machine of one core, a team of that size would leave the seeds nothing to choose.
      const team = given ?? Math.max(threads, 2);
      for (let seed = 1; seed <= seeds; seed++) if (seed !== first) yield { threads: team, seed };
    }
  }

  run(
    runnable: Runnable,
    variant: RunVariant,
    signal: AbortSignal,
    onEnd?: Execution['onEnd'],
  ): Promise<RunRecord> {
    const { workspace } = this;
    // Stored code has the addresses of its Program in it, and probes move those.
    const isPlain = runnable === this.compilation.runnable && variant.seed === undefined;
    const hotCode = isPlain ? this.hotCode : undefined;
    return workspace.inScratch(async (cwd) => {
      const settings = this.settings(this.optionsIn(cwd, variant));
      const pieces: Uint8Array[] = [];
      const { exitCode, diagnostic } = await execute(this.pool, {
        runnable: isPlain ? { ...runnable, packed: this.packed } : runnable,
        settings,
        signal,
        onEnd,
        codeLog: hotCode?.log,
        streams: {
          read: inputReader(workspace.input()),
          write: (stream, bytes) => void (stream === 'stdout' && pieces.push(bytes)),
        },
      });
      hotCode?.save();
      // A shell sees only the low byte of a STOP code.
      return { ...workspace.collect(cwd, Buffer.concat(pieces), exitCode & 0xff), diagnostic };
    });
  }

  /** With the largest team asked for; but a team of one would hide most mistakes. */
  checkVariant(): RunVariant {
    const { options } = this.workspace.testCase;
    const largest = Math.max(...teamSizesOf(options).map((size) => size ?? 1));
    const threads = this.teamSize({ threads: largest > 1 ? largest : undefined, seed: 1 });
    return { threads, seed: options.seed };
  }

  /** A team of more than one, even for a case that is otherwise run by one thread. */
  teamVariant(): RunVariant {
    const { threads = 2, seed } = this.checkVariant();
    return { threads: Math.max(threads, 2), seed: seed ?? this.variants().next().value.seed };
  }

  check(signal: AbortSignal): Promise<CheckResult> {
    const { workspace } = this;
    return workspace.inScratch(async (cwd) => {
      const options = { ...this.optionsIn(cwd, this.checkVariant()), stdin: workspace.input() };
      const { result } = await checkOn(this.pool, { ...options, signal }, this);
      // These commands lack the input, and may name the scratch folder. The case has its own.
      for (const diagnostic of result.diagnostics) delete diagnostic.replay;
      return result;
    });
  }

  /** The plain command if it needs nothing but the input; else `ompf test` for this run alone. */
  replay(command: 'run' | 'check' | 'test', variant: RunVariant): string {
    const { workspace } = this;
    const { testCase } = workspace;
    const { input, data, products, options: given } = testCase;
    const { reference } = this.context;
    const stated = (limit: keyof typeof DEFAULT_LIMITS) =>
      given[limit] === DEFAULT_LIMITS[limit] ? undefined : given[limit];
    const options = {
      ...this.options(variant),
      timeout: stated('timeout'),
      maxOutput: stated('maxOutput'),
    };
    const settings = this.settings(options);
    const needsScratch = data.length > 0 || products.some(({ file }) => file !== undefined);
    const needsMore = reference || given.sandbox || Object.keys(testCase.env).length > 0;
    // PowerShell has no `<`.
    const canGiveInput = input === undefined || settings.runtime.system === 'posix';
    if (command !== 'test' && canGiveInput && !needsScratch && !needsMore) {
      const redirection = input === undefined ? '' : ` < ${posixWord(workspace.shown(input))}`;
      return replayCommand(options, settings, command) + redirection;
    }
    const files = [workspace.shown(testCase.isDefined ? testCase.root : testCase.path)];
    const words = [
      ...(testCase.isDefined || testCase.isOneOfInputs ? ['--only', testCase.name] : []),
      ...(reference ? ['--reference', reference.command] : []),
      ...(given.sandbox ? ['--sandbox'] : []),
    ];
    return replayCommand({ ...options, files, args: [] }, settings, 'test', words);
  }
}

/** `run`: compiles a program and runs it once. */

import type { Diagnostic, SourceLines } from '../diagnostics/diagnostic.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { traceTarget } from '../trace/format.js';
import { type CachedCompilation, compileCached } from '../compile/cached.js';
import { compile, readSources, typedTreeOf } from '../compile/compile.js';
import { dump, DUMP_FORMS, type DumpForm } from '../compile/dump.js';
import type { Host } from '../host/host.js';
import { requireChoice } from '../options/option.js';
import { Exit, UsageError } from '../diagnostics/exit-codes.js';
import { planOf, rehearse, SCHEDULE_SEED } from '../search/follow.js';
import type { Step } from '../steps/model.js';
import { renderSteps } from '../steps/render.js';
import { StepLog } from '../steps/step-log.js';
import { parseSchedule } from '../threads/moves/schedule.js';
import { inputReader, repeatableInput } from '../supervisor/input.js';
import { settingsOf } from '../supervisor/settings.js';
import type { ProgramOptions } from '../options/options.js';
import type { Pool } from '../supervisor/pool.js';
import { replayCommand } from '../supervisor/replay.js';
import { execute } from '../supervisor/supervisor.js';
import { warmUp } from '../supervisor/warm-up.js';

export interface RunOptions extends ProgramOptions {
  /**
   * Receives the program's bytes as they come, instead of the result. The program waits for a
   * promise that is returned, and ends quietly, with exit code 141, if it is rejected.
   */
  onOutput?: (stream: 'stdout' | 'stderr', bytes: Uint8Array) => void | Promise<void>;
  /** Receives what ompf itself has to say, as the command prints it, when it comes up. */
  onMessage?: (text: string) => void;
  /** Whether those messages have terminal colours. */
  color?: boolean;
  /** A file for a timeline of the run: `.html` is a page, and `.json` is Trace Event Format. */
  trace?: string;
  /** Replays a schedule that `explore` with `all`, or `check`, has given. */
  schedule?: string;
  /** With a seed or a schedule: the result has the run's steps, and `onMessage` gets them as text. */
  steps?: boolean;
  /** Prints this form of the program, and runs nothing. The text may change between releases. */
  dump?: DumpForm;
}

export interface RunResult {
  /** What the program wrote, decoded as UTF-8. */
  stdout: string;
  stderr: string;
  /** The exit status of `ompf run`. */
  exitCode: number;
  /** Warnings, then why the source was refused or what ended the run. */
  diagnostics: Diagnostic[];
  /** The seed of a seeded run, whether it was given or picked. */
  seed?: number;
  /** If they were asked for: the first 50,000. */
  steps?: Step[];
}

function printer({ onMessage, color = false }: RunOptions, lines: SourceLines) {
  return (diagnostic: Diagnostic) =>
    onMessage?.(`${renderDiagnostic(diagnostic, lines, { color })}\n`);
}

async function dumpOn(host: Host, form: DumpForm, options: RunOptions): Promise<RunResult> {
  requireChoice('the form to dump', form, DUMP_FORMS);
  if (options.trace !== undefined)
    throw new UsageError('a dump runs nothing, so there is nothing to trace');
  const { text, diagnostics, lines } = dump(form, readSources(options, host), options, host);
  diagnostics.forEach(printer(options, lines));
  if (text === undefined) return { stdout: '', stderr: '', exitCode: Exit.refused, diagnostics };
  const { onOutput } = options;
  // As in a run, a reader that has gone away is no error.
  await Promise.resolve(onOutput?.('stdout', new TextEncoder().encode(text))).catch(
    () => undefined,
  );
  return { stdout: onOutput ? '' : text, stderr: '', exitCode: Exit.ok, diagnostics };
}

export async function runOn(pool: Pool, options: RunOptions): Promise<RunResult> {
  const { host } = pool;
  const { onMessage, signal } = options;
  const say = (message: string) => onMessage?.(`ompf: ${message}\n`);
  const schedule = options.schedule === undefined ? undefined : parseSchedule(options.schedule);
  const settings = settingsOf(
    schedule ? { ...options, seed: options.seed ?? SCHEDULE_SEED } : options,
    host,
    say,
  );
  if (options.dump !== undefined) return dumpOn(host, options.dump, options);
  const trace = options.trace === undefined ? undefined : traceTarget(options.trace);
  if (options.steps && settings.seed === undefined) {
    throw new UsageError('--steps needs --seed or --schedule, under which the threads take turns');
  }
  const sources = readSources(options, host);
  warmUp(pool, sources, settings);
  const isPlain = settings.seed === undefined && trace === undefined;
  const { compilation, hotCode }: CachedCompilation = isPlain
    ? compileCached(sources, options, host)
    : { compilation: compile(sources, options, host) };
  const { runnable, lines, diagnostics } = compilation;
  const tell = printer(options, lines);
  diagnostics.forEach(tell);
  if (runnable === undefined)
    return { stdout: '', stderr: '', exitCode: Exit.refused, diagnostics };

  const seed = schedule ? options.seed : settings.seed;
  const replay = settings.seed === undefined ? undefined : replayCommand(options, settings);
  if (seed !== options.seed) onMessage?.(`ompf: the seed is ${seed}; replay: ${replay}\n`);

  const text = { stdout: '', stderr: '' };
  const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  const collect: RunOptions['onOutput'] = (stream, bytes) => {
    text[stream] += decoders[stream].decode(bytes, { stream: true });
  };
  const input = schedule ? repeatableInput(options.stdin) : () => inputReader(options.stdin);
  const streams = () => ({ read: input(), write: options.onOutput ?? collect });
  if (schedule) await rehearse(pool, { runnable, settings, streams: streams(), signal }, schedule);
  const log = options.steps
    ? new StepLog(runnable, typedTreeOf(sources, options, host), settings)
    : undefined;
  const observation = (schedule || log) && {
    moves: schedule && planOf(schedule),
    steps: log?.buffer,
  };
  const codeLog = hotCode?.log;
  const execution = { runnable, settings, streams: streams(), signal, say, observation, codeLog };
  const tracer = trace && (await import('../trace/tracing.js'));
  const { exitCode, diagnostic, reports } = await (tracer
    ? tracer.executeTraced(pool, execution, { ...trace, lines, replay, say })
    : execute(pool, execution));
  hotCode?.save();
  const steps = log?.stepsOf(reports);
  if (log && steps) onMessage?.(renderSteps(steps, log.truncated, options.color ?? false));
  if (diagnostic && replay) diagnostic.replay = replay;
  if (diagnostic) tell(diagnostic);
  return {
    stdout: text.stdout + decoders.stdout.decode(),
    stderr: text.stderr + decoders.stderr.decode(),
    exitCode,
    diagnostics: diagnostic ? [...diagnostics, diagnostic] : diagnostics,
    ...(seed !== undefined && { seed }),
    ...(steps && { steps }),
  };
}

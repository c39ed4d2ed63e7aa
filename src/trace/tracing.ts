/** The host's part in `--trace`: it prepares the run, and writes the file when that has ended. */

import type { SourceLines } from '../diagnostics/diagnostic.js';
import { FileError, type Files } from '../host/host.js';
import { Run } from '../runtime/layout.js';
import { UsageError } from '../diagnostics/exit-codes.js';
import type { Settings } from '../supervisor/job.js';
import type { Pool } from '../supervisor/pool.js';
import { execute, type Execution, type Outcome } from '../supervisor/supervisor.js';
import { assemble } from './assemble.js';
import type { TraceTarget } from './format.js';
import { pageText } from './html.js';
import { createLogBuffer, Log } from './log.js';
import type { Trace } from './model.js';
import type { TracePlan } from './plan.js';
import { rehearse } from './rehearsal.js';
import { summarize } from './summary.js';
import { survey } from './survey.js';
import { traceEventText } from './trace-events.js';

/** A larger team starts in the picture, since the program may never reach the region that has it. */
const MOST_THREADS_STARTED_EARLY = 64;

const CHARACTERS_PER_WRITE = 2 ** 20;

interface Tracing extends TraceTarget {
  lines: SourceLines;
  /** The command that repeats a seeded run. */
  replay: string | undefined;
  say: (message: string) => void;
}

function* encoded(pieces: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < CHARACTERS_PER_WRITE) continue;
    yield encoder.encode(text);
    text = '';
  }
  yield encoder.encode(text);
}

/** A path that cannot be written is refused now. An old trace stays until the new one is whole. */
function traceWriter(files: Files, path: string): (pieces: Iterable<string>) => void {
  function attempt<T>(operation: () => T): T {
    try {
      return operation();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      throw new UsageError(`cannot write the trace ${path}: ${error.message}`);
    }
  }
  const replace = attempt(() => files.replacer(path));
  return (pieces) => attempt(() => replace(encoded(pieces)));
}

function notesOn({ seed, thread }: Settings, plan: TracePlan, lanes: number): string[] {
  if (seed !== undefined) {
    return [
      `With seed ${seed} the threads took turns on a virtual clock, so the order of events is ` +
        'exact, but lengths say little about speed. A paused thread counts as being at work.',
    ];
  }
  const crowded =
    `${lanes} threads shared ${thread.cores} cores, so a thread that is drawn at work may be ` +
    'waiting for a core.';
  const slowed =
    'Reads and writes were watched for handshakes, so the program ran more slowly than it would ' +
    'without a trace.';
  return [...(lanes > thread.cores ? [crowded] : []), ...(plan.watchesAccesses ? [slowed] : [])];
}

async function record(pool: Pool, execution: Execution, tracing: Tracing) {
  const { runnable, settings } = execution;
  const found = survey(runnable.program, settings.thread.controls);
  // A virtual clock does not see a worker start.
  const seeded = settings.seed !== undefined;
  const threads = seeded ? 1 : Math.min(found.threads, MOST_THREADS_STARTED_EARLY);
  const plan = {
    buffer: createLogBuffer(),
    virtualClock: seeded,
    threads,
    watchesAccesses: found.polls,
  };
  if (!seeded) await rehearse(pool, execution, plan);

  const clock = pool.host.clock(0);
  let endSeen: number | undefined;
  const outcome = await execute(pool, {
    ...execution,
    observation: { ...execution.observation, trace: plan },
    onTick(words) {
      if (!seeded && words[Run.ending] !== 0) endSeen ??= clock.wallSeconds();
    },
  });
  const { exitCode } = outcome;
  const diagnostic = outcome.diagnostic && { ...outcome.diagnostic, replay: tracing.replay };
  const log = new Log(plan.buffer);
  const { lines } = tracing;
  const timeline = assemble({
    ...runnable,
    survey: found,
    log,
    lines,
    endSeen,
    tookTurns: seeded,
    exitCode,
    diagnostic,
  });
  const notes = notesOn(settings, plan, timeline.lanes.length);
  const trace: Trace = { ...timeline, notes, summary: summarize(timeline) };
  return { outcome, trace };
}

/** Runs a program as `execute` does, and writes its trace however it ends. */
export async function executeTraced(
  pool: Pool,
  execution: Execution,
  tracing: Tracing,
): Promise<Outcome> {
  const { host } = pool;
  // The caller chose this file, so the sandbox does not apply to it.
  const write = traceWriter(host.files({ cwd: execution.settings.files.cwd }), tracing.path);
  const { outcome, trace } = await record(pool, execution, tracing);
  if (tracing.format === 'json') write(traceEventText(trace));
  else {
    const assets = { script: host.asset('trace-page.js'), style: host.asset('trace-page.css') };
    write([await pageText(trace, assets)]);
  }
  for (const loss of trace.dropped) tracing.say(`${tracing.path}: ${loss}`);
  return outcome;
}

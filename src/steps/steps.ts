/** Runs a program for its steps, as a stepper needs them. The user's files are left as they are. */

import { compileParsed, parse, readSources, type Runnable } from '../compile/compile.js';
import { resolveSources } from '../compile/translate.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { Exit } from '../diagnostics/exit-codes.js';
import type { ProgramOptions } from '../options/options.js';
import { planOf, requireFit, SCHEDULE_SEED } from '../search/follow.js';
import { inputReader } from '../supervisor/input.js';
import { withOverlay } from '../supervisor/overlay.js';
import type { Pool } from '../supervisor/pool.js';
import { settingsOf } from '../supervisor/settings.js';
import type { Streams } from '../supervisor/streams.js';
import { execute } from '../supervisor/supervisor.js';
import { MoveLog, RunCell } from '../threads/moves/move-log.js';
import { parseSchedule, scheduleOf, scheduleText } from '../threads/moves/schedule.js';
import type { Program as TypedProgram } from '../typed/tree.js';
import type { Step, StepMove } from './model.js';
import { MOST_STEPS } from './plan.js';
import { retraced } from './retrace.js';
import { StepLog } from './step-log.js';

export interface StepsOptions extends ProgramOptions {
  /** With neither this nor a seed, the empty schedule is followed, which has the fewest switches. */
  schedule?: string;
}

export interface StepsResult {
  steps: Step[];
  /** Empty under a seed. `branchSchedule` makes the schedule that differs at one of them. */
  moves: StepMove[];
  /** That of all these moves. */
  schedule?: string;
  stdout: string;
  exitCode: number;
  /** Warnings, then why the source was refused or what ended the run. */
  diagnostics: Diagnostic[];
  /** Whether the run had more steps than these. Under a schedule it is then stopped. */
  truncated: boolean;
}

const ENTRIES_PER_MOVE = 16;

type Order = Pick<StepsOptions, 'seed' | 'schedule'>;

/** Runs one program again and again. */
export type Recorder = (order: Order) => Promise<StepsResult>;

/** A seeded run is given as the schedule that does the same, where that can be found. */
export async function stepsOn(pool: Pool, options: StepsOptions): Promise<StepsResult> {
  const { host } = pool;
  const parsed = parse(readSources(options, host), options, host);
  const { runnable, diagnostics } = compileParsed(parsed, options);
  if (runnable === undefined) {
    return {
      steps: [],
      moves: [],
      stdout: '',
      exitCode: Exit.refused,
      diagnostics,
      truncated: false,
    };
  }
  const tree = resolveSources(parsed, options).program;
  const record: Recorder = ({ seed, schedule }) =>
    recordSteps(pool, { ...options, seed, schedule }, runnable, tree);
  const first = await record(options);
  const result =
    (first.schedule === undefined && (await retraced(first, record, options.signal))) || first;
  return { ...result, diagnostics: [...diagnostics, ...result.diagnostics] };
}

async function recordSteps(
  pool: Pool,
  options: StepsOptions,
  runnable: Runnable,
  tree: TypedProgram | undefined,
): Promise<StepsResult> {
  const { host } = pool;
  const { seed, schedule = seed === undefined ? '' : undefined, signal } = options;
  const moves =
    schedule === undefined
      ? undefined
      : {
          ...planOf(parseSchedule(schedule), ENTRIES_PER_MOVE * MOST_STEPS),
          mostMoves: MOST_STEPS,
        };
  const seeded = settingsOf({ ...options, seed: seed ?? SCHEDULE_SEED }, host, () => undefined);
  const decoder = new TextDecoder();
  let stdout = '';
  const streams: Streams = {
    read: inputReader(options.stdin),
    write(stream, bytes) {
      if (stream === 'stdout') stdout += decoder.decode(bytes, { stream: true });
    },
  };
  const steps = new StepLog(runnable, tree, seeded);
  const observation = { moves, steps: steps.buffer };
  const { exitCode, diagnostic, reports } = await withOverlay(host, seeded, (settings) =>
    execute(pool, { runnable, settings, streams, signal, observation }),
  );

  const log = moves && new MoveLog(moves.buffer);
  const stopped = log !== undefined && log.cells[RunCell.stopped] !== 0;
  const isHalted = stopped || signal?.aborted || diagnostic?.code === 'timeout';
  if (moves && !isHalted) requireFit(moves);
  const made = (log?.moves() ?? []).map(({ thread, couldMove, choices, answers }) => {
    return { thread, couldMove, choices, answers };
  });
  const isWhole = !isHalted && made.length === log?.cells[RunCell.moves];
  return {
    steps: steps.stepsOf(reports),
    moves: made,
    ...(log && { schedule: scheduleText(scheduleOf(made, isWhole)) }),
    stdout: stdout + decoder.decode(),
    exitCode,
    diagnostics: diagnostic && !stopped ? [diagnostic] : [],
    truncated: steps.truncated || stopped,
  };
}

/** The seeded runs of one check. Each starts from fresh memory, input and files. */

import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Procedure, Site } from '../../program/program.js';
import type { Runnable } from '../../compile/compile.js';
import type { MemoryModel } from '../../options/options.js';
import type { Settings } from '../../supervisor/job.js';
import { reseeded } from '../../supervisor/settings.js';
import type { ProgramOptions } from '../../options/options.js';
import { withOverlay } from '../../supervisor/overlay.js';
import type { Pool } from '../../supervisor/pool.js';
import { replayCommand } from '../../supervisor/replay.js';
import type { Streams } from '../../supervisor/streams.js';
import { execute } from '../../supervisor/supervisor.js';
import type { MovePlan } from '../../threads/moves/move-log.js';
import { MAX_SEED } from '../../threads/seeded/random.js';
import { ThreadTable } from '../../threads/seeded/thread-table.js';
import { Detector } from '../detector/detector.js';
import type { Evidence } from '../detector/evidence.js';
import { JournalReader } from '../journal/journal.js';
import { createDeadMap } from '../recording/dead-storage.js';
import type { Catalogue } from '../reading/catalogue.js';
import type { RegionUses } from '../recording/use-recorder.js';

export interface Schedule {
  /** Counted from the check's first seed. */
  index: number;
  threads?: number;
  memory?: MemoryModel;
  /** As text: the moves of a run of the search, which decide in place of the seed. */
  moves?: string;
}

export interface Trial {
  schedule: Schedule;
  /** Empty unless the run was observed. */
  evidence: Evidence;
  /** The mistake that ended the run, if one did. */
  fault: Diagnostic | undefined;
  /** Whether it was stopped from outside. */
  cutShort: boolean;
  /** The same for two runs that end alike and print the same lines, in whatever order. */
  outcome: string;
  /** What each thread printed, by statement. */
  printed: [Site, string | undefined][];
  /** How many threads it needed at once. */
  workers: number;
  steps: number;
  /** In steps of the scheduler, so that it is the same on every machine. */
  cost: number;
}

/** What a switch of threads costs, in steps. */
const SWITCH_STEPS = 300;

/** And a task, with its clocks. */
const TASK_STEPS = 30;

/** What the run for `uses` is given, even if the budget is spent. */
const LEAST_SECONDS = 1;

const DEFAULT_TEAMS = 3;

const NEWLINE = 10;

class LineHash {
  sum = 0;
  private line = 0;

  add(bytes: Uint8Array): void {
    for (const byte of bytes) {
      this.line = Math.imul(this.line ^ byte, 0x01000193) + 1;
      if (byte !== NEWLINE) continue;
      this.sum = (this.sum + (this.line ^ (this.line >>> 15))) | 0;
      this.line = 0;
    }
  }
}

/** One team, which is what TARGET gets on the host, would hide the races between teams. */
export function withSeveralTeams(settings: Settings): Settings {
  const { thread, runtime } = settings;
  if (thread.controls.defaultTeams > 0) return settings;
  const environment = { ...runtime.environment, OMP_NUM_TEAMS: `${DEFAULT_TEAMS}` };
  return {
    ...settings,
    thread: { ...thread, controls: { ...thread.controls, defaultTeams: DEFAULT_TEAMS } },
    runtime: { ...runtime, environment },
  };
}

export class Trials {
  /** The procedures that observed runs have entered. */
  private readonly called = new Set<Procedure>();
  /** Set once a run has been lost to the deadline or to Ctrl-C. No more can be made. */
  stopped: 'timeout' | 'interrupted' | undefined;
  onTick: (() => void) | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly runnable: Runnable,
    private readonly catalogue: Catalogue,
    private readonly options: ProgramOptions,
    private readonly settings: Settings,
    /** On the clock of `performance.now`. */
    private readonly deadline: number,
    private readonly input: () => Streams['read'],
  ) {}

  replay(schedule: Schedule): string {
    const options = { ...this.options, timeout: undefined, schedule: schedule.moves };
    return replayCommand(options, this.settingsFor(schedule));
  }

  /** The fields of a diagnostic that say how to see it again. */
  replayOf(schedule: Schedule): Pick<Diagnostic, 'replay' | 'seed' | 'schedule'> {
    const replay = this.replay(schedule);
    const { moves } = schedule;
    return moves === undefined
      ? { replay, seed: this.settingsFor(schedule).seed }
      : { replay, schedule: moves };
  }

  /** An observed run of a search. Its plan serves once, so it is never repeated. */
  async follow(schedule: Schedule, plan: MovePlan): Promise<Trial> {
    return this.runOnce(schedule, true, Infinity, plan);
  }

  /** Who reads and writes what, in one more run. */
  async uses(): Promise<RegionUses[]> {
    const { pool, runnable, options, deadline } = this;
    const timeoutSeconds = Math.max((deadline - performance.now()) / 1000, LEAST_SECONDS);
    const streams: Streams = { read: this.input(), write: () => undefined };
    const run = { runnable, streams, signal: options.signal, observation: { uses: true } };
    const { reports } = await withOverlay(pool.host, this.settingsFor({ index: 0 }), (settings) =>
      execute(pool, { ...run, settings: { ...settings, timeoutSeconds } }),
    );
    return reports.flatMap((report) => report?.uses ?? []);
  }

  /** A run that takes more than `mostSteps` is cut short. */
  async run(schedule: Schedule, observed: boolean, mostSteps = Infinity): Promise<Trial> {
    const trial = await this.runOnce(schedule, observed, mostSteps);
    const hasTeams = trial.evidence.teamSizes.size > 0;
    if (trial.cutShort || !hasTeams || !this.catalogue.setLive(this.called)) return trial;
    // Only now is it known which procedures are dead code. The same seed gives the same run again.
    const again = await this.runOnce(schedule, observed, mostSteps);
    return again.cutShort ? { ...trial, cutShort: true } : again;
  }

  private async runOnce(
    schedule: Schedule,
    observed: boolean,
    mostSteps: number,
    moves?: MovePlan,
  ): Promise<Trial> {
    const { pool, runnable, catalogue } = this;
    const { procedures } = runnable.program;
    const called = new Uint8Array(new SharedArrayBuffer(procedures.length));
    const teams = new Int32Array(new SharedArrayBuffer(4));
    const detector = new Detector(catalogue);
    const journal = observed
      ? new JournalReader((...page) => detector.readPage(...page))
      : undefined;
    const check = journal && {
      journal: journal.buffer,
      traits: catalogue.traits,
      called,
      teams,
      dead: createDeadMap(runnable.program),
    };
    const hash = new LineHash();
    const streams: Streams = { read: this.input(), write: (_, bytes) => hash.add(bytes) };
    const abort = new AbortController();
    let steps = 0;
    let table: ThreadTable | undefined;
    const onTick = (words: Int32Array) => {
      journal?.catchUp();
      steps = (table ??= new ThreadTable(words)).steps;
      if (this.reasonToStop() !== undefined || steps > mostSteps) abort.abort();
      this.onTick?.();
    };
    const { signal } = abort;
    const { exitCode, diagnostic, reports } = await withOverlay(
      pool.host,
      this.settingsFor(schedule),
      (settings) =>
        execute(pool, {
          runnable,
          settings,
          streams,
          signal,
          onTick,
          observation: { check, moves, prints: true },
        }),
    );
    journal?.finish();
    detector.finish();
    hash.add(Uint8Array.of(NEWLINE));
    const { evidence } = detector;
    const aborted = diagnostic?.code === 'interrupted';
    if (!aborted) journal?.recycle();
    if (aborted && steps <= mostSteps) this.stopped = this.reasonToStop();
    procedures.forEach((procedure, index) => called[index] && this.called.add(procedure));
    return {
      schedule,
      evidence,
      fault: aborted ? undefined : diagnostic,
      cutShort: aborted || steps > mostSteps,
      outcome: `${exitCode} ${hash.sum}`,
      printed: reports.flatMap((report) => [...(report?.printed ?? [])]),
      workers: reports.length,
      steps,
      cost: steps + SWITCH_STEPS * evidence.threadSwitches + TASK_STEPS * evidence.tasks,
    };
  }

  private reasonToStop(): Trials['stopped'] {
    if (this.options.signal?.aborted) return 'interrupted';
    return performance.now() >= this.deadline ? 'timeout' : undefined;
  }

  private settingsFor({ index, threads, memory = 'native' }: Schedule): Settings {
    const { settings } = this;
    const { thread, seed = 1 } = settings;
    const controls = { ...thread.controls, threads: threads ?? thread.controls.threads };
    return {
      ...reseeded(settings, (seed + index) % (MAX_SEED + 1)),
      memory,
      thread: { ...thread, controls, strictBarriers: true },
    };
  }
}

/**
 * The host thread's part in a run. It starts workers as they are wanted, moves the standard
 * streams, and watches for deadlock, the time limit and Ctrl-C. It never blocks.
 */

import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Finding } from '../diagnostics/fault.js';
import { ResourceError, type Clock } from '../host/host.js';
import { DATA_START } from '../program/program.js';
import { capacityOf } from '../runtime/growth.js';
import { closeUnits } from '../runtime/io/index.js';
import { Ending, Run } from '../runtime/layout.js';
import { MARGIN_BYTES, Memory } from '../runtime/memory.js';
import { createSystemState } from '../runtime/system/system.js';
import { endRun, ringHost } from '../threads/wait.js';
import { createLog } from '../wasm/store/log.js';
import type { Runnable } from '../compile/compile.js';
import { Exit, exitCodeOf } from '../diagnostics/exit-codes.js';
import { type Job, type Observation, type Report, type Settings, type ThreadEnd } from './job.js';
import { locateFinding } from '../compile/locate.js';
import type { Pool } from './pool.js';
import { StallWatch } from './stall.js';
import { StreamPump, type Streams } from './streams.js';
import {
  faultFinding,
  haltedFinding,
  stuckFinding,
  unseenWriteFinding,
} from './thread-positions.js';

const TICK_MILLISECONDS = 20;

/** How long a thread has to notice that the run has ended, before its worker is killed. */
const GRACE_MILLISECONDS = 1000;

export interface Outcome {
  exitCode: number;
  /** What ended the run, if the program did not. */
  diagnostic?: Diagnostic;
  /** By thread id. A thread whose worker had to be killed has none. */
  reports: (Report | undefined)[];
}

export interface Execution {
  runnable: Runnable;
  settings: Settings;
  streams: Streams;
  signal?: AbortSignal;
  /** Receives a remark about the conditions of the run. */
  say?: (message: string) => void;
  /** Goes to every worker, where `attachObservers` reads it. */
  observation?: Observation;
  /** Holds what is known of the program's hot code, and is added to. */
  codeLog?: SharedArrayBuffer;
  /** Called with the control words at each tick, and whenever a worker rings the host. */
  onTick?: (words: Int32Array) => void;
  /** Called with the program's memory once its threads have ended. */
  onEnd?: (memory: Memory) => void;
}

/** Runs a program once, from fresh memory. A pool serves one run at a time. */
export function execute(pool: Pool, execution: Execution): Promise<Outcome> {
  return new Supervisor(pool, execution).run();
}

/** The threads of the first team get ready while thread 0 does, as far as there are cores for it. */
function firstWorkers({ runnable, settings, observation }: Execution): number {
  const forks = runnable.program.procedures.some(({ kind }) => kind === 'region');
  const { controls, cores } = settings.thread;
  const isPlain = settings.seed === undefined && observation === undefined;
  return forks && isPlain ? Math.min(controls.threads, cores) : 1;
}

class Supervisor {
  private readonly memory: Memory;
  private readonly words: Int32Array;
  private readonly clock: Clock;
  private readonly job: Omit<Job, 'id'>;
  private readonly pump: StreamPump;
  private readonly reports: (Report | undefined)[] = [];
  private readonly unanswered = new Set<number>();
  private ender: { id: number; end: ThreadEnd } | undefined;
  private lostWorker = false;

  constructor(
    private readonly pool: Pool,
    private readonly execution: Execution,
  ) {
    const { runnable, settings, streams } = execution;
    const memories = pool.takeMemories(runnable.program, settings.memory, settings.maxMemoryBytes);
    if (memories.memory instanceof SharedArrayBuffer && settings.engine !== 'tree')
      execution.say?.('the hot tier is off, since its memory cannot be reserved; raise ulimit -v');
    this.memory = new Memory(memories.memory);
    const words = (this.words = this.memory.words);
    words[Run.heapTop] = DATA_START;
    const mostTop = capacityOf(memories.memory) - MARGIN_BYTES;
    words[Run.heapLimit] = Math.min(mostTop, DATA_START + settings.maxMemoryBytes);
    words[Run.busyThreads] = 1;
    words[Run.workersWanted] = firstWorkers(execution);
    this.pump = new StreamPump(this.memory, streams, settings.runtime.maxOutputBytes);
    this.clock = pool.host.clock(0);
    this.job = {
      program: runnable.program,
      packed: runnable.packed,
      settings,
      ...memories,
      systemState: createSystemState(),
      codeLog: execution.codeLog ?? createLog(),
      cpuStart: this.clock.cpuSeconds(),
      observation: execution.observation ?? {},
    };
  }

  async run(): Promise<Outcome> {
    const { pool, job } = this;
    await this.supervise();
    await this.awaitThreads();
    this.execution.onEnd?.(this.memory);
    const closeFailure = closeUnits(job.ioState, pool.host.files(job.settings.files));
    await this.pump.drain();
    const outcome = this.outcome(closeFailure);
    if (!this.lostWorker) pool.keepMemories(job);
    return outcome;
  }

  /** In milliseconds. The global `performance` would have to be loaded first. */
  private now(): number {
    return 1000 * this.clock.wallSeconds();
  }

  private async supervise(): Promise<void> {
    const { words } = this;
    const { settings, signal } = this.execution;
    // With a time limit, the user has said how long a spinning thread is to be given.
    const stall = new StallWatch(words, settings.timeoutSeconds === Infinity);
    const deadline = this.now() + 1000 * settings.timeoutSeconds;
    let nextLook = 0;
    await this.until(() => {
      const now = this.now();
      this.startThreads();
      if (signal?.aborted) endRun(words, Ending.interrupted);
      if (now >= deadline) endRun(words, Ending.timeout);
      if (now >= nextLook) {
        nextLook = now + TICK_MILLISECONDS;
        if (stall.look()) endRun(words, Ending.stuck);
      }
      return Atomics.load(words, Run.ending) !== 0;
    });
  }

  private async awaitThreads(): Promise<void> {
    const deadline = this.now() + GRACE_MILLISECONDS;
    // The thread that ended the run is past all loops, and only its report says why.
    // In a seeded run that is stuck, every thread is waiting for its turn, and any may know why.
    const ending = this.words[Run.ending];
    const awaitsAll = ending === Ending.stuck && this.job.settings.seed !== undefined;
    const explained = () => !awaitsAll && (ending !== Ending.byThread || this.ender !== undefined);
    await this.until(() => this.unanswered.size === 0 || (this.now() >= deadline && explained()));
    for (const id of this.unanswered) this.lose(id);
  }

  /** Keeps the streams moving until `done` holds, which is tried at each ring and each tick. */
  private async until(done: () => boolean): Promise<void> {
    for (;;) {
      const rings = Atomics.load(this.words, Run.doorbell);
      this.pump.pump();
      this.execution.onTick?.(this.words);
      if (done()) return;
      await Atomics.waitAsync(this.words, Run.doorbell, rings, TICK_MILLISECONDS).value;
    }
  }

  private startThreads(): void {
    const { words, reports } = this;
    while (reports.length < Atomics.load(words, Run.workersWanted) && words[Run.ending] === 0) {
      const id = reports.push(undefined) - 1;
      this.unanswered.add(id);
      void this.pool.ask({ ...this.job, id }).then(
        (report) => this.answered(id, report),
        (error: Error) => this.died(id, error),
      );
    }
  }

  private answered(id: number, report: Report): void {
    if (!this.unanswered.delete(id)) return;
    this.reports[id] = report;
    if (report.end) this.ender = { id, end: report.end };
    ringHost(this.words);
  }

  private died(id: number, error: Error): void {
    if (!this.unanswered.has(id)) return;
    this.lose(id);
    const finding: Finding =
      error instanceof ResourceError
        ? {
            code: 'limit',
            message: `the system has no room for thread ${id}: ${error.message}`,
            help: 'use fewer threads, or raise the limits on memory and processes',
          }
        : { code: 'internal', message: `ompf itself has failed: ${error.message}` };
    endRun(this.words, Ending.byThread);
    this.ender ??= { id: 0, end: { kind: 'faulted', finding } };
    ringHost(this.words);
  }

  private lose(id: number): void {
    this.unanswered.delete(id);
    this.pool.discard(id);
    this.lostWorker = true;
  }

  private outcome(closeFailure: string | undefined): Outcome {
    const { reports, ender } = this;
    const finding =
      this.finding() ?? (closeFailure ? { code: 'io', message: closeFailure } : undefined);
    if (finding === undefined) {
      const stopCode = ender?.end.kind === 'stopped' ? ender.end.exitCode : Exit.ok;
      const lostOutput = this.pump.cutOff === Ending.outputClosed;
      return {
        exitCode: stopCode === Exit.ok && lostOutput ? Exit.outputClosed : stopCode,
        reports,
      };
    }
    const diagnostic = locateFinding(finding, this.execution.runnable);
    return { exitCode: exitCodeOf(diagnostic), diagnostic, reports };
  }

  private finding(): Finding | undefined {
    const { words, ender } = this;
    const { runnable, settings } = this.execution;
    const halted = (code: Finding['code'], message: string) =>
      haltedFinding(words, runnable, code, message);
    const overflowed = this.pump.cutOff === Ending.outputLimit;
    switch (overflowed ? Ending.outputLimit : words[Run.ending]) {
      case Ending.stuck:
        return unseenWriteFinding(words, runnable, this.reports) ?? stuckFinding(words, runnable);
      case Ending.timeout:
        return halted('timeout', `the time limit of ${settings.timeoutSeconds} s has run out`);
      case Ending.interrupted:
        return halted('interrupted', 'the run was interrupted');
      case Ending.outputLimit: {
        const megabytes = Number((settings.runtime.maxOutputBytes / 2 ** 20).toPrecision(4));
        return halted('limit', `the output is past the ${megabytes} MB of --max-output`);
      }
      default:
        return ender?.end.kind === 'faulted'
          ? faultFinding(words, runnable, ender.id, ender.end.finding)
          : undefined;
    }
  }
}

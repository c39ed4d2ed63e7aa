/** What passes between the host and a worker: one message each way for each thread of a run. */

import { type PackedProgram, unpack } from '../compile/packed.js';
import type { Finding } from '../diagnostics/fault.js';
import type { FileScope, SharedMemory, ThreadHost } from '../host/host.js';
import type { Engine, MemoryModel } from '../options/options.js';
import type { Compilation } from '../interp/heat.js';
import type { Program } from '../program/program.js';
import type { UnseenWrite } from '../relaxed/unseen-writes.js';
import type { RuntimeSettings } from '../runtime/context.js';
import type { MovePlan } from '../threads/moves/move-log.js';
import type { ThreadSettings } from '../threads/thread.js';

export interface Settings {
  thread: ThreadSettings;
  runtime: RuntimeSettings;
  files: FileScope;
  engine: Engine;
  /** With a seed, the threads take turns. */
  seed: number | undefined;
  memory: MemoryModel;
  maxMemoryBytes: number;
  timeoutSeconds: number;
}

/**
 * What each observer of a run needs in every worker: plain data, and shared buffers. The supervisor
 * only passes it on, so each observer declares its own field (see trace/plan.ts).
 */
export interface Observation {
  /** For a seeded run: the buffer of a Path to record into, and of one that overrides the seed. */
  paths?: { record?: SharedArrayBuffer; replay?: SharedArrayBuffer };
  /** For a seeded run: a schedule that decides in place of the seed. */
  moves?: MovePlan;
}

export interface Job {
  id: number;
  program: Program;
  packed: PackedProgram | undefined;
  settings: Settings;
  memory: SharedMemory;
  /** Under `--memory relaxed`: the memory that holds the History of writes. */
  history: SharedMemory | undefined;
  ioState: SharedArrayBuffer;
  systemState: SharedArrayBuffer;
  /** Where the threads leave compiled code for each other. */
  codeLog: SharedArrayBuffer;
  cpuStart: number;
  observation: Observation;
}

/**
 * A job as it is sent: what is the same as in the worker's last job is left out. That saves copying
 * the program, and each arrival of a memory counts for so much that it sets off a garbage collection.
 */
export type JobChanges = Partial<Job>;

const KEPT: readonly (keyof Job)[] = ['program', 'packed', 'memory', 'history', 'ioState'];

export function changesBetween(last: Job | undefined, job: Job): JobChanges {
  const isNeedless = (key: keyof Job) =>
    (key === 'program' && job.packed !== undefined) ||
    (KEPT.includes(key) && last?.[key] === job[key]);
  return Object.fromEntries(Object.entries(job).filter(([key]) => !isNeedless(key as keyof Job)));
}

/** The worker's side of `changesBetween`. `last` is its last job, and is changed into the next. */
export function withChanges(last: JobChanges, changes: JobChanges, { codec }: ThreadHost): Job {
  const program = changes.packed && codec && { program: unpack(changes.packed, codec) };
  return Object.assign(last, changes, program) as Job;
}

export type ThreadEnd =
  /** The main program returned, or the thread met a STOP. */
  { kind: 'stopped'; exitCode: number } | { kind: 'faulted'; finding: Finding };

export interface Report {
  /** Present for the one thread that ended the run. */
  end?: ThreadEnd;
  /** What the thread's hot tier did. Output never shows that, so tests read it here. */
  compilations?: readonly Compilation[];
  /** Under `--memory relaxed`: the write that the thread was spinning for in vain. */
  unseenWrite?: UnseenWrite;
}

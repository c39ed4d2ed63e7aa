/** The workers and the memory that one run after another uses. */

import type { Host, WorkerHandle } from '../host/host.js';
import { DATA_START, MEMORY_END, type Program } from '../program/program.js';
import { History, HISTORY_START_BYTES } from '../relaxed/history.js';
import { growTo } from '../runtime/growth.js';
import { clearHeap } from '../runtime/allocator/services.js';
import { createIoState } from '../runtime/io/index.js';
import { ControlArea, LINE, Run, threadBlock } from '../runtime/layout.js';
import { MARGIN_BYTES, Memory } from '../runtime/memory.js';
import { changesBetween, type Job, type JobChanges, type Report } from './job.js';
import type { MemoryModel } from '../options/options.js';

/** Clearing commits pages, so past this much data a new reservation is the cheaper. */
const MOST_BYTES_TO_CLEAR = 32 * 2 ** 20;

/** A memory starts with this much for frames and stacks, since the walker is quickest in that part. */
const FIRST_DYNAMIC_BYTES = 16 * 2 ** 20;

type Memories = Pick<Job, 'memory' | 'history' | 'ioState'>;
type EndedRun = Memories & Pick<Job, 'program'>;

export class Pool {
  private readonly workers: (WorkerHandle<JobChanges, Report> | undefined)[] = [];
  private readonly lastJobs: (Job | undefined)[] = [];
  private spare: EndedRun | undefined;

  constructor(readonly host: Host) {}

  /** The worker that runs thread `id`. Asking for it early lets it start while the host parses. */
  worker(id: number): WorkerHandle<JobChanges, Report> {
    return (this.workers[id] ??= this.host.startWorker());
  }

  /** Runs one thread. It rejects if the worker dies first. */
  ask(job: Job): Promise<Report> {
    const changes = changesBetween(this.lastJobs[job.id], job);
    this.lastJobs[job.id] = job;
    return this.worker(job.id).ask(changes);
  }

  discard(id: number): void {
    this.workers[id]?.kill();
    this.workers[id] = this.lastJobs[id] = undefined;
  }

  /** Memories that hold nothing of an earlier run. */
  takeMemories(program: Program, model: MemoryModel, mostBytes: number): Memories {
    const last = this.spare && clear(this.spare) ? this.spare : undefined;
    this.spare = undefined;
    const reserve = (bytes: number) => this.host.reserveMemory(bytes, MEMORY_END);
    const memory = last?.memory ?? reserve(DATA_START + MARGIN_BYTES);
    // If this is refused, so is the allocation that needs it, and that says what it was for.
    growTo(memory, DATA_START + Math.min(program.staticData.size, mostBytes) + FIRST_DYNAMIC_BYTES);
    return {
      memory,
      history: model === 'relaxed' ? (last?.history ?? reserve(HISTORY_START_BYTES)) : undefined,
      ioState: createIoState(last?.ioState),
    };
  }

  /** For a run whose memories no worker will touch again. */
  keepMemories(run: EndedRun): void {
    this.spare = run;
  }

  close(): void {
    this.workers.forEach((_, id) => this.discard(id));
    this.spare = undefined;
  }
}

function clear({ memory, history, program }: EndedRun): boolean {
  const { words, bytes } = new Memory(memory);
  const criticals = program.criticalNames.length;
  const top = words[Run.heapTop];
  if (top - DATA_START > MOST_BYTES_TO_CLEAR) return false;
  if (history) new History(history).clear(top + MARGIN_BYTES);
  bytes.fill(0, DATA_START, top + MARGIN_BYTES);
  clearHeap(words, top);
  words.fill(0, ControlArea.records.start, ControlArea.records.start + words[Run.recordsUsed]);
  words.fill(
    0,
    ControlArea.userLocks.start,
    ControlArea.userLocks.start + words[Run.userLocksUsed],
  );
  words.fill(0, ControlArea.threads.start, threadBlock(words[Run.workersWanted]));
  words.fill(0, ControlArea.criticals.start, ControlArea.criticals.start + criticals * LINE);
  words.fill(0, ControlArea.runtimeLocks.start, ControlArea.runtimeLocks.end);
  words.fill(0, ControlArea.run.start, ControlArea.run.end);
  return true;
}

/** The workers and the memory that one run after another uses. */

import type { Host, SharedMemory, WorkerHandle } from '../host/host.js';
import { DATA_START, MEMORY_END, type Program } from '../program/program.js';
import { History } from '../relaxed/history.js';
import { Area, LINE, Run, threadBlock } from '../runtime/layout.js';
import { bufferOf, type Job, type Report } from './job.js';

/** Clearing commits pages, so past this much data a new reservation is the cheaper. */
const MOST_BYTES_TO_CLEAR = 32 * 2 ** 20;

/** Without bounds checks, a string that begins in the last object may end beyond it. */
const OVERRUN_BYTES = 2 ** 16;

export class Pool {
  private readonly workers: (WorkerHandle<Job, Report> | undefined)[] = [];
  private spare: { memory: SharedMemory; criticals: number } | undefined;
  private spareHistory: { history: SharedMemory; top: number } | undefined;

  constructor(readonly host: Host) {}

  /** The worker that runs thread `id`. Asking for it early lets it start while the host parses. */
  worker(id: number): WorkerHandle<Job, Report> {
    return (this.workers[id] ??= this.host.startWorker());
  }

  discard(id: number): void {
    this.workers[id]?.kill();
    this.workers[id] = undefined;
  }

  /** A memory that holds nothing of an earlier run. */
  takeMemory(): SharedMemory {
    const { spare } = this;
    this.spare = undefined;
    if (spare !== undefined && clear(bufferOf(spare.memory), spare.criticals)) return spare.memory;
    return this.host.reserveMemory(MEMORY_END);
  }

  /** For a memory that no worker will touch again. */
  keepMemory(memory: SharedMemory, program: Program): void {
    this.spare = { memory, criticals: program.criticalNames.length };
  }

  /** The same for the History of a relaxed run. */
  takeHistory(): SharedMemory {
    const spare = this.spareHistory;
    this.spareHistory = undefined;
    if (spare === undefined) return this.host.reserveMemory(MEMORY_END);
    new History(bufferOf(spare.history)).clear(spare.top + OVERRUN_BYTES);
    return spare.history;
  }

  /** `top` is where the data of its run ended. */
  keepHistory(history: SharedMemory, top: number): void {
    if (top - DATA_START <= MOST_BYTES_TO_CLEAR) this.spareHistory = { history, top };
  }

  close(): void {
    this.workers.forEach((_, id) => this.discard(id));
    this.spare = this.spareHistory = undefined;
  }
}

function clear(buffer: SharedArrayBuffer, criticals: number): boolean {
  const words = new Int32Array(buffer);
  const top = words[Run.heapTop];
  if (top - DATA_START > MOST_BYTES_TO_CLEAR) return false;
  words.fill(0, DATA_START / 4, (top + OVERRUN_BYTES) / 4);
  words.fill(0, Area.records.start, Area.records.start + words[Run.recordsUsed]);
  words.fill(0, Area.userLocks.start, Area.userLocks.start + words[Run.userLocksUsed]);
  words.fill(0, Area.threads.start, threadBlock(words[Run.workersWanted]));
  words.fill(0, Area.criticals.start, Area.criticals.start + criticals * LINE);
  words.fill(0, Area.runtimeLocks.start, Area.runtimeLocks.end);
  words.fill(0, Area.run.start, Area.run.end);
  return true;
}

/** What the scheduler knows of the run and of each thread: who can go on, and with what operation. */

import { Run, ThreadWord, threadBlock } from '../../runtime/layout.js';
import type { DeclaredOperation, Operation } from '../operation.js';
import { Awaited } from '../wait.js';
import { SharedCells } from './shared-cells.js';

const RunCell = {
  steps: 0,
  extraSeconds: 1,
  /** Goes up whenever a thread has done something other than spin. */
  progress: 2,
} as const;

const ThreadCell = {
  /** The `progress` at which the thread was last seen to spin in vain, plus one. */
  idleAt: 0,
  /** The virtual time at which its SLEEP ends. */
  wakesAt: 1,
  operation: 2,
  address: 3,
  length: 4,
} as const;

export class ThreadTable {
  private readonly cells: SharedCells;

  constructor(private readonly words: Int32Array) {
    this.cells = new SharedCells(words, Run.schedule, ThreadWord.schedule);
  }

  /** A thread counts from the moment that it is asked for, however late its worker starts. */
  get threads(): number {
    return this.words[Run.workersWanted];
  }

  /** Those of the turns that are over. */
  get steps(): number {
    return this.cells.run[RunCell.steps];
  }

  addSteps(steps: number): void {
    this.cells.run[RunCell.steps] += steps;
  }

  /** Virtual seconds that have passed besides those of the steps. */
  get extraSeconds(): number {
    return this.cells.run[RunCell.extraSeconds];
  }

  addSeconds(seconds: number): void {
    this.cells.run[RunCell.extraSeconds] += seconds;
  }

  /** Something has happened that an idle thread may have been waiting for. */
  noteProgress(): void {
    this.cells.run[RunCell.progress]++;
  }

  /** The thread can get no further until another one has. */
  setIdle(id: number): void {
    this.cells.set(id, ThreadCell.idleAt, this.cells.run[RunCell.progress] + 1);
  }

  setWakesAt(id: number, time: number): void {
    this.cells.set(id, ThreadCell.wakesAt, time);
  }

  /** Infinity for a thread that does not sleep. */
  wakesAt(id: number): number {
    return this.sleeps(id) ? this.cells.get(id, ThreadCell.wakesAt) : Infinity;
  }

  declare(id: number, kind: Operation, address: number, length: number): void {
    this.cells.set(id, ThreadCell.operation, kind);
    this.cells.set(id, ThreadCell.address, address);
    this.cells.set(id, ThreadCell.length, length);
  }

  /** True of every thread whenever a ChoiceSource is asked about a preemption or a next thread. */
  nextOperation(id: number): DeclaredOperation {
    return {
      kind: this.cells.get(id, ThreadCell.operation) as Operation,
      address: this.cells.get(id, ThreadCell.address),
      length: this.cells.get(id, ThreadCell.length),
    };
  }

  isAwaited(word: number): boolean {
    for (let id = 0; id < this.threads; id++) {
      if (this.isBlocked(id) && this.word(id, ThreadWord.awaitedWord) === word) return true;
    }
    return false;
  }

  othersAreBlocked(self: number): boolean {
    for (let id = 0; id < this.threads; id++) if (id !== self && !this.isBlocked(id)) return false;
    return true;
  }

  /** Whether a turn could get the thread any further, at this virtual time. */
  canRun(id: number, now: number): boolean {
    if (this.cells.get(id, ThreadCell.idleAt) > this.cells.run[RunCell.progress]) return false;
    return this.sleeps(id) ? this.wakesAt(id) <= now : !this.isBlocked(id);
  }

  private sleeps(id: number): boolean {
    return this.word(id, ThreadWord.awaited) === Awaited.sleep;
  }

  /** Whether it waits for another thread to change a word, which none has done yet. */
  private isBlocked(id: number): boolean {
    const awaited = this.word(id, ThreadWord.awaited);
    if (awaited === 0 || awaited === Awaited.spin || awaited === Awaited.sleep) return false;
    const word = this.word(id, ThreadWord.awaitedWord);
    return this.words[word] === this.word(id, ThreadWord.awaitedValue);
  }

  private word(id: number, offset: number): number {
    return this.words[threadBlock(id) + offset];
  }
}

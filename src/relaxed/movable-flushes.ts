/**
 * One thread's flushes in a run that follows a schedule. OpenMP orders a flush with a list only against
 * what concerns that list, so each is moved as far as does most harm. One that has a write to send
 * sinks to the thread's next use of the list. One that has none rises to the last.
 */

import { Resource, Touch } from '../threads/moves/footprint.js';
import { RunCell } from '../threads/moves/move-log.js';
import type { MoveScheduler } from '../threads/moves/move-scheduler.js';
import type { Thread } from '../threads/thread.js';
import { Flushes } from './flushes.js';
import type { History } from './history.js';

export interface Bytes {
  start: number;
  end: number;
}

function meet(list: readonly Bytes[], { start, end }: Bytes): boolean {
  return list.some((it) => it.start < end && start < it.end);
}

/** A use further back than this is not looked for, and the flush stays where it is. */
const REMEMBERED_USES = 64;

export class MovableFlushes extends Flushes {
  /** Whether the next flush comes before a barrier, whose end brings in all that it would. */
  sendsOnly = false;
  /** The moves that had been made when the thread last left a barrier. */
  lastBarrier = -1;
  /** The thread's writes that no flush has sent, with the move that made each. */
  private unsent: (Bytes & { move: number })[] = [];
  private sinking: (readonly Bytes[])[] = [];
  /** Since the last flush of everything. Only an access has a time: a flush has brought in its list. */
  private uses: { list: readonly Bytes[]; time?: number }[] = [];
  private hasForgottenUses = false;

  constructor(
    history: History,
    private readonly thread: Thread,
    private readonly scheduler: MoveScheduler,
  ) {
    super(history);
  }

  /** Comes before the access takes effect. */
  access(bytes: Bytes, writes: boolean): void {
    this.settle((list) => meet(list, bytes));
    this.noteUse([bytes], this.history.tick());
    if (writes) this.unsent.push({ ...bytes, move: this.scheduler.moves });
  }

  flushList(list: readonly Bytes[]): void {
    this.settle((other) => list.some((bytes) => meet(other, bytes)));
    if (this.unsent.some((write) => meet(list, write))) return void this.sinking.push(list);
    const last = this.uses.findLast((use) => list.some((bytes) => meet(use.list, bytes)));
    const isCovered = ({ start, end }: Bytes) =>
      last?.list.some((it) => it.start <= start && end <= it.end) ?? !this.hasForgottenUses;
    const time = last?.time;
    if (!list.every(isCovered)) list.forEach(({ start, end }) => this.flush(start, end));
    else if (time !== undefined) list.forEach(({ start, end }) => this.bringIn(start, end, time));
    this.noteUse(list);
  }

  /** Makes those of the sinking flushes that can go no further. */
  settle(stops: (list: readonly Bytes[]) => boolean): void {
    if (this.sinking.length === 0) return;
    const stopped = this.sinking.filter(stops);
    this.sinking = this.sinking.filter((list) => !stopped.includes(list));
    for (const list of stopped) {
      for (const { start, end } of list) this.flush(start, end);
      this.noteUse(list);
    }
  }

  override flush(start: number, end: number): void {
    this.logFlush((write) => meet([{ start, end }], write));
    super.flush(start, end);
  }

  override flushAll(): void {
    super.flushAll();
    this.sinking = [];
    this.uses = [];
    this.hasForgottenUses = false;
  }

  /** Others may have their turn first, unless all that is sent has only just been written. */
  override release(): number {
    const { scheduler } = this;
    if (!scheduler.isAtMove && this.unsent.some(({ move }) => move < scheduler.moves)) {
      scheduler.awaitMove(this.thread.site);
    }
    this.logFlush(() => true);
    return super.release();
  }

  private noteUse(list: readonly Bytes[], time?: number): void {
    if (this.uses.push({ list, time }) <= 2 * REMEMBERED_USES) return;
    this.uses = this.uses.slice(-REMEMBERED_USES);
    this.hasForgottenUses = true;
  }

  private logFlush(sends: (write: Bytes) => boolean): void {
    const { scheduler, sendsOnly } = this;
    if (!scheduler.isInTeam) return;
    const sent = this.unsent.filter(sends);
    if (sent.length === 0) {
      const mayBringIn = !sendsOnly && scheduler.moves > this.lastBarrier;
      return mayBringIn ? scheduler.touch(Touch.read, Resource.flushed) : undefined;
    }
    this.unsent = this.unsent.filter((write) => !sends(write));
    scheduler.cells[RunCell.sendings]++;
    scheduler.touch(sendsOnly ? Touch.add : Touch.write, Resource.flushed);
    for (const { start, end } of sent) scheduler.touchBytes(Touch.write, start, end - start);
  }
}

/**
 * The temporary view in a run that follows a schedule. No write reaches memory until it is flushed,
 * and each read that is free to see a write or to miss it puts that question to the schedule.
 */

import type { SharedMemory } from '../host/host.js';
import type { Reference } from '../program/expressions.js';
import type { LapJudge } from '../threads/moves/boundaries.js';
import { Resource, Touch } from '../threads/moves/footprint.js';
import { RunCell } from '../threads/moves/move-log.js';
import type { MoveScheduler } from '../threads/moves/move-scheduler.js';
import type { Extent, ThreadEvent } from '../threads/observer.js';
import type { Thread } from '../threads/thread.js';
import { Awaited } from '../threads/wait.js';
import { ThreadWord } from '../runtime/layout.js';
import { Write } from './history.js';
import { MovableFlushes, type Bytes } from './movable-flushes.js';
import type { UnseenWrite } from './unseen-writes.js';
import { TemporaryView } from './view.js';

/** A lap with more reads than this is not taken to be in vain anyway. */
const MOST_IN_A_LAP = 32;

function bytesOf({ address, length }: Pick<Extent, 'address' | 'length'>): Bytes {
  return { start: address, end: address + length };
}

export class ScheduledView extends TemporaryView implements LapJudge {
  declare protected readonly flushes: MovableFlushes;
  /** Writes by their time: those that the thread has seen, and those that the current read misses. */
  private readonly seen = new Set<number>();
  private readonly missing = new Set<number>();
  /** Of the current lap of a waiting loop: the writes that it has missed, and what it has flushed. */
  private misses: { write: number; reference: Reference }[] = [];
  private lists: Bytes[] = [];
  private lapBegan = 0;
  private spinsFor: (() => UnseenWrite) | undefined;

  constructor(
    thread: Thread,
    history: SharedMemory,
    private readonly moves: MoveScheduler,
  ) {
    super(thread, history, moves, (made) => new MovableFlushes(made, thread, moves));
    moves.onLeave = () => this.restore();
  }

  override read(address: number, length: number, reference: Reference | undefined): void {
    if (this.alone || reference?.variable.visible === false) return;
    this.flushes.access(bytesOf({ address, length }), false);
    this.missing.clear();
    super.read(address, length, reference);
  }

  override wrote(address: number, length: number, reference: Reference | undefined): void {
    if (reference?.variable.visible === false) return;
    if (!this.alone) this.flushes.access(bytesOf({ address, length }), true);
    super.wrote(address, length, reference);
  }

  override event(event: ThreadEvent): void {
    const { flushes, moves } = this;
    const { kind } = event;
    if (kind === 'flush' && event.set !== 'thread-visible' && !this.alone) {
      const list = event.set.map(bytesOf);
      this.restore();
      this.lists = [...this.lists.slice(-MOST_IN_A_LAP), ...list];
      return flushes.flushList(list);
    }
    if (kind === 'atomic-begin' && !this.alone) flushes.access(bytesOf(event.target), false);
    if (kind === 'atomic-end' && event.node.access !== 'read' && !this.alone) {
      moves.cells[RunCell.sendings]++;
      moves.touch(Touch.add, Resource.flushed);
    }
    if (kind === 'region-begin' || kind === 'barrier-leave') flushes.lastBarrier = moves.moves;
    flushes.sendsOnly = kind === 'barrier-arrive' || kind === 'region-end';
    super.event(event);
    flushes.sendsOnly = false;
  }

  endLap(waits: boolean): ReturnType<LapJudge['endLap']> {
    const { history, flushes, misses, lists, lapBegan } = this;
    // No flush sinks past a loop, which might never end.
    flushes.settle(() => true);
    if (!waits) return undefined;
    [this.misses, this.lists, this.lapBegan] = [[], [], history.tick()];
    const isFlushed = ({ write }: (typeof misses)[number]) => {
      const word = history.get(write, Write.word);
      const isListed = lists.some(({ start, end }) => start < 4 * word + 4 && 4 * word < end);
      return isListed || flushes.since(lapBegan, word, history.get(write, Write.mask));
    };
    const flushed = misses.filter(isFlushed);
    const miss = flushed.at(0) ?? misses.at(0);
    this.spinsFor = miss && (() => this.describe(miss.write, miss.reference, flushed.length > 0));
    if (flushed.some(({ write }) => history.get(write, Write.flushed) !== 0)) return 'now';
    return flushed.length > 0 ? 'sending' : undefined;
  }

  override finish(report: { unseenWrite?: UnseenWrite }): void {
    const { words, block } = this.thread;
    super.finish(report);
    const spins = words[block + ThreadWord.awaited] === Awaited.spin;
    if (spins && this.spinsFor) report.unseenWrite = this.spinsFor();
  }

  protected override sees(write: number, word: number, bytes: number): boolean {
    const { history, seen, missing } = this;
    const time = history.get(write, Write.time);
    if (history.get(write, Write.thread) === this.thread.id || seen.has(time)) return true;
    if (this.flushes.since(history.get(write, Write.commitsAt), word, bytes)) return true;
    const misses = missing.has(time) || this.choices.misses(time, 0);
    (misses ? missing : seen).add(time);
    return !misses;
  }

  protected override missed(write: number, reference: Reference): void {
    super.missed(write, reference);
    this.misses = [...this.misses.slice(-MOST_IN_A_LAP), { write, reference }];
  }

  /** A write cannot come before one that its thread has seen. */
  protected override overtakes(conflicting: number, mask: number): boolean {
    const isSeen = this.seen.has(this.history.get(conflicting, Write.time));
    return !isSeen && super.overtakes(conflicting, mask);
  }
}

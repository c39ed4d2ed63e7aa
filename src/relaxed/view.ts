/**
 * `--memory relaxed`: one thread's temporary view of memory, as the OpenMP specification has it.
 *
 * A thread is sure to see another's write only if the writer has flushed it, and the reader has
 * flushed it after that. Until then it is a choice. When a read is to miss a write, the older bytes
 * are put into memory for it, and taken out again before any other thread runs. So the engine and the
 * I/O library know nothing of views, and a program without races never meets any of this.
 */

import type { SharedMemory } from '../host/host.js';
import type { Reference } from '../program/expressions.js';
import type { Site } from '../program/program.js';
import type { Atomic } from '../program/statements.js';
import type { AccessObserver, Extent, Observer, ThreadEvent } from '../threads/observer.js';
import { atomicOrdering, type Ordering } from '../threads/ordering.js';
import { outOfLine } from '../threads/out-of-line.js';
import type { Choices } from '../threads/seeded/choices.js';
import type { TurnScheduler } from '../threads/seeded/scheduler.js';
import type { Thread } from '../threads/thread.js';
import { Flushes } from './flushes.js';
import { blend, History, maskOf, wordOf, Write } from './history.js';
import { UnseenWrites, type UnseenWrite } from './unseen-writes.js';
import { Writes } from './writes.js';

/** A read misses at most this many writes to one word. */
const MOST_MISSED = 32;

/** A read that yields an older value than memory holds. */
export interface StaleRead {
  unseen: UnseenWrite;
  writeAt: Site;
  reference: Reference;
  /** The newest write that it misses, as the History numbers it, and where that was made. */
  write: number;
}

export class TemporaryView implements Observer, AccessObserver {
  readonly iterations = false;
  readonly accesses = this;
  /** Each is told of every read that misses a write. */
  readonly onStale: ((read: StaleRead) => void)[] = [];
  protected readonly history: History;
  protected readonly choices: Choices;
  protected readonly flushes: Flushes;
  private readonly writes: Writes;
  private readonly unseen: UnseenWrites;
  /** Pairs of a word and a mask: the bytes of memory that now hold old values. */
  private readonly staleBytes: number[] = [];
  private forked = false;
  /** The write whose value the last read of a word has taken. */
  private lastSeen = 0;
  /** The time of the newest write that an ATOMIC of this thread has read. */
  private atomicsRead = 0;

  constructor(
    protected readonly thread: Thread,
    history: SharedMemory,
    private readonly scheduler: TurnScheduler,
    createFlushes = (history: History) => new Flushes(history),
  ) {
    this.history = new History(history);
    this.choices = scheduler.choices;
    this.flushes = createFlushes(this.history);
    this.writes = new Writes(thread, this.history, this.flushes, (write, mask) =>
      this.overtakes(write, mask),
    );
    this.unseen = new UnseenWrites(thread, this.history, this.flushes);
  }

  readonly step = outOfLine((at: Site) => {
    if (this.alone) return;
    if (this.staleBytes.length > 0) this.restore();
    this.unseen.step(at);
  });

  read(address: number, length: number, reference: Reference | undefined): void {
    if (this.alone || reference?.variable.visible === false) return;
    const { history } = this;
    const { forgotten } = history;
    const end = history.cover(address + length);
    history.tick();
    for (let word = wordOf(address); 4 * word < end; word++) {
      if (history.lastWrite(word) > forgotten) {
        this.readWord(word, maskOf(word, address, end), reference);
      }
    }
  }

  wrote(address: number, length: number, reference: Reference | undefined): void {
    if (reference?.variable.visible === false) return;
    if (this.alone) return this.writes.settle(address, length);
    const time = this.history.tick();
    const commitsAt = time + this.choices.writeDelay(time);
    this.writes.record(address, length, reference?.at ?? this.thread.site, commitsAt, true);
  }

  undefine(): void {}

  fresh(address: number, length: number): void {
    this.writes.settle(address, length);
  }

  event(event: ThreadEvent): void {
    // Text that is being written may come from the old bytes, and nobody else runs meanwhile.
    if (event.kind === 'output') return;
    if (this.staleBytes.length > 0) this.restore();
    switch (event.kind) {
      case 'fork':
        if (this.thread.id === 0 && !this.forked) this.writes.learnInitialValues();
        this.forked = true;
        this.flushAll();
        return this.history.noteBarrier(event.team);
      case 'join':
        if (this.alone) this.history.forgetAll();
        return this.flushAll();
      case 'region-end':
      case 'ordered-leave':
      case 'release':
      case 'doacross-source':
        return this.leave(event.at);
      case 'task-create':
        return this.leave(event.node.at);
      case 'task-end':
        this.leave(event.node.endAt);
        return this.history.noteBarrier(this.thread.member.team);
      case 'barrier-arrive':
        this.leave(event.node.at);
        return this.history.noteBarrier(this.thread.member.team);
      case 'region-begin':
      case 'barrier-leave':
        // However late its turn comes, the thread might have set off with the first of its team.
        this.flushes.flushedAt(this.history.lastBarrier(this.thread.member.team));
        return this.choices.source.flushedAll?.();
      case 'ordered-enter':
      case 'request':
      case 'acquire':
      case 'test-failed':
      case 'lock-init':
      case 'lock-destroy':
      case 'task-begin':
      case 'taskwait-begin':
      case 'taskwait-end':
      case 'taskyield':
      case 'taskgroup-wait':
      case 'taskgroup-end':
      case 'doacross-sink':
        return this.flushAll();
      case 'flush':
        if (event.set !== 'thread-visible') return event.set.forEach((it) => this.flush(it));
        this.release(event.ordering);
        return this.acquire(event.ordering);
      case 'atomic-begin':
        return this.beginAtomic(event.node, event.target);
      case 'atomic-end':
        if (event.node.access !== 'read') this.wroteThrough(event.target);
        return this.acquire(atomicOrdering(event.node));
      case 'combine-end':
        return event.originals.forEach((extent) => this.wroteThrough(extent));
      case 'league-begin':
      case 'league-end':
      case 'taskgroup-begin':
      case 'lanes-begin':
      case 'lane':
      case 'lanes-end':
      case 'loop-begin':
      case 'chunk':
      case 'iteration':
      case 'loop-end':
      case 'master-enter':
      case 'master-leave':
      case 'reduce':
      case 'combine-begin':
      case 'set-threads':
      case 'spin':
      case 'wait-begin':
      case 'wait-end':
        return;
    }
  }

  finish(report: { unseenWrite?: UnseenWrite }): void {
    const unseen = this.unseen.unseenWrite();
    if (unseen !== undefined) report.unseenWrite = unseen;
  }

  /** Looks at memory as it is without the old bytes of the current read. */
  newest<T>(look: () => T): T {
    const stale = [...this.staleBytes];
    const words = stale.filter((_, i) => i % 2 === 0);
    const values = words.map((word) => this.wordsWith(word)[word]);
    this.restore();
    const result = look();
    words.forEach((word, i) => (this.wordsWith(word)[word] = values[i]));
    this.staleBytes.push(...stale);
    return result;
  }

  protected get alone(): boolean {
    return this.thread.member.activeLevel === 0;
  }

  private wordsWith(word: number): Int32Array {
    return this.thread.memory.wordsAt(4 * word);
  }

  /** The flush at the end of a construct. Other threads should have their chance to come first. */
  private leave(at: Site): void {
    if (this.flushes.hasUncommitted) this.scheduler.beforeFlush(at);
    this.flushAll();
  }

  private flushAll(): void {
    this.flushes.flushAll();
    this.choices.source.flushedAll?.();
  }

  private flush({ address, length }: Extent): void {
    this.flushes.flush(address, address + length);
  }

  private release({ releases, isStrong }: Ordering): void {
    if (isStrong) this.flushAll();
    else if (releases) this.flushes.release();
  }

  /** Brings in what had been released when the writes were made that its ATOMICs have read. */
  private acquire({ acquires }: Ordering): void {
    if (acquires) this.flushes.flushedAt(this.atomicsRead);
  }

  /**
   * An ATOMIC READ with a weak order, such as ACQUIRE, may miss a write once. Any other ATOMIC sees
   * the last write to its variable.
   */
  private beginAtomic(node: Atomic, target: Extent): void {
    const { history } = this;
    const { address, length, reference } = target;
    const ordering = atomicOrdering(node);
    this.release(ordering);
    if (node.access === 'write') return;
    const mayMiss = node.order !== undefined && !ordering.isStrong;
    if (node.access === 'read') {
      if (!mayMiss) this.flush(target);
      this.lastSeen = 0;
      this.read(address, length, reference);
      if (mayMiss) this.flush(target);
    }
    if (this.alone || history.cover(address + length) < address + length) return;
    const write = node.access === 'read' ? this.lastSeen : history.lastWrite(wordOf(address));
    if (write > history.forgotten) {
      this.atomicsRead = Math.max(this.atomicsRead, history.get(write, Write.time));
    }
  }

  /** Undoes the writes to a word that this thread does not see, down to the newest that it does. */
  private readWord(word: number, mask: number, reference: Reference | undefined): void {
    const { history } = this;
    const words = this.wordsWith(word);
    const { forgotten } = history;
    const last = history.lastValue(word);
    let value = last;
    let missed = 0;
    let write = history.lastWrite(word);
    for (let depth = 0; mask !== 0 && write > forgotten && depth < MOST_MISSED; depth++) {
      const bytes = history.get(write, Write.mask) & mask;
      if (bytes !== 0 && this.sees(write, word, bytes)) {
        mask &= ~bytes;
        this.lastSeen = write;
      } else if (bytes !== 0) {
        value = blend(value, history.get(write, Write.replaced), bytes);
        missed ||= write;
      }
      write = history.get(write, Write.previous);
    }
    if (value === last) return;
    const stale = differingBytes(value, last);
    words[word] = blend(words[word], value, stale);
    this.staleBytes.push(word, stale);
    if (reference !== undefined) this.missed(missed, reference);
  }

  protected missed(write: number, reference: Reference): void {
    for (const tell of this.onStale) {
      const unseen = this.describe(write, reference);
      tell({ reference, write, writeAt: unseen.writeAt, unseen });
    }
    this.unseen.missed(write, reference);
  }

  protected describe(write: number, reference: Reference, readerFlushes?: boolean): UnseenWrite {
    const field = (name: keyof typeof Write) => this.history.get(write, Write[name]);
    return {
      variable: reference.variable.name,
      readAt: reference.at,
      writeAt: field('site'),
      writer: field('thread'),
      writerFlushed: field('flushed') !== 0,
      readerFlushes:
        readerFlushes ?? this.flushes.since(field('time'), field('word'), field('mask')),
    };
  }

  protected sees(write: number, word: number, bytes: number): boolean {
    const { history } = this;
    if (history.get(write, Write.thread) === this.thread.id) return true;
    const commitsAt = history.get(write, Write.commitsAt);
    if (commitsAt > history.time) return false;
    if (this.flushes.since(commitsAt, word, bytes)) return true;
    return !this.choices.misses(history.get(write, Write.time), history.time - commitsAt);
  }

  protected restore(): void {
    const { history, staleBytes } = this;
    for (let i = 0; i < staleBytes.length; i += 2) {
      const word = staleBytes[i];
      const words = this.wordsWith(word);
      words[word] = blend(words[word], history.lastValue(word), staleBytes[i + 1]);
    }
    staleBytes.length = 0;
  }

  /** ATOMIC and the combining of a REDUCTION work on memory itself. */
  private wroteThrough(extent: Extent): void {
    const { address, length, reference } = extent;
    if (this.alone) return this.writes.settle(address, length);
    this.writes.record(address, length, reference.at, this.history.tick(), false);
    this.flush(extent);
  }

  protected overtakes(conflicting: number, mask: number): boolean {
    const { history } = this;
    return (
      conflicting > history.forgotten &&
      history.get(conflicting, Write.commitsAt) > history.time &&
      history.get(conflicting, Write.thread) !== this.thread.id &&
      history.get(conflicting, Write.mask) === mask &&
      this.choices.overtakes(history.time)
    );
  }
}

/** All ones in the bytes in which two words differ. */
function differingBytes(a: number, b: number): number {
  let mask = 0;
  for (let byte = 0xff; byte !== 0; byte <<= 8) if (((a ^ b) & byte) !== 0) mask |= byte;
  return mask;
}

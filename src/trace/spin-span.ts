/**
 * Makes one wait of all the laps of a loop that idles. It is drawn once the thread polls (by FLUSH,
 * an atomic read or a lock test) in a second lap.
 */

import { LapCounter } from '../analysis/waiting/lap-counter.js';
import type { Site } from '../program/program.js';
import { Operation } from '../threads/operation.js';
import type { Thread } from '../threads/thread.js';
import { RecordKind, type Log, type Slot } from './log.js';

export class SpinSpan {
  private readonly counter: LapCounter;
  private span: Slot | undefined = undefined;
  private polledAt: Site | undefined = undefined;
  /** The latest time at which the thread was known to be polling. */
  private time = 0;

  constructor(
    private readonly thread: Thread,
    private readonly log: Log,
    private readonly now: () => number,
  ) {
    this.counter = new LapCounter(thread.program, ({ idles }) => idles);
  }

  get isOpen(): boolean {
    return this.span !== undefined;
  }

  step(at: Site, operation: Operation): void {
    if (this.counter.leaves(at)) this.end();
    if (operation !== Operation.lap) return;
    // A poll may have given up the core.
    if (this.counter.step(at) === 'waiting' && this.isOpen) this.time = this.now();
  }

  /** Yields whether this poll is just another lap. */
  poll(at: Site, time: number): boolean {
    const { counter, log, thread } = this;
    if (counter.leaves(at)) this.end();
    if (this.polledAt !== undefined && counter.loop?.sites.has(this.polledAt))
      this.span ??= log.begin(thread.id, RecordKind.spin, at, this.time);
    this.polledAt = at;
    this.time = time;
    return this.isOpen;
  }

  /** The thread has just seen a new value, which is perhaps what it was waiting for. */
  saw(time: number): void {
    if (this.isOpen) this.time = time;
  }

  end(): void {
    this.counter.forget();
    if (this.span !== undefined) this.log.end(this.span, this.time);
    this.span = this.polledAt = undefined;
  }
}

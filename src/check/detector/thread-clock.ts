/**
 * The vector clock of a thread, a task or a team of a league: its own time, and the times of the
 * others that happen before it.
 *
 * A write that happens before a read need not be visible to it. It is only if the first thread then
 * flushed the variable, and that flush happens before one of the variable by the second.
 * Barriers, locks and ORDERED flush everything; with a flag, the program must.
 */

import {
  ClockHistory,
  join,
  ZERO_CLOCK,
  timeOf,
  withTime,
  type VectorClock,
} from './vector-clock.js';
import type { Member, Context, Origin, Work } from './context.js';

interface ListedFlushes {
  address: number;
  length: number;
  log: ClockHistory;
}

/** The flushes of one thread, each with its clock at the time. */
class FlushLog {
  readonly all = new ClockHistory();
  /** Those that only release, and those that only acquire. */
  readonly releases = new ClockHistory();
  readonly acquires = new ClockHistory();
  /** Whether one of `all` was a FLUSH directive. */
  allByDirective = false;
  private readonly listed: ListedFlushes[] = [];

  of(address: number, length: number): ClockHistory {
    let item = this.listed.find((it) => it.address === address && it.length === length);
    if (item === undefined) this.listed.push((item = { address, length, log: new ClockHistory() }));
    return item.log;
  }

  /** Whether a FLUSH directive has covered this address. */
  hasNamed(address: number): boolean {
    return this.allByDirective || this.listed.some((item) => covers(item, address));
  }

  /** The time of the first flush of an address that is not before `time`. */
  firstFrom(address: number, time: number): number {
    let first = Math.min(this.all.firstFrom(time), this.releases.firstFrom(time));
    for (const item of this.listed) {
      if (covers(item, address)) first = Math.min(first, item.log.firstFrom(time));
    }
    return first;
  }

  /** The time of another thread in this one's clock when it last flushed an address. */
  timeAtLast(address: number, thread: number): number {
    let known = Math.max(timeOf(this.all.latest, thread), timeOf(this.acquires.latest, thread));
    for (const item of this.listed) {
      if (covers(item, address)) known = Math.max(known, timeOf(item.log.latest, thread));
    }
    return known;
  }
}

function covers(item: ListedFlushes, address: number): boolean {
  return address >= item.address && address < item.address + item.length;
}

export class ThreadClock {
  /** Moves on after each write and each flush. */
  time = 1;
  clock: VectorClock = ZERO_CLOCK;
  /**
   * What it did up to this time is before what it does now, whoever might have done it. Later work
   * of its own may be that of another iteration, which need not have come first.
   */
  ownOrdered = 0;
  /** The same, for code outside work-sharing constructs, which every thread runs. */
  private ownOrderedOutside = 0;
  /** The same, as the teams and tasks of the piece of work in hand know it and add to it. */
  private lentOrdered: Origin['ordered'] | undefined;
  flushes = new FlushLog();
  /** Each value that `clock` has had. */
  history = new ClockHistory();
  /** How many times it has synchronised. */
  synchronisations = 0;
  context!: Context;
  iteration = 0;
  private unlocked!: Context;

  constructor(
    readonly id: number,
    /** The id of the thread that runs it. */
    public runner: number,
    /** All the contexts of the phase. */
    private readonly contexts: Context[],
    /** Without flags in the program, every synchronisation flushes, and no logs are kept. */
    private readonly logs: boolean,
  ) {
    this.enterContext(undefined, undefined, []);
  }

  /** For a new phase, which all earlier events happen before. */
  restart(): void {
    const { member, work, locks } = this.context;
    this.time = 1;
    this.clock = ZERO_CLOCK;
    this.ownOrdered = this.ownOrderedOutside = 0;
    this.lentOrdered = undefined;
    if (this.logs) [this.flushes, this.history] = [new FlushLog(), new ClockHistory()];
    this.enterContext(member, work, locks);
  }

  /** Its time goes on from that of the last strand to have this component. */
  beginStrand(runner: number, start: VectorClock): void {
    this.runner = runner;
    this.beginIteration(0);
    this.clock = start;
    if (this.logs) this.history.add(this.time, start);
    this.flush();
    this.ownOrdered = this.ownOrderedOutside = this.time - 1;
  }

  enterContext(
    member: Member | undefined,
    work: Work | undefined,
    locks = this.context.locks,
  ): void {
    const { id: thread, contexts } = this;
    const stage = member?.stage ?? 0;
    const id = contexts.length;
    this.unlocked = { id, thread, member, stage, work, locks: [], locked: undefined };
    contexts.push(this.unlocked);
    this.setLocks(locks);
  }

  setLocks(locks: readonly number[]): void {
    const { contexts } = this;
    let context = this.unlocked;
    for (const lock of locks) {
      let next = context.locked?.get(lock);
      if (next === undefined) {
        const { thread, member, stage, work } = context;
        const locks = [...context.locks, lock];
        next = { id: contexts.length, thread, member, stage, work, locks, locked: undefined };
        contexts.push(next);
        (context.locked ??= new Map()).set(lock, next);
      }
      context = next;
    }
    this.context = context;
  }

  /** Begins an iteration, or the code after a construct, which the last iteration need not precede. */
  beginIteration(iteration: number): void {
    this.iteration = iteration;
    this.ownOrdered = this.ownOrderedOutside;
    this.lentOrdered = undefined;
  }

  /** For a team or a task that starts from the clock which it has just released. */
  origin(threadDependent: boolean): Origin | undefined {
    const { context, iteration, time } = this;
    if (context.work === undefined) return context.member?.origin;
    const ordered = (this.lentOrdered ??= { time: 0 });
    ordered.time = Math.max(ordered.time, this.ownOrdered);
    return { context, iteration, threadDependent, time: time - 1, ordered };
  }

  /** Takes in another clock, and flushes nothing. */
  join(other: VectorClock): void {
    this.advance(other);
    this.ownOrdered = Math.max(this.ownOrdered, timeOf(other, this.id));
    if (this.context.work === undefined) this.ownOrderedOutside = this.ownOrdered;
    for (let it = this.context.member?.origin; it; it = it.context.member?.origin) {
      // The time of the origin itself is no news: the other has it from the same fork.
      const time = timeOf(other, it.context.thread);
      if (time !== it.time) it.ordered.time = Math.max(it.ordered.time, time);
    }
  }

  /** Waits for a team or tasks of its own. What their clock says of its past, they have from itself. */
  awaitChildren(ends: VectorClock): void {
    this.advance(ends);
    this.ownOrdered = Math.max(this.ownOrdered, this.lentOrdered?.time ?? 0);
    this.flush();
  }

  private advance(other: VectorClock): void {
    const clock = join(this.clock, other);
    if (this.logs && clock !== this.clock) this.history.add(this.time, clock);
    this.clock = clock;
  }

  /** Its clock when it made the access of this time, that access included. */
  clockAt(time: number): VectorClock {
    return withTime(this.history.clockAt(time), this.id, time);
  }

  flush(log = this.flushes.all): void {
    if (this.logs) log.add(this.time, this.clock);
    // Another thread that took the next piece of work would have passed this point too.
    if (this.context.work === undefined) this.ownOrdered = this.ownOrderedOutside = this.time;
    this.time++;
    this.synchronisations++;
  }

  acquire(other: VectorClock): void {
    this.join(other);
    this.flush();
  }

  /** Yields the clock for a thread that acquires. */
  release(): VectorClock {
    this.flush();
    return withTime(this.clock, this.id, this.time - 1);
  }
}

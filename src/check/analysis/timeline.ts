/**
 * One thread's time, and what it knows of the others'.
 *
 * To know that something has happened is not yet to see it. An access is safely before another only
 * if the first thread then flushed the variable, the second learnt of that flush, and then flushed
 * the variable itself. Barriers, locks and ORDERED flush everything; with a flag, the program must.
 */

import { History, join, NOTHING, timeOf, withTime, type Clock } from './clock.js';
import type { Member, Setting, Work } from './setting.js';

interface ListedFlushes {
  address: number;
  length: number;
  history: History;
}

/** The flushes of one thread, each with what the thread knew then. */
export class FlushLog {
  readonly all = new History();
  /** Whether one of those was a FLUSH directive. */
  allByDirective = false;
  private readonly listed: ListedFlushes[] = [];

  of(address: number, length: number): History {
    let entry = this.listed.find((it) => it.address === address && it.length === length);
    if (entry === undefined)
      this.listed.push((entry = { address, length, history: new History() }));
    return entry.history;
  }

  /** Whether a FLUSH directive has covered this address. */
  hasNamed(address: number): boolean {
    return this.allByDirective || this.listed.some((entry) => covers(entry, address));
  }

  /** The time of the first flush of an address that is not before `time`. */
  firstFrom(address: number, time: number): number {
    let first = this.all.firstFrom(time);
    for (const entry of this.listed) {
      if (covers(entry, address)) first = Math.min(first, entry.history.firstFrom(time));
    }
    return first;
  }

  /** The time of another thread that this one knew of when it last flushed an address. */
  knownAtLast(address: number, thread: number): number {
    let known = timeOf(this.all.latest, thread);
    for (const entry of this.listed) {
      if (covers(entry, address)) known = Math.max(known, timeOf(entry.history.latest, thread));
    }
    return known;
  }
}

function covers(entry: ListedFlushes, address: number): boolean {
  return address >= entry.address && address < entry.address + entry.length;
}

export class Timeline {
  /** Moves on after each write and each flush. */
  time = 1;
  known: Clock = NOTHING;
  /**
   * What it did up to this time is before what it does now, whoever might have done it. Later work
   * of its own may be that of another iteration, which need not have come first.
   */
  ownKnown = 0;
  /** The same, for code outside work-sharing constructs, which every thread runs. */
  private ownKnownOutside = 0;
  flushes = new FlushLog();
  learnt = new History();
  /** How many times it has synchronised. */
  synchronisations = 0;
  setting!: Setting;
  iteration = 0;
  private unlocked!: Setting;

  constructor(
    readonly id: number,
    /** All the settings of the phase. */
    private readonly settings: Setting[],
    /** Without flags in the program, all that is known has been flushed, and no logs are kept. */
    private readonly logs: boolean,
  ) {
    this.enter(undefined, undefined, []);
  }

  /** For a new phase, in which all that went before is known to all. */
  restart(): void {
    const { member, work, locks } = this.setting;
    this.time = 1;
    this.known = NOTHING;
    this.ownKnown = this.ownKnownOutside = 0;
    if (this.logs) [this.flushes, this.learnt] = [new FlushLog(), new History()];
    this.enter(member, work, locks);
  }

  enter(member: Member | undefined, work: Work | undefined, locks = this.setting.locks): void {
    const { id: thread, settings } = this;
    const stage = member?.stage ?? 0;
    const id = settings.length;
    this.unlocked = { id, thread, member, stage, work, locks: [], locked: undefined };
    settings.push(this.unlocked);
    this.hold(locks);
  }

  hold(locks: readonly number[]): void {
    const { settings } = this;
    let setting = this.unlocked;
    for (const lock of locks) {
      let next = setting.locked?.get(lock);
      if (next === undefined) {
        const { thread, member, stage, work } = setting;
        const locks = [...setting.locks, lock];
        next = { id: settings.length, thread, member, stage, work, locks, locked: undefined };
        settings.push(next);
        (setting.locked ??= new Map()).set(lock, next);
      }
      setting = next;
    }
    this.setting = setting;
  }

  /** Begins an iteration, or the code after a construct, which the last iteration need not precede. */
  turnTo(iteration: number): void {
    this.iteration = iteration;
    this.ownKnown = this.ownKnownOutside;
  }

  /** Learns of what another has done, which flushes nothing. */
  hear(clock: Clock): void {
    const known = join(this.known, clock);
    if (this.logs && known !== this.known) this.learnt.add(this.time, known);
    this.known = known;
    this.ownKnown = Math.max(this.ownKnown, timeOf(clock, this.id));
    if (this.setting.work === undefined) this.ownKnownOutside = this.ownKnown;
  }

  /** What it knew when it made the access of this time, that access included. */
  knowledgeAt(time: number): Clock {
    return withTime(this.learnt.clockAt(time), this.id, time);
  }

  flush(history = this.flushes.all): void {
    if (this.logs) history.add(this.time, this.known);
    // Another thread that took the next piece of work would have passed this point too.
    if (this.setting.work === undefined) this.ownKnown = this.ownKnownOutside = this.time;
    this.time++;
    this.synchronisations++;
  }

  acquire(clock: Clock): void {
    this.hear(clock);
    this.flush();
  }

  /** Yields what an acquiring thread comes to know. */
  release(): Clock {
    this.flush();
    return withTime(this.known, this.id, this.time - 1);
  }
}

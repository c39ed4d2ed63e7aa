/**
 * What locks and CRITICAL order. Two threads that merely take turns could have come in either order,
 * so that alone orders nothing, and a race is not hidden by who happened to be first. A section
 * follows an earlier one if the two communicate: one of them reads what the other writes. It also
 * follows one that the lock itself may have signalled the end of.
 */

import type { Site } from '../../program/program.js';
import { join, ZERO_CLOCK, type VectorClock } from './vector-clock.js';
import type { LockTests } from './evidence.js';
import { LockOrder, type HeldLock } from './lock-order.js';
import type { Phase } from './phase.js';
import type { ThreadClock } from './thread-clock.js';

/** Addresses are sorted into so many bins. Two in one bin can only order more than they should. */
const BINS = 31;

interface Lock {
  id: number;
  /** The phase that the clocks are of. */
  phase: number;
  /** The ends of all sections, and of those that every later one follows. */
  all: VectorClock;
  signalling: VectorClock;
  /** By bin: the ends of the sections that wrote there, and of those that read there. */
  written: VectorClock[];
  read: VectorClock[];
  section: Section | undefined;
}

interface Section extends HeldLock {
  state: Lock;
  /** The holder's count of synchronisations, if it has made none but for this section. */
  synchronisations: number;
  /** Sets of bins. */
  writes: number;
  reads: number;
}

export class Locks {
  private readonly locks = new Map<number, Lock>();
  private readonly held: Section[][] = [];
  /** By thread: whether it has asked for a lock. One that it gets without asking, it has tested. */
  private readonly hasRequested: boolean[] = [];
  private readonly order: LockOrder;
  private count = 0;

  constructor(private readonly phase: Phase) {
    this.order = new LockOrder(phase);
  }

  endPhase(): void {
    this.order.endPhase();
    for (const section of this.held.flat()) {
      Object.assign(section, { clock: ZERO_CLOCK, ownOrdered: 0, synchronisations: -1 });
    }
  }

  init(mutex: number): void {
    this.locks.delete(mutex);
  }

  /** Each team of a league has locks and CRITICAL names of its own. */
  beginTeam(): void {
    if (this.held.flat().length === 0) this.locks.clear();
  }

  request(thread: ThreadClock, mutex: number, at: Site): void {
    this.hasRequested[thread.id] = true;
    const held = this.heldBy(thread);
    if (held.length > 0) this.order.add(thread, held, this.lock(mutex).id, at);
  }

  acquire(thread: ThreadClock, mutex: number, at: Site): void {
    if (!this.hasRequested[thread.id]) this.countTest(at);
    this.hasRequested[thread.id] = false;
    const state = this.lock(mutex);
    const { clock, ownOrdered } = thread;
    thread.acquire(state.signalling);
    const { synchronisations } = thread;
    const lock = state.id;
    state.section = { lock, at, clock, ownOrdered, state, synchronisations, writes: 0, reads: 0 };
    this.heldBy(thread).push(state.section);
    thread.setLocks([...thread.context.locks, lock]);
  }

  /** A thread that finds a lock taken may go on to wait for its release as a signal. */
  testFailed(thread: ThreadClock, mutex: number, at: Site): void {
    const { section } = this.lock(mutex);
    const tests = this.countTest(at);
    tests.failed++;
    tests.heldAt ??= section?.at;
    if (section) section.synchronisations = -1;
    thread.flush();
  }

  release(thread: ThreadClock, mutex: number): void {
    const state = this.lock(mutex);
    const { section } = state;
    if (section === undefined) return;
    // Whoever synchronised with the holder meanwhile knows that it had the lock first.
    const signals = section.synchronisations !== thread.synchronisations;
    const end = thread.release();
    state.all = join(state.all, end);
    if (signals) state.signalling = join(state.signalling, end);
    addTo(state.written, section.writes, end);
    addTo(state.read, section.reads, end);
    state.section = undefined;
    const held = this.heldBy(thread);
    held.splice(held.indexOf(section), 1);
    thread.setLocks(held.map(({ lock }) => lock));
  }

  /** The members of a team do not hold their master's locks, so they must follow all who did. */
  fork(thread: ThreadClock): void {
    for (const { state } of this.heldBy(thread)) thread.join(this.current(state).all);
  }

  /** An access by a thread that holds locks. */
  touch(thread: ThreadClock, writes: boolean, address: number, length: number): void {
    const first = address >> 2;
    const last = Math.min((address + length - 1) >> 2, first + BINS - 1);
    for (const section of this.held[thread.id]) {
      for (let word = first; word <= last; word++) {
        const bin = word % BINS;
        if ((writes ? section.writes : section.reads) & (1 << bin)) continue;
        if (writes) section.writes |= 1 << bin;
        else section.reads |= 1 << bin;
        const state = this.current(section.state);
        const earlier = (writes ? state.read : state.written)[bin];
        if (earlier === undefined) continue;
        // The flush that began the section has already made these writes visible.
        const { synchronisations } = thread;
        thread.acquire(earlier);
        thread.synchronisations = synchronisations;
      }
    }
  }

  private countTest(at: Site): LockTests {
    const { lockTests } = this.phase.evidence;
    const tests = lockTests.get(at) ?? { made: 0, failed: 0, heldAt: undefined };
    lockTests.set(at, tests);
    tests.made++;
    return tests;
  }

  private heldBy({ id }: ThreadClock): Section[] {
    return (this.held[id] ??= []);
  }

  private lock(mutex: number): Lock {
    let lock = this.locks.get(mutex);
    if (lock === undefined) {
      const clocks = { all: ZERO_CLOCK, signalling: ZERO_CLOCK, written: [], read: [] };
      lock = { id: this.count++, phase: this.phase.evidence.phases, ...clocks, section: undefined };
      this.locks.set(mutex, lock);
    }
    return this.current(lock);
  }

  private current(lock: Lock): Lock {
    const { phases } = this.phase.evidence;
    if (lock.phase === phases) return lock;
    lock.phase = phases;
    lock.all = lock.signalling = ZERO_CLOCK;
    lock.written = [];
    lock.read = [];
    return lock;
  }
}

function addTo(clocks: VectorClock[], bins: number, end: VectorClock): void {
  for (; bins !== 0; bins &= bins - 1) {
    const bin = 31 - Math.clz32(bins & -bins);
    clocks[bin] = join(clocks[bin] ?? ZERO_CLOCK, end);
  }
}

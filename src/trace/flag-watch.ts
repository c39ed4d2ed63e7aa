/**
 * Records the two halves of FLUSH handshakes: the values that a thread writes and then flushes, and
 * the new values that it reads. The host draws an arrow only where address and value agree.
 *
 * A flag is written or read once or twice between flushes, so it is enough to follow a few accesses
 * of each reference in the source. That keeps the sweep of a large array out of the log.
 */

import { mayRace } from '../analysis/alias.js';
import type { Reference } from '../program/expressions.js';
import type { Site } from '../program/program.js';
import type { Atomic } from '../program/statements.js';
import type { AccessObserver, Extent } from '../threads/observer.js';
import type { Operation } from '../threads/operation.js';
import type { Thread } from '../threads/thread.js';
import { RecordKind, type Log } from './log.js';
import { SpinSpan } from './spin-span.js';

/** Accesses followed for each reference between flushes. LOGICAL counts as an integer. */
const INTEGER_SAMPLES = 8;
const OTHER_SAMPLES = 1;

const MOST_UNFLUSHED = 256;
const MOST_KNOWN = 4096;
const DIGESTED_BYTES = 16;

interface Write {
  value: number;
  /** It took place between these two times. */
  after: number;
  by: number;
}

interface Read {
  address: number;
  length: number;
  at: Site;
  /** The value just before the load. */
  value: number;
}

export class FlagWatch implements AccessObserver {
  /** Changes at each barrier of the outermost team; 0 before the first region. */
  phase = 0;
  private readonly spins: SpinSpan;
  private readonly unflushed = new Map<number, Write>();
  /** The value that this thread last wrote or read at an address. */
  private readonly known = new Map<number, number>();
  /** By site: the epoch of its last access, and how many of that epoch's were followed. */
  private readonly epochs: number[] = [];
  private readonly samples: number[] = [];
  private epoch = 1;
  private loading: Read | undefined = undefined;
  private time = 0;

  constructor(
    private readonly thread: Thread,
    private readonly log: Log,
    private readonly clock: () => number,
  ) {
    this.spins = new SpinSpan(thread, log, clock);
  }

  get spinning(): boolean {
    return this.spins.isOpen;
  }

  step(at: Site, operation: Operation): void {
    this.settle();
    this.spins.step(at, operation);
  }

  read(address: number, length: number, reference: Reference | undefined): void {
    this.settle();
    if (reference === undefined || !mayRace(reference.variable)) return;
    if (!this.follows(reference)) return;
    const load = { address, length, at: reference.at, value: this.digest(address, length) };
    // Under a scheduler no other thread runs between here and the load.
    if (this.thread.scheduler === undefined) this.loading = load;
    else this.saw(load, load.value);
  }

  wrote(address: number, length: number, reference: Reference | undefined): void {
    if (this.loading?.address === address) this.loading = undefined;
    if (reference === undefined || !mayRace(reference.variable)) return;
    this.spins.end();
    if (!this.follows(reference)) return void this.unflushed.delete(address);
    const value = this.digest(address, length);
    this.remember(address, value);
    if (this.unflushed.size >= MOST_UNFLUSHED) {
      const [oldest] = this.unflushed.keys();
      this.unflushed.delete(oldest);
    }
    this.unflushed.set(address, { value, after: this.time, by: this.now() });
  }

  undefine(): void {}

  fresh(): void {}

  flush(set: readonly Extent[] | 'thread-visible', at: Site): void {
    const lap = this.lap(at);
    if (!lap) this.log.mark(this.thread.id, RecordKind.flush, at, this.time);
    this.publish(set, at);
  }

  poll(at: Site): void {
    this.lap(at);
  }

  beginAtomic({ access, at }: Atomic, { address, length, reference }: Extent): void {
    if (access !== 'read') return this.settle();
    this.lap(at);
    this.read(address, length, reference);
  }

  /** ATOMIC implies a flush of its target. */
  endAtomic({ access, at }: Atomic, target: Extent): void {
    if (access === 'read') return this.settle();
    this.wrote(target.address, target.length, target.reference);
    this.publish([target], at);
  }

  /** The thread has reached a construct, so it is not spinning. */
  progress(): void {
    this.settle();
    this.spins.end();
  }

  /** What was written before a barrier needs no handshake after it. */
  enterPhase(phase: number): void {
    if (phase === this.phase) return;
    this.phase = phase;
    this.epoch++;
    this.unflushed.clear();
    this.known.clear();
    this.now();
  }

  private now(): number {
    return (this.time = this.clock());
  }

  private lap(at: Site): boolean {
    this.settle();
    this.epoch++;
    return this.spins.poll(at, this.now());
  }

  private follows({ at, variable: { type } }: Reference): boolean {
    const { epochs, samples } = this;
    if (this.thread.member.activeLevel === 0) return false;
    if (epochs[at] !== this.epoch) {
      epochs[at] = this.epoch;
      samples[at] = type[0] === 'i' ? INTEGER_SAMPLES : OTHER_SAMPLES;
    }
    return samples[at]-- > 0;
  }

  private publish(set: readonly Extent[] | 'thread-visible', at: Site): void {
    const { log, thread, unflushed, phase } = this;
    if (unflushed.size === 0) return;
    for (const [address, { value, after, by }] of unflushed) {
      const covers = (extent: Extent) =>
        extent.address <= address && address < extent.address + extent.length;
      if (set !== 'thread-visible' && !set.some(covers)) continue;
      const slot = log.begin(thread.id, RecordKind.published, at, after, address, value, phase, by);
      log.end(slot, this.time);
      unflushed.delete(address);
    }
  }

  /**
   * A load yields what its address held both before and after it. If the two differ it may have
   * yielded either; but a thread that was polling the old value has the new one by its next lap.
   */
  private settle(): void {
    const load = this.loading;
    if (load === undefined) return;
    this.loading = undefined;
    const value = this.digest(load.address, load.length);
    if (value === load.value || this.known.get(load.address) === load.value) this.saw(load, value);
  }

  private saw({ address, at }: Read, value: number): void {
    if (this.known.get(address) === value) return;
    this.remember(address, value);
    this.spins.saw(this.now());
    this.log.mark(this.thread.id, RecordKind.seen, at, this.time, address, value, this.phase);
  }

  private remember(address: number, value: number): void {
    if (this.known.size >= MOST_KNOWN) this.known.clear();
    this.known.set(address, value);
  }

  /** FNV-1a of the first bytes. */
  private digest(address: number, length: number): number {
    const { bytes } = this.thread.memory;
    const end = address + Math.min(length, DIGESTED_BYTES);
    let digest = 0x811c9dc5;
    for (let i = address; i < end; i++) digest = Math.imul(digest ^ bytes[i], 0x01000193);
    return digest;
  }
}

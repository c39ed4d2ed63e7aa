/**
 * One thread's part in one execution of a work-sharing construct. An engine drives it:
 *
 *     const loop = new Loop(...);
 *     while (loop.nextChunk()) for (k = loop.from; k < loop.to; k++) ...
 *     loop.end();
 */

import { Fault } from '../diagnostics/fault.js';
import type { Workshare } from '../program/statements.js';
import { extendHistory } from './barrier.js';
import { Doacross, prepareDoacross } from './doacross.js';
import { requireWholeTeam } from './nesting.js';
import { OrderedGate } from './ordered-gate.js';
import type { Membership } from './team.js';
import type { Thread } from './thread.js';
import { nextRecord, WorkRecord } from './work-record.js';

/** The shared counter is 32 bits wide, so a longer loop is claimed in larger pieces. */
const MOST_CLAIMS = 2 ** 30;

const NAMES = { do: 'DO', sections: 'SECTIONS', single: 'SINGLE' } as const;

export class Loop {
  /** The current chunk is the logical iterations `from` to `to - 1`. */
  from = 0;
  to = 0;
  readonly schedule: 'static' | 'dynamic' | 'guided';
  /** 0 for a static schedule that gives each thread one block. */
  readonly chunk: number;
  /** The control word that counts the claims of a dynamic or guided schedule in a team, else 0. */
  readonly counter: number;
  /** Compiled code may take it away, and then opens it for itself. */
  gate: OrderedGate | undefined;
  /** Whether this thread has seen it cancelled, and so skips what it has left. */
  isCancelled = false;
  readonly doacross: Doacross | undefined;
  private readonly member: Membership;
  private readonly outer: Loop | undefined;
  private chunksTaken = 0;

  constructor(
    private readonly thread: Thread,
    readonly node: Workshare,
    readonly count: number,
    /** The value of the chunk size, if the directive has one. */
    chunk: number | undefined,
    /** The values of `node.start` and `node.step`, for messages. */
    readonly start: number,
    readonly step: number,
  ) {
    const member = (this.member = thread.member);
    const { at, construct, ordered } = node;
    thread.site = at;
    requireWholeTeam(member, NAMES[construct], at);
    if (chunk !== undefined && chunk < 1) {
      throw new Fault('limit', `the chunk size is ${chunk}, and it must be at least 1`, { at });
    }

    const atRunTime = node.schedule === 'runtime';
    const schedule = atRunTime ? member.controls.schedule : node.schedule;
    const asked = (atRunTime ? member.controls.chunk : chunk) ?? 0;
    const claims = schedule === 'dynamic' || schedule === 'guided';
    this.schedule = claims ? schedule : 'static';
    this.chunk = claims
      ? (asked || 1) * (Math.ceil(count / (asked || 1) / MOST_CLAIMS) || 1)
      : asked;

    const levels = member.doacrossLevels;
    member.doacrossLevels = undefined;
    const prepare = levels && ((made: number) => prepareDoacross(thread, made, levels));
    const hasRecord = member.size > 1 && (claims || ordered || levels !== undefined);
    const record = hasRecord ? nextRecord(thread, at, prepare) : 0;
    this.doacross = levels && new Doacross(thread, this, levels, record);
    this.counter = record && claims ? record + WorkRecord.claimed : 0;
    this.gate = ordered
      ? new OrderedGate(thread, this, record && record + WorkRecord.gate)
      : undefined;

    member.history = extendHistory(member.history, at);
    member.open.push({ name: NAMES[construct], at });
    this.outer = member.loop;
    member.loop = this;
    thread.observer?.event({ kind: 'loop-begin', loop: this });
  }

  /** Whether this thread ran the sequentially last iteration. It holds once the chunks run out. */
  get ranLast(): boolean {
    return this.count > 0 && this.to === this.count;
  }

  nextChunk(): boolean {
    if (this.to > this.from) this.gate?.leaveChunk();
    this.thread.scheduler?.beforeClaim?.(this);
    const found = this.claim();
    this.chunksTaken++;
    if (found) this.thread.observer?.event({ kind: 'chunk', loop: this });
    return found;
  }

  /** For PDONE: this thread starts no more iterations, and no thread claims another chunk. */
  stopDispatch(): void {
    this.isCancelled = true;
    if (this.counter === 0) return;
    this.thread.scheduler?.beforeClaim?.(this);
    const unit = this.schedule === 'dynamic' ? this.chunk : this.grain;
    Atomics.store(this.thread.words, this.counter, Math.ceil(this.count / unit));
  }

  end(): void {
    this.member.open.pop();
    this.member.loop = this.outer;
    this.thread.observer?.event({ kind: 'loop-end', loop: this });
  }

  /** A logical iteration in the user's terms: "I=25", "section 2". */
  describe(iteration: number): string {
    const { construct, index, loopVariables } = this.node;
    if (construct === 'sections') return `section ${iteration + 1}`;
    if (index.variable !== loopVariables[0]) return `iteration ${iteration + 1}`;
    return `${index.variable.name}=${this.start + iteration * this.step}`;
  }

  private claim(): boolean {
    const { number, size } = this.member;
    const { count, chunk, chunksTaken } = this;
    if (size === 1) return chunksTaken === 0 && this.take(0, count);
    switch (this.schedule) {
      case 'static': {
        if (chunk > 0) return this.take((chunksTaken * size + number) * chunk, chunk);
        // As libgomp: the first `count % size` threads have one iteration more than the rest.
        const share = Math.floor(count / size);
        const extra = count - share * size;
        const from = number * share + Math.min(number, extra);
        return chunksTaken === 0 && this.take(from, number < extra ? share + 1 : share);
      }
      case 'dynamic':
        return this.take(Atomics.add(this.thread.words, this.counter, 1) * chunk, chunk);
      case 'guided':
        return this.claimGuided();
    }
  }

  /** The iterations for which a guided schedule counts one claim. */
  private get grain(): number {
    return Math.max(1, Math.ceil(this.count / MOST_CLAIMS));
  }

  /** Each chunk is this thread's even share of what is left, and no smaller than the chunk size. */
  private claimGuided(): boolean {
    const { words } = this.thread;
    const { grain } = this;
    const total = Math.ceil(this.count / grain);
    for (;;) {
      const done = Atomics.load(words, this.counter);
      const left = total - done;
      const wanted = Math.max(left / this.member.size, this.chunk / grain);
      const taken = Math.min(left, Math.ceil(wanted));
      if (Atomics.compareExchange(words, this.counter, done, done + taken) === done) {
        return this.take(done * grain, taken * grain);
      }
    }
  }

  private take(from: number, length: number): boolean {
    const to = Math.min(from + length, this.count);
    if (from >= to) return false;
    this.from = from;
    this.to = to;
    return true;
  }
}

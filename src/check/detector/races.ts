/** Compares each access with the earlier ones to the same bytes, and then takes its place among them. */

import { AccessKind } from '../journal/journal.js';
import { mayAcquire, type Facts } from '../reading/catalogue.js';
import { hasConcurrentReads, isExclusive, MOST_READS, planeFor } from './cells.js';
import { timeOf } from './vector-clock.js';
import type { Conflict, Access } from './evidence.js';
import { Handshakes } from './handshakes.js';
import type { Phase } from './phase.js';
import { haveSameThread, shareLock, type Context } from './context.js';
import { unorderedPieces } from './pieces.js';
import { RaceLog } from './race-log.js';
import { Field, KIND_BITS, KIND_MASK, PAGE_BYTES, RECORD_WORDS, type Page } from './shadow.js';
import type { ThreadClock } from './thread-clock.js';

/** Accesses that both have one of these bits exclude each other. */
const INDIVISIBLE = AccessKind.atomic | AccessKind.reduction;

export class RaceFinder {
  private readonly handshakes: Handshakes;
  private readonly log: RaceLog;
  private readonly references: readonly Facts[];
  private readonly contexts: readonly Context[];
  /** By reference: the size of its element, or 0 if it may set or poll a flag. */
  private readonly plainSizes: Uint8Array;
  /** Until some thread synchronises, every write races with one of any two threads' reads. */
  unsynchronised = true;
  /** The access in hand. */
  private thread: ThreadClock;
  private id = 0;
  private kind = 0;
  private start = 0;
  /** Whether it is of the strand's own storage, of which each iteration could have had another. */
  isPrivate = false;

  constructor(private readonly phase: Phase) {
    this.handshakes = new Handshakes(phase);
    this.log = new RaceLog(phase, this.handshakes.flags);
    this.references = phase.catalogue.references;
    this.contexts = phase.contexts;
    this.plainSizes = new Uint8Array(this.references.length);
    this.references.forEach(({ size, wait, mayPoll, raises }, id) => {
      if (!wait && !mayPoll && !raises) this.plainSizes[id] = size;
    });
    this.thread = phase.strands.runningOn(0);
  }

  endPhase(): void {
    this.log.endPhase();
    this.handshakes.restart();
    this.unsynchronised = true;
  }

  /**
   * The fast path for most accesses: that of one element, which is no flag, and which no other work
   * has touched in a way that matters. It says whether it has handled the access.
   */
  tryFastPath(thread: ThreadClock, id: number, kind: number, address: number): boolean {
    const size = this.plainSizes[id];
    const page = this.phase.shadow.knownPage(address);
    if (page === undefined || size !== 1 << page.shift || (address & (size - 1)) !== 0)
      return false;
    const { context, iteration } = thread;
    const record = RECORD_WORDS * ((address & (PAGE_BYTES - 1)) >> page.shift);
    if (context.locks.length > 0 || !isExclusive(page.writes, record, context.id, iteration))
      return false;
    if (!isExclusive(page.reads, record, context.id, iteration)) {
      return kind === 0 && this.isRedundant(page.reads, record);
    }
    const planes = kind === 0 ? page.reads : page.writes;
    if (planes.length === 0) return false;
    const plane = planes[0];
    plane[record + Field.time] = thread.time;
    plane[record + Field.context] = context.id;
    plane[record + Field.iteration] = iteration;
    plane[record + Field.access] = (id << KIND_BITS) | kind;
    if (kind !== 0) thread.time++;
    return true;
  }

  access(thread: ThreadClock, id: number, kind: number, address: number, length: number): void {
    this.thread = thread;
    this.id = id;
    this.kind = kind;
    this.start = address;
    const writes = (kind & AccessKind.write) !== 0;
    const synchronises = this.phase.catalogue.mayHaveFlags && this.synchronises();
    for (const end = address + length; address < end;) {
      const inPage = address & (PAGE_BYTES - 1);
      const bytes = Math.min(end - address, PAGE_BYTES - inPage);
      const page = this.phase.shadow.pageFor(address, bytes);
      const { shift } = page;
      let record = RECORD_WORDS * (inPage >> shift);
      for (const stop = address + bytes; address < stop; address += 1 << shift) {
        this.compare(page.writes, record, address);
        if (synchronises) this.acquireFromWrites(page.writes, record);
        if (writes) this.compare(page.reads, record, address);
        if (writes) this.store(page, page.writes, record);
        else if (this.kind !== 0 || !this.isRedundant(page.reads, record))
          this.store(page, page.reads, record);
        record += RECORD_WORDS;
      }
    }
    if (writes) thread.time++;
  }

  /** Whether the access synchronises with the writes that it reads from. It also marks a read that polls. */
  private synchronises(): boolean {
    const { thread, kind, handshakes } = this;
    const facts = this.references[this.id];
    const writes = (kind & AccessKind.write) !== 0;
    const polls = !writes && handshakes.polls(thread, facts, kind, this.start);
    if (polls) this.kind |= AccessKind.polling;
    if (polls && facts.wait) handshakes.enterWait(thread, facts.wait, this.start);
    if (polls || facts.raises !== undefined)
      handshakes.accessFlag(thread, this.current(), this.start);
    return polls || ((kind & AccessKind.atomic) !== 0 && mayAcquire(facts));
  }

  private acquireFromWrites(planes: Int32Array[], record: number): void {
    const { thread, start } = this;
    for (const plane of planes) {
      const time = plane[record + Field.time];
      if (time === 0) return;
      const writer = this.contexts[plane[record + Field.context]].thread;
      const isUnordered =
        time > (writer === thread.id ? thread.ownOrdered : timeOf(thread.clock, writer));
      const isSynchronising =
        (this.kind & AccessKind.polling) | (plane[record + Field.access] & INDIVISIBLE);
      if (isUnordered && isSynchronising)
        this.handshakes.acquire(thread, this.conflict(plane, record, start), start);
      this.unsynchronised = false;
    }
  }

  private compare(planes: Int32Array[], record: number, address: number): void {
    const { context, iteration } = this.thread;
    for (let i = 0; i < planes.length; i++) {
      const plane = planes[i];
      if (plane[record + Field.time] === 0) return;
      const isSameWork =
        plane[record + Field.context] === context.id &&
        plane[record + Field.iteration] === iteration;
      if (!isSameWork) this.checkPair(plane, record, address);
    }
  }

  /** One of the two accesses is a write. */
  private checkPair(plane: Int32Array, record: number, address: number): void {
    const { thread, kind } = this;
    const time = plane[record + Field.time];
    const context = this.contexts[plane[record + Field.context]];
    const access = plane[record + Field.access];
    if (this.excludes(context, access)) return;
    const isOwn = context.thread === thread.id;
    const isOrdered = isOwn || time <= timeOf(thread.clock, context.thread);
    const polls = ((access | kind) & AccessKind.polling) !== 0;
    if (isOrdered) {
      if (!isOwn && this.handshakes.flags.size > 0) this.requireFlushes(plane, record, address);
      if (context.member === thread.context.member) {
        if (time <= thread.ownOrdered || this.isPrivate) return;
      } else if (polls || !(context.member?.origin ?? thread.context.member?.origin)) return;
    } else if (this.isPerThread(context, access)) return;
    if (!polls && !this.log.wants(access >> KIND_BITS, this.id, isOrdered)) return;
    const conflict = isOrdered
      ? this.conflictOfPieces(plane, record, address)
      : this.conflict(plane, record, address);
    if (conflict === undefined) return;
    if (polls) this.handshakes.conflictOnFlag(conflict, this.start);
    else this.log.add(conflict, this.start);
  }

  /** A REDUCTION is guarded only against those of its own team, and of the tasks that take part in it. */
  private excludes({ member, locks }: Context, access: number): boolean {
    const { member: own, locks: held } = this.thread.context;
    const both = access & this.kind;
    if (both & AccessKind.atomic || shareLock(locks, held)) return true;
    const isOneReduction = member?.team === own?.team || Boolean(member?.task ?? own?.task);
    return (both & AccessKind.reduction) !== 0 && isOneReduction;
  }

  /** For two accesses that the clocks order: the race of the pieces of work that they are parts of. */
  private conflictOfPieces(plane: Int32Array, record: number, address: number) {
    const { thread, references } = this;
    const ordered = { time: thread.ownOrdered };
    const pieces = unorderedPieces(
      {
        context: this.contexts[plane[record + Field.context]],
        iteration: plane[record + Field.iteration],
        threadDependent: references[plane[record + Field.access] >> KIND_BITS].threadDependent,
        time: plane[record + Field.time],
        ordered,
      },
      {
        context: thread.context,
        iteration: thread.iteration,
        threadDependent: references[this.id].threadDependent,
        time: thread.time,
        ordered,
      },
    );
    if (pieces === undefined) return undefined;
    const conflict = this.conflict(plane, record, address);
    const { earlier, later, element } = conflict;
    if (earlier.context.member === later.context.member) return conflict;
    // An origin may have the times of a past phase.
    if (this.phase.isCutShort) return undefined;
    if (pieces[0].context.member?.storage?.find(address, address + 1)) return undefined;
    return { earlier: { ...earlier, ...pieces[0] }, later: { ...later, ...pieces[1] }, element };
  }

  /** Two tasks of one thread, which reach storage by its number, would not meet on two threads. */
  private isPerThread(context: Context, access: number): boolean {
    const { references, thread } = this;
    const { threadDependent } = references[this.id];
    const isByNumber = threadDependent || references[access >> KIND_BITS].threadDependent;
    return isByNumber && haveSameThread(context, thread.context);
  }

  private requireFlushes(plane: Int32Array, record: number, address: number): void {
    const { handshakes, phase } = this;
    const access = plane[record + Field.access];
    if (handshakes.flags.has(this.start)) return;
    // A flag may be polled too early, so a poll needs no flush to make it safe.
    if (this.pollsFlag(access) || this.pollsFlag((this.id << KIND_BITS) | this.kind)) return;
    if (phase.evidence.missingFlushes.has(phase.pairKey(access >> KIND_BITS, this.id))) return;
    const other = this.contexts[plane[record + Field.context]].thread;
    const time = plane[record + Field.time];
    const fault = handshakes.unflushedSide(this.thread, other, time, [access, this.kind], address);
    if (fault !== undefined) handshakes.reportData(this.conflict(plane, record, address), fault);
  }

  private pollsFlag(access: number): boolean {
    return (access & AccessKind.polling) !== 0 && this.references[access >> KIND_BITS].isFlag;
  }

  private conflict(plane: Int32Array, record: number, address: number): Conflict {
    const [time, context, iteration, access] = plane.subarray(record, record + RECORD_WORDS);
    const earlier = this.decode(access, this.contexts[context], iteration, time);
    return this.phase.conflict(earlier, this.current(), address);
  }

  private current(): Access {
    const { context, iteration, time } = this.thread;
    return this.decode((this.id << KIND_BITS) | this.kind, context, iteration, time);
  }

  private decode(access: number, context: Context, iteration: number, time: number): Access {
    const facts = this.references[access >> KIND_BITS];
    const { threadDependent } = facts;
    return { facts, kind: access & KIND_MASK, context, iteration, time, threadDependent };
  }

  private store(page: Page, planes: Int32Array[], record: number): void {
    const { thread, kind } = this;
    const { context, iteration } = thread;
    let target = planeFor(planes, record, thread, kind, this.contexts);
    if (planes === page.reads) target = Math.min(target, MOST_READS - 1);
    if (target === planes.length) planes.push(this.phase.shadow.newPlane(page.shift));
    const plane = planes[target];
    plane[record + Field.time] = thread.time;
    plane[record + Field.context] = context.id;
    plane[record + Field.iteration] = iteration;
    plane[record + Field.access] = (this.id << KIND_BITS) | kind;
  }

  private isRedundant(reads: Int32Array[], record: number): boolean {
    return this.unsynchronised && hasConcurrentReads(reads, record, this.contexts);
  }
}

/**
 * Inside a worker: journals the accesses that could race, which leaves out serial code, the thread's
 * own storage and repeats. What concerns one thread alone is judged here: a read of a private copy
 * that has no value, a store into the variable of a running DO loop, and a dangling pointer.
 */

import type { Reference, ServiceCall } from '../../program/expressions.js';
import { DATA_START, type Variable } from '../../program/program.js';
import type { HeapWatcher } from '../../runtime/memory.js';
import type { AccessObserver, Extent, ScopeObserver } from '../../threads/observer.js';
import type { Thread } from '../../threads/thread.js';
import { AccessKind, Tag, Trait, type JournalWriter } from '../journal/journal.js';
import { NO_ID, referenceIdsOf, type ReferenceIds } from '../journal/reference-ids.js';
import type { DeadStorage } from './dead-storage.js';
import { laneVariablesOf, type Lanes } from './lanes.js';
import { cover, uncover, type Ranges } from './ranges.js';
import { Shapes } from './shapes.js';
import { hasInnerStrands } from './task-recorder.js';
import { UndefinedStorage } from './undefined-storage.js';
import { UnitRecorder } from './unit-recorder.js';

export class AccessRecorder implements AccessObserver, ScopeObserver, HeapWatcher {
  /** In a region that can have races: the memory that the thread has taken since that began. */
  own: Ranges | undefined = undefined;
  /** Whether the innermost region is also the outermost. */
  isOutermost = false;
  /** Whether the current task has generated others, which may share what it owns. */
  hasChildren = false;
  /** The innermost SIMD loop that is running. */
  lanes: Lanes | undefined = undefined;
  /** Whether one thread may run strands that nothing orders, and use one frame for them all. */
  readonly watchesLocals: boolean;
  readonly watched: ReadonlySet<Variable>;
  readonly unset = new UndefinedStorage();
  readonly ids: ReferenceIds;
  private readonly units = new UnitRecorder();
  private readonly settled = new Set<Variable>();
  private readonly staticEnd: number;
  private readonly frames: number[] = [];
  private readonly procedures: number[] = [];
  /** The depths of the frames that have generated tasks. */
  private readonly parents: number[] = [];
  /** The sizes of the blocks in `own`, by their addresses. */
  private readonly ownBlocks = new Map<number, number>();
  private readonly loopAddresses: number[] = [];
  private readonly loopVariables: Reference[] = [];
  /** Changes whenever a repeated access may mean something new. */
  private generation = 1;
  /** For the reads and the writes of each reference: the last address, and its generation. */
  private readonly recent: Int32Array;
  private readonly shapes: Shapes;
  private readonly reported = new Set<number>();

  constructor(
    private readonly thread: Thread,
    private readonly journal: JournalWriter,
    private readonly traits: Uint16Array,
    private readonly called: Uint8Array,
    private readonly dead: DeadStorage | undefined,
  ) {
    const references = traits.length;
    this.ids = referenceIdsOf(thread.program);
    for (const [{ variable }, id] of this.ids.all)
      if (traits[id] & Trait.settled) this.settled.add(variable);
    this.watchesLocals = hasInnerStrands(thread.program);
    this.watched = laneVariablesOf(thread.program);
    this.staticEnd = DATA_START + thread.program.staticData.size;
    this.recent = new Int32Array(4 * references);
    this.shapes = new Shapes(thread, this.frames, references);
  }

  /** Begins any event but that of a plain access. */
  append(tag: Tag, operand: number, more: number): number {
    this.journal.claim();
    this.generation = (this.generation + 1) | 0;
    return this.journal.append(tag, operand, more);
  }

  put(tag: Tag, operand = 0, ...more: number[]): void {
    const first = this.append(tag, operand, more.length);
    for (let i = 0; i < more.length; i++) this.journal.words[first + i] = more[i];
  }

  get depth(): number {
    return this.frames.length;
  }

  noteChild(): void {
    this.hasChildren = true;
    if (this.parents.at(-1) !== this.depth) this.parents.push(this.depth);
  }

  step(): void {}

  transfer(call: ServiceCall, first: number, second: number): void {
    const statement = this.units.follow(call, first, second);
    if (statement && this.own) this.put(Tag.unit, call.at, statement.unit, statement.use);
  }

  read(address: number, length: number, reference: Reference | undefined): void {
    this.dead?.requireAlive(address, reference);
    const id = this.ids.of(reference);
    if (reference === undefined || id === NO_ID) return;
    if (this.lanes !== undefined) this.inLane(false, address, reference, id);
    if (this.traits[id] & Trait.readOnly && this.isOutermost) return;
    if (this.isShared(address, reference)) this.plain(0, address, length, reference, id);
    else {
      if (this.hasChildren) this.lent(0, address, length, reference, id);
      if (!this.unset.isEmpty) this.requireValue(address, length, reference, id);
    }
  }

  wrote(address: number, length: number, reference: Reference | undefined): void {
    this.dead?.requireAlive(address, reference);
    const id = this.ids.of(reference);
    if (reference === undefined || id === NO_ID) return this.unset.define(address, length);
    if (this.lanes !== undefined) this.inLane(true, address, reference, id);
    const { loopAddresses } = this;
    for (let i = 0; i < loopAddresses.length; i++) {
      const offset = loopAddresses[i] - address;
      if (offset >= 0 && offset < length) this.changedLoopVariable(reference, i);
    }
    if (this.isShared(address, reference)) {
      this.plain(AccessKind.write, address, length, reference, id);
      if (this.ownBlocks.size > 0 && reference.variable.isDescriptor) this.publish(address);
    } else {
      if (this.hasChildren) this.lent(AccessKind.write, address, length, reference, id);
      if (!this.unset.isEmpty) this.unset.define(address, length);
    }
  }

  /** An access by ATOMIC or REDUCTION. */
  special(kind: number, { address, length, reference }: Extent, reads = false): void {
    const id = this.ids.of(reference);
    if (this.isShared(address, reference)) {
      this.describe(reference, id);
      this.put(Tag.access, id, address, length, kind);
      return;
    }
    if (this.hasChildren && id !== NO_ID) this.lent(kind, address, length, reference, id);
    if (reads) this.requireValue(address, length, reference, id);
    if (kind & AccessKind.write) this.unset.define(address, length);
  }

  undefine(address: number, length: number, reference: Reference): void {
    this.shapes.invalidate();
    if (!this.isSettled(reference.variable))
      this.unset.undefine(address, length, this.ids.of(reference));
  }

  isSettled(variable: Variable): boolean {
    return this.settled.has(variable);
  }

  fresh(address: number, length: number): void {
    this.shapes.invalidate();
    if (!this.unset.isEmpty) this.unset.forget(address, address + length);
    this.take(address, length);
    this.dead?.mark(address, length, false);
  }

  allocated(address: number, length: number): void {
    if (this.own === undefined) return;
    this.ownBlocks.set(address, length);
    this.put(Tag.allocated, 0, address, length);
  }

  freed(address: number, length: number): void {
    this.dead?.mark(address, length, true);
    this.unset.forget(address, address + length);
    this.disown(address);
  }

  enterFrame(fp: number, size: number, procedure: number): void {
    this.called[procedure] = 1;
    this.shapes.invalidate();
    this.frames.push(fp);
    this.procedures.push(procedure);
    this.dead?.markFrame(fp, procedure, false);
    this.take(fp, size);
  }

  leaveFrame(): void {
    this.shapes.invalidate();
    this.dead?.markFrame(
      this.frames[this.depth - 1],
      this.procedures[this.procedures.length - 1],
      true,
    );
    if (this.parents.length > 0 && this.parents.at(-1) === this.depth)
      this.put(Tag.frameEnd, this.parents.pop());
    this.frames.pop();
    this.procedures.pop();
  }

  enterLoop(address: number, variable: Reference): void {
    this.loopAddresses.push(address);
    this.loopVariables.push(variable);
  }

  leaveLoop(): void {
    this.loopAddresses.pop();
    this.loopVariables.pop();
  }

  /** A region reaches the frames outside it only through pointers, as it does dummy arguments. */
  isShared(address: number, reference: Reference): boolean {
    const { own } = this;
    if (own === undefined) return false;
    if (address < this.staticEnd) return true;
    const isIndirect = reference.variable.storage.class === 'indirect';
    return isIndirect && own.find(address, address + 1) === undefined;
  }

  private take(address: number, length: number): void {
    if (this.own === undefined) return;
    cover(this.own, address, address + length);
    if (this.watchesLocals) this.put(Tag.allocated, 0, address, (length + 7) & ~7);
  }

  /** THREADPRIVATE data goes with the thread, and not with the task. */
  private lent(kind: number, address: number, length: number, reference: Reference, id: number) {
    const { variable } = reference;
    if (!variable.visible || this.traits[id] & Trait.rewritten) return;
    const { size } = this.thread.program.threadData;
    if (size > 0 && (address - this.thread.frames.threadBase()) >>> 0 < size) return;
    this.describe(reference, id);
    this.put(Tag.ownAccess, id, address, length, kind);
  }

  private inLane(writes: boolean, address: number, reference: Reference, id: number): void {
    const conflict = this.lanes?.access(writes, address, reference, id, this.depth);
    if (this.lanes === undefined || conflict === undefined) return;
    const { earlier, order, distance } = conflict;
    if (!this.isFirstReport((4 * earlier + order) * this.traits.length + id)) return;
    this.describe(reference, id);
    this.put(Tag.laneConflict, id, address, order, earlier, distance, this.lanes.at);
  }

  /** A block is the thread's own only until its address is stored where others can find it. */
  private publish(word: number): void {
    this.disown(this.thread.memory.viewAt(word).getInt32(word, true));
  }

  private disown(block: number): void {
    const length = this.ownBlocks.get(block);
    this.ownBlocks.delete(block);
    if (length !== undefined && this.own !== undefined) uncover(this.own, block, block + length);
  }

  private plain(kind: number, address: number, length: number, reference: Reference, id: number) {
    const { journal, recent } = this;
    const traits = this.traits[id];
    if (traits & Trait.rewritten) return;
    if (journal.claim()) this.generation = (this.generation + 1) | 0;
    const isElement = length === (traits & Trait.size);
    if (isElement) {
      const slot = 4 * id + 2 * kind;
      if (recent[slot] === address && recent[slot + 1] === this.generation) return;
      recent[slot] = address;
      recent[slot + 1] = this.generation;
    }
    if (traits & Trait.array && !this.shapes.isCurrent(id)) {
      this.describe(reference, id);
    }
    if (isElement) journal.words[journal.append(kind ? Tag.write : Tag.read, id, 1)] = address;
    else this.put(Tag.access, id, address, length, kind);
  }

  /** Tells the host where an array is and how it is laid out, so that it can name an element. */
  private describe({ variable }: Reference, id: number): void {
    const shape = this.shapes.changed(variable, id);
    if (shape) this.journal.words.set(shape, this.append(Tag.shape, id, shape.length));
  }

  private requireValue(address: number, length: number, reference: Reference, id: number): void {
    const found = this.unset.firstUndefined(address, length);
    // A THREADPRIVATE allocatable or pointer begins with nothing allocated.
    if (found === undefined || (found.origin === 0 && reference.variable.isDescriptor)) return;
    if (!this.isFirstReport(id)) return;
    this.describe(reference, id);
    this.put(Tag.uninitialized, id, found.address, found.origin);
  }

  private changedLoopVariable(reference: Reference, depth: number): void {
    const variable = this.loopVariables[depth];
    const id = this.ids.of(reference);
    if (variable !== reference && this.isFirstReport(-id))
      this.put(Tag.loopVariable, id, this.ids.of(variable));
  }

  private isFirstReport(key: number): boolean {
    return this.reported.size < this.reported.add(key).size;
  }
}

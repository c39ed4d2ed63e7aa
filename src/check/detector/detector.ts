/** On the host: reads the journal of one run, and gathers the evidence in it. */

import { AccessKind, LaneOrder, Tag, TAG_BITS, type UnitUse } from '../journal/journal.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import type { Evidence } from './evidence.js';
import { Locks } from './locks.js';
import { Phase } from './phase.js';
import { RaceFinder } from './races.js';
import { Tasks } from './tasks.js';
import { Teams } from './teams.js';
import type { ThreadClock } from './thread-clock.js';
import { Units } from './units.js';

/** `readPage` itself takes these, which are most of a journal. */
type FrequentTag = (typeof Tag)['read' | 'write' | 'iteration' | 'endOfPage'];

type LockEvent = 'request' | 'acquire' | 'release' | 'testFailed' | 'lockInit';
type SynchronisationTag = (typeof Tag)[
  | LockEvent
  | 'orderedEnter'
  | 'orderedLeave'
  | 'source'
  | 'sink'
  | 'flushAll'
  | 'flushListed'
  | 'flushOneWay'];

type TaskTag = (typeof Tag)[
  | 'taskCreate'
  | 'taskBegin'
  | 'taskEnd'
  | 'taskwait'
  | 'taskgroupBegin'
  | 'taskgroupEnd'
  | 'frameEnd'];

const TAG_MASK = (1 << TAG_BITS) - 1;

/** A phase is cut short before its times overflow, or its contexts fill the memory. */
const MAX_TIME = 2 ** 30;
const MAX_CONTEXTS = 2 ** 20;

export class Detector {
  private readonly phase: Phase;
  private readonly races: RaceFinder;
  private readonly locks: Locks;
  private readonly units: Units;
  private readonly teams: Teams;
  private readonly tasks: Tasks;
  private readonly references: readonly Facts[];
  private thread: ThreadClock;

  constructor(catalogue: Catalogue) {
    const phase = (this.phase = new Phase(catalogue));
    this.races = new RaceFinder(phase);
    this.locks = new Locks(phase);
    this.units = new Units(phase, this.locks);
    this.teams = new Teams(phase, () => this.endPhase());
    this.tasks = new Tasks(phase, catalogue.program);
    this.references = catalogue.references;
    this.thread = phase.strands.runningOn(0);
  }

  get evidence(): Evidence {
    return this.phase.evidence;
  }

  readPage(words: Int32Array, position: number): void {
    const { references, races } = this;
    for (;;) {
      const tag = (words[position] & TAG_MASK) as Tag;
      const operand = words[position++] >> TAG_BITS;
      if (tag === Tag.read || tag === Tag.write) {
        const kind = tag === Tag.write ? AccessKind.write : 0;
        const address = words[position++];
        if (!races.tryFastPath(this.thread, operand, kind, address)) {
          this.access(operand, kind, address, references[operand].size);
        }
      } else if (tag === Tag.iteration) {
        this.thread.beginIteration(words[position++]);
      } else if (tag === Tag.endOfPage) {
        break;
      } else {
        position += this.readEvent(tag, operand, words, position);
      }
    }
    if (this.thread.time > MAX_TIME || this.phase.contexts.length > MAX_CONTEXTS) {
      this.endPhase();
      this.teams.forgetClocks();
      this.phase.isCutShort = true;
    }
  }

  /** Judges what has waited for the end of the last phase. */
  finish(): void {
    this.races.endPhase();
    this.locks.endPhase();
    this.units.endPhase();
  }

  private endPhase(): void {
    this.finish();
    this.phase.restart();
  }

  private access(id: number, kind: number, address: number, length: number): void {
    const { thread } = this;
    if (thread.context.locks.length > 0) {
      const writes = (kind & AccessKind.write) !== 0;
      if (writes || !this.references[id].accumulates) {
        this.locks.touch(thread, writes, address, length);
      }
    }
    this.races.access(thread, id, kind, address, length);
  }

  /** Yields how many words of the event lie at `next`. */
  private readEvent(
    tag: Exclude<Tag, FrequentTag>,
    operand: number,
    words: Int32Array,
    next: number,
  ): number {
    const { thread, phase, teams, references, evidence } = this;
    const [first, second, third] = [words[next], words[next + 1], words[next + 2]];
    switch (tag) {
      case Tag.thread:
        this.thread = phase.strands.runningOn(operand);
        evidence.threadSwitches++;
        return 0;
      case Tag.access:
        if (operand === 0) return 3;
        if (third & AccessKind.atomic) thread.synchronisations++;
        this.access(operand, third, first, second);
        return 3;
      case Tag.ownAccess:
        this.races.isPrivate = true;
        this.races.access(thread, operand, third, first, second);
        this.races.isPrivate = false;
        return 3;
      case Tag.laneConflict:
        this.laneConflict(references[operand], words.subarray(next, next + 5));
        return 5;
      case Tag.taskCreate:
      case Tag.taskBegin:
      case Tag.taskEnd:
      case Tag.taskwait:
      case Tag.taskgroupBegin:
      case Tag.taskgroupEnd:
      case Tag.frameEnd:
        this.races.unsynchronised = false;
        return this.taskEvent(tag, operand, words, next);
      case Tag.shape: {
        const length = 1 + 2 * references[operand].reference.variable.dimensions.length;
        phase.setShape(thread.id, operand, words.slice(next, next + length));
        return length;
      }
      case Tag.fork:
        this.locks.fork(thread);
        teams.fork(thread, first, operand, second, third !== 0);
        this.races.unsynchronised &&= thread.context.member === undefined;
        return 3;
      case Tag.teamBegin:
      case Tag.regionBegin:
        if (tag === Tag.teamBegin) this.locks.beginTeam();
        this.thread = teams.beginRegion(thread, first, operand);
        return 1;
      case Tag.regionEnd:
        this.thread = teams.endRegion(thread);
        return 0;
      case Tag.join:
        teams.join(thread, first);
        return 1;
      case Tag.barrierArrive:
        teams.arrive(thread);
        return 0;
      case Tag.barrierLeave:
        teams.leave(thread);
        this.tasks.passBarrier(thread);
        return 0;
      case Tag.loopBegin:
        teams.beginWork(thread, operand, words.subarray(next, next + 4));
        return 4;
      case Tag.loopEnd:
        teams.endWork(thread);
        return 0;
      case Tag.uninitialized: {
        const facts = references[operand];
        const { context, iteration } = thread;
        const by = { context, iteration, threadDependent: false };
        const element = phase.elementAt(thread.id, facts, first);
        const read = { facts, element, origin: references[second], by };
        if (!evidence.uninitialized.has(facts)) evidence.uninitialized.set(facts, read);
        return 2;
      }
      case Tag.loopVariable:
        evidence.loopVariables.set(references[operand], references[first]);
        return 1;
      case Tag.allocated:
        phase.takeStorage(thread, first, second);
        return 2;
      case Tag.unit:
        this.units.use(thread, operand, first, second as UnitUse);
        return 2;
      case Tag.threadsSet:
        evidence.threadsSet.add(operand);
        return 0;
      case Tag.privateReduction:
        evidence.privateReductions.set(references[operand], first);
        return 1;
      case Tag.orderedEnter:
      case Tag.orderedLeave:
      case Tag.flushAll:
      case Tag.flushListed:
      case Tag.flushOneWay:
      case Tag.source:
      case Tag.sink:
      case Tag.request:
      case Tag.acquire:
      case Tag.release:
      case Tag.testFailed:
      case Tag.lockInit:
        this.races.unsynchronised = false;
        return this.synchronise(tag, operand, first, second);
      default:
        throw new Error(`the journal has an event of kind ${tag satisfies never}`);
    }
  }

  /** SIMD keeps a dependence whose source comes first in the text of the loop. */
  private laneConflict(later: Facts, [address, order, id, distance, loop]: Int32Array): void {
    const earlier = this.references[id];
    const laterWrites = order !== LaneOrder.readAfterWrite;
    const earlierWrites = order !== LaneOrder.writeAfterRead;
    if (earlier.procedure !== later.procedure) return;
    if (earlier.statement === later.statement ? laterWrites : earlier.id < later.id) return;
    const element = this.phase.elementAt(this.thread.id, later, address);
    const race = { loop, earlier, later, earlierWrites, laterWrites, distance, element };
    this.evidence.laneRaces.push(race);
  }

  private taskEvent(tag: TaskTag, operand: number, words: Int32Array, next: number): number {
    const { thread, tasks } = this;
    switch (tag) {
      case Tag.taskCreate:
        this.locks.fork(thread);
        return tasks.generate(thread, operand, words, next);
      case Tag.taskBegin:
        this.thread = tasks.begin(thread, words[next]);
        return 1;
      case Tag.taskEnd: {
        const { member } = thread.context;
        this.thread = tasks.end(thread, words[next]);
        if (member) this.teams.openIfDone(member.team);
        return 1;
      }
      case Tag.taskwait:
        tasks.taskwait(thread);
        return 0;
      case Tag.taskgroupBegin:
        tasks.beginGroup(thread);
        return 0;
      case Tag.taskgroupEnd:
        tasks.endGroup(thread);
        return 0;
      case Tag.frameEnd:
        tasks.leaveFrame(thread, operand);
        return 0;
    }
  }

  private synchronise(tag: SynchronisationTag, at: number, first: number, second: number): number {
    const { thread, teams, locks } = this;
    switch (tag) {
      case Tag.orderedEnter:
        teams.enterOrdered(thread);
        return 0;
      case Tag.orderedLeave:
        teams.leaveOrdered(thread);
        return 0;
      case Tag.flushAll:
        thread.flushes.allByDirective = true;
        thread.flush();
        return 0;
      case Tag.source:
        teams.source(thread, first);
        return 1;
      case Tag.sink:
        teams.sink(thread, first);
        return 1;
      case Tag.flushOneWay:
        thread.flush(at === 0 ? thread.flushes.releases : thread.flushes.acquires);
        return 0;
      case Tag.flushListed:
        thread.flush(thread.flushes.of(first, second));
        return 2;
      case Tag.request:
        locks.request(thread, first, at);
        return 1;
      case Tag.acquire:
        locks.acquire(thread, first, at);
        return 1;
      case Tag.release:
        locks.release(thread, first);
        return 1;
      case Tag.testFailed:
        locks.testFailed(thread, first, at);
        return 1;
      case Tag.lockInit:
        locks.init(first);
        return 1;
    }
  }
}

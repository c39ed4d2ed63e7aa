/** Inside a worker: the observer of `check`, which journals one thread's constructs. */

import type { Site } from '../../program/program.js';
import type { Parallel } from '../../program/statements.js';
import type { Observer, ThreadEvent } from '../../threads/observer.js';
import type { Thread } from '../../threads/thread.js';
import { AccessKind, JournalWriter, Tag } from '../journal/journal.js';
import { AccessRecorder } from './access-recorder.js';
import { DeadStorage } from './dead-storage.js';
import { cover, Ranges } from './ranges.js';

/** What a worker is given. */
export interface Recording {
  journal: SharedArrayBuffer;
  /** The Trait bits of each reference, by its id. */
  traits: Uint16Array;
  /** In shared memory, by index: 1 for each procedure that has been entered. */
  called: Uint8Array;
  /** In shared memory: how many outermost teams of several threads have been forked. */
  teams: Int32Array;
  /** See DeadStorage. */
  dead?: SharedArrayBuffer;
}

declare module '../../supervisor/job.js' {
  interface Observation {
    check?: Recording;
  }
}

interface Region {
  /**
   * Whether the journal has it. A team that can only ever have one thread is left out: its work
   * counts as that of the code around it.
   */
  journalled: boolean;
  outerOwn: Ranges | undefined;
  /** An OMP_SET_NUM_THREADS that no nested region has yet made use of. */
  threadsSetAt?: Site;
}

const LOCK_TAGS = {
  request: Tag.request,
  acquire: Tag.acquire,
  release: Tag.release,
  'test-failed': Tag.testFailed,
  'lock-init': Tag.lockInit,
} as const;

export class CheckRecorder implements Observer {
  readonly iterations = true;
  readonly accesses: AccessRecorder;
  readonly scopes: AccessRecorder;
  private readonly journal: JournalWriter;
  private readonly regions: Region[] = [];
  /** That of the innermost region. */
  private journalled = false;
  /** For each region that this thread has forked and not yet joined: whether it is journalled. */
  private readonly forks: boolean[] = [];
  private programSetThreads = false;
  private hasThreadData: boolean;
  private readonly teams: Int32Array;
  /** The number of the last outermost team that this thread was in. */
  private lastTeam = 0;

  constructor(
    private readonly thread: Thread,
    { journal, traits, called, teams, dead }: Recording,
  ) {
    this.teams = teams;
    this.journal = new JournalWriter(journal, thread);
    this.accesses = this.scopes = new AccessRecorder(
      thread,
      this.journal,
      traits,
      called,
      dead && new DeadStorage(thread, dead),
    );
    thread.memory.heapWatcher = this.accesses;
    this.hasThreadData = thread.id === 0;
  }

  event(event: ThreadEvent): void {
    const { accesses } = this;
    switch (event.kind) {
      case 'iteration':
        if (this.journalled) {
          this.journal.words[accesses.append(Tag.iteration, 0, 1)] = event.iteration;
        }
        return;
      case 'fork':
        return this.fork(event.team, event.members.length, event.node);
      case 'join':
        return this.forks.pop() ? accesses.put(Tag.join, 0, event.team) : undefined;
      case 'region-begin':
        return this.beginRegion(event.team, event.number);
      case 'region-end':
        return this.endRegion();
      case 'barrier-arrive':
        return this.teamEvent(Tag.barrierArrive);
      case 'barrier-leave':
        return this.teamEvent(Tag.barrierLeave);
      case 'loop-begin': {
        const { node, count, chunk, start, step } = event.loop;
        if (this.journalled) accesses.put(Tag.loopBegin, node.at, count, chunk, start, step);
        return;
      }
      case 'loop-end':
        return this.teamEvent(Tag.loopEnd);
      case 'ordered-enter':
        return this.teamEvent(Tag.orderedEnter);
      case 'ordered-leave':
        return this.teamEvent(Tag.orderedLeave);
      case 'request':
      case 'acquire':
      case 'release':
      case 'test-failed':
      case 'lock-init':
        this.journal.words[accesses.append(LOCK_TAGS[event.kind], event.at, 1)] = event.mutex;
        return;
      case 'flush':
        if (accesses.own === undefined) return;
        if (event.set === 'thread-visible') return accesses.put(Tag.flushAll);
        for (const { address, length } of event.set) {
          accesses.put(Tag.flushListed, 0, address, length);
        }
        return;
      case 'atomic-end': {
        const { access } = event.node;
        const writes = access === 'read' ? 0 : AccessKind.write;
        return accesses.special(AccessKind.atomic | writes, event.target, access !== 'write');
      }
      case 'reduce':
        for (const original of event.originals) {
          // The result of a nested team of one is its master's own write, which nothing guards.
          const isGuarded = this.journalled || event.node.alone;
          accesses.special((isGuarded ? AccessKind.reduction : 0) | AccessKind.write, original);
          if (this.journalled && !accesses.isShared(original.address, original.reference)) {
            accesses.put(Tag.privateReduction, accesses.ids.of(original.reference), event.node.at);
          }
        }
        return;
      case 'set-threads': {
        const region = this.regions.at(-1);
        if (region) region.threadsSetAt ??= event.at;
        this.programSetThreads = true;
        return;
      }
      case 'league-begin':
      case 'league-end':
      case 'task-create':
      case 'task-begin':
      case 'task-end':
      case 'taskwait-begin':
      case 'taskwait-end':
      case 'taskyield':
      case 'taskgroup-begin':
      case 'taskgroup-wait':
      case 'taskgroup-end':
      case 'doacross-source':
      case 'doacross-sink':
      case 'lanes-begin':
      case 'lane':
      case 'lanes-end':
        return;
      // These order nothing, or nothing that the events above do not.
      case 'chunk':
      case 'master-enter':
      case 'master-leave':
      case 'lock-destroy':
      case 'atomic-begin':
      case 'combine-begin':
      case 'combine-end':
      case 'spin':
      case 'wait-begin':
      case 'wait-end':
      case 'output':
        return;
      default:
        return event satisfies never;
    }
  }

  private teamEvent(tag: Tag): void {
    if (this.journalled) this.accesses.append(tag, 0, 0);
  }

  private fork(team: number, size: number, node: Parallel): void {
    const { accesses, regions } = this;
    const chosen = node.threads !== undefined || this.programSetThreads;
    const couldBeMore = !chosen && node.condition === undefined && regions.length === 0;
    const journalled = size > 1 || couldBeMore;
    this.forks.push(journalled);
    if (journalled) accesses.put(Tag.fork, node.at, team, size, Number(chosen));
    // Other threads may now give values to this one's private copies.
    if (size > 1) accesses.unset.forget(0, Infinity);
    if (size > 1 && regions.length === 0) this.teams[0]++;
    if (regions.length > 0) regions[regions.length - 1].threadsSetAt = undefined;
  }

  private beginRegion(team: number, number: number): void {
    const { accesses, thread, forks } = this;
    const journalled = (this.journalled = number > 0 || forks[forks.length - 1]);
    this.regions.push({ journalled, outerOwn: accesses.own });
    accesses.isOutermost = thread.member.level === 1;
    if (!journalled) return;
    accesses.put(Tag.regionBegin, number, team);
    accesses.own = new Ranges();
    const { size, initializers } = thread.program.threadData;
    if (size === 0) return;
    const base = thread.frames.threadBase();
    cover(accesses.own, base, base + size);
    if (accesses.isOutermost && number > 0) {
      // A thread that a smaller team has left out need not be the same one when it comes back.
      this.hasThreadData &&= this.lastTeam === this.teams[0] - 1;
      this.lastTeam = this.teams[0];
    }
    if (this.hasThreadData) return;
    this.hasThreadData = true;
    accesses.unset.undefine(base, size, 0);
    for (const { offset, bytes, repeat } of initializers) {
      accesses.unset.define(base + offset, bytes.length * repeat);
    }
  }

  private endRegion(): void {
    const { accesses, regions } = this;
    const region = regions.pop();
    if (region?.threadsSetAt !== undefined) accesses.put(Tag.threadsSet, region.threadsSetAt);
    this.teamEvent(Tag.regionEnd);
    accesses.own = region?.outerOwn;
    accesses.isOutermost = this.thread.member.level === 2 && regions.length === 1;
    this.journalled = regions.at(-1)?.journalled ?? false;
  }
}

/** Inside a worker: the observer of `check`, which journals one thread's constructs. */

import type { Site } from '../../program/program.js';
import type { Concurrency, Parallel } from '../../program/statements.js';
import { MAX_THREADS } from '../../runtime/layout.js';
import type { Observer, ThreadEvent } from '../../threads/observer.js';
import { atomicOrdering, type Ordering } from '../../threads/ordering.js';
import type { Thread } from '../../threads/thread.js';
import { AccessKind, JournalWriter, Tag } from '../journal/journal.js';
import { AccessRecorder } from './access-recorder.js';
import { DeadStorage } from './dead-storage.js';
import { Lanes } from './lanes.js';
import { TaskRecorder, type Suspended } from './task-recorder.js';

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
  /** Whether it is one of several teams of a league. Only its beginning and its end are journalled. */
  isTeam: boolean;
  outer: Suspended;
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
  private readonly tasks: TaskRecorder;
  private readonly regions: Region[] = [];
  /** That of the innermost region. */
  private journalled = false;
  /** For each region that this thread has forked and not yet joined: whether it is journalled. */
  private readonly forks: boolean[] = [];
  /** For each league that it is running: the number of the next team, if there are several. */
  private readonly leagues: (number | undefined)[] = [];
  /** Of the team of a league that it has just forked. */
  private teamNumber: number | undefined = undefined;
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
    this.tasks = new TaskRecorder(thread, this.accesses, this.journal);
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
        if (event.set === 'thread-visible')
          return event.ordering.isStrong ? accesses.put(Tag.flushAll) : this.fence(event.ordering);
        for (const { address, length } of event.set) {
          accesses.put(Tag.flushListed, 0, address, length);
        }
        return;
      case 'atomic-begin':
        return this.fence({ ...atomicOrdering(event.node), acquires: false });
      case 'atomic-end': {
        const { access } = event.node;
        const writes = access === 'read' ? 0 : AccessKind.write;
        accesses.special(AccessKind.atomic | writes, event.target, access !== 'write');
        return this.fence({ ...atomicOrdering(event.node), releases: false });
      }
      case 'reduce':
        for (const original of event.originals) {
          // The result of a nested team of one is its master's own write, which nothing guards.
          const isGuarded = this.journalled || event.node.alone || this.regions.at(-1)?.isTeam;
          accesses.special((isGuarded ? AccessKind.reduction : 0) | AccessKind.write, original);
          if (
            this.journalled &&
            !event.node.alone &&
            !accesses.isShared(original.address, original.reference)
          ) {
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
        if (event.teams > 1) accesses.put(Tag.fork, event.node.at, this.league, event.teams, 1);
        return void this.leagues.push(event.teams > 1 ? 0 : undefined);
      case 'league-end':
        this.leagues.pop();
        return event.teams > 1 ? accesses.put(Tag.join, 0, this.league) : undefined;
      case 'task-create':
        return this.journalled ? this.tasks.generate(event) : undefined;
      case 'task-begin':
        return this.journalled ? this.tasks.beginTask(event.task) : undefined;
      case 'task-end':
        return this.journalled ? this.tasks.endTask(event.task) : undefined;
      case 'taskwait-end':
        return this.teamEvent(Tag.taskwait);
      case 'taskgroup-begin':
        return this.teamEvent(Tag.taskgroupBegin);
      case 'taskgroup-end':
        return this.teamEvent(Tag.taskgroupEnd);
      case 'doacross-source':
        return this.journalled ? accesses.put(Tag.source, 0, event.iteration) : undefined;
      case 'doacross-sink':
        return this.journalled ? accesses.put(Tag.sink, 0, event.iteration) : undefined;
      case 'lanes-begin':
      case 'lane':
      case 'lanes-end':
        return this.laneEvent(event.kind, event.node.concurrent);
      // These order nothing, or nothing that the events above do not.
      case 'taskwait-begin':
      case 'taskgroup-wait':
      case 'taskyield':
      case 'chunk':
      case 'master-enter':
      case 'master-leave':
      case 'lock-destroy':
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

  private fence({ releases, acquires }: Ordering): void {
    if (this.accesses.own === undefined) return;
    if (acquires) this.accesses.put(Tag.flushOneWay, 1);
    if (releases) this.accesses.put(Tag.flushOneWay, 0);
  }

  /** Stands for the address of the next league, which no team has. */
  private get league(): number {
    return -1 - this.thread.id - MAX_THREADS * this.regions.length;
  }

  /** The tasks of a TASKLOOP show its races, and GRAINSIZE may keep iterations together. */
  private laneEvent(kind: 'lanes-begin' | 'lane' | 'lanes-end', loop: Concurrency | undefined) {
    const { accesses } = this;
    const { lanes, depth } = accesses;
    if (loop === undefined || loop.construct === 'taskloop') return;
    if (kind === 'lanes-begin')
      accesses.lanes = new Lanes(depth, loop.safeLength ?? Infinity, loop.at, lanes);
    else if (kind === 'lanes-end') accesses.lanes = lanes?.outer;
    else lanes?.next();
  }

  private fork(team: number, size: number, node: Parallel): void {
    const { accesses, regions } = this;
    const chosen = node.threads !== undefined || this.programSetThreads;
    const couldBeMore = !chosen && node.condition === undefined && regions.length === 0;
    const journalled = size > 1 || (couldBeMore && node.league === undefined);
    this.teamNumber = node.league && this.leagues.pop();
    if (node.league)
      this.leagues.push(this.teamNumber === undefined ? undefined : this.teamNumber + 1);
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
    const { teamNumber, league } = this;
    this.teamNumber = undefined;
    const isTeam = teamNumber !== undefined;
    this.regions.push({ journalled, isTeam, outer: this.tasks.suspend() });
    accesses.isOutermost = thread.member.level === 1;
    if (isTeam) accesses.put(Tag.teamBegin, teamNumber, league);
    else if (journalled) accesses.put(Tag.regionBegin, number, team);
    else return;
    this.tasks.ownNothing();
    const { size, initializers } = thread.program.threadData;
    if (size === 0) return;
    const base = thread.frames.threadBase();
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
    if (this.journalled || region?.isTeam) accesses.put(Tag.regionEnd);
    this.tasks.resume(region?.outer);
    accesses.isOutermost = this.thread.member.level === 2 && regions.length === 1;
    this.journalled = regions.at(-1)?.journalled ?? false;
  }
}

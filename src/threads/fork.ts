/**
 * Fork and join. The master writes the team's record, then signals each member's mailbox; a region
 * ends in a barrier at which only the master waits.
 *
 * The outermost team of n threads is always threads 0..n-1, so THREADPRIVATE data stays with its
 * thread number. Nested teams take the lowest free threads above those.
 */

import { Fault } from '../diagnostics/fault.js';
import type { Site } from '../program/program.js';
import type { Parallel } from '../program/statements.js';
import { allocateRecord } from '../runtime/heap.js';
import { LINE, MAX_THREADS, Run, ThreadWord, threadBlock } from '../runtime/layout.js';
import { arrive } from './barrier.js';
import { lock, unlock } from './mutex.js';
import { Membership, readControls, Team, writeControls, type Controls } from './team.js';
import type { Thread } from './thread.js';
import { Awaited, ringHost, signal } from './wait.js';
import { startRecords, WorkRecord } from './work-record.js';

/** Runs an outlined region, whose arguments are the control words from `args` on. */
export type RegionRunner = (region: number, args: number) => void;

/** A master keeps a team record for each depth of nesting, and uses it region after region. */
interface KeptTeam {
  team: number;
  lastRecord: number;
  controls: Controls | undefined;
  members: number[];
}

/** The teams of a TEAMS construct outside TARGET, if nothing says how many: libgomp's number. */
const HOST_TEAMS = 3;

export class Forker {
  private readonly kept: KeptTeam[] = [];
  private readonly words: Int32Array;
  private depth = 0;

  constructor(
    private readonly thread: Thread,
    private readonly runRegion: RegionRunner,
  ) {
    this.words = thread.words;
  }

  /** `threads` is the value of NUM_THREADS, if there is one; `condition` that of IF, or true. */
  parallel(node: Parallel, args: ArrayLike<number>, condition: boolean, threads?: number): void {
    const { thread } = this;
    thread.site = node.at;
    if (node.league !== undefined) return this.league(node, Array.from(args), threads);
    const size = this.reserve(this.requestedSize(condition, threads));
    this.fork(node, args, size, thread.member.controls, condition);
  }

  /** With no device, the teams of a league run one after another, as libgomp's do. */
  private league(node: Parallel, args: number[], requested: number | undefined): void {
    const { member, observer, settings } = this.thread;
    const isTarget = node.league === 'target';
    const outer = isTarget ? settings.controls : member.controls;
    const teams = isTarget
      ? 1
      : Math.max(requested ?? 0, 0) || outer.defaultTeams || (outer.baseLevel > 0 ? 1 : HOST_TEAMS);
    const shared = {
      ...outer,
      teams,
      threadLimit: (!isTarget && outer.teamsThreadLimit) || outer.threadLimit,
      baseLevel: member.level + 1,
      baseActiveLevel: member.activeLevel,
    };
    observer?.event({ kind: 'league-begin', node, teams });
    for (let teamNumber = 0; teamNumber < teams; teamNumber++) {
      this.fork(node, args, 1, { ...shared, teamNumber });
    }
    observer?.event({ kind: 'league-end', node, teams });
  }

  private fork(
    node: Parallel,
    args: ArrayLike<number>,
    size: number,
    controls: Controls,
    condition = true,
  ): void {
    const { thread, words } = this;
    const { member: outer, iteration } = thread;
    const kept = (this.kept[this.depth++] ??= this.newTeam());
    const { team, members } = kept;
    this.describeTeam(kept, node, args, size);
    if (kept.controls !== controls) writeControls(words, team + Team.controls, controls);
    kept.controls = controls;
    this.recruit(members, size);

    thread.observer?.event({ kind: 'fork', team, members, node, condition });
    for (let number = 1; number < size; number++) {
      const mailbox = threadBlock(members[number]);
      const assignments = mailbox + ThreadWord.assignments;
      words[mailbox + ThreadWord.assignedTeam] = team;
      words[mailbox + ThreadWord.assignedNumber] = number;
      signal(words, assignments, words[assignments] + 1);
    }
    const passed = this.takePart(team, 0, controls);
    thread.waitWhile(team + Team.barriersPassed, passed, Awaited.join);
    kept.lastRecord = thread.member.record;
    if (words[team + Team.regionCancelled] !== 0) {
      // The threads have left the list of records at different places.
      kept.lastRecord = startRecords(words, team);
      words[team + Team.regionCancelled] = 0;
    }

    this.depth--;
    thread.join(outer);
    thread.iteration = iteration;
    thread.observer?.event({ kind: 'join', team, node });
    if (outer.activeLevel > 0) this.dismiss(members);
  }

  /** The life of every thread but the initial one. It ends by throwing, when the run does. */
  serve(): never {
    const { thread, words } = this;
    const { block } = thread;
    for (let served = 0; ; served = (served + 1) | 0) {
      thread.waitWhile(block + ThreadWord.assignments, served, Awaited.work);
      const team = words[block + ThreadWord.assignedTeam];
      const controls = readControls(words, team + Team.controls, thread.settings.controls);
      this.takePart(team, words[block + ThreadWord.assignedNumber], controls);
    }
  }

  private takePart(team: number, number: number, inherited: Controls): number {
    const { thread, words } = this;
    const size = words[team + Team.size];
    const at: Site = words[team + Team.at];
    const endAt: Site = words[team + Team.endAt];
    const level = words[team + Team.level];
    const activeLevel = words[team + Team.activeLevel];
    const threads =
      level > inherited.baseLevel
        ? inherited.threadsByLevel.at(level - inherited.baseLevel)
        : undefined;
    const controls = threads === undefined ? inherited : { ...inherited, threads };
    const member = new Membership(team, number, size, level, activeLevel, controls);
    member.record = words[team + Team.firstRecord];
    thread.join(member);
    thread.site = at;
    thread.observer?.event({ kind: 'region-begin', team, number, size, at });
    thread.memory.refresh();
    this.runRegion(words[team + Team.region], team + Team.arguments);
    thread.site = endAt;
    thread.tasks?.leave(member.task);
    thread.observer?.event({ kind: 'region-end', team, at: endAt });
    return arrive(words, member, endAt);
  }

  private requestedSize(condition: boolean, threads: number | undefined): number {
    const { controls, activeLevel } = this.thread.member;
    if (!condition) return 1;
    if (threads !== undefined && threads < 0) {
      throw new Fault('limit', `NUM_THREADS is ${threads}, and a team has at least one thread`);
    }
    if (activeLevel >= controls.maxActiveLevels || (activeLevel > 0 && !controls.nested)) return 1;
    return threads || controls.threads;
  }

  /** Counts as busy as many of the threads as OMP_THREAD_LIMIT leaves, and yields the team's size. */
  private reserve(requested: number): number {
    const { words } = this;
    const { controls, activeLevel } = this.thread.member;
    const limit = controls.threadLimit || Infinity;
    if (activeLevel === 0) {
      const size = Math.min(requested, limit);
      update(words, Run.busyThreads, size);
      return size;
    }
    for (;;) {
      const busy = Atomics.load(words, Run.busyThreads);
      const more = Math.min(requested - 1, limit - busy);
      if (more <= 0) return 1;
      if (Atomics.compareExchange(words, Run.busyThreads, busy, busy + more) === busy)
        return more + 1;
    }
  }

  private newTeam(): KeptTeam {
    const { words, thread } = this;
    const longest = thread.program.procedures
      .filter(({ kind }) => kind === 'region')
      .reduce((most, { parameters }) => Math.max(most, parameters.length), 0);
    const team = allocateRecord(words, Team.arguments + Math.ceil(longest / LINE) * LINE);
    return { team, lastRecord: startRecords(words, team), controls: undefined, members: [] };
  }

  /** Writes only what differs from the last region, which leaves it in the members' caches. */
  private describeTeam(kept: KeptTeam, node: Parallel, args: ArrayLike<number>, size: number) {
    const { words } = this;
    const { team } = kept;
    const outer = this.thread.member;
    update(words, team + Team.size, size);
    update(words, team + Team.region, node.region);
    update(words, team + Team.at, node.at);
    update(words, team + Team.endAt, node.endAt);
    update(words, team + Team.parent, outer.team);
    update(words, team + Team.parentNumber, outer.number);
    update(words, team + Team.level, outer.level + 1);
    update(words, team + Team.activeLevel, outer.activeLevel + (size > 1 ? 1 : 0));
    update(words, team + Team.firstRecord, kept.lastRecord);
    update(words, kept.lastRecord + WorkRecord.users, size);
    for (let i = 0; i < node.args.length; i++) update(words, team + Team.arguments + i, args[i]);
  }

  /** Fills `members` with the ids of `size` threads, this one first. */
  private recruit(members: number[], size: number): void {
    const { thread, words } = this;
    if (size > MAX_THREADS) throw tooManyThreads(size);
    if (thread.member.activeLevel === 0) {
      if (members.length !== size) members.length = size;
      for (let id = 0; id < size; id++) members[id] = id;
      update(words, Run.outermostThreads, size);
      this.wantWorkers(size);
      return;
    }
    members.length = 1;
    members[0] = thread.id;
    if (size === 1) return;
    lock(thread, Run.poolMutex);
    let id = words[Run.outermostThreads];
    for (; members.length < size; id++) {
      if (id === MAX_THREADS) throw tooManyThreads(id + size - members.length);
      if (Atomics.exchange(words, threadBlock(id) + ThreadWord.taken, 1) === 0) members.push(id);
    }
    this.wantWorkers(id);
    unlock(thread, Run.poolMutex);
  }

  private dismiss(members: number[]): void {
    if (members.length === 1) return;
    Atomics.sub(this.words, Run.busyThreads, members.length - 1);
    for (const id of members.slice(1)) {
      Atomics.store(this.words, threadBlock(id) + ThreadWord.taken, 0);
    }
  }

  /** A worker that starts late finds its assignment waiting. */
  private wantWorkers(count: number): void {
    if (count <= this.words[Run.workersWanted]) return;
    Atomics.store(this.words, Run.workersWanted, count);
    ringHost(this.words);
  }
}

function update(words: Int32Array, word: number, value: number): void {
  if (words[word] !== value) words[word] = value;
}

function tooManyThreads(count: number): Fault {
  return new Fault('limit', `this needs ${count} threads, and the limit is ${MAX_THREADS}`, {
    help: 'ask for a smaller team',
  });
}

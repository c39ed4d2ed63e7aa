/** Inside a worker: turns one thread's events into the spans of the Log. */

import type { Site } from '../program/program.js';
import type { StaleRead } from '../relaxed/view.js';
import { Run, ThreadWord } from '../runtime/layout.js';
import type { Report } from '../supervisor/job.js';
import { Lock } from '../threads/locks.js';
import type { Observer, ThreadEvent } from '../threads/observer.js';
import type { Thread } from '../threads/thread.js';
import { Awaited, ringHost } from '../threads/wait.js';
import { DependenceRecorder } from './dependence-recorder.js';
import { FlagWatch } from './flag-watch.js';
import { RecordKind, Header, Log, NO_SLOT, type Slot } from './log.js';
import { LoopRecorder } from './loop-recorder.js';
import type { TracePlan } from './plan.js';
import { TeamRecorder } from './team-recorder.js';

/** An event that begins or ends a construct. */
type BoundaryEvent = ThreadEvent & {
  kind:
    | 'fork'
    | 'join'
    | 'region-begin'
    | 'region-end'
    | 'barrier-leave'
    | 'loop-begin'
    | 'chunk'
    | 'loop-end'
    | 'ordered-enter'
    | 'ordered-leave'
    | 'master-enter'
    | 'master-leave'
    | 'task-begin'
    | 'task-end'
    | 'acquire'
    | 'release';
};

export class Recorder implements Observer {
  readonly iterations = true;
  readonly accesses: FlagWatch | undefined;
  private readonly log: Log;
  private readonly id: number;
  private readonly teams: TeamRecorder;
  private readonly loops: LoopRecorder;
  private readonly dependences: DependenceRecorder;
  /** Tasks and ORDERED, CRITICAL and MASTER blocks, which nest; and locks, which need not. */
  private readonly blocks: Slot[] = [];
  private readonly locks = new Map<number, Slot>();
  private pause: Slot = NO_SLOT;
  private requested = 0;
  private lastStale: StaleRead | undefined;
  private staleInSpin = false;
  private readonly now: () => number;

  constructor(
    private readonly thread: Thread,
    private readonly plan: TracePlan,
    seconds: () => number,
  ) {
    this.id = thread.id;
    const log = (this.log = new Log(plan.buffer));
    // A virtual clock stands still between steps, and events must have times of their own.
    const apart = () => {
      log.count(0, Header.readings);
      return seconds() + 1e-9 * log.get(0, Header.readings);
    };
    this.now = plan.virtualClock ? apart : seconds;
    this.teams = new TeamRecorder(thread, log);
    this.loops = new LoopRecorder(thread, log, this.teams, this.now);
    this.dependences = new DependenceRecorder(thread, log, this.now);
    if (plan.watchesAccesses) this.accesses = new FlagWatch(thread, log, this.now);
  }

  /** The initial thread waits here for the others, so that their start-up is not in the picture. */
  begin(): void {
    const { thread, log, plan } = this;
    log.ready(1);
    if (this.id !== 0) return;
    Atomics.store(thread.words, Run.workersWanted, plan.threads);
    ringHost(thread.words);
    while (log.ready(0) < plan.threads) thread.nap(1);
    log.begin(0, RecordKind.serial, thread.program.procedures[thread.program.main].at, this.now());
  }

  finish({ end }: Report): void {
    if (end !== undefined) this.log.set(0, Header.endTime, this.now());
  }

  /** In a seeded run, shows when a thread that could go on has to let another run. */
  turn(running: boolean): void {
    const { log, thread } = this;
    const waits = thread.words[thread.block + ThreadWord.awaited] !== 0 || this.accesses?.spinning;
    if (running) log.end(this.pause, this.now());
    this.pause =
      running || waits ? NO_SLOT : log.begin(this.id, RecordKind.paused, thread.site, this.now());
  }

  /** A loop that misses one write again and again gets one mark, and one more as it starts to spin. */
  stale(read: StaleRead): void {
    const { lastStale: last, id } = this;
    const { at } = read.reference;
    const spinning = this.accesses?.spinning ?? false;
    if (last?.write === read.write && last.reference.at === at && spinning === this.staleInSpin)
      return;
    [this.lastStale, this.staleInSpin] = [read, spinning];
    this.log.mark(id, RecordKind.stale, at, this.now(), read.writeAt);
  }

  event(event: ThreadEvent): void {
    const { log, id, accesses } = this;
    switch (event.kind) {
      case 'iteration':
        accesses?.progress();
        return this.loops.iteration(event.iteration, event.loop.node.at);
      case 'wait-begin':
        return this.beginWait(event.awaited, event.at);
      case 'wait-end':
        // Other waits may take several rounds, and last until the event that they lead to.
        if (waitKind(event.awaited) === RecordKind.ioWait) log.endWait(id, this.now());
        return;
      case 'taskwait-end':
      case 'taskgroup-end':
        return log.endWait(id, this.now());
      case 'doacross-sink':
        log.endWait(id, this.now());
        return this.loops.doacross(RecordKind.sinkPassed, event.iteration, event.at);
      case 'doacross-source':
        return this.loops.doacross(RecordKind.sourcePosted, event.iteration, event.at);
      case 'task-create':
        return this.dependences.generate(event);
      case 'flush':
        return accesses?.flush(event.set, event.at);
      case 'spin':
      case 'test-failed':
        return accesses?.poll(event.at);
      case 'atomic-begin':
        return accesses?.beginAtomic(event.node, event.target);
      case 'atomic-end':
        return accesses?.endAtomic(event.node, event.target);
      case 'request':
        this.requested = event.mutex;
        return;
      case 'output': {
        const { stream, bytes, at } = event;
        const offset = log.keepText(bytes);
        if (offset < 0) return log.count(id, Header.lostBytes, bytes.length);
        const of = Number(stream === 'stderr');
        return log.mark(id, RecordKind.output, at, this.now(), of, offset, bytes.length);
      }
      case 'league-begin':
      case 'league-end':
      case 'taskwait-begin':
      case 'taskyield':
      case 'taskgroup-begin':
      case 'taskgroup-wait':
      case 'lanes-begin':
      case 'lane':
      case 'lanes-end':
      case 'barrier-arrive':
      case 'lock-init':
      case 'lock-destroy':
      case 'reduce':
      case 'combine-begin':
      case 'combine-end':
      case 'set-threads':
        return;
      case 'fork':
      case 'join':
      case 'region-begin':
      case 'region-end':
      case 'barrier-leave':
      case 'loop-begin':
      case 'chunk':
      case 'loop-end':
      case 'ordered-enter':
      case 'ordered-leave':
      case 'master-enter':
      case 'master-leave':
      case 'task-begin':
      case 'task-end':
      case 'acquire':
      case 'release':
        accesses?.progress();
        return this.boundary(event, this.now());
    }
  }

  private boundary(event: BoundaryEvent, time: number): void {
    const { log, id, blocks, teams, loops } = this;
    log.endWait(id, time);
    switch (event.kind) {
      case 'fork':
        return teams.fork(event, this.accesses?.phase ?? 0, time);
      case 'join':
        return teams.join(time);
      case 'region-begin': {
        const phase = teams.enter();
        return this.accesses?.enterPhase(phase);
      }
      case 'region-end':
        return teams.leave(event.at, time);
      case 'barrier-leave': {
        const { size, activeLevel } = this.thread.member;
        if (size > 1 && activeLevel === 1) this.accesses?.enterPhase(this.accesses.phase + 1);
        return;
      }
      case 'loop-begin':
        return loops.begin(event.loop, time);
      case 'chunk':
        return loops.nextChunk(event.loop, time);
      case 'loop-end':
        return loops.end(event.loop, time);
      case 'ordered-enter': {
        const value = loops.valueOf(event.iteration);
        loops.takeTurn(event.at, time);
        blocks.push(
          log.begin(id, RecordKind.ordered, event.at, time, event.loop.node.at, value, value),
        );
        return;
      }
      case 'ordered-leave':
        log.end(blocks.pop() ?? NO_SLOT, time);
        if (event.iteration === event.loop.to - 1) loops.passTurn(event.at, time);
        return;
      case 'master-enter':
        blocks.push(log.begin(id, RecordKind.master, event.at, time));
        return;
      case 'task-begin':
        blocks.push(log.begin(id, RecordKind.task, event.node.at, time, event.task));
        return;
      case 'task-end':
      case 'master-leave':
        return log.end(blocks.pop() ?? NO_SLOT, time);
      case 'acquire': {
        const { construct, mutex, at } = event;
        const slot = log.begin(id, RecordKind[construct], at, time, mutex, this.originOf(mutex));
        if (construct === 'critical') blocks.push(slot);
        else this.locks.set(mutex, slot);
        return;
      }
      case 'release': {
        const slot = event.construct === 'critical' ? blocks.pop() : this.locks.get(event.mutex);
        this.locks.delete(event.mutex);
        return log.end(slot ?? NO_SLOT, time);
      }
    }
  }

  private beginWait(awaited: Awaited, at: Site): void {
    const { log, id, thread } = this;
    const kind = waitKind(awaited);
    if (kind === undefined || log.get(id, Header.wait) !== NO_SLOT) return;
    this.accesses?.progress();
    const isInLoop = kind === RecordKind.orderedWait || kind === RecordKind.sinkWait;
    const gated = isInLoop ? thread.member.loop : undefined;
    const value = gated ? this.loops.valueOf(thread.iteration) : this.originOf(this.requested);
    log.beginWait(id, kind, at, this.now(), gated?.node.at ?? this.requested, value);
  }

  /** Where a lock was initialised, which gives it its one name. */
  private originOf(mutex: number): Site {
    return this.thread.words[mutex + Lock.lifeSite];
  }
}

/** Undefined for the waits that other spans stand for, or that are too short to matter. */
function waitKind(awaited: Awaited): RecordKind | undefined {
  switch (awaited) {
    case Awaited.barrier:
      return RecordKind.barrierWait;
    case Awaited.critical:
      return RecordKind.criticalWait;
    case Awaited.lock:
      return RecordKind.lockWait;
    case Awaited.orderedTurn:
      return RecordKind.orderedWait;
    case Awaited.unit:
    case Awaited.input:
    case Awaited.output:
      return RecordKind.ioWait;
    case Awaited.tasks:
      return RecordKind.taskWait;
    case Awaited.source:
      return RecordKind.sinkWait;
    // A closing barrier that runs tasks comes before the end of the region.
    case Awaited.join:
      return RecordKind.joinWait;
    case Awaited.work:
    case Awaited.runtime:
    case Awaited.spin:
    case Awaited.sleep:
      return undefined;
  }
}

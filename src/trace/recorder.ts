/** Inside a worker: turns one thread's events into the spans of the Log. */

import type { Site } from '../program/program.js';
import { MAX_THREADS, Run, ThreadWord } from '../runtime/layout.js';
import type { Report } from '../supervisor/job.js';
import type { Loop } from '../threads/loop.js';
import type { Observer, ThreadEvent } from '../threads/observer.js';
import type { Thread } from '../threads/thread.js';
import { Awaited, ringHost } from '../threads/wait.js';
import { FlagWatch } from './flag-watch.js';
import { RecordKind, extendPath, Header, Log, NO_SLOT, SCHEDULES, type Slot } from './log.js';
import { countsByVariable, type TracePlan } from './plan.js';

/** Phases are numbered within their region's range. */
const PHASES_PER_REGION = 2 ** 20;

interface OpenRegion {
  /** Tells this execution of the region from every other. */
  id: number;
  path: number;
  orderedLoops: number;
}

interface OpenLoop {
  whole: Slot;
  chunk: Slot;
  iteration: Slot;
  /** The user's value of logical iteration k is `base + k * stride`. */
  base: number;
  stride: number;
  ordinal: number;
  /** The chunk in hand, and how far it has got with the ORDERED gate. */
  from: number;
  to: number;
  turn: 'awaited' | 'taken' | 'passed';
}

interface Fork {
  members: readonly number[];
  spans: Slot[];
}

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
    | 'acquire'
    | 'release';
};

export class Recorder implements Observer {
  readonly iterations = true;
  readonly accesses: FlagWatch | undefined;
  private readonly log: Log;
  private readonly id: number;
  private readonly regions: OpenRegion[] = [{ id: 0, path: 0, orderedLoops: 0 }];
  private readonly loops: OpenLoop[] = [];
  private readonly forks: Fork[] = [];
  /** ORDERED, CRITICAL and MASTER blocks, which nest; and locks, which need not. */
  private readonly blocks: Slot[] = [];
  private readonly locks = new Map<number, Slot>();
  private pause: Slot = NO_SLOT;
  private requested = 0;
  private forked = 0;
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
    this.accesses = plan.watchesAccesses ? new FlagWatch(thread, log, this.now) : undefined;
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

  event(event: ThreadEvent): void {
    const { log, id, accesses } = this;
    switch (event.kind) {
      case 'iteration':
        return this.iteration(event.iteration, event.loop.node.at);
      case 'wait-begin':
        return this.beginWait(event.awaited, event.at);
      case 'wait-end':
        // Other waits may take several rounds, and last until the event that they lead to.
        if (waitKind(event.awaited) === RecordKind.ioWait) this.endWait(id, this.now());
        return;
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
      case 'acquire':
      case 'release':
        accesses?.progress();
        return this.boundary(event, this.now());
    }
  }

  private boundary(event: BoundaryEvent, time: number): void {
    const { log, id, blocks } = this;
    this.endWait(id, time);
    switch (event.kind) {
      case 'fork':
        return this.fork(event.members, event.node.at, time);
      case 'join':
        return this.join(time);
      case 'region-begin': {
        const [region, path] = [log.get(id, Header.region), log.get(id, Header.path)];
        this.regions.push({ id: region, path, orderedLoops: 0 });
        return this.accesses?.enterPhase(log.get(id, Header.phase));
      }
      case 'region-end':
        this.regions.pop();
        // Only the master really waits here, but the others have nothing to do until it has.
        if (this.thread.member.size > 1) {
          log.set(id, Header.wait, log.begin(id, RecordKind.joinWait, event.at, time));
        }
        return;
      case 'barrier-leave': {
        const { size, activeLevel } = this.thread.member;
        if (size > 1 && activeLevel === 1) this.accesses?.enterPhase(this.accesses.phase + 1);
        return;
      }
      case 'loop-begin':
        return this.beginLoop(event.loop, time);
      case 'chunk':
        this.endChunk(event.loop, time);
        return this.beginChunk(event.loop, time);
      case 'loop-end':
        this.endChunk(event.loop, time);
        return log.end(this.loops.pop()?.whole ?? NO_SLOT, time);
      case 'ordered-enter': {
        const value = this.valueOf(event.iteration);
        this.takeTurn(event.at, time);
        blocks.push(
          log.begin(id, RecordKind.ordered, event.at, time, event.loop.node.at, value, value),
        );
        return;
      }
      case 'ordered-leave':
        log.end(blocks.pop() ?? NO_SLOT, time);
        if (event.iteration === event.loop.to - 1) this.passTurn(event.at, time);
        return;
      case 'master-enter':
        blocks.push(log.begin(id, RecordKind.master, event.at, time));
        return;
      case 'master-leave':
        return log.end(blocks.pop() ?? NO_SLOT, time);
      case 'acquire': {
        const { construct, mutex, at } = event;
        const slot = log.begin(id, RecordKind[construct], at, time, mutex);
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

  private get region(): OpenRegion {
    return this.regions[this.regions.length - 1];
  }

  private get loop(): OpenLoop {
    return this.loops[this.loops.length - 1];
  }

  private valueOf(iteration: number): number {
    return this.loop.base + iteration * this.loop.stride;
  }

  /** The members are idle until the master wakes them, so it can write in their logs. */
  private fork(members: readonly number[], at: Site, time: number): void {
    const { log } = this;
    const region = ++this.forked * MAX_THREADS + this.id;
    const outermost = this.region.path === 0;
    const phase = outermost ? this.forked * PHASES_PER_REGION : (this.accesses?.phase ?? 0);
    const spans = members.map((member, number) => {
      const path = members.length > 1 ? extendPath(this.region.path, number) : this.region.path;
      log.set(member, Header.region, region);
      log.set(member, Header.path, path);
      log.set(member, Header.phase, phase);
      const span = log.begin(member, RecordKind.region, at, time, 0, path);
      if (number > 0) log.set(member, Header.wait, log.begin(member, RecordKind.startup, at, time));
      return span;
    });
    this.forks.push({ members, spans });
  }

  private join(time: number): void {
    const fork = this.forks.pop();
    fork?.spans.forEach((span, number) => {
      this.endWait(fork.members[number], time);
      this.log.end(span, time);
    });
  }

  private beginLoop({ node, start, step, schedule, chunk }: Loop, time: number): void {
    const byVariable = countsByVariable(node);
    const kind = SCHEDULES.indexOf(schedule);
    this.loops.push({
      whole: this.log.begin(this.id, RecordKind.workshare, node.at, time, 0, kind, chunk),
      chunk: NO_SLOT,
      iteration: NO_SLOT,
      base: byVariable ? start : 1,
      stride: byVariable ? step : 1,
      ordinal: node.ordered ? this.region.orderedLoops++ : -1,
      from: 0,
      to: 0,
      turn: 'passed',
    });
  }

  private beginChunk({ node, from, to }: Loop, time: number): void {
    const { loop } = this;
    loop.from = from;
    loop.to = to;
    if (node.ordered && this.thread.member.size > 1) loop.turn = 'awaited';
    if (node.construct !== 'do') return;
    const [first, last] = [this.valueOf(from), this.valueOf(to - 1)];
    loop.chunk = this.log.begin(this.id, RecordKind.chunk, node.at, time, node.at, first, last);
  }

  /** A chunk whose last iteration has no ORDERED block has just passed the turn on as it ended. */
  private endChunk({ node }: Loop, time: number): void {
    const { loop, log } = this;
    this.takeTurn(node.at, time);
    this.passTurn(node.at, time);
    log.end(loop.iteration, time);
    log.end(loop.chunk, time);
    loop.iteration = loop.chunk = NO_SLOT;
  }

  private iteration(iteration: number, at: Site): void {
    const { loop, log, id } = this;
    this.accesses?.progress();
    const kept = log.keepsIterations;
    if (!kept) log.count(id, Header.lostIterations);
    if (!kept && loop.iteration === NO_SLOT) return;
    const time = this.now();
    const value = this.valueOf(iteration);
    log.end(loop.iteration, time);
    loop.iteration = kept
      ? log.begin(id, RecordKind.iteration, at, time, at, value, value)
      : NO_SLOT;
  }

  private takeTurn(at: Site, time: number): void {
    const { loop } = this;
    if (loop.turn !== 'awaited') return;
    loop.turn = 'taken';
    this.log.mark(this.id, RecordKind.turnTaken, at, time, this.region.id, loop.from, loop.ordinal);
  }

  private passTurn(at: Site, time: number): void {
    const { loop } = this;
    if (loop.turn !== 'taken') return;
    loop.turn = 'passed';
    this.log.mark(this.id, RecordKind.turnPassed, at, time, this.region.id, loop.to, loop.ordinal);
  }

  private beginWait(awaited: Awaited, at: Site): void {
    const { log, id, thread } = this;
    const kind = waitKind(awaited);
    if (kind === undefined || log.get(id, Header.wait) !== NO_SLOT) return;
    this.accesses?.progress();
    const gated = kind === RecordKind.orderedWait ? thread.member.loop : undefined;
    const value = gated ? this.valueOf(thread.iteration) : 0;
    const of = gated?.node.at ?? this.requested;
    log.set(id, Header.wait, log.begin(id, kind, at, this.now(), of, value, value));
  }

  private endWait(id: number, time: number): void {
    this.log.end(this.log.get(id, Header.wait), time);
    this.log.set(id, Header.wait, NO_SLOT);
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
    case Awaited.source:
    case Awaited.work:
    case Awaited.join:
    case Awaited.runtime:
    case Awaited.spin:
    case Awaited.sleep:
      return undefined;
  }
}

/** Inside a worker: notes one thread's steps, which go to the host when the run has ended. */

import { mayRace, mayRaceWithTasks } from '../analysis/alias.js';
import type { Reference, ServiceCall } from '../program/expressions.js';
import type { Site, Variable } from '../program/program.js';
import { isSpan } from '../program/tree.js';
import type { UnseenWrite } from '../relaxed/unseen-writes.js';
import type { TemporaryView } from '../relaxed/view.js';
import type { MoveScheduler } from '../threads/moves/move-scheduler.js';
import type { Report } from '../supervisor/job.js';
import { criticalMutex } from '../threads/mutex.js';
import type { AccessObserver, Extent, Guard, Observer } from '../threads/observer.js';
import type { ScopeObserver, ThreadEvent } from '../threads/observer.js';
import { Operation } from '../threads/operation.js';
import type { Thread } from '../threads/thread.js';
import { Awaited } from '../threads/wait.js';
import type { StepOperation } from './model.js';
import { elementName, valueText } from './names.js';
import { Count, MOST_SERIAL_ACCESSES, MOST_STEPS, type RecordedStep } from './plan.js';

type Details = Omit<RecordedStep, 'order' | 'thread' | 'move' | 'at' | 'operation'>;

export class StepRecorder implements Observer, AccessObserver, ScopeObserver {
  readonly iterations = false;
  readonly accesses = this;
  readonly scopes = this;
  /** A task may share a local of the procedure that made it. */
  readonly watchesLocals: boolean;
  private readonly steps: RecordedStep[] = [];
  private readonly counts: Int32Array;
  private readonly frames: number[] = [];
  /** The variable of the last lock routine, and what the thread has last asked for. */
  private lockName = '';
  private requested: Details = {};
  /** Of the read that is being made. */
  private missed: UnseenWrite | undefined;

  constructor(
    private readonly thread: Thread,
    buffer: SharedArrayBuffer,
    private readonly view: TemporaryView | undefined,
    private readonly scheduler: MoveScheduler | undefined,
  ) {
    this.watchesLocals = thread.program.procedures.some(({ kind }) => kind === 'task');
    this.counts = new Int32Array(buffer);
    view?.onStale.push(({ unseen }) => (this.missed ??= unseen));
  }

  step(_at: Site, operation: Operation, address: number, length: number, call?: ServiceCall): void {
    const lock = call?.args[0];
    if (operation !== Operation.lock || !lock || !isSpan(lock)) return;
    this.lockName = this.nameOf({ address, length, reference: lock.start });
  }

  read(address: number, length: number, reference: Reference | undefined): void {
    const { missed: write, view, thread } = this;
    this.missed = undefined;
    if (!reference || !this.mayRace(reference.variable) || this.isPrivate(reference)) return;
    const inMemory = () => valueText(thread.memory, reference.variable.type, address, length);
    const missed = write && view && { ...write, memory: view.newest(inMemory) };
    this.access('read', { address, length, reference }, missed && { missed });
  }

  wrote(address: number, length: number, reference: Reference | undefined): void {
    if (reference) this.access('write', { address, length, reference });
  }

  undefine(): void {}
  fresh(): void {}
  enterLoop(): void {}
  leaveLoop(): void {}

  enterFrame(fp: number): void {
    this.frames.push(fp);
  }

  leaveFrame(): void {
    this.frames.pop();
  }

  isSettled(): boolean {
    return false;
  }

  finish(report: Report): void {
    report.steps = this.steps;
  }

  event(event: ThreadEvent): void {
    switch (event.kind) {
      case 'fork':
        return this.add('fork', event.node.at, { value: String(event.members.length) });
      case 'join':
        return this.add('join', event.node.endAt);
      case 'region-begin':
        return this.add('begin', event.at);
      case 'region-end':
        return this.add('end', event.at);
      case 'barrier-arrive':
        return this.add('arrive', event.node.at, { construct: 'barrier' });
      case 'barrier-leave':
        return this.add('leave', event.node.at, { construct: 'barrier' });
      case 'chunk': {
        const { loop } = event;
        const ends = new Set([loop.from, loop.to - 1].map((it) => loop.describe(it)));
        const iteration = loop.node.construct === 'single' ? 'SINGLE' : [...ends].join(' to ');
        return this.add('chunk', loop.node.at, { iteration });
      }
      case 'ordered-enter':
      case 'ordered-leave':
      case 'doacross-sink':
      case 'doacross-source': {
        const { kind, loop, at } = event;
        const enters = kind === 'ordered-enter' || kind === 'doacross-sink';
        const iteration = (loop.doacross ?? loop).describe(event.iteration);
        return this.add(enters ? 'acquire' : 'release', at, { construct: 'ordered', iteration });
      }
      case 'request':
        this.requested = this.guard(event);
        return;
      case 'acquire':
      case 'release':
      case 'test-failed':
        return this.add(event.kind, event.at, this.guard(event));
      case 'wait-begin':
        return this.wait(event.awaited, event.at);
      case 'flush': {
        const { set, at } = event;
        if (set === 'thread-visible') return this.add('flush', at);
        return this.add('flush', at, {
          name: set.map((it) => it.reference.variable.name).join(', '),
          covers: set.map(({ address, length }) => [address, address + length]),
        });
      }
      case 'atomic-begin': {
        const { address, length, reference } = event.target;
        return event.node.access === 'read' ? this.read(address, length, reference) : undefined;
      }
      case 'atomic-end':
        return event.node.access === 'read' ? undefined : this.access('atomic', event.target);
      case 'combine-end':
        return event.originals.forEach((extent) => this.access('reduce', extent));
      case 'task-create':
        return this.add('task', event.node.at, { value: 'generates' });
      case 'task-begin':
        return this.add('task', event.node.at, { value: 'begins' });
      case 'task-end':
        return this.add('task', event.node.endAt, { value: 'ends' });
      case 'output':
        return this.add('output', event.at, {
          value: new TextDecoder().decode(event.bytes.slice()),
        });
      case 'league-begin':
      case 'league-end':
      case 'taskwait-begin':
      case 'taskwait-end':
      case 'taskyield':
      case 'taskgroup-begin':
      case 'taskgroup-wait':
      case 'taskgroup-end':
      case 'loop-begin':
      case 'loop-end':
      case 'iteration':
      case 'lanes-begin':
      case 'lane':
      case 'lanes-end':
      case 'master-enter':
      case 'master-leave':
      case 'lock-init':
      case 'lock-destroy':
      case 'reduce':
      case 'combine-begin':
      case 'set-threads':
      case 'spin':
      case 'wait-end':
        return;
    }
  }

  private wait(awaited: Awaited, at: Site): void {
    const { thread } = this;
    if (awaited === Awaited.critical || awaited === Awaited.lock) {
      this.add('wait', at, this.requested);
    } else if (awaited === Awaited.orderedTurn || awaited === Awaited.source) {
      const iteration = thread.member.loop?.describe(thread.iteration);
      this.add('wait', at, { construct: 'ordered', iteration });
    } else if (awaited === Awaited.tasks) {
      this.add('wait', at, { construct: 'tasks' });
    }
  }

  private guard({ construct, mutex }: Guard): Details {
    if (construct === 'lock') return { construct, name: this.lockName, location: mutex };
    const name = this.thread.program.criticalNames.find((_, i) => criticalMutex(i) === mutex);
    return { construct, ...(name && { name }) };
  }

  private mayRace(variable: Variable): boolean {
    return this.watchesLocals ? mayRaceWithTasks(variable) : mayRace(variable);
  }

  private isPrivate({ variable }: Reference): boolean {
    const { sharing, role } = variable;
    return role === 'threadprivate' || (sharing !== undefined && sharing.attribute !== 'shared');
  }

  private nameOf({ address, length, reference }: Extent): string {
    return elementName(this.thread.memory, this.frames.at(-1) ?? 0, reference, address, length);
  }

  private access(operation: StepOperation, extent: Extent, details?: Details): void {
    const { thread, counts } = this;
    const { address, length, reference } = extent;
    const { name, type } = reference.variable;
    if (name === '' || counts[Count.steps] > MOST_STEPS) return;
    const isSerial = thread.member.level === 0;
    if (
      isSerial &&
      (operation === 'read' || counts[Count.serialAccesses]++ >= MOST_SERIAL_ACCESSES)
    ) {
      return;
    }
    const isOwn = this.isPrivate(reference) || !this.mayRace(reference.variable);
    this.add(operation, reference.at || thread.site, {
      name: this.nameOf(extent),
      value: valueText(thread.memory, type, address, length),
      ...(!isSerial && (isOwn ? { private: true } : { address })),
      location: address,
      ...details,
    });
  }

  private add(operation: StepOperation, at: Site, details?: Details): void {
    if (this.counts[Count.steps] > MOST_STEPS) return;
    const [order, move] = [this.counts[Count.steps]++, (this.scheduler?.moves ?? 0) - 1];
    if (order === MOST_STEPS) return;
    const { id: thread } = this.thread;
    this.steps.push({ order, thread, ...(move >= 0 && { move }), at, operation, ...details });
  }
}

/** Logs what each move of a thread touches, and where the thread meets others. */

import type { Reference } from '../../program/expressions.js';
import type { Loop } from '../loop.js';
import type { AccessObserver, Observer, ThreadEvent } from '../observer.js';
import { Team } from '../team.js';
import type { Thread } from '../thread.js';
import { Resource, Touch } from './footprint.js';
import type { MoveScheduler } from './move-scheduler.js';

export class Footprints implements Observer, AccessObserver {
  readonly iterations = false;
  readonly accesses = this;
  /** By team: how many barriers it had passed when this thread last came to one. */
  private readonly barriers = new Map<number, number>();
  /** By loop: the end of the last chunk whose turn at the gate this thread has passed on. */
  private readonly passed = new WeakMap<Loop, number>();
  private requested = 0;

  constructor(
    private readonly thread: Thread,
    private readonly scheduler: MoveScheduler,
  ) {
    scheduler.onClaim = (loop) => this.beforeClaim(loop);
  }

  step(): void {}
  undefine(): void {}
  fresh(): void {}

  read(address: number, length: number, reference: Reference | undefined): void {
    this.access(Touch.read, address, length, reference);
  }

  wrote(address: number, length: number, reference: Reference | undefined): void {
    this.access(Touch.write, address, length, reference);
  }

  event(event: ThreadEvent): void {
    const { scheduler, thread } = this;
    const hasChoices = scheduler.isInTeam || (thread.tasks && thread.member.level > 0);
    if (!hasChoices && event.kind !== 'fork' && event.kind !== 'join') return;
    switch (event.kind) {
      case 'fork':
        return event.members.length > 1 ? scheduler.meet('signal', event.team, -1) : undefined;
      case 'region-begin':
        return scheduler.meet('pass', event.team, -1);
      case 'region-end':
      case 'barrier-arrive':
        return this.arrive(event.kind === 'barrier-arrive');
      case 'join':
        if (scheduler.isInTeam) scheduler.touch(Touch.write, Resource.pool);
        return this.barriers.has(event.team) ? this.leave(event.team) : undefined;
      case 'barrier-leave':
        return this.leave(thread.member.team);
      case 'chunk':
        return event.loop.counter ? scheduler.touch(Touch.write, event.loop.counter) : undefined;
      case 'loop-end':
        // A claim that finds nothing left changes nothing.
        return event.loop.counter ? scheduler.touch(Touch.read, event.loop.counter) : undefined;
      case 'ordered-enter':
        return this.passGate(event.loop);
      case 'ordered-leave':
        return event.iteration === event.loop.to - 1 ? this.moveGate(event.loop) : undefined;
      case 'doacross-source':
      case 'doacross-sink': {
        const how = event.kind === 'doacross-sink' ? 'pass' : 'signal';
        return scheduler.meet(how, Resource.pool - 1 - event.loop.node.at, event.iteration);
      }
      case 'request':
        this.requested = event.mutex;
        return;
      case 'acquire': {
        const touch = this.requested === event.mutex ? Touch.await : Touch.take;
        this.requested = 0;
        return scheduler.touch(touch, event.mutex);
      }
      case 'test-failed':
        return scheduler.touch(Touch.read, event.mutex);
      case 'release':
      case 'lock-init':
      case 'lock-destroy':
        return scheduler.touch(Touch.write, event.mutex);
      case 'atomic-end': {
        const { address, length } = event.target;
        return this.access(
          event.node.access === 'read' ? Touch.read : Touch.write,
          address,
          length,
        );
      }
      case 'reduce':
        // Whichever thread comes last changes the originals, so each might.
        return event.originals.forEach(({ address, length }) =>
          this.access(Touch.add, address, length),
        );
      case 'combine-end':
        // Only the results of one team are combined in a fixed order.
        if (!event.node.alone && thread.member.level === 1) return;
        return event.originals.forEach(({ address, length }) =>
          this.access(Touch.write, address, length),
        );
      case 'task-create':
      case 'task-begin':
        return scheduler.touch(Touch.write, Resource.tasks);
      case 'task-end':
        scheduler.touch(Touch.write, Resource.tasks);
        return scheduler.meet('arrive', Resource.tasks);
      case 'taskwait-end':
      case 'taskgroup-end':
        return scheduler.meet('pass', Resource.tasks);
      case 'league-begin':
      case 'league-end':
      case 'taskwait-begin':
      case 'taskyield':
      case 'taskgroup-begin':
      case 'taskgroup-wait':
      case 'loop-begin':
      case 'iteration':
      case 'lanes-begin':
      case 'lane':
      case 'lanes-end':
      case 'master-enter':
      case 'master-leave':
      case 'flush':
      case 'atomic-begin':
      case 'combine-begin':
      case 'set-threads':
      case 'spin':
      case 'wait-begin':
      case 'wait-end':
      case 'output':
        return;
    }
  }

  private access(touch: Touch, address: number, length: number, reference?: Reference): void {
    if (!this.scheduler.isInTeam || (reference && !this.scheduler.mayRace(reference.variable)))
      return;
    this.scheduler.touchBytes(touch, address, length);
  }

  private arrive(takesTasks: boolean): void {
    const { words, member, tasks } = this.thread;
    const passed = words[member.team + Team.barriersPassed];
    this.barriers.set(member.team, passed);
    if (tasks && takesTasks) this.scheduler.touch(Touch.read, Resource.tasks);
    this.scheduler.meet('arrive', member.team, passed);
  }

  private leave(team: number): void {
    this.scheduler.meet('pass', team, this.barriers.get(team));
    this.barriers.delete(team);
    if (this.thread.tasks) this.scheduler.meet('pass', Resource.tasks);
  }

  private passGate({ gate, from }: Loop): void {
    if (gate?.word && from > 0) this.scheduler.meet('pass', gate.word, from);
  }

  private moveGate(loop: Loop): void {
    this.passed.set(loop, loop.to);
    if (loop.gate?.word) this.scheduler.meet('signal', loop.gate.word, loop.to);
  }

  private beforeClaim(loop: Loop): void {
    if (loop.gate && loop.to > loop.from && this.passed.get(loop) !== loop.to) {
      this.passGate(loop);
      this.moveGate(loop);
    }
    if (loop.counter === 0) return;
    this.scheduler.awaitMove(loop.node.at);
    // PDONE takes all that is left.
    if (loop.isCancelled) this.scheduler.touch(Touch.write, loop.counter);
  }
}

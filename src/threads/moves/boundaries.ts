/**
 * Says where a thread's moves begin: before each operation whose order against another thread's can
 * matter. Letting go of a lock, a gate or a barrier only lets others go on, and needs no move of its own.
 */

import type { Reference, ServiceCall } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import { signatureOf } from '../../program/services.js';
import { isSpan } from '../../program/tree.js';
import type { AccessObserver, Observer, ThreadEvent } from '../observer.js';
import { Operation } from '../operation.js';
import { Team } from '../team.js';
import type { Thread } from '../thread.js';
import { Resource, Touch } from './footprint.js';
import { LapsInVain } from './laps-in-vain.js';
import { RunCell } from './move-log.js';
import type { MoveScheduler } from './move-scheduler.js';

/** What relaxed memory has to say when a lap ends. */
export interface LapJudge {
  /** Whether another lap is sure to see more `now`, may do so after a `sending`, or neither. */
  endLap(waits: boolean): 'now' | 'sending' | undefined;
}

export class MoveBoundaries implements Observer, AccessObserver {
  readonly iterations = false;
  readonly accesses = this;
  readonly scopes: LapsInVain;
  /** The I/O statements under way, innermost last. */
  private readonly statements: { isInternal: boolean; holdsUnits: boolean }[] = [];
  /** Whether the thread has been chosen to go on from a spin, and has yet to make that move. */
  private hasSpun = false;

  constructor(
    private readonly thread: Thread,
    private readonly scheduler: MoveScheduler,
    private readonly view: LapJudge | undefined,
  ) {
    this.scopes = new LapsInVain(thread, scheduler.hasTasks);
  }

  step(
    at: Site,
    operation: Operation,
    _address: number,
    _length: number,
    call?: ServiceCall,
  ): void {
    if (operation === Operation.lap) this.endLap(at);
    else if (operation === Operation.read || operation === Operation.write) this.move(at);
    else if (call !== undefined) this.beforeService(call);
    else if (operation === Operation.service) this.beforeTaking(at);
    else if (operation === Operation.fork && this.scheduler.isInTeam) {
      this.move(at);
      this.scheduler.touch(Touch.write, Resource.pool);
    }
  }

  read(address: number, length: number, reference: Reference | undefined): void {
    if (!this.scheduler.isInTeam || (reference && !this.scheduler.mayRace(reference.variable)))
      return;
    this.scopes.read(address, length, reference?.at ?? this.thread.site);
  }

  wrote(): void {}
  undefine(): void {}
  fresh(): void {}

  event(event: ThreadEvent): void {
    const { kind } = event;
    if (kind === 'request') this.move(event.at, event.mutex);
    else if (kind === 'test-failed') this.scopes.read(4 * event.mutex, 4, event.at);
    else if (kind === 'reduce') this.move(event.node.at);
    else if (kind === 'task-create') this.taskMove(event.node.at);
    else if (kind === 'task-end') this.taskMove(event.node.endAt);
    else if (kind === 'barrier-arrive' && this.thread.tasks) this.taskMove(event.node.at);
    else if (kind === 'atomic-begin') {
      const { address, length, reference } = event.target;
      this.move(event.node.at);
      this.read(address, length, reference);
    }
  }

  private move(at: Site, wants = 0): void {
    const { scheduler } = this;
    const isChosen = this.hasSpun && wants === 0 && scheduler.isAtMove;
    this.hasSpun = false;
    if (scheduler.isInTeam && !isChosen) scheduler.awaitMove(at, wants);
  }

  /** Even a team of one has a choice of tasks. */
  private taskMove(at: Site): void {
    if (this.thread.member.level > 0) this.scheduler.awaitMove(at);
  }

  /** The thread is about to look for a task again. If there is none, it has no choice. */
  private beforeTaking(at: Site): void {
    const { words, member } = this.thread;
    if (words[member.team + Team.readyTasks] === 0) return;
    this.taskMove(at);
    this.scheduler.touch(Touch.read, Resource.tasks);
  }

  private endLap(at: Site): void {
    const { scheduler } = this;
    scheduler.keepToLimit();
    if (!scheduler.isInTeam) return;
    const verdict = this.scopes.endLap(at);
    const news = this.view?.endLap(verdict !== 'works');
    if (verdict === 'polls') scheduler.notePolling();
    if (typeof verdict === 'string' || news === 'now') return;
    scheduler.awaitChange(at, { words: verdict.vain, sending: news === 'sending' });
    this.hasSpun = true;
  }

  private beforeService(call: ServiceCall): void {
    const { scheduler } = this;
    const { name, at, args } = call;
    const { state, action } = signatureOf(call);
    const cancels = name === 'cancel' && this.thread.member.controls.cancellation;
    if (state === 'tasks' || cancels) {
      this.taskMove(at);
      if (this.thread.member.level > 0) {
        scheduler.touch(cancels ? Touch.write : Touch.read, Resource.tasks);
      }
    } else if (!scheduler.isInTeam) {
      return;
    } else if (state === 'lock') {
      // Setting a lock is a move from its `request` on.
      if (name !== 'setLock') this.move(at);
    } else if (state === 'generator') {
      this.move(at);
      // Each thread has its own stream of RANDOM_NUMBER.
      scheduler.touch(name === 'randomNumber' ? Touch.read : Touch.write, Resource.generator);
    } else if (state === 'process' && action !== 'reads' && name !== 'sleep') {
      this.move(
        at,
        scheduler.cells[RunCell.unitsHolder] === this.thread.id + 1 ? 0 : Resource.units,
      );
      scheduler.touch(Touch.await, Resource.units);
    } else {
      if (args.some((it) => isSpan(it) && this.scheduler.mayRace(it.start.variable))) this.move(at);
      if (state === 'units') this.followStatement(call);
    }
  }

  /** Statements on external units exclude each other, as if all units had one lock. */
  private followStatement({ name, at }: ServiceCall): void {
    const { scheduler, statements, thread } = this;
    const { cells } = scheduler;
    if (name === 'ioBegin') statements.push({ isInternal: false, holdsUnits: false });
    const statement = statements[statements.length - 1];
    if (name === 'ioInternal') statement.isInternal = true;
    if (name === 'ioStart' && !statement.isInternal) {
      if (cells[RunCell.unitsHolder] === thread.id + 1) return;
      this.move(at, Resource.units);
      scheduler.touch(Touch.await, Resource.units);
      cells[RunCell.unitsHolder] = thread.id + 1;
      statement.holdsUnits = true;
    } else if (name === 'ioEnd' && statements.pop()?.holdsUnits) {
      scheduler.touch(Touch.write, Resource.units);
      cells[RunCell.unitsHolder] = 0;
    }
  }
}

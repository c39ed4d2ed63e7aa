/** The scheduler of a run that follows a Schedule: one thread's part in making and logging moves. */

import { mayRace, mayRaceWithTasks } from '../../analysis/alias.js';
import type { Site, Variable } from '../../program/program.js';
import type { Loop } from '../loop.js';
import { TurnScheduler } from '../seeded/scheduler.js';
import type { Thread } from '../thread.js';
import { Awaited } from '../wait.js';
import { conflicts, Resource, Touch } from './footprint.js';
import { MoveChoices, NEVER, SLICE_MOVES } from './move-choices.js';
import { Logged, MoveLog, RunCell, ThreadCell, type MovePlan } from './move-log.js';

/** A loop that polls and counts its laps gives way after this many. */
const POLLING_LAPS = 2;

/** What must change before another lap of a spin loop can differ from the last. */
interface Watch {
  /** The value that each word had. */
  words: Map<number, number>;
  /** Whether a flush by another thread will do as well. */
  sending: boolean;
}

export class MoveScheduler extends TurnScheduler {
  /** Called before another thread may run. */
  onLeave: (() => void) | undefined = undefined;
  /** Called when a thread has passed on its turn at the ORDERED gate, and is about to take a chunk. */
  onClaim: ((loop: Loop) => void) | undefined = undefined;
  readonly cells: Int32Array;
  readonly hasTasks: boolean;
  private readonly log: MoveLog;
  private readonly own: number;
  private readonly moveChoices: MoveChoices;

  constructor(
    thread: Thread,
    private readonly plan: MovePlan,
  ) {
    const log = new MoveLog(plan.buffer);
    const choices = new MoveChoices(thread, plan, log);
    super(thread, () => choices, undefined);
    this.hasTasks = thread.program.procedures.some(({ kind }) => kind === 'task');
    this.log = log;
    this.cells = log.cells;
    this.own = MoveLog.cellsOf(thread.id);
    this.moveChoices = choices;
  }

  /** The moves of all threads so far. */
  get moves(): number {
    return this.cells[RunCell.moves];
  }

  get isInTeam(): boolean {
    return this.thread.member.activeLevel > 0;
  }

  /** Whether the current move is this thread's, and has done nothing yet. */
  get isAtMove(): boolean {
    const { cells } = this;
    return this.moves > 0 && cells[RunCell.mover] === this.thread.id && !cells[RunCell.touched];
  }

  /** Whether an access to it needs a move. */
  mayRace(variable: Variable): boolean {
    return this.hasTasks ? mayRaceWithTasks(variable) : mayRace(variable);
  }

  /** Returns when this thread is to make its next move, for which `wants` is then free. */
  awaitMove(at: Site, wants = 0): void {
    const { cells, own, thread } = this;
    this.onLeave?.();
    if (wants !== 0) this.log.add(Logged.request, thread.id, wants);
    cells[own + ThreadCell.ready] = 1;
    cells[own + ThreadCell.wants] = wants;
    this.preempt(at);
    cells[own + ThreadCell.ready] = cells[own + ThreadCell.wants] = 0;
  }

  /** The thread's next move waits for a change, since it would only repeat a lap of a spin loop. */
  awaitChange(at: Site, { words, sending }: Watch): void {
    const { cells, own, thread } = this;
    cells[own + ThreadCell.watching] = words.size + 1;
    cells[own + ThreadCell.awaitedSending] = sending ? cells[RunCell.sendings] + 1 : 0;
    cells.set([...words].flat(), own + ThreadCell.watched);
    thread.record(Awaited.spin, 0, 0, 0);
    this.awaitMove(at);
    thread.clearRecord();
    cells[own + ThreadCell.watching] = 0;
  }

  /** The thread has made a lap of a loop that only another thread can end, but not in vain. */
  notePolling(): void {
    const { cells } = this;
    cells[RunCell.slice] += SLICE_MOVES / POLLING_LAPS;
    if (cells[RunCell.slice] <= 2 * SLICE_MOVES) return;
    // It has not given way, so all that could end its wait are asleep. Such laps never run out.
    for (const { thread } of this.plan.sleepers) {
      const awake = MoveLog.cellsOf(thread) + ThreadCell.awake;
      if (cells[awake] === 0) cells[awake] = cells[RunCell.lost] = 1;
    }
  }

  /** Adds to the footprint of the current move, which may wake threads of the sleep set. */
  touch(touch: Touch, first: number, last = first): void {
    const { cells, plan } = this;
    cells[RunCell.touched] = 1;
    this.log.add(Logged.effect, touch, first, last);
    if (cells[RunCell.stretch] < plan.schedule.stretches.length) return;
    const effect = { touch, first, last };
    for (const { thread, footprint } of plan.sleepers) {
      if (footprint.some((other) => conflicts(effect, other))) {
        cells[MoveLog.cellsOf(thread) + ThreadCell.awake] = 1;
      }
    }
  }

  touchBytes(touch: Touch, address: number, length: number): void {
    if (length > 0) this.touch(touch, address >> 2, (address + length - 1) >> 2);
  }

  /** See Logged for what these mean. */
  meet(how: 'signal' | 'arrive' | 'pass', place: number, number = 0): void {
    this.log.add(Logged[how], this.thread.id, place, number);
  }

  /** The thread is about to end the run, before which any other may get further. */
  beforeEnd(): void {
    if (!this.isInTeam) return;
    this.awaitMove(this.thread.site);
    this.touch(Touch.end, Resource.units);
  }

  beforeClaim(loop: Loop): void {
    this.onClaim?.(loop);
  }

  /** Called at each lap of any loop. */
  keepToLimit(): void {
    this.moveChoices.countdown.steps = NEVER;
    if (this.steps > this.plan.mostSteps) this.moveChoices.stop();
  }

  /** A SLEEP orders nothing, so any thread may move next. */
  override sleep(seconds: number): void {
    this.spend(seconds);
  }

  override yield(laps: number): void {
    if (!this.isInTeam) super.yield(laps);
  }
}

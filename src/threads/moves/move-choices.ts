/**
 * The source of choices that follows a Schedule. A thread is chosen only when every thread stands
 * before a move or is blocked, so one that has just been woken first runs up to its next move.
 */

import { Ending } from '../../runtime/layout.js';
import { Countdown, Preemption, type ChoiceSource } from '../seeded/choices.js';
import type { Thread } from '../thread.js';
import { Aborted, endRun } from '../wait.js';
import { Resource } from './footprint.js';
import { Logged, MoveLog, RunCell, ThreadCell, type MovePlan } from './move-log.js';

/** Past the end of the schedule a thread gives way after this many moves in a row, since it may be waiting. */
export const SLICE_MOVES = 1000;

export const NEVER = 2 ** 31 - 1;

export class MoveChoices implements ChoiceSource {
  /** Turns end between moves, and nowhere else. */
  readonly countdown = new Countdown();
  private readonly cells: Int32Array;

  constructor(
    private readonly thread: Thread,
    private readonly plan: MovePlan,
    private readonly log: MoveLog,
  ) {
    this.cells = log.cells;
    this.countdown.visits.fill(NEVER);
    this.countdown.steps = NEVER;
  }

  preemption(): Preemption {
    return Preemption.none;
  }

  preemptsFlush(): boolean {
    return false;
  }

  nextThread(runnable: readonly number[]): number {
    const { cells } = this;
    const has = (id: number, cell: number) => cells[MoveLog.cellsOf(id) + cell] !== 0;
    const woken = runnable.find((id) => !has(id, ThreadCell.ready));
    if (woken !== undefined) return woken;
    const movable = runnable.filter((id) => this.canMove(id));
    if (movable.length > 0) return this.beginMove(movable);
    // Each thread that wants a lock goes on to block, so that the deadlock is reported as usual.
    const blocked = runnable.find((id) => has(id, ThreadCell.wants));
    if (blocked === undefined) return this.end(Ending.stuck);
    if (cells[MoveLog.cellsOf(blocked) + ThreadCell.wants] === Resource.units) {
      cells[RunCell.lost] = 1;
    }
    return blocked;
  }

  writeDelay(): number {
    return Infinity;
  }

  misses(): boolean {
    return this.ask(2) === 1;
  }

  overtakes(): boolean {
    return this.ask(2) === 1;
  }

  defersTask(): boolean {
    return this.ask(2) === 0;
  }

  nextTask(count: number): number {
    return count > 1 ? this.ask(count) : 0;
  }

  /** Ends the run at a limit of the plan. */
  stop(): never {
    this.cells[RunCell.stopped] = 1;
    return this.end(Ending.interrupted);
  }

  private ask(choices: number): number {
    const { cells } = this;
    const { stretches } = this.plan.schedule;
    const given = cells[RunCell.answering] ? stretches[cells[RunCell.answering] - 1].answers : [];
    const answer = given.at(cells[RunCell.questions]++) ?? 0;
    if (answer >= choices) this.refuse(cells[RunCell.moves]);
    this.log.add(Logged.question, choices, answer);
    return answer;
  }

  private canMove(id: number): boolean {
    const { cells } = this;
    const { words, memory } = this.thread;
    const own = MoveLog.cellsOf(id);
    const wanted = cells[own + ThreadCell.wants];
    if (wanted === Resource.units) return cells[RunCell.unitsHolder] === 0;
    if (wanted !== 0) return words[wanted] === 0;
    const watching = cells[own + ThreadCell.watching] - 1;
    if (watching < 0) return true;
    const sending = cells[own + ThreadCell.awaitedSending];
    if (sending !== 0 && cells[RunCell.sendings] >= sending) return true;
    for (let i = 0; i < watching; i++) {
      const at = own + ThreadCell.watched + 2 * i;
      if (memory.wordsAt(4 * cells[at])[cells[at]] !== cells[at + 1]) return true;
    }
    return false;
  }

  private isAsleep(id: number): boolean {
    const { cells, plan } = this;
    return (
      cells[RunCell.stretch] === plan.schedule.stretches.length &&
      cells[MoveLog.cellsOf(id) + ThreadCell.awake] === 0 &&
      plan.sleepers.some(({ thread }) => thread === id)
    );
  }

  private beginMove(movable: readonly number[]): number {
    const { cells, log, plan } = this;
    const asleep = movable.filter((id) => this.isAsleep(id));
    if (hasAnswersLeft(plan, log)) this.refuse(cells[RunCell.moves]);
    const next = this.scheduled(movable) ?? this.unscheduled(movable, asleep);
    if (cells[RunCell.moves] >= plan.mostMoves) this.stop();
    for (const id of movable) log.add(Logged.couldMove, id, Number(asleep.includes(id)));
    log.add(Logged.move, next);
    cells[RunCell.slice] = next === cells[RunCell.mover] ? cells[RunCell.slice] + 1 : 0;
    cells[RunCell.moves]++;
    cells[RunCell.mover] = next;
    cells[RunCell.touched] = cells[RunCell.questions] = 0;
    return next;
  }

  private scheduled(movable: readonly number[]): number | undefined {
    const { cells } = this;
    const { stretches, ends } = this.plan.schedule;
    const stretch = stretches.at(cells[RunCell.stretch]);
    if (stretch ? !movable.includes(stretch.thread) : ends) this.refuse(cells[RunCell.moves] + 1);
    cells[RunCell.answering] = stretch ? cells[RunCell.stretch] + 1 : 0;
    if (stretch && ++cells[RunCell.repeat] === stretch.times) {
      cells[RunCell.repeat] = 0;
      cells[RunCell.stretch]++;
    }
    return stretch?.thread;
  }

  /** The last thread to move goes on, and else the lowest. */
  private unscheduled(movable: readonly number[], asleep: readonly number[]): number {
    const { cells } = this;
    const mover = cells[RunCell.mover];
    const awake = movable.filter((id) => !asleep.includes(id));
    const candidates = awake.length > 0 ? awake : movable;
    if (!candidates.includes(mover)) return candidates[0];
    if (cells[RunCell.slice] < SLICE_MOVES) return mover;
    return candidates.find((id) => id > mover) ?? candidates[0];
  }

  private refuse(move: number): never {
    this.cells[RunCell.misfit] = Math.max(move, 1);
    return this.end(Ending.interrupted);
  }

  private end(ending: number): never {
    endRun(this.thread.words, ending);
    throw new Aborted();
  }
}

function hasAnswersLeft({ schedule }: MovePlan, { cells }: MoveLog): boolean {
  const answering = cells[RunCell.answering];
  return (
    answering > 0 && schedule.stretches[answering - 1].answers.length > cells[RunCell.questions]
  );
}

/** For a run that has ended: the number of the move at which its schedule does not fit, if any. */
export function misfitOf(plan: MovePlan, log: MoveLog): number | undefined {
  const { cells } = log;
  if (cells[RunCell.misfit] !== 0) return cells[RunCell.misfit];
  if (hasAnswersLeft(plan, log)) return cells[RunCell.moves];
  const isUsedUp = cells[RunCell.stretch] === plan.schedule.stretches.length;
  return isUsedUp ? undefined : cells[RunCell.moves] + 1;
}

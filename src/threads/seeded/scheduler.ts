/**
 * The scheduler of a seeded run. The threads are the usual workers, but they take turns: one runs,
 * and when its turn ends it wakes the next.
 *
 * Time is counted in steps: shared accesses, services, constructs and laps of loops. This file knows
 * which threads can run, and keeps the virtual time. When a turn is cut short, and which thread is
 * next, it asks of Choices.
 */

import type { Site } from '../../program/program.js';
import { Ending, ThreadWord, threadBlock } from '../../runtime/layout.js';
import type { AccessObserver, Observer, ThreadEvent } from '../observer.js';
import { Operation } from '../operation.js';
import { outOfLine } from '../out-of-line.js';
import type { Thread } from '../thread.js';
import { Aborted, Awaited, endRun, type Scheduler } from '../wait.js';
import {
  Choices,
  Countdown,
  SITES,
  LONGEST_SLICE,
  Preemption,
  type ChoiceSource,
  type Turn,
  type TurnEnd,
} from './choices.js';
import type { Path } from './path.js';
import { Probe } from './probe.js';
import { ThreadTable } from './thread-table.js';

const STEP_SECONDS = 1e-8;

/** While a thread sleeps, each turn takes this long, so that those who poll need not fill the time. */
const TURN_SECONDS = 1e-3;

/** A spin loop may carry a value through a variable or two before it tests it. */
const LAPS_IN_VAIN = 8;

export class TurnScheduler implements Scheduler, Observer, AccessObserver {
  readonly iterations = false;
  readonly accesses = this;
  readonly stepsOnly = true;
  readonly choices: Choices;
  /** Told when the thread's turn goes to another, and when it has one again. */
  onTurn: ((running: boolean) => void) | undefined = undefined;
  private readonly table: ThreadTable;
  private readonly source: ChoiceSource;
  private readonly countdown: Countdown;
  private readonly turn: Turn = { steps: 0, spinning: false, probing: false };
  private lapsInVain = 0;
  private probe: Probe | undefined;

  constructor(
    protected readonly thread: Thread,
    createSource: (table: ThreadTable, turn: Readonly<Turn>) => ChoiceSource,
    /** Gets the choices as they are made. */
    record: Path | undefined,
  ) {
    this.table = new ThreadTable(thread.words);
    this.source = createSource(this.table, this.turn);
    this.countdown = this.source.countdown ?? new Countdown();
    this.choices = new Choices(this.source, record);
  }

  /** Returns when the thread may take its first step. */
  begin(): void {
    if (this.thread.id !== 0) this.awaitTurn();
    this.source.turnBegan?.('rescheduled', false);
  }

  /** Those of all threads so far. */
  get steps(): number {
    return this.table.steps + this.turn.steps;
  }

  /** The virtual time, in seconds since the run began. */
  get now(): number {
    return this.steps * STEP_SECONDS + this.table.extraSeconds;
  }

  spend(seconds: number): void {
    this.table.addSeconds(seconds);
  }

  step(at: Site, operation: Operation, address: number, length: number): void {
    const { countdown } = this;
    this.turn.steps++;
    if (--countdown.steps <= 0 || --countdown.visits[at & (SITES - 1)] <= 0) {
      this.choose(at, operation, address, length);
    }
  }

  private readonly choose = outOfLine(
    (at: Site, operation: Operation, address: number, length: number) => {
      const { table, turn } = this;
      table.declare(this.thread.id, operation, address, length);
      const expired = turn.probing || turn.steps > LONGEST_SLICE;
      switch (this.choices.preemption(at, this.steps, expired)) {
        case Preemption.none:
          return;
        case Preemption.reschedule:
          return this.endTurn('rescheduled');
        case Preemption.preempt:
          return this.preempt(at);
        case Preemption.expire:
          return this.follow(at);
      }
    },
  );

  read(): void {}
  wrote(): void {}
  undefine(): void {}
  fresh(): void {}

  event(event: ThreadEvent): void {
    this.source.event?.(event);
  }

  block(word: number): void {
    this.table.declare(this.thread.id, Operation.wake, 4 * word, 4);
    this.endTurn('rescheduled');
  }

  sleep(seconds: number): void {
    this.table.declare(this.thread.id, Operation.local, 0, 0);
    this.table.setWakesAt(this.thread.id, this.now + seconds);
    this.endTurn('rescheduled');
  }

  yield(laps: number): void {
    if (laps === 0) {
      this.table.noteProgress();
      this.lapsInVain = 0;
      this.setProbe(undefined);
    }
    this.turn.spinning = true;
    if (++this.lapsInVain < LAPS_IN_VAIN) return;
    this.table.declare(this.thread.id, Operation.lap, 0, 0);
    this.idle();
  }

  /** Other threads may run here, because an implied flush is about to end what they could miss. */
  beforeFlush(at: Site): void {
    this.table.declare(this.thread.id, Operation.flush, 0, 0);
    if (this.choices.preemptsFlush(at)) this.preempt(at);
  }

  private setProbe(probe: Probe | undefined): void {
    this.probe = probe;
    this.turn.probing = probe !== undefined;
  }

  /** The time slice is over. Before the thread is preempted, see whether it only waits. */
  private follow(at: Site): void {
    const { table, thread } = this;
    if (this.probe === undefined) table.noteProgress();
    const probe = this.probe ?? new Probe(thread.program);
    this.setProbe(probe);
    const verdict = probe.step(at);
    if (verdict === 'unsure') return;
    // Another thread may be spinning on what this loop stores, as on a count of its laps.
    const wanted = probe.loop?.reach === 'team' && !table.othersAreBlocked(thread.id);
    if (verdict === 'works' || wanted) return this.preempt(at);
    thread.site = at;
    thread.record(Awaited.spin, 0, 0, 0);
    this.idle();
    thread.clearRecord();
  }

  private idle(): void {
    this.table.setIdle(this.thread.id);
    this.endTurn('idle');
  }

  protected preempt(at: Site): void {
    const { thread } = this;
    const { site } = thread;
    // A report on a run that ends meanwhile shows the thread here.
    thread.site = at;
    this.endTurn('preempted');
    thread.site = site;
  }

  /** Returns at this thread's next turn. */
  private endTurn(end: TurnEnd): void {
    const { thread, table, turn } = this;
    if (end !== 'idle') {
      turn.spinning = false;
      this.setProbe(undefined);
      table.noteProgress();
    }
    table.addSteps(turn.steps);
    turn.steps = 0;
    const next = this.nextThread(end === 'preempted' ? thread.id : undefined);
    if (next !== thread.id) this.switchTo(next);
    this.lapsInVain = 0;
    this.probe?.restart();
    this.source.turnBegan?.(end, next !== thread.id);
  }

  /** If all threads wait, time moves on to the end of the first SLEEP. With none, the run is stuck. */
  private nextThread(preempted: number | undefined): number {
    const { table, now } = this;
    const runnable: number[] = [];
    let sleeper: number | undefined;
    let alarm = Infinity;
    for (let id = 0; id < table.threads; id++) {
      if (id === preempted || table.canRun(id, now)) runnable.push(id);
      else if (table.wakesAt(id) < alarm) [sleeper, alarm] = [id, table.wakesAt(id)];
    }
    if (sleeper !== undefined) table.addSeconds(runnable.length > 0 ? TURN_SECONDS : alarm - now);
    if (runnable.length > 0) return this.choices.nextThread(runnable, preempted);
    if (sleeper !== undefined) return sleeper;
    endRun(this.thread.words, Ending.stuck);
    throw new Aborted();
  }

  private switchTo(next: number): void {
    const { words } = this.thread;
    this.onTurn?.(false);
    Atomics.store(words, threadBlock(next) + ThreadWord.turn, 1);
    Atomics.notify(words, threadBlock(next) + ThreadWord.turn);
    this.awaitTurn();
    this.onTurn?.(true);
  }

  private awaitTurn(): void {
    const { words, block } = this.thread;
    const turn = block + ThreadWord.turn;
    this.thread.abortIfEnded();
    while (Atomics.exchange(words, turn, 0) === 0) Atomics.wait(words, turn, 0);
    this.thread.abortIfEnded();
  }
}

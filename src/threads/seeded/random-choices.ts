/**
 * The source of choices that a seed stands for. A seed keeps its output from release to release, so
 * neither the constants here nor the order in which numbers are drawn may change.
 *
 * A turn ends when its time slice is used up, or when the thread is preempted. Preemptions favour
 * places that the thread has seldom been at. So the one `SUM = SUM + PART` after a long loop is as
 * likely to be split as any statement, and the loop itself costs few switches.
 */

import type { Site } from '../../program/program.js';
import { Run, ThreadWord } from '../../runtime/layout.js';
import type { ThreadEvent } from '../observer.js';
import type { Thread } from '../thread.js';
import {
  Countdown,
  SITES,
  LONGEST_SLICE,
  Preemption,
  type ChoiceSource,
  type Turn,
  type TurnEnd,
} from './choices.js';
import { Delays } from './delays.js';
import { Random, Stream } from './random.js';
import { SharedCells } from './shared-cells.js';
import { strategyOf, type Strategy } from './strategy.js';
import type { ThreadTable } from './thread-table.js';

/** In steps. A switch takes as long as thousands of them, so slices grow as the run goes on. */
const FIRST_SLICE = 2000;
const BRIEF_SLICE = 6;

/** Preemptions grow rare after this many, and one more is earned every so many steps. */
const FREE_PREEMPTIONS = 24;
const STEPS_PER_PREEMPTION = 20_000;

/** What a FLUSH or the like takes from the slice, since a thread that does many is polling. */
const POLL_STEPS = 100;

/** The chance of a preemption before an implied flush, the first time that a thread comes to it. */
const FLUSH_PREEMPTION = 0.7;

const SHORTEST_SUSPENSION = 20_000;
const LONGEST_SUSPENSION = 400_000;

/** Priorities alone would let two threads that wake each other starve a third. */
const TURNS_WITHOUT_PRIORITY = 1 / 32;

/** The chance that a task is deferred. One that is not can show few mistakes. */
const DEFERRAL = 0.8;

const RunCell = {
  /** Preemptions that let another thread run: where the thread had never been, and elsewhere. */
  firstPreemptions: 0,
  laterPreemptions: 1,
  lowestPriority: 2,
} as const;

const ThreadCell = {
  priority: 0,
  /** Until the run has taken this many steps, the thread runs only if no other can. */
  suspendedUntil: 1,
} as const;

export class RandomChoices implements ChoiceSource {
  /** Its steps are those that are left of the time slice. */
  readonly countdown = new Countdown();
  private readonly id: number;
  private readonly cells: SharedCells;
  private readonly random: Random;
  private readonly strategy: Strategy;
  private readonly delays: Delays;
  /** Whether the slice ends in a preemption at once, and does not expire. */
  private brief = false;
  /** Whether the thread has just forked a team, any of whose threads may be the first to run. */
  private forked = false;
  /** By site: the visits that this thread will have made when it may next be preempted there. */
  private readonly visits = new Float64Array(SITES);
  private readonly flushVisits = new Map<Site, number>();
  /** The RunCell that counts the preemption under way. */
  private counter: number | undefined;

  constructor(
    seed: number,
    { id, words }: Thread,
    private readonly table: ThreadTable,
    private readonly turn: Readonly<Turn>,
  ) {
    this.id = id;
    this.cells = new SharedCells(words, Run.choices, ThreadWord.choices);
    this.random = new Random(seed, Stream.schedule, id);
    this.strategy = strategyOf(seed);
    this.delays = new Delays(seed, id);
  }

  preemption(at: Site): Preemption {
    if (this.forked) return Preemption.reschedule;
    if (this.countdown.steps > 0) return this.preemptsAt(at) ? Preemption.preempt : Preemption.none;
    return this.brief ? Preemption.preempt : Preemption.expire;
  }

  preemptsFlush(at: Site): boolean {
    const visits = (this.flushVisits.get(at) ?? 0) + 1;
    this.flushVisits.set(at, visits);
    const preempts = this.random.chance(FLUSH_PREEMPTION / visits);
    if (preempts) this.suspend();
    return preempts;
  }

  nextThread(runnable: readonly number[], preempted: number | undefined): number {
    const { cells } = this;
    if (preempted !== undefined) {
      cells.set(preempted, ThreadCell.priority, --cells.run[RunCell.lowestPriority]);
    }
    const others = runnable.filter((id) => id !== preempted);
    const ready = others.filter((id) => !this.isSuspended(id));
    if (ready.length > 0) return this.among(ready);
    const goesOn = preempted !== undefined && (others.length === 0 || !this.isSuspended(preempted));
    return goesOn ? preempted : this.among(others);
  }

  defersTask(): boolean {
    return this.random.chance(DEFERRAL);
  }

  nextTask(count: number): number {
    return this.random.below(count);
  }

  writeDelay(write: number): number {
    return this.delays.untilCommitted(write);
  }

  misses(write: number, age: number): boolean {
    return age < this.delays.untilNoticed(write);
  }

  overtakes(write: number): boolean {
    return this.delays.overtakes(write);
  }

  turnBegan(after: TurnEnd, switched: boolean): void {
    const { cells, random, turn } = this;
    if (after === 'rescheduled') this.forked = false;
    if (switched && this.counter !== undefined) cells.run[this.counter]++;
    this.counter = undefined;
    cells.set(this.id, ThreadCell.suspendedUntil, 0);
    this.brief = false;
    this.countdown.steps = 0;
    if (turn.probing) return;
    const usual = Math.min(FIRST_SLICE + this.table.steps / 8, LONGEST_SLICE);
    this.brief = !turn.spinning && random.chance(this.strategy.briefTurns);
    this.countdown.steps =
      (turn.spinning ? usual : 1 + random.below(this.brief ? BRIEF_SLICE : usual)) | 0;
  }

  flushedAll(): void {
    this.delays.flushedAll();
  }

  event(event: ThreadEvent): void {
    const { turn } = this;
    if (event.kind === 'fork') {
      for (const id of event.members)
        this.cells.set(id, ThreadCell.priority, this.random.fraction());
      this.forked = true;
      this.countdown.steps = 0;
    } else if (event.kind === 'release') {
      // A loop that lets go of a lock for a moment in each lap must be preempted in that moment.
      if ((turn.spinning || turn.probing) && this.table.isAwaited(event.mutex)) {
        this.brief = true;
        this.countdown.steps = 0;
      }
    } else if (isPoll(event) && !turn.spinning) {
      this.countdown.steps -= POLL_STEPS;
    }
  }

  /** Each site is a candidate at its first few visits, and then ever more rarely. */
  private preemptsAt(at: Site): boolean {
    const site = at & (SITES - 1);
    const { random, strategy, visits } = this;
    const counter = visits[site] === 0 ? RunCell.firstPreemptions : RunCell.laterPreemptions;
    const gap = 1 + random.below(Math.min(visits[site], 2 ** 30));
    this.countdown.visits[site] = gap;
    visits[site] += gap;
    const earned = FREE_PREEMPTIONS + this.table.steps / STEPS_PER_PREEMPTION;
    const used = this.cells.run[counter] / earned;
    if (!random.chance(strategy.preemptions / (1 + used * used * used))) return false;
    if (random.chance(strategy.suspensions)) this.suspend();
    this.counter = counter;
    return true;
  }

  /** Gives the other threads the time to get as far as this one has come, and further. */
  private suspend(): void {
    const steps = this.table.steps + this.turn.steps;
    const length = Math.min(SHORTEST_SUSPENSION + 2 * steps, LONGEST_SUSPENSION);
    this.cells.set(this.id, ThreadCell.suspendedUntil, steps + length);
  }

  private isSuspended(id: number): boolean {
    return this.cells.get(id, ThreadCell.suspendedUntil) > this.table.steps;
  }

  private among(threads: readonly number[]): number {
    const { cells, random } = this;
    if (threads.length === 1) return threads[0];
    if (this.strategy.order === 'random' || random.chance(TURNS_WITHOUT_PRIORITY)) {
      return random.pick(threads);
    }
    const priority = (id: number) => cells.get(id, ThreadCell.priority);
    return threads.reduce((best, id) => (priority(id) > priority(best) ? id : best));
  }
}

function isPoll(event: ThreadEvent): boolean {
  if (event.kind === 'atomic-begin') return event.node.access === 'read';
  return event.kind === 'flush' || event.kind === 'test-failed';
}

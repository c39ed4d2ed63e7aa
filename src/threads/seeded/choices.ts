/**
 * Everything that OpenMP leaves open in a run is asked here, and nowhere else. So a run is a function
 * of its program, its input and the answers, which make its Path.
 *
 * Who gets a chunk, a section, a SINGLE or a lock needs no choice of its own: it is whichever thread
 * comes first, and the claim is a declared Operation.
 *
 * A new way to search is a new ChoiceSource. A new kind of choice is a member of Choice, and a method
 * of ChoiceSource and of Choices.
 */

import type { Site } from '../../program/program.js';
import type { ThreadEvent } from '../observer.js';
import { Choice, type Path } from './path.js';

/** What becomes of the running thread before a step. */
export const Preemption = {
  none: 0,
  /** Its turn ends, and it may as well be next as any other. */
  reschedule: 1,
  /** Its turn ends, and another thread should be next. */
  preempt: 2,
  /** Its time slice is over. The scheduler first sees whether it only waits, and then preempts it. */
  expire: 3,
} as const;

export type Preemption = (typeof Preemption)[keyof typeof Preemption];

/** A time slice expires after this many steps, so no source can let a waiting thread run for ever. */
export const LONGEST_SLICE = 100_000;

/** A thread that is `rescheduled` has blocked or let go; one that is `idle` spins in vain. */
export type TurnEnd = 'rescheduled' | 'preempted' | 'idle';

/** Sites are told apart by their remainder, so that a step need not look at the size of a table. */
export const SITES = 2 ** 12;

/**
 * A source is asked about preemption at every step, unless it sets these. Each step takes one from
 * `steps`, and then from the `visits` of its site; the source is asked when either is not above 0.
 * They are plain data, since a call at each step would slow a seeded run.
 */
export class Countdown {
  /** At most LONGEST_SLICE, and 0 while the thread is being probed. */
  steps = 0;
  readonly visits = new Int32Array(SITES);
}

/** The scheduler's state in one thread, which that thread's source may read. */
export interface Turn {
  /** The steps of this turn so far. */
  steps: number;
  /** Whether the thread has come round a marked spin loop, and has not given way since. */
  spinning: boolean;
  /** Whether its time slice has expired, and it is being followed to see whether it only waits. */
  probing: boolean;
}

/**
 * Makes the choices. Each thread has an instance, and only one runs at a time; what they know in
 * common lies in shared memory. The ThreadTable has the next operation of every thread.
 */
export interface ChoiceSource {
  readonly countdown?: Countdown;
  preemption(at: Site): Preemption;
  /** Whether to preempt the thread before an implied flush sends writes that others could miss. */
  preemptsFlush(at: Site): boolean;
  /** One of the threads that can run, which come in order of id. `preempted` is among them. */
  nextThread(runnable: readonly number[], preempted: number | undefined): number;

  /** Whether a task that may be deferred is. If not, the thread that generates it runs it first. */
  defersTask(): boolean;
  /** Which of the tasks that the thread may run it takes, from 0. A plain run takes the first. */
  nextTask(count: number): number;

  /**
   * Relaxed memory knows a write by its time on the History's clock. This is how long it stays in
   * its thread's view before it reaches memory unflushed: 0 to Infinity.
   */
  writeDelay(write: number): number;
  /**
   * Whether this thread's read misses a write that reached memory `age` ago, and that no flush
   * obliges it to see. A thread that has seen a write must not miss it later.
   */
  misses(write: number, age: number): boolean;
  /** Whether a write gets to memory before an earlier one that is still in another thread's view. */
  overtakes(write: number): boolean;

  /** The thread's turn begins. `switched` says whether another has run since its last one ended. */
  turnBegan?(after: TurnEnd, switched: boolean): void;
  /** The thread has flushed everything, so it has seen all that is in memory. */
  flushedAll?(): void;
  event?(event: ThreadEvent): void;
}

/** Puts the questions to a source. If there is a path, it gets each answer but the default. */
export class Choices {
  constructor(
    readonly source: ChoiceSource,
    private readonly path: Path | undefined,
  ) {}

  /** `step` counts the steps of the run. The default is `expire` if the slice is over already. */
  preemption(at: Site, step: number, expired: boolean): Preemption {
    const standard = expired ? Preemption.expire : Preemption.none;
    const answer = this.source.preemption(at) || standard;
    this.path?.record(Choice.preemption, answer, standard, step);
    return answer;
  }

  preemptsFlush(at: Site): boolean {
    return this.noByDefault(Choice.preemptsFlush, this.source.preemptsFlush(at));
  }

  nextThread(runnable: readonly number[], preempted: number | undefined): number {
    const answer = this.source.nextThread(runnable, preempted);
    this.path?.record(Choice.nextThread, answer, defaultThread(runnable, preempted));
    return answer;
  }

  defersTask(): boolean {
    const answer = this.source.defersTask();
    this.path?.record(Choice.defersTask, Number(answer), 1);
    return answer;
  }

  nextTask(count: number): number {
    if (count === 1) return 0;
    const answer = this.source.nextTask(count);
    this.path?.record(Choice.nextTask, answer, 0);
    return answer;
  }

  writeDelay(write: number): number {
    const answer = this.source.writeDelay(write);
    this.path?.record(Choice.writeDelay, answer, 0);
    return answer;
  }

  misses(write: number, age: number): boolean {
    return this.noByDefault(Choice.misses, this.source.misses(write, age));
  }

  overtakes(write: number): boolean {
    return this.noByDefault(Choice.overtakes, this.source.overtakes(write));
  }

  private noByDefault(kind: Choice, answer: boolean): boolean {
    this.path?.record(kind, Number(answer), 0);
    return answer;
  }
}

/** The lowest thread, or the next after one that is preempted, so that no thread starves. */
export function defaultThread(runnable: readonly number[], preempted = -1): number {
  return runnable.find((id) => id > preempted) ?? runnable[0];
}

/**
 * Gives out the components of the vector clocks. Each thread has one for good. A task, a team of a league
 * or a member of a nested team has one while it runs, and then leaves it to a strand that follows it.
 */

import type { Context } from './context.js';
import { ThreadClock } from './thread-clock.js';
import { timeOf, type VectorClock } from './vector-clock.js';

/**
 * Beyond this many, a strand takes over the component that has been free the longest even if it does
 * not follow its last user. That can only hide a race, and keeps the cost of a task constant.
 */
const MOST_COMPONENTS = 64;

export class Strands {
  /** By component. */
  readonly all: ThreadClock[] = [];
  /** By thread id: the strand that it is running. */
  private readonly running: ThreadClock[] = [];
  /** By component: the strand that goes on when this one ends. */
  private readonly suspended: (ThreadClock | undefined)[] = [];
  private readonly free: ThreadClock[] = [];

  constructor(
    private readonly contexts: Context[],
    private readonly logs: boolean,
  ) {}

  runningOn(thread: number): ThreadClock {
    const { running } = this;
    while (running.length <= thread) running.push(this.add(running.length));
    return running[thread];
  }

  /** Suspends a strand for a new one on its thread, which follows `start` alone. */
  begin(suspended: ThreadClock, start: VectorClock): ThreadClock {
    const { free, all } = this;
    let index = free.length - 1;
    while (index >= 0 && free[index].time - 1 > timeOf(start, free[index].id)) index--;
    if (index < 0 && free.length > 0 && all.length - this.running.length >= MOST_COMPONENTS)
      index = 0;
    const strand = index < 0 ? this.add(suspended.runner) : free.splice(index, 1)[0];
    strand.beginStrand(suspended.runner, start);
    this.suspended[strand.id] = suspended;
    return (this.running[strand.runner] = strand);
  }

  /** Yields the strand that goes on: the same one, if it is the thread's own. */
  end(strand: ThreadClock): ThreadClock {
    const suspended = this.suspended[strand.id];
    if (suspended === undefined) return strand;
    this.suspended[strand.id] = undefined;
    this.free.push(strand);
    return (this.running[strand.runner] = suspended);
  }

  private add(runner: number): ThreadClock {
    const strand = new ThreadClock(this.all.length, runner, this.contexts, this.logs);
    this.all.push(strand);
    this.suspended.push(undefined);
    return strand;
  }
}

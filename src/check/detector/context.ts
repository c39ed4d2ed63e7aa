/** The context in which a strand does something: its team, its work-sharing construct and its locks. */

import type { Site } from '../../program/program.js';
import type { Task, Workshare } from '../../program/statements.js';
import type { Ranges } from '../recording/ranges.js';
import type { Family } from './tasks.js';
import type { VectorClock } from './vector-clock.js';

export interface Team {
  at: Site;
  size: number;
  /** Whether the program, and not the environment, chose that size. */
  sizeChosen: boolean;
  /** The master's place in the team around this one. */
  parent: Member | undefined;
  origin: Origin | undefined;
  /** What the members follow when they begin, and what the master follows after they have ended. */
  forked: VectorClock;
  ended: VectorClock;
  /** Whether it stands for a league, whose members are the teams. */
  isLeague: boolean;
  unfinishedTasks: number;
  /** The barrier in hand, and the last one to have opened. */
  arrivals: number;
  arrived: VectorClock;
  opened: VectorClock;
  /** For the `stage` of each ordered loop: all its ORDERED blocks so far. */
  ordered: Map<number, VectorClock>;
  /** For the `stage` of each doacross loop: the SOURCE of each iteration. */
  sources: Map<number, Map<number, VectorClock>>;
  /** For the `stage` of each work-sharing construct: the first member to come to it. */
  firstArrivals: Map<number, Context>;
}

export interface Member {
  team: Team;
  number: number;
  /** Counts the beginnings and the ends of work-sharing constructs, alike on all members. */
  stage: number;
  /** An explicit task is a member of its own, with the number of the thread that runs it. */
  task?: { node: Task; creator: Member };
  /** The nearest iteration, section or SINGLE block that it is begun from, directly or not. */
  origin: Origin | undefined;
  family?: Family;
  /** The storage that it has taken, where that matters. Each thread would have its own. */
  storage?: Ranges;
}

/** One thread's part in one execution of a work-sharing construct. */
export interface Work {
  node: Workshare;
  count: number;
  /** 0 for a static schedule without one. */
  chunk: number;
  start: number;
  step: number;
  /** Whether the program can know which thread gets each chunk. */
  hasKnownOwners: boolean;
}

export interface Context {
  /** Its index among the contexts of its phase. */
  id: number;
  /** The component of its strand in the clocks. */
  thread: number;
  /** Absent in serial code. */
  member: Member | undefined;
  stage: number;
  work: Work | undefined;
  locks: readonly number[];
  /** The contexts that differ from this one by one more lock. */
  locked: Map<number, Context> | undefined;
}

/** A point in a thread's work. */
export interface Position {
  context: Context;
  /** The logical iteration, if the context has work. */
  iteration: number;
  /** Whether another thread, running the same iteration, might touch something else, or nothing. */
  threadDependent: boolean;
}

export interface Moment extends Position {
  time: number;
  /** The `ownOrdered` of its strand. That of an origin grows with what its teams and tasks acquire. */
  ordered: { time: number };
}

/** Where a piece of work forks a team or generates a task. All that those do is part of that piece. */
export type Origin = Moment;

/** Whether one thread runs both, though they may be different tasks. */
export function haveSameThread({ member: a }: Context, { member: b }: Context): boolean {
  return a?.team === b?.team && a?.number === b?.number;
}

export function shareLock(a: readonly number[], b: readonly number[]): boolean {
  for (let i = 0; i < a.length; i++) if (b.includes(a[i])) return true;
  return false;
}

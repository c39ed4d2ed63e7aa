/**
 * The context in which a thread does something: its team, its work-sharing construct and its locks.
 * From two contexts on one thread follows whether the two things could have been on different ones.
 */

import type { Site } from '../../program/program.js';
import type { Task, Workshare } from '../../program/statements.js';
import type { VectorClock } from './vector-clock.js';

export interface Team {
  at: Site;
  size: number;
  /** Whether the program, and not the environment, chose that size. */
  sizeChosen: boolean;
  /** The master's place in the team around this one. */
  parent: Member | undefined;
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

/** Iterations with one number are bound to run on one thread, in order. */
function chunkOf({ node, chunk }: Work, iteration: number): number {
  if (node.schedule === 'guided') return iteration < chunk ? 0 : iteration;
  const isKept = chunk > 1 && (node.schedule === 'static' || node.schedule === 'dynamic');
  return isKept ? Math.floor(iteration / chunk) : iteration;
}

/** Whether the specification says which thread runs this iteration. */
function hasFixedThread(work: Work, iteration: number): boolean {
  return work.node.schedule === 'static' && (work.hasKnownOwners || chunkOf(work, iteration) === 0);
}

/** Whether two loops must give each chunk to the same thread. */
function haveSameDistribution(a: Work, b: Work): boolean {
  if (a === b) return true;
  const bothStatic = a.node.schedule === 'static' && b.node.schedule === 'static';
  return bothStatic && a.chunk === b.chunk && (a.chunk > 0 || a.count === b.count);
}

/** For two things that one thread did: whether it was free to leave one of them to another. */
export function mayRunOnDifferentThreads(a: Position, b: Position): boolean {
  const [x, y] = [a.context.work, b.context.work];
  if (a.context.member !== b.context.member) return false;
  if (x === undefined) return y !== undefined && mayRunOnDifferentThreads(b, a);
  if (a.threadDependent) return false;
  if (y === undefined) {
    return !hasFixedThread(x, a.iteration) && !(b.threadDependent && x.node.schedule === 'static');
  }
  if (b.threadDependent || (hasFixedThread(x, a.iteration) && hasFixedThread(y, b.iteration)))
    return false;
  return !haveSameDistribution(x, y) || chunkOf(x, a.iteration) !== chunkOf(y, b.iteration);
}

/** Whether one thread runs both, though they may be different tasks. */
export function haveSameThread({ member: a }: Context, { member: b }: Context): boolean {
  return a?.team === b?.team && a?.number === b?.number;
}

export function shareLock(a: readonly number[], b: readonly number[]): boolean {
  for (let i = 0; i < a.length; i++) if (b.includes(a[i])) return true;
  return false;
}

/** Whether a task that may be deferred is. The limits here are what bounds the memory for tasks. */

import { ThreadWord } from '../runtime/layout.js';
import { Team } from './team.js';
import type { Thread } from './thread.js';

/** No task is deferred while this many are ready, for each thread of the team: libgomp's figure. */
export const MOST_READY = 64;

/**
 * Tasks that generate tasks keep a short queue filled. Far down their tree it must be very short: a
 * thread would put a share of the tree through it that grows with the depth to the power of its length.
 */
export const Tree = { mostReadyNearRoot: 4, nearRoot: 8, mostReadyInAll: 2 } as const;

/** Of each thread's tasks in a seeded run, this many are exempt from that. */
const SEEDED_TASKS = 2000;

/** Nor is one deferred while this many are unfinished, most of which wait for others. */
const MOST_UNFINISHED = 4096;

/** A task with more bytes of data than this is deferred only while a few for each thread are unfinished. */
const LARGE_DATA = 2 ** 14;
const MOST_LARGE = 4;

/** A chain of tasks, each of which generates the next, is cut where it nests this deep. */
export const DEEPEST_NEST = 200;

/** Compiled code has its own copy of the rule on ready tasks: see wasm/lower/tasks.ts. */
export function defers(
  thread: Thread,
  generatesTasks: boolean,
  dataSize: number,
  serial: number,
): boolean {
  const { words, block, member, scheduler } = thread;
  const { team, size } = member;
  const depth = words[block + ThreadWord.taskDepth];
  const unfinished = words[team + Team.unfinishedTasks];
  if (generatesTasks && depth >= DEEPEST_NEST) return unfinished < 2 * MOST_UNFINISHED;
  // A seeded run is there to try other orders, so at first it keeps a long queue for all.
  const inTree = depth < Tree.nearRoot ? size * Tree.mostReadyNearRoot : Tree.mostReadyInAll;
  const mostReady =
    generatesTasks && (!scheduler || serial > SEEDED_TASKS) ? inTree : size * MOST_READY;
  if (words[team + Team.readyTasks] >= mostReady) return false;
  if (unfinished >= (dataSize > LARGE_DATA ? size * MOST_LARGE : MOST_UNFINISHED)) return false;
  return scheduler === undefined || scheduler.choices.defersTask();
}

/** A team: its record in shared memory, and one thread's membership of it. */

import type { Site } from '../program/program.js';
import { LINE } from '../runtime/layout.js';
import { ActiveTask } from './active-task.js';
import type { DoacrossLevel } from './doacross.js';
import type { Loop } from './loop.js';

/** The words of a team's record. The master fills in the first LINE before the team starts. */
export const Team = {
  size: 0,
  region: 1,
  at: 2,
  endAt: 3,
  /** The enclosing team, and the master's number in it. */
  parent: 4,
  parentNumber: 5,
  level: 6,
  activeLevel: 7,
  /** The work-sharing record after which the team's first one follows. */
  firstRecord: 8,
  /** See cancel.ts. */
  regionCancelled: 9,
  workCancelled: 10,
  /** The words of the master's Controls, which the members inherit. */
  controls: 11,
  /** See barrier.ts. */
  arrivals: LINE,
  /** Signal: counts the barriers that the team has passed. */
  barriersPassed: LINE + 2,
  /** The oldest work-sharing record, which is the next to be used again. */
  oldestRecord: 2 * LINE,
  published: 2 * LINE + 1,
  /** This mutex guards the rest of its LINE, and every TaskRecord of the team. */
  taskMutex: 3 * LINE,
  /** The ends of the queue of tasks that are ready to run, and its length. */
  oldestTask: 3 * LINE + 4,
  newestTask: 3 * LINE + 5,
  readyTasks: 3 * LINE + 6,
  unfinishedTasks: 3 * LINE + 7,
  /** Whether the barrier waits only for tasks. */
  allArrived: 3 * LINE + 8,
  freeTasks: 3 * LINE + 9,
  freeLinks: 3 * LINE + 10,
  /** Signal: changes when a task becomes ready, and when a wait for tasks may be over. */
  taskNews: 4 * LINE,
  /** The region's arguments end the record. */
  arguments: 5 * LINE,
} as const;

/** The kinds of OMP_SET_SCHEDULE, numbered from 1 in this order. */
export const RUNTIME_SCHEDULES = ['static', 'dynamic', 'guided', 'auto'] as const;

/** The specification's internal control variables. */
export interface Controls {
  threads: number;
  /** By level from 0: what `threads` becomes in a region, if OMP_NUM_THREADS is a list that long. */
  threadsByLevel: readonly number[];
  /** The most threads in all teams together; 0 when none is given. */
  threadLimit: number;
  dynamic: boolean;
  nested: boolean;
  maxActiveLevels: number;
  schedule: (typeof RUNTIME_SCHEDULES)[number];
  /** 0 when none is given. */
  chunk: number;
  /** The thread's team in the league of a TEAMS construct, and the size of that. */
  teamNumber: number;
  teams: number;
  /** What a TEAMS construct without the clause takes for NUM_TEAMS and THREAD_LIMIT; 0 if none is given. */
  defaultTeams: number;
  teamsThreadLimit: number;
  /** The level and the active level of the innermost league, from which the OMP_ routines count. */
  baseLevel: number;
  baseActiveLevel: number;
  defaultDevice: number;
  /** No routine changes these three. Only `cancellation`, which is 0 or 1, has an effect. */
  maxTaskPriority: number;
  procBind: number;
  cancellation: number;
}

/** The chunk size that goes with a schedule, when the one asked for may be out of range. */
export function scheduleChunk(schedule: Controls['schedule'], asked: number): number {
  if (schedule === 'auto') return 0;
  return Math.max(asked, schedule === 'static' ? 0 : 1);
}

export interface OpenConstruct {
  name: 'DO' | 'SECTIONS' | 'SINGLE' | 'MASTER' | 'CRITICAL' | 'ORDERED' | 'TASK';
  at: Site;
}

/** Outside any region, the initial thread is the one member of a team at level 0. */
export class Membership {
  /** The constructs that the thread is in, within this team, innermost last. */
  readonly open: OpenConstruct[] = [];
  /** The work-sharing construct that the thread is in: the one that an ORDERED binds to. */
  loop: Loop | undefined = undefined;
  /** The last work-sharing record that the thread has reached. */
  record = 0;
  /** A hash of the work-sharing constructs met since the last barrier. */
  history = 0;
  /** The loops of the doacross loop that is about to begin. */
  doacrossLevels: DoacrossLevel[] | undefined = undefined;
  /** The task that the thread is running: at first, its implicit one. */
  task = new ActiveTask(0, -1, 0, undefined, 0, false);
  /** Those of that task. They are shared, so they are replaced and never changed. */
  controls: Readonly<Controls>;

  constructor(
    readonly team: number,
    readonly number: number,
    readonly size: number,
    readonly level: number,
    readonly activeLevel: number,
    /** The controls with which the implicit task began. */
    readonly inherited: Readonly<Controls>,
  ) {
    this.controls = inherited;
  }
}

/** They take 14 words from `first`. */
export function writeControls(words: Int32Array, first: number, controls: Controls): void {
  words[first] = controls.threads;
  words[first + 1] = Number(controls.dynamic);
  words[first + 2] = Number(controls.nested);
  words[first + 3] = controls.maxActiveLevels;
  words[first + 4] = RUNTIME_SCHEDULES.indexOf(controls.schedule);
  words[first + 5] = controls.chunk;
  words[first + 6] = controls.threadLimit;
  words[first + 7] = controls.teamNumber;
  words[first + 8] = controls.teams;
  words[first + 9] = controls.defaultTeams;
  words[first + 10] = controls.teamsThreadLimit;
  words[first + 11] = controls.baseLevel;
  words[first + 12] = controls.baseActiveLevel;
  words[first + 13] = controls.defaultDevice;
}

/** `initial` has those that nothing can change. */
export function readControls(words: Int32Array, first: number, initial: Controls): Controls {
  return {
    threads: words[first],
    threadsByLevel: initial.threadsByLevel,
    dynamic: words[first + 1] !== 0,
    nested: words[first + 2] !== 0,
    maxActiveLevels: words[first + 3],
    schedule: RUNTIME_SCHEDULES[words[first + 4]],
    chunk: words[first + 5],
    threadLimit: words[first + 6],
    teamNumber: words[first + 7],
    teams: words[first + 8],
    defaultTeams: words[first + 9],
    teamsThreadLimit: words[first + 10],
    baseLevel: words[first + 11],
    baseActiveLevel: words[first + 12],
    defaultDevice: words[first + 13],
    maxTaskPriority: initial.maxTaskPriority,
    procBind: initial.procBind,
    cancellation: initial.cancellation,
  };
}

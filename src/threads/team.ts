/** A team: its record in shared memory, and one thread's membership of it. */

import type { Site } from '../program/program.js';
import { LINE } from '../runtime/layout.js';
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
  /** The master's Controls, which the members inherit. */
  threads: 8,
  dynamic: 9,
  nested: 10,
  maxActiveLevels: 11,
  schedule: 12,
  chunk: 13,
  /** The work-sharing record after which the team's first one follows. */
  firstRecord: 14,
  /** See barrier.ts. */
  arrivals: LINE,
  /** Signal: counts the barriers that the team has passed. */
  barriersPassed: LINE + 2,
  /** The oldest work-sharing record, which is the next to be used again. */
  oldestRecord: 2 * LINE,
  published: 2 * LINE + 1,
  /** The region's arguments end the record. */
  arguments: 3 * LINE,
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
}

/** The chunk size that goes with a schedule, when the one asked for may be out of range. */
export function scheduleChunk(schedule: Controls['schedule'], asked: number): number {
  if (schedule === 'auto') return 0;
  return Math.max(asked, schedule === 'static' ? 0 : 1);
}

export interface OpenConstruct {
  name: 'DO' | 'SECTIONS' | 'SINGLE' | 'MASTER' | 'CRITICAL' | 'ORDERED';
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

  constructor(
    readonly team: number,
    readonly number: number,
    readonly size: number,
    readonly level: number,
    readonly activeLevel: number,
    /** Shared with other memberships, so it is replaced and never changed. */
    public controls: Readonly<Controls>,
  ) {}
}

export function writeControls(words: Int32Array, team: number, controls: Controls): void {
  words[team + Team.threads] = controls.threads;
  words[team + Team.dynamic] = Number(controls.dynamic);
  words[team + Team.nested] = Number(controls.nested);
  words[team + Team.maxActiveLevels] = controls.maxActiveLevels;
  words[team + Team.schedule] = RUNTIME_SCHEDULES.indexOf(controls.schedule);
  words[team + Team.chunk] = controls.chunk;
}

/** `initial` has those that no routine can change. */
export function readControls(words: Int32Array, team: number, initial: Controls): Controls {
  return {
    threadsByLevel: initial.threadsByLevel,
    threadLimit: initial.threadLimit,
    threads: words[team + Team.threads],
    dynamic: words[team + Team.dynamic] !== 0,
    nested: words[team + Team.nested] !== 0,
    maxActiveLevels: words[team + Team.maxActiveLevels],
    schedule: RUNTIME_SCHEDULES[words[team + Team.schedule]],
    chunk: words[team + Team.chunk],
  };
}

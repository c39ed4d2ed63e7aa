/** What one run has shown, before it is put into words. */

import type { Wait } from '../../analysis/waiting/flags.js';
import type { Site } from '../../program/program.js';
import type { UnitUse } from '../journal/journal.js';
import type { Task } from '../../program/statements.js';
import type { Facts } from '../reading/catalogue.js';
import type { Position, Context } from './context.js';

/** One access. */
export interface Access extends Position {
  facts: Facts;
  /** An AccessKind. */
  kind: number;
  time: number;
}

export interface Conflict {
  earlier: Access;
  later: Access;
  /** The element, as the later access names it. */
  element: string;
}

export interface Race extends Conflict {
  /** Counts the barriers and regions before it. */
  phase: number;
}

/** Who does not flush: the thread of the earlier access, that of the later, or neither does. */
export type UnflushedSide = 'sender' | 'receiver' | 'both';

export type MissingFlush = Conflict &
  (
    | /** The two are accesses of the data that a flag announces. */
      { fault: UnflushedSide; flag: Conflict }
      /** The two are the raising and the awaiting of a flag, and the loop does not flush it. */
    | { fault: 'poller'; wait: Wait }
    /** The same, but the thread that raised it goes on to wait without having flushed it. */
    | { fault: 'raiser'; wait: Wait }
  );

/** A thread that holds one lock asks for another. */
export interface LockNesting extends Position {
  heldAt: Site;
  wantedAt: Site;
}

/** One thread sets a flag, and comes to another flag with no flush of the two in between. */
export type UnfencedPair = Pick<Conflict, 'earlier' | 'later'>;

export interface UninitializedRead {
  facts: Facts;
  element: string;
  /** Where the private copy began; absent for THREADPRIVATE data. */
  origin: Facts | undefined;
  by: Position;
}

/** An iteration of a SIMD loop depends on one that is `distance` before it. */
export interface LaneRace {
  loop: Site;
  earlier: Facts;
  later: Facts;
  earlierWrites: boolean;
  laterWrites: boolean;
  distance: number;
  element: string;
}

/** The calls of OMP_TEST_LOCK or OMP_TEST_NEST_LOCK at one place. */
export interface LockTests {
  made: number;
  failed: number;
  /** Where the lock had been set, when one of them failed. */
  heldAt: Site | undefined;
}

export interface UnitAccess extends Position {
  at: Site;
  use: UnitUse;
  time: number;
}

export interface UnitRace {
  unit: number;
  earlier: UnitAccess;
  later: UnitAccess;
}

/** Each map has an entry for one place in the source, or for one pair of places. */
export class Evidence {
  readonly races = new Map<number, Race>();
  readonly unitRaces = new Map<string, UnitRace>();
  readonly missingFlushes = new Map<number, MissingFlush>();
  readonly unfenced = new Map<number, UnfencedPair>();
  /** Two threads' ideas of one work-sharing loop, which differ. */
  readonly unequalLoops = new Map<Site, [Context, Context]>();
  readonly lockCycles = new Map<string, LockNesting[]>();
  readonly lockTests = new Map<Site, LockTests>();
  readonly uninitialized = new Map<Facts, UninitializedRead>();
  /** From a store to the DO variable that it changes. */
  readonly loopVariables = new Map<Facts, Facts>();
  readonly privateReductions = new Map<Facts, Site>();
  readonly laneRaces: LaneRace[] = [];
  /** Those that share a local of a frame which ends without waiting for them. */
  readonly outlivingTasks = new Set<Task>();
  readonly threadsSet = new Set<Site>();
  /** The sizes of the teams. */
  readonly teamSizes = new Set<number>();
  /** Whether one thread polled what another wrote. */
  hasFlags = false;
  phases = 0;
  /** How many times another thread took over. */
  threadSwitches = 0;
  tasks = 0;
}

export function onTwoThreads({ earlier, later }: Conflict): boolean {
  return earlier.context.thread !== later.context.thread;
}

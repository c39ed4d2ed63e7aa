/** The routines of the runtime that a `service` expression can name, and their signatures. */

import { IO_SERVICES } from './io.js';
import type { Implementation, Signature } from './signature.js';

/** CHARACTER operations and plain copies. Positions count from 1, and 0 means "not found". */
export const TEXT_SERVICES = {
  /** (to, from): cuts or pads with blanks. The two may overlap. Also copies any other data. */
  copy: { parameters: ['out', 'in'] },
  /** Negative, zero or positive; the shorter is padded with blanks. */
  compare: { parameters: ['in', 'in'], result: 'i32' },
  /** (string, substring or set, back) */
  index: { parameters: ['in', 'in', 'i32'], result: 'i32' },
  scan: { parameters: ['in', 'in', 'i32'], result: 'i32' },
  verify: { parameters: ['in', 'in', 'i32'], result: 'i32' },
  trimmedLength: { parameters: ['in'], result: 'i32' },
  adjustLeft: { parameters: ['out', 'in'] },
  adjustRight: { parameters: ['out', 'in'] },
  /** Fills the first with copies of the second. */
  repeat: { parameters: ['out', 'in'] },
} as const satisfies Record<string, Signature>;

/** The world outside the program. Semantics converts the results to the user's kinds. */
export const SYSTEM_SERVICES = {
  /** (code) ends the run in silence, as a bare STOP and EXIT do. */
  exit: { parameters: ['i32'] },
  /** (keyword, text, code) prints "STOP 3" or the like on standard error, and ends the run. */
  stop: { parameters: ['in', 'in', 'i32'] },
  /** (text) */
  pause: { parameters: ['in'] },
  cpuSeconds: { parameters: [], result: 'f64' },
  /** A clock that never goes back. */
  wallSeconds: { parameters: [], result: 'f64' },
  /** Milliseconds since 1970, UTC. */
  epochMilliseconds: { parameters: [], result: 'f64' },
  /** (epoch milliseconds, local, n): element n of DATE_AND_TIME's VALUES; 9 weekday; 10 yearday. */
  calendarField: { parameters: ['f64', 'i32', 'i32'], result: 'i32' },
  /** (to, epoch milliseconds, TimeText) */
  timeText: { parameters: ['out', 'f64', 'i32'] },
  sleep: { parameters: ['f64'] },
  argumentCount: { parameters: [], result: 'i32' },
  /** (n, to) yields the argument's length, or -1 if there is none. */
  argument: { parameters: ['i32', 'out'], result: 'i32' },
  /** (name, to) yields the value's length, or -1 if there is none. */
  environment: { parameters: ['in', 'out'], result: 'i32' },
  processId: { parameters: [], result: 'i32' },
  /** (to, ProcessText) yields the text's whole length. */
  processText: { parameters: ['out', 'i32'], result: 'i32' },
  /** (name) and (name, some of the letters rwx): each yields 0, or an errno. */
  removeFile: { parameters: ['in'], result: 'i32' },
  accessFile: { parameters: ['in', 'in'], result: 'i32' },
  /** The generator of RAND, IRAND and SRAND, each with its flag or seed. */
  rand: { parameters: ['i32'], result: 'f64' },
  irand: { parameters: ['i32'], result: 'i32' },
  srand: { parameters: ['i32'] },
  /** (array or scalar, bytes in an element) */
  randomNumber: { parameters: ['out', 'i32'] },
  /** RANDOM_SEED, whose seed is RANDOM_SEED_SIZE default integers. */
  randomSeedPut: { parameters: ['in'] },
  randomSeedGet: { parameters: ['out'] },
  randomSeedReset: { parameters: [] },
} as const satisfies Record<string, Signature>;

export const RANDOM_SEED_SIZE = 8;

/** The layouts of `timeText`: DATE_AND_TIME's three strings, FDATE's and CTIME's, DATE's, TIME's. */
export const TimeText = { date: 0, time: 1, zone: 2, ctime: 3, dayMonthYear: 4, clock: 5 } as const;

export const ProcessText = { command: 0, folder: 1, hostName: 2 } as const;

/** The OMP_ routines, and what the lowering of constructs needs from the team. */
export const THREAD_SERVICES = {
  threadNumber: { parameters: [], result: 'i32' },
  teamSize: { parameters: [], result: 'i32' },
  maxThreads: { parameters: [], result: 'i32' },
  setThreads: { parameters: ['i32'] },
  processorCount: { parameters: [], result: 'i32' },
  threadLimit: { parameters: [], result: 'i32' },
  inParallel: { parameters: [], result: 'i32' },
  getDynamic: { parameters: [], result: 'i32' },
  setDynamic: { parameters: ['i32'] },
  getNested: { parameters: [], result: 'i32' },
  setNested: { parameters: ['i32'] },
  getMaxActiveLevels: { parameters: [], result: 'i32' },
  setMaxActiveLevels: { parameters: ['i32'] },
  level: { parameters: [], result: 'i32' },
  activeLevel: { parameters: [], result: 'i32' },
  ancestorThreadNumber: { parameters: ['i32'], result: 'i32' },
  ancestorTeamSize: { parameters: ['i32'], result: 'i32' },
  /** (kind, chunk), with the kinds of omp_lib. */
  setSchedule: { parameters: ['i32', 'i32'] },
  scheduleKind: { parameters: [], result: 'i32' },
  scheduleChunk: { parameters: [], result: 'i32' },
  wallTick: { parameters: [], result: 'f64' },
  /** (lock variable, whether it is nestable). Only its first four bytes are used. */
  initLock: { parameters: ['out', 'i32'] },
  destroyLock: { parameters: ['out', 'i32'] },
  setLock: { parameters: ['in', 'i32'] },
  unsetLock: { parameters: ['in', 'i32'] },
  testLock: { parameters: ['in', 'i32'], result: 'i32' },
  /** For COPYPRIVATE: one word that a thread leaves for its team, to be read after a barrier. */
  publish: { parameters: ['i32'] },
  published: { parameters: [], result: 'i32' },
  /**
   * (laps) ends each lap of a loop that can do nothing but wait for another thread, and yields the
   * next count, which semantics keeps in a temporary that is zero when the loop is entered.
   */
  spin: { parameters: ['i32'], result: 'i32' },
} as const satisfies Record<string, Signature>;

export const SERVICES = {
  ...TEXT_SERVICES,
  ...SYSTEM_SERVICES,
  ...THREAD_SERVICES,
  ...IO_SERVICES,
};

export type ServiceName = keyof typeof SERVICES;

export type Services = Implementation<typeof SERVICES>;

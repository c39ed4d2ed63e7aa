/** The routines of the runtime that a `service` expression can name, and their signatures. */

import { IO_SERVICES } from './io.js';
import { changes, PURE, reads, type Implementation, type Signature } from './signature.js';

/** CHARACTER operations and plain copies. Positions count from 1, and 0 means "not found". */
export const TEXT_SERVICES = {
  /** (to, from): cuts or pads with blanks. The two may overlap. Also copies any other data. */
  copy: { parameters: ['out', 'in'], ...PURE },
  /** Negative, zero or positive; the shorter is padded with blanks. */
  compare: { parameters: ['in', 'in'], result: 'i32', ...PURE, waiting: 'any' },
  /** (string, substring or set, back) */
  index: { parameters: ['in', 'in', 'i32'], result: 'i32', ...PURE, waiting: 'spinning' },
  scan: { parameters: ['in', 'in', 'i32'], result: 'i32', ...PURE },
  verify: { parameters: ['in', 'in', 'i32'], result: 'i32', ...PURE },
  trimmedLength: { parameters: ['in'], result: 'i32', ...PURE, waiting: 'spinning' },
  adjustLeft: { parameters: ['out', 'in'], ...PURE },
  adjustRight: { parameters: ['out', 'in'], ...PURE },
  /** Fills the first with copies of the second. */
  repeat: { parameters: ['out', 'in'], ...PURE },
} as const satisfies Record<string, Signature>;

/** Allocatables, pointers and whole arrays. */
export const STORAGE_SERVICES = {
  /**
   * (bytes, mayFail) yields zeros at a multiple of 16 that is never 0. If there is no room, it yields
   * 0 or raises `limit`.
   */
  heapAllocate: { parameters: ['i32', 'i32'], result: 'i32', ...changes('heap') },
  /** (address) yields 0, or 1 if no block that is in use begins there. */
  heapFree: { parameters: ['i32'], result: 'i32', ...changes('heap') },
  /** The address at which the program's data end, for now. */
  dataEnd: { parameters: [], result: 'i32', ...reads('heap') },
  /** Does nothing, but compiled code keeps no data in registers across it. */
  fence: { parameters: [], ...PURE, fences: true, waiting: 'local' },
  /** (dimension from 1, one extent, the other, what has them) raises `shape-mismatch`. */
  shapeFault: { parameters: ['i32', 'i32', 'i32', 'in'], ...PURE, action: 'ends' },
} as const satisfies Record<string, Signature>;

const DRAWS = { ...reads('generator'), action: 'advances' } as const;

/** The world outside the program. Lowering converts the results to the user's kinds. */
export const SYSTEM_SERVICES = {
  /** (code) ends the run in silence, as a bare STOP and EXIT do. */
  exit: { parameters: ['i32'], ...changes('process'), action: 'ends' },
  /** (keyword, text, code) prints "STOP 3" or the like on standard error, and ends the run. */
  stop: { parameters: ['in', 'in', 'i32'], ...changes('process'), action: 'ends' },
  /** (text) */
  pause: { parameters: ['in'], ...changes('process') },
  cpuSeconds: { parameters: [], result: 'f64', ...reads('clock') },
  /** A clock that never goes back. */
  wallSeconds: { parameters: [], result: 'f64', ...reads('clock') },
  /** Milliseconds since 1970, UTC. */
  epochMilliseconds: { parameters: [], result: 'f64', ...reads('clock') },
  /** (epoch milliseconds, local, n): element n of DATE_AND_TIME's VALUES; 9 weekday; 10 yearday. */
  calendarField: { parameters: ['f64', 'i32', 'i32'], result: 'i32', ...reads('process') },
  /** (to, epoch milliseconds, TimeText) */
  timeText: { parameters: ['out', 'f64', 'i32'], ...reads('process') },
  sleep: { parameters: ['f64'], ...changes('process') },
  argumentCount: { parameters: [], result: 'i32', ...reads('process') },
  /** (n, to) yields the argument's length, or -1 if there is none. */
  argument: { parameters: ['i32', 'out'], result: 'i32', ...reads('process') },
  /** (name, to) yields the value's length, or -1 if there is none. */
  environment: { parameters: ['in', 'out'], result: 'i32', ...reads('process') },
  processId: { parameters: [], result: 'i32', ...reads('process') },
  /** (to, ProcessText) yields the text's whole length. */
  processText: { parameters: ['out', 'i32'], result: 'i32', ...reads('process') },
  /** (name) and (name, some of the letters rwx): each yields 0, or an errno. */
  removeFile: { parameters: ['in'], result: 'i32', ...changes('process') },
  accessFile: { parameters: ['in', 'in'], result: 'i32', ...reads('process') },
  /** The generator of RAND, IRAND and SRAND, each with its flag or seed. */
  rand: { parameters: ['i32'], result: 'f64', ...DRAWS },
  irand: { parameters: ['i32'], result: 'i32', ...DRAWS },
  srand: { parameters: ['i32'], ...changes('generator') },
  /** (array or scalar, bytes in an element) */
  randomNumber: { parameters: ['out', 'i32'], ...DRAWS },
  /** RANDOM_SEED, whose seed is RANDOM_SEED_SIZE default integers. */
  randomSeedPut: { parameters: ['in'], ...changes('generator') },
  randomSeedGet: { parameters: ['out'], ...reads('generator') },
  randomSeedReset: { parameters: [], ...changes('generator') },
} as const satisfies Record<string, Signature>;

export const RANDOM_SEED_SIZE = 8;

/** The layouts of `timeText`: DATE_AND_TIME's three strings, FDATE's and CTIME's, DATE's, TIME's. */
export const TimeText = { date: 0, time: 1, zone: 2, ctime: 3, dayMonthYear: 4, clock: 5 } as const;

export const ProcessText = { command: 0, folder: 1, hostName: 2 } as const;

const LOCKING = { ...changes('lock'), action: 'synchronizes' } as const;

const SCHEDULING = { ...changes('tasks'), action: 'synchronizes' } as const;
const ORDERING = { ...changes('team'), action: 'synchronizes' } as const;

/** What the `cancel` service acts on. `iterations` is a loop that this thread has seen to be cancelled. `dispatch` is PDONE. */
export const Cancelled = {
  region: 0,
  workSharing: 1,
  taskgroup: 2,
  iterations: 3,
  dispatch: 4,
} as const;

/** The control variables that the `control` and `setControl` services reach, by their index here. */
export const NUMBERED_CONTROLS = [
  ...['teamNumber', 'teams', 'defaultTeams', 'teamsThreadLimit', 'threadLimit'],
  ...['defaultDevice', 'maxTaskPriority', 'procBind', 'cancellation'],
] as const;

/** The OMP_ routines, and what the lowering of constructs needs from the team. */
export const THREAD_SERVICES = {
  threadNumber: { parameters: [], result: 'i32', ...reads('team'), waiting: 'local' },
  teamSize: { parameters: [], result: 'i32', ...reads('team'), waiting: 'local' },
  maxThreads: { parameters: [], result: 'i32', ...reads('team') },
  setThreads: { parameters: ['i32'], ...changes('team') },
  processorCount: { parameters: [], result: 'i32', ...reads('team') },
  threadLimit: { parameters: [], result: 'i32', ...reads('team') },
  inParallel: { parameters: [], result: 'i32', ...reads('team') },
  getDynamic: { parameters: [], result: 'i32', ...reads('team') },
  setDynamic: { parameters: ['i32'], ...changes('team') },
  getNested: { parameters: [], result: 'i32', ...reads('team') },
  setNested: { parameters: ['i32'], ...changes('team') },
  getMaxActiveLevels: { parameters: [], result: 'i32', ...reads('team') },
  setMaxActiveLevels: { parameters: ['i32'], ...changes('team') },
  level: { parameters: [], result: 'i32', ...reads('team') },
  activeLevel: { parameters: [], result: 'i32', ...reads('team') },
  ancestorThreadNumber: { parameters: ['i32'], result: 'i32', ...reads('team') },
  ancestorTeamSize: { parameters: ['i32'], result: 'i32', ...reads('team') },
  /** (kind, chunk), with the kinds of omp_lib. */
  setSchedule: { parameters: ['i32', 'i32'], ...changes('team') },
  scheduleKind: { parameters: [], result: 'i32', ...reads('team') },
  scheduleChunk: { parameters: [], result: 'i32', ...reads('team') },
  wallTick: { parameters: [], result: 'f64', ...reads('team') },
  /** (lock variable, whether it is nestable). Only its first four bytes are used. */
  initLock: { parameters: ['out', 'i32'], ...changes('lock') },
  destroyLock: { parameters: ['out', 'i32'], ...changes('lock') },
  setLock: { parameters: ['in', 'i32'], ...LOCKING, waiting: 'polling' },
  unsetLock: { parameters: ['in', 'i32'], ...LOCKING, waiting: 'polling' },
  testLock: { parameters: ['in', 'i32'], result: 'i32', ...LOCKING, waiting: 'any' },
  control: { parameters: ['i32'], result: 'i32', ...reads('team') },
  setControl: { parameters: ['i32', 'i32'], ...changes('team') },
  displayEnvironment: { parameters: [], ...changes('process') },
  inFinal: { parameters: [], result: 'i32', ...reads('team') },
  taskwait: { parameters: [], ...SCHEDULING },
  taskyield: { parameters: [], ...SCHEDULING },
  beginTaskgroup: { parameters: [], ...changes('team') },
  endTaskgroup: { parameters: [], ...SCHEDULING },
  /** (copy, original) and (address): see threads/task-waits.ts. */
  noteReductionCopy: { parameters: ['i32', 'i32'], ...changes('team'), retains: true },
  reductionOriginal: { parameters: ['i32'], result: 'i32', ...reads('team'), retains: true },
  /** (variable's name, start, step, trips) for each loop of the next doacross loop, outermost first. */
  doacrossLevel: { parameters: ['in', 'f64', 'f64', 'f64'], ...changes('team') },
  /** (iteration): see threads/doacross.ts. */
  source: { parameters: ['f64'], ...ORDERING },
  sink: { parameters: ['f64'], ...ORDERING },
  /** (Cancelled, whether to cancel it) yields whether it is cancelled. */
  cancel: { parameters: ['i32', 'i32'], result: 'i32', ...changes('team') },
  /** For COPYPRIVATE: one word that a thread leaves for its team, to be read after a barrier. */
  publish: { parameters: ['i32'], ...changes('team'), retains: true },
  published: { parameters: [], result: 'i32', ...reads('team'), fences: true },
  /**
   * (laps) ends each lap of a loop that can do nothing but wait for another thread, and yields the
   * next count, which lowering keeps in a temporary that is zero when the loop is entered.
   */
  spin: { parameters: ['i32'], result: 'i32', ...PURE, fences: true, waiting: 'polling' },
} as const satisfies Record<string, Signature>;

/** An empty format stands for the one that is set. Those with a result yield the text's whole length. */
export const AFFINITY_SERVICES = {
  setAffinityFormat: { parameters: ['in'], ...changes('process') },
  getAffinityFormat: { parameters: ['out'], result: 'i32', ...reads('process') },
  /** (to, format) */
  captureAffinity: { parameters: ['out', 'in'], result: 'i32', ...reads('process') },
  displayAffinity: { parameters: ['in'], ...changes('process') },
} as const satisfies Record<string, Signature>;

export const SERVICES = {
  ...TEXT_SERVICES,
  ...STORAGE_SERVICES,
  ...SYSTEM_SERVICES,
  ...THREAD_SERVICES,
  ...AFFINITY_SERVICES,
  ...IO_SERVICES,
};

export type ServiceName = keyof typeof SERVICES;

export function signatureOf({ name }: { name: ServiceName }): Signature {
  return SERVICES[name];
}

export type Services = Implementation<typeof SERVICES>;

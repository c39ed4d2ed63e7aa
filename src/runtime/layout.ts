/**
 * Where the runtime keeps its control words. They lie below DATA_START, which no subscript reaches.
 * Positions here count 32-bit words, so that they index `Memory.words` directly.
 *
 * A word that threads wait on is a *signal*: the word after it counts the threads asleep on it, so
 * that whoever changes it makes a system call only when there is someone to wake.
 */

import { DATA_START } from '../program/program.js';

const KIB = 256;
const MIB = 1024 * KIB;

/** Words that different threads write are kept this far apart: two cache lines. */
export const LINE = 32;

export const MAX_THREADS = 1024;

/** The words of the run as a whole. */
export const Run = {
  /** An Ending, or 0 while the run goes on. Every loop looks at it. */
  ending: LINE,
  /** The end of the memory that the program may use, as an address. */
  heapLimit: LINE + 1,
  /** How many threads are members of teams. */
  busyThreads: 2 * LINE,
  /** How many workers the host should have started. */
  workersWanted: 2 * LINE + 1,
  /** The size of the outermost team that has more than one thread. */
  outermostThreads: 2 * LINE + 2,
  /** Two words: the address and the length of what OMP_SET_AFFINITY_FORMAT was given. */
  affinityFormat: 2 * LINE + 4,
  /** The end of the program's allocated memory, as an address. */
  heapTop: 3 * LINE,
  /** Words taken from ControlArea.records. */
  recordsUsed: 4 * LINE,
  /** Words taken from ControlArea.userLocks, and the first destroyed lock that can be used again. */
  userLocksUsed: 4 * LINE + 1,
  freeUserLock: 4 * LINE + 2,
  /** Changed by a worker that needs the host's attention. */
  doorbell: 5 * LINE,
  /** Signals: bytes put into and taken from ControlArea.output. */
  outputWritten: 6 * LINE,
  outputTaken: 7 * LINE,
  /** Signal: minus the bytes that a thread asks for, then the bytes put into ControlArea.input. */
  input: 8 * LINE,
  /** Mutexes. */
  outputMutex: 9 * LINE,
  inputMutex: 9 * LINE + LINE / 2,
  poolMutex: 10 * LINE,
  userLockMutex: 11 * LINE,
  reductionMutex: 12 * LINE,
  atomicMutex: 13 * LINE,
  /** The record of the team of one that runs serial code. */
  initialTeam: 14 * LINE,
  /** Every FLUSH of every thread adds to it: see threads/fence.ts. */
  fence: 23 * LINE,
  /** The seeded scheduler's cells, and those of its source of choices. */
  schedule: 24 * LINE,
  choices: 25 * LINE,
  /** The heads of the heap's lists: of free runs by length, and of slabs with room by size class. */
  freeRuns: 30 * LINE,
  openSlabs: 31 * LINE,
} as const;

/** Why a run ends. The first reason given stands. */
export const Ending = {
  /** The main program returned, or a thread stopped or faulted; its report says which. */
  byThread: 1,
  /** No thread can go on. */
  stuck: 2,
  timeout: 3,
  interrupted: 4,
  outputLimit: 5,
  outputClosed: 6,
} as const;

export interface ControlArea {
  start: number;
  end: number;
}

export const ControlArea = {
  run: { start: 0, end: 4 * KIB },
  /** See allocator/quarantine.ts. */
  quarantine: { start: 48 * KIB, end: 64 * KIB },
  /** A mutex, half a LINE each, for every one of the RuntimeLocks. */
  runtimeLocks: { start: 64 * KIB, end: 192 * KIB },
  input: { start: 192 * KIB, end: 256 * KIB },
  /** A ring; its size is a power of two. */
  output: { start: 256 * KIB, end: 512 * KIB },
  /** A mutex, one LINE each, for every CRITICAL name. */
  criticals: { start: MIB, end: 4 * MIB },
  threads: { start: 4 * MIB, end: 8 * MIB },
  mathTables: { start: 8 * MIB, end: 9 * MIB },
  userLocks: { start: 9 * MIB, end: 41 * MIB },
  /** Teams, and the records of work-sharing constructs. */
  records: { start: 41 * MIB, end: 64 * MIB },
  /** For each page of the memory: see allocator/. */
  heapPages: { start: 64 * MIB, end: 66 * MIB },
  heapBitmaps: { start: 66 * MIB, end: DATA_START / 4 },
} as const satisfies Record<string, ControlArea>;

/** The words of a thread's own block, counted from `threadBlock(id)`. */
export const ThreadWord = {
  /** The site that the thread last told of: a service, a construct, or where it was stopped. */
  site: 0,
  /** How many calls are active; `calls` holds their sites. */
  depth: 1,
  /** The next free address of the thread's stack, and the end of its current segment. */
  stackTop: 2,
  stackLimit: 3,
  /** An f64: the logical iteration of the work-sharing construct that the thread is in. */
  iteration: 4,
  /** The team that the thread is in now, or was in last, and its number there. */
  team: 6,
  number: 7,
  /** What the thread waits for: an Awaited, or 0. */
  awaited: 8,
  /** It waits while this word still holds this value. */
  awaitedWord: 9,
  awaitedValue: 10,
  /** Says more about the wait; see Awaited. */
  awaitedDetail: 11,
  /** Counts waits, so that the host can tell one long wait from many short ones. */
  waits: 12,
  /** The laps that the thread has made of the spin loop that it is in. */
  laps: 13,
  /** Counts flushes and failed lock tests. */
  polls: 14,
  /** What quick code may still run before it is charged; see wasm/meter.ts. */
  fuel: 15,
  /** Eight words: the state of the thread's RANDOM_NUMBER. */
  randomStream: 16,
  /** How many explicit tasks the thread is in, and of how many of the innermost only compiled code knows. */
  taskDepth: 27,
  unknownTasks: 28,
  /** Signal: counts the regions that the thread has been given. */
  assignments: LINE,
  assignedTeam: LINE + 2,
  assignedNumber: LINE + 3,
  /** Whether a nested team has the thread. */
  taken: 2 * LINE,
  /** In a seeded run: set when it is the thread's turn, or the run has ended. */
  turn: 3 * LINE,
  /** As in Run. */
  schedule: 3 * LINE + 2,
  choices: 3 * LINE + 16,
  /** A ring of the last CALL_RING call sites: the one at depth d is at `d % CALL_RING`. */
  calls: 4 * LINE,
  /** MOST_OPERANDS words, through which compiled code and the runtime pass lists and results. */
  operands: 12 * LINE,
} as const;

export const CALL_RING = 256;

export const MOST_OPERANDS = 20 * LINE;

const THREAD_BLOCK = (ControlArea.threads.end - ControlArea.threads.start) / MAX_THREADS;

export function threadBlock(id: number): number {
  return ControlArea.threads.start + id * THREAD_BLOCK;
}

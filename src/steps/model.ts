/** The steps of a run, as plain data. */

export type StepOperation =
  | ('read' | 'write' | 'atomic' | 'reduce' | 'flush' | 'output' | 'chunk' | 'task')
  /** A team is forked, each member begins and ends its part, and the master joins them. */
  | ('fork' | 'begin' | 'end' | 'join')
  /** At a barrier. */
  | ('arrive' | 'leave')
  /** At a CRITICAL section, a lock or the ORDERED gate. A thread may also wait at a barrier. */
  | ('wait' | 'acquire' | 'release' | 'test-failed');

export type StepMark =
  /** The write takes no account of one that `thread` made after the value was read. */
  | { kind: 'lost-update'; thread: number }
  /** The read misses a write of `writer`, by which `memory` is the newest value. */
  | { kind: 'stale'; memory: string; writer: number; help: string }
  /** Under relaxed memory: other threads may miss the write until it is flushed. */
  | { kind: 'unflushed' }
  | { kind: 'gate-wait' };

export interface Step {
  thread: number;
  /** Under a schedule: the index of the move that it is part of, or follows from. */
  move?: number;
  file: string;
  line: number;
  column: number;
  operation: StepOperation;
  /** A variable with its subscripts, the name of a lock or a CRITICAL section, or the list of a FLUSH. */
  name?: string;
  /** The same for one lock or one datum, under all of its names. */
  location?: number;
  /** Of a FLUSH with a list: the stretches of locations that it names, each without its end. */
  covers?: [start: number, end: number][];
  /** What is read, written or printed. */
  value?: string;
  /** Of an access to a thread's own copy. */
  private?: true;
  /** Of an access to data that, in a region, one thread writes and another uses. */
  contended?: true;
  construct?: 'critical' | 'lock' | 'ordered' | 'barrier' | 'tasks';
  /** "I=3", "section 2" */
  iteration?: string;
  /** All of it in a sentence. */
  text: string;
  marks?: StepMark[];
}

/** One move of a schedule. */
export interface StepMove {
  thread: number;
  /** The threads that could have made it, its own among them. */
  couldMove: number[];
  /** For each of its questions, how many answers there are, and the one that was given. */
  choices: number[];
  answers: number[];
}

/** What passes between the host and the recorders of a run's steps. */

import type { Site } from '../program/program.js';
import type { UnseenWrite } from '../relaxed/unseen-writes.js';
import type { Step } from './model.js';

/** The cells of the shared buffer. */
export const Count = { steps: 0, serialAccesses: 1 } as const;

export const MOST_STEPS = 50_000;

/** Serial code may fill large arrays, and must leave room for the threads. */
export const MOST_SERIAL_ACCESSES = 2000;

type Told =
  | 'thread'
  | 'move'
  | 'operation'
  | 'name'
  | 'value'
  | 'private'
  | 'construct'
  | 'iteration'
  | 'location'
  | 'covers';

export interface RecordedStep extends Pick<Step, Told> {
  /** Its place among the steps of all threads. */
  order: number;
  at: Site;
  /** Of an access to shared data in a team. */
  address?: number;
  /** Of a stale read: the write that it missed, and the value in memory. */
  missed?: UnseenWrite & { memory: string };
}

declare module '../supervisor/job.js' {
  interface Observation {
    steps?: SharedArrayBuffer;
  }
  interface Report {
    steps?: RecordedStep[];
  }
}

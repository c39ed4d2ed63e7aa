/** What the host and the recorders agree on before a traced run. */

import type { Workshare } from '../program/statements.js';

export interface TracePlan {
  /** The memory of the Log. */
  buffer: SharedArrayBuffer;
  virtualClock: boolean;
  /** How many threads are to be ready before the program starts. */
  threads: number;
  /** Whether the program flushes or polls, so that its reads and writes have to be watched. */
  watchesAccesses: boolean;
}

declare module '../supervisor/job.js' {
  interface Observation {
    trace?: TracePlan;
  }
}

/** Whether iterations go by the values of the DO variable. If not, they are counted from 1. */
export function countsByVariable({ construct, index, loopVariables }: Workshare): boolean {
  return construct === 'do' && index.variable === loopVariables[0];
}

/** What the lowering of hot code may know. It is the same on every thread. */

import type { Program } from '../../program/program.js';
import type { Thread } from '../../threads/thread.js';
import type { Survey } from './survey.js';

/** All that compiled code takes for granted about a run, besides its Program. */
export interface Assumptions {
  /** Whether an observer has to hear of each construct, and of each iteration. */
  observed: boolean;
  observesIterations: boolean;
  cores: number;
  cancellation: boolean;
}

export function assumptionsOf({ observer, settings }: Thread): Assumptions {
  return {
    observed: observer !== undefined,
    observesIterations: Boolean(observer?.iterations),
    cores: settings.cores,
    cancellation: Boolean(settings.controls.cancellation),
  };
}

export interface Environment extends Assumptions {
  program: Program;
  /** Whether calls can nest without limit. */
  recurses: boolean;
  survey(procedure: number): Survey;
  /** Whether the optimiser comes next. */
  optimises: boolean;
  hasRun(procedure: number): boolean;
}

/** What passes between the page and its engine, the worker in which ompf itself runs. */

import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { StepsResult } from '../steps/steps.js';
import type { Task } from './commands.js';
import type { Work } from './work.js';

/** `compile` only reads the program, for the marks in the editor. */
export type Request = { task: Task | { action: 'compile' }; work: Work } | 'stop';

export interface Finding {
  diagnostic: Diagnostic;
  /** The lines of the source that it quotes, and its help, as a terminal shows them. */
  details: string;
}

export interface Progress {
  text?: string;
  /** How much is done, from 0 to 1. */
  share?: number;
  output?: string;
}

export interface Outcome {
  heading: string;
  output: string;
  finding?: Finding;
  /** The command that repeats it. */
  replay: string;
}

export type Recording = Pick<StepsResult, 'steps' | 'moves' | 'schedule' | 'truncated'>;

export interface Answer {
  summary: string;
  verdict: 'good' | 'bad' | 'neutral';
  findings: Finding[];
  output?: string;
  /** The command that repeats a seeded run. */
  replay?: string;
  files?: { name: string; bytes: Uint8Array }[];
  outcomes?: Outcome[];
  recording?: Recording;
  /** Whether a search of every schedule could say more. */
  isSample?: boolean;
  /** The page of a trace. */
  timeline?: Uint8Array;
}

export type Reply = { progress: Progress } | { answer: Answer };

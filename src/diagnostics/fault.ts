/** A run-time mistake of the program, on its way from a worker to the host, which has the source. */

import type { Code } from './codes.js';

/** An index into the table of places that the host keeps. Site 0 is the start of the program. */
export type Site = number;

export interface Finding {
  code: Code;
  message: string;
  /** Left out, it is the site that the thread recorded last. */
  at?: Site;
  label?: string;
  related?: { at: Site; message: string }[];
  help?: string;
}

/** Thrown to end the run with a finding. The thread and its call chain are added by the catcher. */
export class Fault extends Error {
  readonly finding: Finding;

  constructor(code: Code, message: string, details?: Omit<Finding, 'code' | 'message'>) {
    super(message);
    this.finding = { code, message, ...details };
  }
}

/** Thrown by STOP and EXIT to end every thread. */
export class Stop extends Error {
  constructor(readonly exitCode: number) {
    super('STOP');
  }
}

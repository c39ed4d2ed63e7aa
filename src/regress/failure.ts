/** How a case says that it has failed. */

import type { CaseResult, FailureReason } from './api.js';

export type FailureDetails = Omit<CaseResult, 'name' | 'status' | 'seconds' | 'reason' | 'message'>;

/** Thrown to end a case at its first failure. */
export class Failure extends Error {
  constructor(
    readonly reason: FailureReason,
    message: string,
    readonly particulars: FailureDetails = {},
  ) {
    super(message);
  }
}

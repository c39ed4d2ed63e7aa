/** The exit statuses that are ompf's own. A program's STOP code passes through unchanged. */

import type { Diagnostic } from './diagnostic.js';

export const Exit = {
  ok: 0,
  refused: 1,
  fault: 2,
  usage: 64,
  internal: 70,
  timeout: 124,
  interrupted: 130,
  /** As a shell reports a program that SIGPIPE has ended. */
  outputClosed: 141,
} as const;

/** The status of a run that this diagnostic ended. */
export function exitCodeOf({ code }: Diagnostic): number {
  const own = code === 'internal' || code === 'timeout' || code === 'interrupted';
  return own ? Exit[code] : Exit.fault;
}

/** A wrong option or an unreadable file: the caller's mistake, and not the program's. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

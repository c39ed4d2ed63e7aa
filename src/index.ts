/** The library. What is exported here stays compatible from release to release. */

import { withPool } from './host/node/pools.js';
import { runOn, type RunOptions, type RunResult } from './session/run.js';

export type { Diagnostic } from './diagnostics/diagnostic.js';
export { UsageError } from './session/exit-codes.js';
export type { RunOptions, RunResult };

/**
 * Runs a program, as `ompf run` does. A mistake in the program is part of the result; only a wrong
 * option or an unreadable file rejects, with a UsageError.
 */
export function run(options: RunOptions): Promise<RunResult> {
  return withPool((pool) => runOn(pool, options));
}

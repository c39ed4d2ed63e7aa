/** The library. What is exported here stays compatible from release to release. */

import type { CheckOptions, CheckResult } from './check/check.js';
import { exploreOn, type ExploreOptions, type ExploreResult } from './explore/explore.js';
import { withPool } from './host/node/pools.js';
import type { TestOptions, TestResult } from './regress/api.js';
import { runOn, type RunOptions, type RunResult } from './session/run.js';

export type { Diagnostic } from './diagnostics/diagnostic.js';
export { UsageError } from './session/exit-codes.js';
export type { ExploreOutcome } from './explore/outcomes.js';
export type { CheckOptions, CheckResult };
export type { ExploreOptions, ExploreResult };
export { explain, type Explanation } from './explain/explain.js';
export type { CaseResult } from './regress/api.js';
export type { RunOptions, RunResult, TestOptions, TestResult };

/**
 * Runs a program, as `ompf run` does. A mistake in the program is part of the result; only a wrong
 * option or an unreadable file rejects, with a UsageError.
 */
export function run(options: RunOptions): Promise<RunResult> {
  return withPool((pool) => runOn(pool, options));
}

/** Names the mistakes of a program, as `ompf check` does. */
export async function check(options: CheckOptions): Promise<CheckResult> {
  const { checkOn } = await import('./check/check.js');
  return (await withPool((pool) => checkOn(pool, options))).result;
}

/** Runs a program under many seeds and lists its different outcomes, as `ompf explore` does. */
export async function explore(options: ExploreOptions): Promise<ExploreResult> {
  return (await withPool((pool) => exploreOn(pool, options))).result;
}

/**
 * Runs folders of programs against their baselines, as `ompf test` does. A case that fails is part
 * of the result; a wrong option, path or `ompf.json` rejects, with a UsageError.
 */
export async function test(options: TestOptions): Promise<TestResult> {
  return (await import('./regress/suite.js')).runSuite(options);
}

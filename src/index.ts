/**
 * The library: a function for each command. What is exported here stays compatible from release to
 * release. A mistake in a program is part of the result; only a wrong option or an unreadable file
 * rejects, with a UsageError.
 */

import type { CheckOptions, CheckResult } from './check/check.js';
import type { ExploreOptions, ExploreResult } from './explore/explore.js';
import { withPool } from './startup/pools.js';
import type { TestOptions, TestResult } from './regress/api.js';
import { runOn, type RunOptions, type RunResult } from './run/run.js';

export { explain, type Explanation } from './explain/explain.js';
export { UsageError } from './diagnostics/exit-codes.js';

export type { Code } from './diagnostics/codes.js';
export type { Diagnostic } from './diagnostics/diagnostic.js';
export type { ExploreOutcome } from './explore/outcomes.js';
export type { Step } from './steps/model.js';
export type { CaseResult } from './regress/api.js';
export type { ProgramOptions } from './options/options.js';
export type { CheckOptions, ExploreOptions, RunOptions, TestOptions };
export type { CheckResult, ExploreResult, RunResult, TestResult };

/** Runs a program, as `ompf run` does. */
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
  const { exploreOn } = await import('./explore/explore.js');
  return (await withPool((pool) => exploreOn(pool, options))).result;
}

/** Runs folders of programs against their baselines, as `ompf test` does. */
export async function test(options: TestOptions): Promise<TestResult> {
  const { runSuite } = await import('./regress/suite.js');
  return runSuite(options);
}

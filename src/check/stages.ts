/**
 * The stages of a check that run the program: the observed schedules, the verdict on them, its
 * correction under relaxed memory, and the search for runs to replay.
 */

import type { Runnable } from '../compile/compile.js';
import { hasErrors, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Catalogue } from './reading/catalogue.js';
import type { Trial, Trials } from './runs/trials.js';
import { unorderedLockTests } from './verdict/lock-tests.js';
import { correctByRelaxedMemory } from './verdict/relaxed.js';
import { judge } from './verdict/verdict.js';
import { Witnesses } from './runs/witness.js';

/** The stage in which the time ran out, or the check was interrupted. */
export type Unfinished =
  { stage: 'first-run' } | { stage: 'schedules'; planned: number } | { stage: 'relaxed-memory' };

export interface RunReport {
  diagnostics: Diagnostic[];
  observed: Trial[];
  unfinished: Unfinished | undefined;
}

/**
 * A short program is run under many seeds, and a long one under one. Both are counted in steps, not
 * in seconds, so that the report does not depend on the machine.
 */
const MOST_SCHEDULES = 16;
const MOST_WITNESS_RUNS = 88;
const AFFORDABLE_STEPS = 3_000_000;

export async function checkByRunning(
  trials: Trials,
  runnable: Runnable,
  catalogue: Catalogue,
): Promise<RunReport> {
  let unfinished: Unfinished | undefined;
  const endStage = (stage: Unfinished) => {
    if (trials.stopped !== undefined) unfinished ??= stage;
  };

  const first = await trials.run({ index: 0 }, true);
  endStage({ stage: 'first-run' });

  const observed = [first];
  const affordable = Math.floor(AFFORDABLE_STEPS / (first.cost + 1));
  const isParallel = first.evidence.teamSizes.size > 0;
  const planned = isParallel ? Math.min(affordable, MOST_SCHEDULES) : 1;
  for (let index = 1; index < planned && trials.stopped === undefined; index++) {
    const trial = await trials.run({ index }, true, 2 * AFFORDABLE_STEPS);
    if (!trial.cutShort) observed.push(trial);
  }
  endStage({ stage: 'schedules', planned });

  const runs = Math.min(affordable, MOST_WITNESS_RUNS);
  const witnesses = new Witnesses(trials, observed, runs, 4 * AFFORDABLE_STEPS);
  const judged = judge(observed, runnable, catalogue);
  const mistakes = await correctByRelaxedMemory(judged, observed, witnesses, runnable);
  if (!hasErrors(mistakes.map(({ diagnostic }) => diagnostic))) {
    mistakes.push(...unorderedLockTests(observed, runnable));
  }
  endStage({ stage: 'relaxed-memory' });

  // The verdict is final. A search that is stopped now only leaves a less telling run to replay.
  const diagnostics: Diagnostic[] = [];
  for (const { diagnostic, seen } of mistakes) {
    const replay = seen && isParallel && trials.replay(await witnesses.find(seen));
    diagnostics.push(replay ? { ...diagnostic, replay } : diagnostic);
  }
  return { diagnostics, observed, unfinished };
}

/**
 * The stages of a check that run the program: the observed schedules, the search of all of them, the
 * verdict, its correction under relaxed memory, the comparison of outputs, and the runs to replay.
 */

import type { Runnable } from '../compile/compile.js';
import { locateFinding } from '../compile/locate.js';
import { hasErrors, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Catalogue } from './reading/catalogue.js';
import { dataFlushedApart, flagsFlushedApart, hasFlushLists } from './reading/flush-lists.js';
import { searchSchedules } from './runs/searched.js';
import type { Trial, Trials } from './runs/trials.js';
import { Witnesses } from './runs/witness.js';
import { Influences } from './source/influences.js';
import type { Outline } from './source/outline.js';
import { unorderedLockTests } from './verdict/lock-tests.js';
import { scheduleDependence } from './verdict/outputs.js';
import { correctByRelaxedMemory } from './verdict/relaxed.js';
import { waitBetweenSections } from './verdict/sections.js';
import { judge, type Mistake } from './verdict/verdict.js';

/** The stage in which the time ran out, or the check was interrupted. */
export type Unfinished =
  | { stage: 'first-run' | 'search' | 'relaxed-memory' | 'one-thread' | 'hidden-races' }
  | { stage: 'schedules'; planned: number };

export interface RunReport {
  diagnostics: Diagnostic[];
  mistakes: Mistake[];
  /** The seeded runs. */
  observed: Trial[];
  /** Whether the search has been through every schedule. */
  complete: boolean;
  unfinished: Unfinished | undefined;
}

/** A program, as it is read and as it is run. */
export interface Subject {
  runnable: Runnable;
  catalogue: Catalogue;
  /** Absent if it has no OpenMP. */
  outline: Outline | undefined;
  trials: Trials;
}

/**
 * A short program is run under many seeds, and a long one under one. Both are counted in steps, not
 * in seconds, so that the report does not depend on the machine.
 */
const MOST_SCHEDULES = 16;
const MOST_WITNESS_RUNS = 88;
export const AFFORDABLE_STEPS = 3_000_000;

/** Enough to tell whether an edit has put a mistake right. */
const BRIEF_SCHEDULES = 4;

/** An edit may make a loop endless. */
const MOST_BRIEF_STEPS = 32 * AFFORDABLE_STEPS;

const hasError = (mistakes: readonly Mistake[]) => hasErrors(mistakes.map((it) => it.diagnostic));

/** `isExplained` says that reading has found a mistake, which would be why outputs vary. A `brief` check makes few runs, and none to replay. */
export async function checkByRunning(
  subject: Subject,
  { isExplained, brief }: { isExplained: boolean; brief: boolean },
): Promise<RunReport> {
  const { trials, runnable, catalogue } = subject;
  let unfinished: Unfinished | undefined;
  const endStage = (stage: Unfinished) => {
    if (trials.stopped !== undefined) unfinished ??= stage;
  };

  const first = await trials.run({ index: 0 }, true, brief ? MOST_BRIEF_STEPS : Infinity);
  endStage({ stage: 'first-run' });

  const observed = [first];
  const affordable = Math.floor(AFFORDABLE_STEPS / (first.cost + 1));
  const isParallel = first.evidence.teamSizes.size > 0;
  const planned = isParallel ? Math.min(affordable, brief ? BRIEF_SCHEDULES : MOST_SCHEDULES) : 1;
  for (let index = 1; index < planned && trials.stopped === undefined; index++) {
    const trial = await trials.run({ index }, true, 2 * AFFORDABLE_STEPS);
    if (!trial.cutShort) observed.push(trial);
  }
  endStage({ stage: 'schedules', planned });

  let [all, judged, complete] = [observed, judge(observed, runnable, catalogue), false];
  const hasFlags = observed.some(({ evidence }) => evidence.hasFlags);
  const isSound = (mistakes: Mistake[]) =>
    isParallel && !hasError(mistakes) && trials.stopped === undefined;
  if (isSound(judged) && (hasFlags || !brief)) {
    const searched = await searchSchedules(trials, first, { memory: 'native', hasFlags });
    [all, complete] = [[...observed, ...searched.trials], searched.complete];
    judged = judge(all, runnable, catalogue);
  }
  endStage({ stage: 'search' });

  const runs = Math.min(affordable, MOST_WITNESS_RUNS);
  const witnesses = new Witnesses(trials, all, runs, 4 * AFFORDABLE_STEPS);
  const mistakes = await correctByRelaxedMemory(judged, all, witnesses, runnable);
  if (isSound(mistakes) && hasFlags) mistakes.push(...(await swappedFlushes(subject, first)));
  if (!hasError(mistakes)) mistakes.push(...unorderedLockTests(observed, runnable));
  endStage({ stage: 'relaxed-memory' });

  if (isSound(mistakes) && mistakes.length === 0 && !isExplained && !brief) {
    mistakes.push(...(await varyingOutput(subject, all, affordable > 1)));
  }
  endStage({ stage: 'one-thread' });

  // The verdict is final. A search that is stopped now only leaves a less telling run to replay.
  for (const mistake of brief || !isParallel ? [] : mistakes) {
    const schedule = mistake.seen && (await witnesses.find(mistake.seen));
    if (schedule) mistake.diagnostic = { ...mistake.diagnostic, ...trials.replayOf(schedule) };
  }
  const diagnostics = mistakes.map(({ diagnostic }) => diagnostic);
  return { diagnostics, mistakes, observed, complete, unfinished };
}

/** Only a search swaps flushes. It is an error if two threads then pass a lock at once. */
async function swappedFlushes(subject: Subject, first: Trial): Promise<Mistake[]> {
  const { trials, runnable, catalogue } = subject;
  if (!hasFlushLists(catalogue)) return [];
  const flags = flagsFlushedApart(catalogue);
  if (flags !== undefined) {
    const searched = await searchSchedules(trials, first, { memory: 'relaxed', hasFlags: true });
    const racing = searched.trials.filter(({ evidence }) => evidence.races.size > 0);
    const seen = { trials: racing, shows: 'ending' as const };
    if (racing.length > 0) return [{ diagnostic: locateFinding(flags, runnable), seen }];
  }
  const data = dataFlushedApart(catalogue);
  return data ? [{ diagnostic: { ...locateFinding(data, runnable), severity: 'warning' } }] : [];
}

async function varyingOutput(
  { trials, runnable, outline }: Subject,
  made: readonly Trial[],
  triesAlone: boolean,
): Promise<Mistake[]> {
  if (outline === undefined) return [];
  const run =
    triesAlone && (await trials.run({ index: 0, threads: 1 }, false, mostStepsAlone(made[0])));
  const alone = run && !run.cutShort ? run : undefined;
  return [
    ...(alone ? waitBetweenSections(alone, outline) : []),
    ...scheduleDependence(made, alone, () => new Influences(outline), runnable),
  ];
}

/** One thread may wait for ever for others that are not there. */
function mostStepsAlone({ steps }: Trial): number {
  return 4 * steps + 200_000;
}

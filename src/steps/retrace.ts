/**
 * Finds the schedule that does what a seeded run did, since only under a schedule can a student choose
 * who moves next. It tries a schedule, corrects the first move that strays, and tries again.
 */

import { branchSchedule } from '../threads/moves/schedule.js';
import type { Step, StepMove } from './model.js';
import type { Recorder, StepsResult } from './steps.js';

/** Each switch of threads costs a run. Within these, the search takes a few seconds at most. */
const MOST = { runs: 150, steps: 100_000 };

const POLLS: readonly Step['operation'][] = ['read', 'test-failed'];
/** Who waits, and who combines a reduction, follows from the rest. */
const TELLING: readonly Step['operation'][] = [
  ...POLLS,
  ...(['write', 'atomic', 'acquire', 'output', 'chunk', 'task'] as const),
];

function signature({ operation, line, name, value, iteration }: Step): string {
  return [operation, line, name, value, iteration].join(' ');
}

/** The steps that make a run what it is. The laps that a waiting thread repeats in vain are left out. */
function outlineOf(steps: readonly Step[]): Step[] {
  const polled: Set<string>[] = [];
  return steps.filter((step) => {
    if (step.private || !TELLING.includes(step.operation)) return false;
    const seen = (polled[step.thread] ??= new Set());
    if (!POLLS.includes(step.operation)) return (seen.clear(), true);
    return !seen.has(signature(step)) && seen.add(signature(step));
  });
}

/** The answers that come after the move's own, in the order of a count. */
function nextAnswers({ answers, choices }: StepMove): number[] | undefined {
  const last = answers.findLastIndex((answer, index) => answer + 1 < choices[index]);
  return last < 0 ? undefined : [...answers.slice(0, last), answers[last] + 1];
}

/** The schedule to try next, or whether `tried` is the wanted run when there is none. */
function correction(wanted: readonly Step[], tried: StepsResult): string | boolean {
  const { moves, schedule = '' } = tried;
  /** By thread: the indexes of the wanted steps that it has yet to take, the next one last. */
  const pending: number[][] = [];
  for (let index = wanted.length - 1; index >= 0; index--)
    (pending[wanted[index].thread] ??= []).push(index);
  const rankOf = (thread: number) => pending[thread]?.at(-1) ?? Infinity;
  const steps = outlineOf(tried.steps);

  for (let move = -1, next = 0; move < moves.length; move++) {
    const made: StepMove | undefined = moves[move];
    const due = made?.couldMove.reduce((a, b) => (rankOf(b) < rankOf(a) ? b : a), made.thread);
    if (due !== made?.thread) return branchSchedule(schedule, move, due);
    for (; next < steps.length && (steps[next].move ?? -1) === move; next++) {
      const expected = wanted.at(pending[steps[next].thread]?.pop() ?? Infinity);
      if (expected && signature(expected) === signature(steps[next])) continue;
      // An answer, such as whether a task is deferred, may show only in a later move.
      const { thread } = steps[next];
      const open = moves.findLastIndex(
        (it, i) => i <= move && it.thread === thread && nextAnswers(it),
      );
      return open >= 0 && branchSchedule(schedule, open, thread, nextAnswers(moves[open]));
    }
  }
  return pending.every((left) => left.length === 0);
}

/** Undefined if none is found. */
export async function retraced(
  seeded: StepsResult,
  record: Recorder,
  signal?: AbortSignal,
): Promise<StepsResult | undefined> {
  if (seeded.truncated) return undefined;
  const wanted = outlineOf(seeded.steps);
  const runs = Math.min(MOST.runs, MOST.steps / seeded.steps.length);
  for (let schedule = '', run = 0; run < runs && !signal?.aborted; run++) {
    const tried = await record({ schedule });
    if (tried.truncated) break;
    const next = correction(wanted, tried);
    if (typeof next === 'string') schedule = next;
    else
      return next && tried.stdout === seeded.stdout && tried.exitCode === seeded.exitCode
        ? tried
        : undefined;
  }
  return undefined;
}

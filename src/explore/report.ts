/** An exploration as text. */

import { plural } from '../diagnostics/plural.js';
import { printable } from '../diagnostics/render-text.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { Exit } from '../diagnostics/exit-codes.js';
import { excerpt } from './excerpt.js';
import type { Coverage } from './exhaustive.js';
import type { Exploration } from './explore.js';
import type { ExploreOutcome } from './outcomes.js';

function ending({ code, exitCode }: ExploreOutcome): string {
  if (code !== undefined) return `, ended by ${code}`;
  return exitCode === Exit.ok ? '' : `, exit status ${exitCode}`;
}

const SHOWN_OUTCOMES = 6;

const SAMPLED =
  'This samples the possible orders; it does not prove that there are no other outcomes.';

/** The first few, and the first with each other kind of ending: a deadlock must not go unseen. */
function chosenOf(outcomes: readonly ExploreOutcome[]): Set<ExploreOutcome> {
  const byEnding = new Map(outcomes.toReversed().map((it) => [ending(it), it]));
  return new Set([...outcomes.slice(0, SHOWN_OUTCOMES), ...byEnding.values()]);
}

function reachOf({ complete, pending, hasGaps }: Coverage): string[] {
  if (complete) return ['These are all the outcomes, for this input and team size.'];
  const left = `Schedules with few switches came first, and at least ${pending} more would have to be run: raise --runs, or use fewer threads or a smaller input.`;
  return [
    'The search is not complete, so there may be other outcomes.',
    ...(pending > 0 ? [left] : []),
    ...(hasGaps
      ? [
          'Some runs could not be followed to their end: they were too long, or a loop that waits also counts its laps.',
        ]
      : []),
  ];
}

export function renderProgress(done: number, runs: number, outcomes: number, all = false): string {
  return `run ${done} of ${all ? 'at least ' : ''}${runs}: ${plural(outcomes, 'outcome')} so far`;
}

export function renderExploration(exploration: Exploration, style: { color: boolean }): string {
  const { result, lines, readsInput, coverage } = exploration;
  const { runs, outcomes, threads, memory } = result;
  const bold = (text: string) => (style.color ? `\x1b[1m${text}\x1b[0m` : text);

  function describe(outcome: ExploreOutcome, index: number): string[] {
    const { stdout, stderr, count, diagnostic, replay } = outcome;
    const share = coverage ? '' : `: ${count} of ${plural(runs, 'run')}`;
    const first = index === 0 ? undefined : outcomes[0];
    const fault = diagnostic && renderDiagnostic(diagnostic, lines, style).trimEnd().split('\n');
    return [
      bold(`Outcome ${index + 1}${share}${ending(outcome)}`),
      ...(stdout === '' ? ['  (no output)'] : excerpt(stdout, first?.stdout)),
      ...(stderr ? ['  on standard error:', ...excerpt(stderr, first?.stderr)] : []),
      ...(fault ?? []).map((line) => `  ${line}`),
      `  replay: ${printable(replay)}`,
      '',
    ];
  }

  const shown = chosenOf(outcomes);
  const hidden = outcomes.length - shown.size;
  const cut = result.exitCode === Exit.interrupted ? 'Interrupted: ' : '';
  const setting = `default team size ${threads}, ${memory} memory`;
  return [
    ...outcomes.flatMap((outcome, index) => (shown.has(outcome) ? describe(outcome, index) : [])),
    ...(hidden > 0
      ? [`... and ${plural(hidden, 'more outcome')}; --format json lists them all.`, '']
      : []),
    bold(`${cut}${plural(outcomes.length, 'outcome')} in ${plural(runs, 'run')} (${setting}).`),
    ...(readsInput ? ['The program reads standard input: give a replay the same input.'] : []),
    ...(coverage ? reachOf(coverage) : [SAMPLED]),
    ...(memory === 'native' ? ['A missing FLUSH shows only with --memory relaxed.'] : []),
    '',
  ].join('\n');
}

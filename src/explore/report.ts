/** An exploration as text. */

import { plural } from '../diagnostics/plural.js';
import { printable } from '../diagnostics/render-text.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { Exit } from '../diagnostics/exit-codes.js';
import { excerpt } from './excerpt.js';
import type { Exploration } from './explore.js';
import type { ExploreOutcome } from './outcomes.js';

function ending({ code, exitCode }: ExploreOutcome): string {
  if (code !== undefined) return `, ended by ${code}`;
  return exitCode === Exit.ok ? '' : `, exit status ${exitCode}`;
}

export function renderProgress(done: number, runs: number, outcomes: number): string {
  return `run ${done} of ${runs}: ${plural(outcomes, 'outcome')} so far`;
}

export function renderExploration(exploration: Exploration, style: { color: boolean }): string {
  const { result, lines, readsInput } = exploration;
  const { runs, outcomes, threads, memory } = result;
  const bold = (text: string) => (style.color ? `\x1b[1m${text}\x1b[0m` : text);

  function describe(outcome: ExploreOutcome, index: number): string[] {
    const { stdout, stderr, count, diagnostic, replay } = outcome;
    const first = index === 0 ? undefined : outcomes[0];
    const fault = diagnostic && renderDiagnostic(diagnostic, lines, style).trimEnd().split('\n');
    return [
      bold(`Outcome ${index + 1}: ${count} of ${plural(runs, 'run')}${ending(outcome)}`),
      ...(stdout === '' ? ['  (no output)'] : excerpt(stdout, first?.stdout)),
      ...(stderr ? ['  on standard error:', ...excerpt(stderr, first?.stderr)] : []),
      ...(fault ?? []).map((line) => `  ${line}`),
      `  replay: ${printable(replay)}`,
      '',
    ];
  }

  const cut = result.exitCode === Exit.interrupted ? 'Interrupted: ' : '';
  const setting = `default team size ${threads}, ${memory} memory`;
  return [
    ...outcomes.flatMap(describe),
    bold(`${cut}${plural(outcomes.length, 'outcome')} in ${plural(runs, 'run')} (${setting}).`),
    ...(readsInput ? ['The program reads standard input: give a replay the same input.'] : []),
    'This samples the possible orders; it does not prove that there are no other outcomes.',
    ...(memory === 'native' ? ['A missing FLUSH shows only with --memory relaxed.'] : []),
    '',
  ].join('\n');
}

/** The report of a check, for a person. */

import { plural } from '../diagnostics/plural.js';
import { printable } from '../diagnostics/render-text.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { Exit } from '../diagnostics/exit-codes.js';
import type { Examination } from './check.js';
import { listOf } from './report/wording.js';
import { renderSharing } from './sharing.js';
import type { Unfinished } from './stages.js';

/** What was found, and how far that can be relied on. */
export function summaryOf({ result, budget, unfinished }: Examination): string {
  const { diagnostics, coverage, exitCode } = result;
  const { teams, schedules } = coverage;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  const tally = [
    errors > 0 ? plural(errors, 'error') : 'No errors',
    ...(warnings > 0 ? [plural(warnings, 'warning')] : []),
  ].join(', ');
  if (schedules === 0) return `${tally}. The program was read, but cannot be run as it is.`;

  const sizes = `${listOf(teams.map(String))} thread${teams.join() === '1' ? '' : 's'}`;
  const scope =
    teams.length > 0
      ? `this input, with ${teams.length > 1 ? 'teams' : 'a team'} of ${sizes}, under ${plural(schedules, 'schedule')}`
      : 'this input, on which no team of threads was started';
  const proof = coverage.complete ? '\nA search of all other schedules was complete.' : '';
  if (unfinished === undefined) return `${tally}. Checked on ${scope}.${proof}`;
  const why =
    exitCode === Exit.interrupted
      ? 'it was interrupted'
      : `the time budget of ${budget} s ran out (--timeout sets it)`;
  return `${tally} so far. The check is partial: ${why} ${howFar(unfinished, schedules)}.\nChecked that far on ${scope}.`;
}

function howFar(unfinished: Unfinished, schedules: number): string {
  switch (unfinished.stage) {
    case 'first-run':
      return 'before the program ended';
    case 'schedules':
      return `after ${schedules} of ${unfinished.planned} schedules`;
    case 'search':
      return 'during the search of other schedules';
    case 'one-thread':
      return 'before the output had been compared with that of one thread';
    case 'hidden-races':
      return 'during a run with another argument, or without bounds checks';
    case 'relaxed-memory':
      return 'before the runs under relaxed memory were done, which can find a missing FLUSH';
  }
}

export function renderText(examination: Examination, options: { color: boolean }): string {
  const { result, lines } = examination;
  const blocks = result.diagnostics.map((it) => renderDiagnostic(it, lines, options).trimEnd());
  const fixed = (result.fixed ?? []).map(({ file, code, fix }) => {
    return `${printable(file)}: fixed ${code}: ${printable(fix?.title ?? '')}`;
  });
  const before = [
    ...(fixed.length > 0 ? [fixed.join('\n')] : []),
    ...(result.sharing ?? []).map(renderSharing),
  ];
  return `${[...before, ...blocks, summaryOf(examination)].join('\n\n')}\n`;
}

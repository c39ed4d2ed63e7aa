/** The report of a check, for a person. */

import { plural } from '../diagnostics/plural.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { Exit } from '../diagnostics/exit-codes.js';
import type { Examination } from './check.js';
import { listOf } from './report/wording.js';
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
  if (unfinished === undefined) return `${tally}. Checked on ${scope}.`;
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
    case 'relaxed-memory':
      return 'before the runs under relaxed memory were done, which can find a missing FLUSH';
  }
}

export function renderText(examination: Examination, options: { color: boolean }): string {
  const { result, lines } = examination;
  const blocks = result.diagnostics.map((it) => renderDiagnostic(it, lines, options).trimEnd());
  return `${[...blocks, summaryOf(examination)].join('\n\n')}\n`;
}

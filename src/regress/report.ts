/** The results of `test` as text. */

import { printable } from '../diagnostics/render-text.js';
import type { CaseResult, CaseStatus, CoverageSummary, TestResult } from './api.js';

const STYLES = { good: '32', bad: '31', doubt: '33', quiet: '2' };

const HEADINGS: Record<CaseStatus, [string, keyof typeof STYLES]> = {
  passed: ['PASS', 'good'],
  failed: ['FAIL', 'bad'],
  'no-baseline': ['NO BASELINE', 'doubt'],
  recorded: ['RECORDED', 'good'],
  skipped: ['SKIP', 'quiet'],
};

function paint(color: boolean, style: keyof typeof STYLES | undefined, text: string): string {
  return color && style ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** What follows the first line of a failure. */
export function particulars({ details, help, replay }: CaseResult): string[] {
  return [
    ...(details?.split('\n') ?? []),
    ...(help ? [`help: ${printable(help)}`] : []),
    ...(replay ? [`replay: ${printable(replay)}`] : []),
  ];
}

export function renderCase(result: CaseResult, color: boolean): string {
  const { name, status, message, reason } = result;
  const [heading, style] = HEADINGS[status];
  const rest = printable(message === undefined ? name : `${name}: ${message}`);
  const rows = particulars(result).map((row) => {
    const side = row.startsWith('-') ? 'bad' : row.startsWith('+') ? 'good' : undefined;
    return `    ${paint(color && reason === 'output', side, row)}\n`;
  });
  return `${paint(color, style, heading)} ${rest}\n${rows.join('')}`;
}

const FILES_SHOWN = 10;

/** The files with the most lines that never ran come first. */
function renderCoverage({ lines, run, files }: CoverageSummary): string {
  const gaps = files
    .filter((file) => file.run < file.lines)
    .sort((a, b) => b.lines - b.run - (a.lines - a.run));
  const share = lines === 0 ? '' : ` (${(Math.floor((1000 * run) / lines) / 10).toFixed(1)}%)`;
  const rows = gaps
    .slice(0, FILES_SHOWN)
    .map((gap) => `    ${printable(gap.file)}: ${gap.lines - gap.run} of ${gap.lines} never ran\n`);
  const more =
    gaps.length > FILES_SHOWN ? `    ... and ${gaps.length - FILES_SHOWN} more files\n` : '';
  return `Coverage: ${run} of ${lines} lines ran${share}\n${rows.join('')}${more}`;
}

export function renderSummary(
  { summary, seconds, exitCode, coverage }: TestResult,
  color: boolean,
): string {
  const counts = Object.entries({
    passed: summary.passed,
    failed: summary.failed,
    'with no baseline': summary.noBaseline,
    recorded: summary.recorded,
    skipped: summary.skipped,
    'not run': summary.notRun,
  }).flatMap(([words, count]) => (count > 0 ? [`${count} ${words}`] : []));
  const { passed, failed, noBaseline, recorded, notRun } = summary;
  const rows = counts.length > 0 ? [`${counts.join(', ')} in ${seconds.toFixed(1)} s`] : [];
  if (passed + failed + noBaseline + recorded + notRun === 0) {
    rows.push(
      exitCode === 0
        ? 'This shard has no case to run.'
        : 'No case was found: no Fortran file that was chosen has a main program.',
    );
  }
  const advice = 'Record baselines with --update, or with --update --reference gfortran.\n';
  const text = paint(color, exitCode === 0 ? 'good' : 'bad', rows.join('\n'));
  return `${coverage ? renderCoverage(coverage) : ''}${text}\n${noBaseline > 0 ? advice : ''}`;
}

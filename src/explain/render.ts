/** Explanations as text. */

import { CODES, type Severity } from '../diagnostics/codes.js';
import { explain, type Explanation } from './explain.js';

/** The programs keep their columns, so that they can be pasted into a file. */
export function renderExplanation(explanation: Explanation): string {
  const { code, severity, summary, rule, wrong, right } = explanation;
  const examples = wrong && right ? `\nWrong:\n\n${wrong}\nRight:\n\n${right}` : '';
  return `${severity}[${code}]: ${summary}\n\n${rule}\n${examples}`;
}

export function renderCatalogue(): string {
  const width = Math.max(...CODES.map((code) => code.length));
  const rows = (wanted: Severity) =>
    CODES.map(explain)
      .filter(({ severity }) => severity === wanted)
      .map(({ code, summary }) => `  ${code.padEnd(width)}  ${summary}\n`)
      .join('');
  const advice = 'For the rule and examples: ompf explain CODE';
  return `Errors:\n${rows('error')}\nWarnings:\n${rows('warning')}\n${advice}\n`;
}

/** `explain`: the rule behind a diagnostic code, with a wrong and a right program. */

import { CODES, severityOf, type Code, type Severity } from '../diagnostics/codes.js';
import { UsageError } from '../diagnostics/exit-codes.js';
import { suggestion } from '../options/suggestion.js';
import { DIRECTIVE_ERRORS } from './directive-errors.js';
import type { CodeDescription } from './code-description.js';
import { RESULT_MISTAKES } from './result-mistakes.js';
import { SERIAL_ERRORS } from './serial-errors.js';
import { STORAGE_ERRORS } from './storage-errors.js';
import { THREAD_ERRORS } from './thread-errors.js';
import { WARNINGS } from './warnings.js';

export interface Explanation {
  code: Code;
  severity: Severity;
  summary: string;
  rule: string;
  /** A program that gets the code. Absent, with `right`, if no program is to blame for it. */
  wrong?: string;
  /** The same program, mended. */
  right?: string;
}

/** Takes `data-race`, and also `error[data-race]` as copied from a message. Throws a UsageError. */
export function explain(name: string): Explanation {
  const bare = String(name).replace(/^(?:error|warning)?\[(.*)\]:?$/, '$1');
  const code = CODES.find((known) => known === bare.toLowerCase());
  if (code === undefined) {
    throw new UsageError(
      `there is no code "${bare}"${suggestion(bare, CODES)}\nThe command ompf explain lists them all.`,
    );
  }
  const catalogue: Record<Code, CodeDescription> = {
    ...SERIAL_ERRORS,
    ...STORAGE_ERRORS,
    ...DIRECTIVE_ERRORS,
    ...THREAD_ERRORS,
    ...RESULT_MISTAKES,
    ...WARNINGS,
  };
  const { summary, rule, examples } = catalogue[code];
  const program = (text: string) => `${text.slice(1)}\n`;
  return {
    code,
    severity: severityOf(code),
    summary,
    rule: rule.trim(),
    ...(examples && { wrong: program(examples.wrong), right: program(examples.right) }),
  };
}

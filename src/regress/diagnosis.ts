/** The diagnostics of a case: those that `check` must report, and how a failure shows them. */

import type { Code } from '../diagnostics/codes.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { adviceOnDiagnostic } from './advice.js';
import type { CaseProgram } from './case-program.js';
import { isCounted } from './config.js';
import { Failure, type FailureDetails } from './failure.js';

const DIAGNOSTICS_SHOWN = 3;

export async function requireCodes(
  caseProgram: CaseProgram,
  codes: readonly Code[],
  signal: AbortSignal,
): Promise<void> {
  const { testCase } = caseProgram;
  const { diagnostics, partial } = await caseProgram.check(signal);
  const unexpected = diagnostics.filter(
    (it) => !codes.includes(it.code) && isCounted(it, testCase.version),
  );
  const absent = codes.filter((code) => !diagnostics.some((found) => found.code === code));
  const replay = caseProgram.replay('check', caseProgram.checkVariant());
  // What a partial check has found depends on the load of the machine.
  if (partial) {
    const message = `the time limit of ${testCase.options.timeout} s has run out in check`;
    throw new Failure('timeout', message, { replay });
  }
  if (unexpected.length > 0) {
    const names = [...new Set(unexpected.map(({ code }) => code))].join(', ');
    throw new Failure('check', `check reports ${names}`, {
      ...explain(caseProgram, unexpected),
      replay,
    });
  }
  if (absent.length > 0) {
    throw new Failure('check', `check does not report ${absent.join(', ')}`, { replay });
  }
}

export function explain(
  { compilation, testCase }: CaseProgram,
  diagnostics: Diagnostic[],
): FailureDetails {
  const { lines } = compilation;
  const texts = diagnostics
    .slice(0, DIAGNOSTICS_SHOWN)
    .map((diagnostic) => renderDiagnostic(diagnostic, lines, { color: false }));
  const more = diagnostics.length - texts.length;
  const details = [...texts, ...(more > 0 ? [`... and ${more} more`] : [])].join('\n');
  return { details, diagnostics, help: adviceOnDiagnostic(diagnostics[0], testCase) };
}

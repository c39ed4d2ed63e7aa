/** Reads the statements of one file in either form, leaving INCLUDE lines as they are. */

import { readFixedForm } from './fixed-form.js';
import { formOf } from './forms.js';
import { readFreeForm } from './free-form.js';
import type { SourceOptions } from './options.js';
import type { Report } from './report.js';
import type { SourceStatement } from './statement.js';

export function readStatements(
  file: string,
  lines: readonly string[],
  options: SourceOptions,
  report: Report,
): Generator<SourceStatement> {
  const read = formOf(file, options) === 'free' ? readFreeForm : readFixedForm;
  return read(file, lines, options, report);
}

/** Checks a format that is known before the run. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { refuse, unsupported } from '../../diagnostics/reporter.js';
import { checkFormat } from '../../runtime/io/format-parser.js';

export function requireValidFormat(text: string, at: Place): void {
  const mistake = checkFormat(text);
  if (!mistake) return;
  if (mistake.extension) unsupported(at, mistake.extension);
  const rest = text.slice(mistake.offset, mistake.offset + 12);
  refuse(
    'syntax',
    at,
    `this format is wrong: ${mistake.message}`,
    rest.trim() === '' ? undefined : { label: `from ${rest}` },
  );
}

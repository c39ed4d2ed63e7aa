/** Checks a format that is known before the run. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { refuse, unsupported } from '../../diagnostics/reporter.js';
import { FormatMistake, parseFormat } from '../../runtime/io/format-parser.js';

/** `expressions` is how many the parser has found between `<` and `>`. */
export function requireValidFormat(text: string, at: Place, expressions = 0): void {
  const mistake = parseFormat(text);
  if (!(mistake instanceof FormatMistake)) {
    if (mistake.expressions <= expressions) return;
    unsupported(at, '<...> in a format that is computed', 'write the format as one constant');
  }
  const rest = text.slice(mistake.offset, mistake.offset + 12);
  refuse(
    'syntax',
    at,
    `this format is wrong: ${mistake.message}`,
    rest.trim() === '' ? undefined : { label: `from ${rest}` },
  );
}

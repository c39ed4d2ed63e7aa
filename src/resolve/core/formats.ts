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
  if (/DT\s*$/i.test(text.slice(0, mistake.offset)))
    unsupported(at, 'defined input and output (DT in a format)', 'call the procedure by its name');
  const rest = text.slice(mistake.offset, mistake.offset + 12);
  refuse(
    'syntax',
    at,
    `this format is wrong: ${mistake.message}`,
    rest.trim() === '' ? undefined : { label: `from ${rest}` },
  );
}

/** Warnings about lines that start with C$, which mean different things in programs of different ages. */

import { diagnostic, type Diagnostic, type SourceLines } from '../diagnostics/diagnostic.js';
import { isVendorRoutine } from '../link/vendor-routines.js';
import { readCard } from '../source/cards.js';
import type { SourceOptions } from '../source/options.js';
import { vendorOf } from '../source/vendor-sentinels.js';

type Options = Pick<SourceOptions, 'openmp' | 'mp'>;

const SIGN_OF_OPENMP = /\$omp|\bomp_|_OPENMP/i;

function firstLine(lines: SourceLines, holds: (text: string) => boolean) {
  for (const [file, texts] of lines) {
    const index = texts.findIndex(holds);
    if (index >= 0)
      return { file, line: index + 1, column: 1, length: texts[index].trimEnd().length };
  }
  return undefined;
}

function isVendorDirective(text: string): boolean {
  return (
    text.includes('$') &&
    !/^\s*.\$&/.test(text) &&
    vendorOf(text.replace(/^\s+!/, '!')) !== undefined
  );
}

/** For a program whose C$ lines are run although nothing else in it is OpenMP. */
export function conditionalLineWarnings(
  lines: SourceLines,
  { openmp = true, mp }: Options,
): Diagnostic[] {
  const isCode = (text: string) =>
    text[1] === '$' && /^[c*]/i.test(text) && readCard('', 1, text, {}) !== undefined;
  const at = openmp && !mp && firstLine(lines, isCode);
  if (!at || firstLine(lines, (text) => SIGN_OF_OPENMP.test(text))) return [];
  const orMp = firstLine(lines, isVendorDirective)
    ? "; if it is SGI's conditional code, use --mp"
    : '';
  const message = 'this C$ line is read as code, though the program shows no other sign of OpenMP';
  return [
    diagnostic('conditional-line', at, message, {
      help: `if it is a comment, use --no-openmp${orMp}`,
    }),
  ];
}

export function vendorDirectiveWarnings(
  lines: SourceLines,
  { openmp = true, mp }: Options,
): Diagnostic[] {
  const at = openmp && !mp && firstLine(lines, isVendorDirective);
  const message = 'this directive from before OpenMP is read as a comment, as are any others';
  return at ? [diagnostic('vendor-directive', at, message, { help: 'use --mp to obey them' })] : [];
}

/** For the call of a routine that only `--mp` supplies. */
export function withVendorHelp(found: Diagnostic): Diagnostic {
  const name = found.message.slice(found.message.lastIndexOf(' ') + 1);
  if (found.code !== 'undefined-procedure' || !isVendorRoutine(name)) return found;
  return { ...found, help: `use --mp, which has ${name} and obeys the directives that go with it` };
}

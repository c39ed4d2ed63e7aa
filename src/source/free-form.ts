/** Reads the statements of a free-form file, leaving INCLUDE lines as they are. */

import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import { ignoredDirective } from './ignored-code.js';
import { Joiner } from './joiner.js';
import { LIMITS } from './limits.js';
import { LINE_MARKER, placeInLine, tooManyContinuations, type SourceLine } from './line.js';
import type { SourceOptions } from './options.js';
import { notFreeForm } from './other-forms.js';
import type { Report } from './report.js';
import type { SourceStatement } from './statement.js';
import { vendorOf, type Vendor } from './vendor-sentinels.js';

/** A line that is not a comment. */
interface CodeLine extends SourceLine {
  directive: boolean;
  vendor?: Vendor;
  /** The offset of the first character after any sentinel and blanks. */
  start: number;
}

/** A statement or directive whose last line so far ends with an &. */
interface Continued {
  joiner: Joiner;
  first: CodeLine;
  last: CodeLine;
  continuations: number;
}

const INITIAL_SENTINEL = /^[ \t\f]*(?:!\$(omp)?(?:[ \t]+|$))?/i;
const CONTINUING_SENTINEL = /^[ \t\f]*(?:!\$(?:(omp)|(?=[ \t&]))[ \t]*)?/i;
const NO_SENTINEL = /^[ \t\f]*/;
const SPLIT_SENTINEL = /^[ \t]*(!\$[ \t]+omp)[ \t]+[a-z]/i;
const FIXED_SENTINEL = /^[ \t]*([c*]\$omp)\b/i;

/** Undefined for a comment line. */
function codeLine(line: SourceLine, sentinel: RegExp): CodeLine | undefined {
  if (LINE_MARKER.test(line.text)) return undefined;
  const [prefix, omp] = sentinel.exec(line.text) as RegExpExecArray;
  const directive = omp !== undefined;
  const start = prefix.length;
  return start === line.text.length || line.text[start] === '!'
    ? undefined
    : { ...line, directive, start };
}

function vendorLine(line: SourceLine): CodeLine | undefined {
  const indent = line.text.search(/\S/);
  const vendor = line.text[indent] === '!' ? vendorOf(line.text.slice(indent)) : undefined;
  if (!vendor) return undefined;
  const end = indent + (vendor === 'compaq' ? '!$PAR' : '!$').length;
  return { ...line, directive: true, vendor, start: end + line.text.slice(end).search(/\S|$/) };
}

function wrongSentinel(line: CodeLine): Diagnostic | undefined {
  const written = (SPLIT_SENTINEL.exec(line.text) ?? FIXED_SENTINEL.exec(line.text))?.[1];
  if (!written) return undefined;
  const message = `"${written}" is not a sentinel of free form`;
  return diagnostic('syntax', placeInLine(line), message, { help: 'write !$OMP' });
}

/** For a line that is continued, but not by `next`. */
function notContinued({ last }: Continued, next?: CodeLine): Diagnostic {
  const at = placeInLine(last);
  if (!next) {
    return diagnostic('syntax', at, 'this line ends with &, but no line follows to continue it');
  }
  const [message, help] = last.directive
    ? [
        'this directive ends with &, but the next line is no directive',
        'start the next line with !$OMP, or remove the &',
      ]
    : [
        'this statement ends with &, but the next line is a directive',
        'put the directive before or after the whole statement',
      ];
  return diagnostic('syntax', at, message, { help });
}

/** Adds a line to its statement, and tells whether another is to follow. */
function join({ joiner, first }: Continued, line: CodeLine): boolean {
  const { text, start } = line;
  const resumes = line !== first && text[start] === '&';
  // Only an & at both ends joins the halves of a token.
  if (line !== first && !resumes) joiner.addBlank();
  return joiner.add(line, resumes ? start + 1 : start, text.length) === 'ampersand';
}

function finish({ joiner, first, continuations }: Continued): SourceStatement[] {
  const isTooLong = continuations > LIMITS.continuationLines;
  const fault = isTooLong ? tooManyContinuations(first) : wrongSentinel(first);
  return fault ? [joiner.refuse(fault)] : joiner.finish();
}

export function* readFreeForm(
  file: string,
  lines: readonly string[],
  { openmp = true, mp }: SourceOptions,
  report: Report,
): Generator<SourceStatement> {
  const refusal = notFreeForm(file, lines);
  report.hasSkippedUnits ||= refusal !== undefined;
  if (refusal) return report.record(refusal);

  let open: Continued | undefined;
  for (const [index, text] of lines.entries()) {
    const sentinel = !openmp ? NO_SENTINEL : open ? CONTINUING_SENTINEL : INITIAL_SENTINEL;
    const source = { file, line: index + 1, text };
    // `!$&` continues a conditional line too.
    const mayBeVendors: boolean =
      openmp && mp === true && (!open || open.first.vendor !== undefined);
    const line: CodeLine | undefined =
      (mayBeVendors ? vendorLine(source) : undefined) ?? codeLine(source, sentinel);
    if (!line) {
      const warning = openmp && !open && ignoredDirective(file, lines, index, 'free');
      if (warning) report.record(warning);
      continue;
    }
    if (open && open.first.directive !== line.directive) {
      yield open.joiner.refuse(notContinued(open, line));
      open = undefined;
    }
    if (open) open.continuations++;
    open ??= {
      joiner: new Joiner(file, 'free', line),
      first: line,
      last: line,
      continuations: 0,
    };
    open.last = line;
    if (join(open, line)) continue;
    yield* finish(open);
    open = undefined;
  }
  if (open) yield open.joiner.refuse(notContinued(open));
}

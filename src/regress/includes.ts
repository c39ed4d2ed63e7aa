/** Tells the source files that are only pieces of others from those that are programs. */

import path from 'node:path';
import type { SourceLines } from '../diagnostics/diagnostic.js';
import { readAtMost } from '../host/node/whole-files.js';
import { displayText, splitLines } from '../source/decode.js';
import { nameIncludedBy } from '../source/forms.js';
import { LIMITS } from '../source/limits.js';
import type { SourceOptions } from '../source/options.js';
import { Abandoned, Report } from '../source/report.js';
import { readStatements } from '../source/statements.js';
import { kindOf } from '../host/node/folders.js';
import { sizeOf } from './disk.js';

const PROGRAM_OR_END = /^(?:PROGRAM[\w$]+|END(?:PROGRAM[\w$]*)?)$/;

/** The files that these INCLUDE at any depth, each with its includer. A scan is enough for that. */
export function includedFiles(
  programs: Iterable<{ sources: readonly string[]; includeDirs: readonly string[] }>,
): Map<string, string> {
  const included = new Map<string, string>();
  const scan = (file: string, folders: readonly string[]): void => {
    for (const line of linesOf(file)) {
      const name = nameIncludedBy(line);
      if (name === undefined) continue;
      const found = [path.dirname(file), ...folders]
        .map((folder) => path.resolve(folder, displayText(name)))
        .find((candidate) => kindOf(candidate) === 'file');
      if (found === undefined || found === file || included.has(found)) continue;
      included.set(found, file);
      scan(found, folders);
    }
  };
  for (const { sources, includeDirs } of programs) {
    for (const source of sources) scan(source, [path.dirname(source), ...includeDirs]);
  }
  return included;
}

/** A file that is unreadable or too large is its own case's failure, and not the suite's. */
export function linesOf(file: string): string[] {
  try {
    if (sizeOf(file) > LIMITS.sourceBytes) return [];
    return splitLines(readAtMost(file, LIMITS.sourceBytes), LIMITS.sourceLines);
  } catch {
    return [];
  }
}

/** Whether the source has neither a PROGRAM nor an END statement, as a file of declarations has not. */
export function isFragment(lines: SourceLines, options: SourceOptions): boolean {
  try {
    for (const [file, texts] of lines) {
      for (const { text, directive } of readStatements(file, texts, options, new Report())) {
        if (!directive && PROGRAM_OR_END.test(text)) return false;
      }
    }
    // A source that was refused unread has no lines, and may be anything.
    return lines.size > 0;
  } catch (error) {
    if (error instanceof Abandoned) return false;
    throw error;
  }
}

/** The front end's entry: from the bytes of source files to program units. */

import type { Diagnostic, SourceLines } from '../diagnostics/diagnostic.js';
import type { SourceFile, SourceOptions } from '../source/options.js';
import { type IncludeFiles, SourceReader } from '../source/reader.js';
import { Abandoned, Report } from '../source/report.js';
import type { ProgramUnit } from '../ast/ast.js';
import { StatementParser } from './statement-parser.js';
import { UnitReader } from './units.js';

export type { SourceFile, SourceOptions };

export interface ParsedSources {
  units: ProgramUnit[];
  /** False if units may be missing: those of a file that was refused, for one. */
  isWhole: boolean;
  /** By file, in the order that files were first read, and then by line. */
  diagnostics: Diagnostic[];
  lines: SourceLines;
}

export function parseSources(
  sources: readonly SourceFile[],
  options: SourceOptions,
  files: IncludeFiles,
): ParsedSources {
  const report = new Report(options.maxErrors);
  const reader = new SourceReader(options, files, report);
  const units: ProgramUnit[] = [];
  const unitReader = new UnitReader(new StatementParser(report), report, units);
  try {
    for (const source of sources) unitReader.read(reader.read(source));
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  const { lines } = reader;
  const order = new Map([...lines.keys()].map((name, index) => [name, index]));
  const rank = ({ file }: Diagnostic) => order.get(file) ?? order.size;
  const diagnostics = report.diagnostics.sort((a, b) => rank(a) - rank(b) || a.line - b.line);
  return { units, isWhole: !report.hasSkippedUnits, diagnostics, lines };
}

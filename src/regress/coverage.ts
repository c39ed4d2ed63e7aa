/** Line coverage of a suite: for each line, how many cases ran it. */

import type { ProgramUnit } from '../ast/ast.js';
import { printable } from '../diagnostics/render-text.js';
import type { LibraryFile } from '../link/library-file.js';
import { VENDOR_LIBRARY_NAME } from '../link/vendor-routines.js';
import { lineKey, type Line } from '../lower/core/probes.js';
import { isDeclaration, visitStatements } from '../resolve/core/syntax-walk.js';
import type { CoverageSummary } from './api.js';
import type { TestCase } from './test-case.js';
import { Failure } from './failure.js';
import type { Libraries } from './libraries.js';
import type { CoveredLine } from './probed-run.js';

/** These leave nothing to run at their own line. */
const UNCOUNTED = new Set(['continue', 'return', 'invalid', 'block']);

function linesOf({ body }: ProgramUnit): Line[] {
  const lines: Line[] = [];
  visitStatements(body, (statement) => {
    if (!isDeclaration(statement) && !UNCOUNTED.has(statement.kind)) lines.push(statement.at);
    return true;
  });
  return lines;
}

function withInner(unit: ProgramUnit): ProgramUnit[] {
  return [unit, ...unit.contains.flatMap(withInner)];
}

export class Coverage {
  private readonly files = new Map<string, Map<number, number>>();

  addCase(lines: readonly CoveredLine[]): void {
    for (const line of lines) this.count(line, 0);
    const ran = new Map(lines.filter((line) => line.ran).map((line) => [lineKey(line), line]));
    for (const line of ran.values()) this.count(line, 1);
  }

  /** The procedures that no case can reach have no probes, so their lines come from their syntax. */
  addUnreached(cases: readonly TestCase[], libraries: Libraries): void {
    const own = new Set(
      cases.flatMap((testCase) => testCase.sources.map((file) => libraries.fileOf(testCase, file))),
    );
    const byLink = new Map(cases.map((testCase) => [testCase.link, testCase]));
    const linked = [...byLink.values()].flatMap((testCase) => libraries.archiveOf(testCase).files);
    const unitsOf = (file: LibraryFile) => {
      try {
        return own.has(file) || !file.hasMain ? file.syntax.units : [];
      } catch (error) {
        // The cases that need a file that cannot be read have failed.
        if (error instanceof Failure) return [];
        throw error;
      }
    };
    const unreached = [...new Set([...own, ...linked])]
      .flatMap(unitsOf)
      .flatMap(withInner)
      .map(linesOf)
      .filter((lines) => !lines.some(({ file, line }) => this.files.get(file)?.has(line)));
    for (const line of unreached.flat()) this.count(line, 0);
  }

  private count({ file, line }: Line, cases: number): void {
    if (file === VENDOR_LIBRARY_NAME) return;
    let lines = this.files.get(file);
    if (!lines) this.files.set(file, (lines = new Map()));
    lines.set(line, (lines.get(line) ?? 0) + cases);
  }

  summary(): CoverageSummary {
    const files = [...this.files]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([file, lines]) => ({
        file,
        lines: lines.size,
        run: [...lines.values()].filter(Boolean).length,
      }));
    const total = (key: 'lines' | 'run') => files.reduce((sum, file) => sum + file[key], 0);
    return { lines: total('lines'), run: total('run'), files };
  }

  lcov(): string {
    const records = this.summary().files.flatMap(({ file, lines, run }) => {
      const counts = [...(this.files.get(file) ?? [])].sort(([a], [b]) => a - b);
      const rows = counts.map(([line, cases]) => `DA:${line},${cases}`);
      return ['TN:', `SF:${printable(file)}`, ...rows, `LF:${lines}`, `LH:${run}`, 'end_of_record'];
    });
    return records.map((row) => `${row}\n`).join('');
  }
}

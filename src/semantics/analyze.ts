/** The entry of semantics: from program units to the Program. */

import type { Diagnostic, Place } from '../diagnostics/diagnostic.js';
import type { Program } from '../program/program.js';
import type { ProgramUnit } from '../syntax/ast.js';

export interface AnalysisOptions {
  openmp: boolean;
  boundsChecks: boolean;
}

export interface Analysis {
  /** Absent when there are errors, here or in a damaged unit. */
  program: Program | undefined;
  /** The place of each Site. */
  sites: Place[];
  diagnostics: Diagnostic[];
  /** Mistakes that compilers let through, which only `ompf check` reports. */
  checkOnly: Diagnostic[];
}

export function analyze(_units: readonly ProgramUnit[], _options: AnalysisOptions): Analysis {
  throw new Error('semantics is not written yet');
}

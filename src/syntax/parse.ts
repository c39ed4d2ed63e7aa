/** The front end's entry: from the bytes of source files to program units. */

import type { Diagnostic, SourceLines } from '../diagnostics/diagnostic.js';
import type { Files } from '../host/host.js';
import type { SourceFile, SourceOptions } from '../source/options.js';
import type { ProgramUnit } from './ast.js';

export type { SourceFile, SourceOptions };

export interface ParsedSources {
  units: ProgramUnit[];
  diagnostics: Diagnostic[];
  lines: SourceLines;
}

export function parseSources(
  _sources: readonly SourceFile[],
  _options: SourceOptions,
  _files: Pick<Files, 'readFile'>,
): ParsedSources {
  throw new Error('the parser is not written yet');
}

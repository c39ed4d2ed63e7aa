/** `--dump`: one of the forms that a program goes through, as text. */

import { printAst } from '../ast/print.js';
import {
  hasErrors,
  inSourceOrder,
  type Diagnostic,
  type SourceLines,
} from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import type { ProgramOptions } from '../options/options.js';
import { printProgram } from '../program/print.js';
import type { SourceFile } from '../source/options.js';
import { printTypedTree } from '../typed/print.js';
import { compile, parse } from './compile.js';
import { resolveSources } from './translate.js';

export const DUMP_FORMS = ['ast', 'typed', 'program'] as const;

export type DumpForm = (typeof DUMP_FORMS)[number];

interface Dump {
  /** Absent if the source is refused before it gets to that form. */
  text: string | undefined;
  diagnostics: Diagnostic[];
  lines: SourceLines;
}

export function dump(
  form: DumpForm,
  sources: SourceFile[],
  options: ProgramOptions,
  host: Host,
): Dump {
  switch (form) {
    case 'ast': {
      const { units, diagnostics, lines } = parse(sources, options, host);
      return { text: hasErrors(diagnostics) ? undefined : printAst(units), diagnostics, lines };
    }
    case 'typed': {
      const parsed = parse(sources, options, host);
      const { program, diagnostics: found } = resolveSources(parsed, options);
      const { lines } = parsed;
      const diagnostics = inSourceOrder([...parsed.diagnostics, ...found], lines);
      const text = program && !hasErrors(diagnostics) ? printTypedTree(program) : undefined;
      return { text, diagnostics, lines };
    }
    case 'program': {
      const { runnable, diagnostics, lines } = compile(sources, options, host);
      const text = runnable && printProgram(runnable.program, runnable.sites);
      return { text, diagnostics, lines };
    }
  }
}

/** The middle of the compiler: from syntax, through the typed tree, to the Program. */

import { inSourceOrder, type Diagnostic, type Place } from '../diagnostics/diagnostic.js';
import type { LoweringOptions } from '../lower/core/lowering.js';
import type { Probes } from '../lower/core/probes.js';
import { constantEvaluator } from '../lower/evaluate.js';
import { lower } from '../lower/lower.js';
import type { ProgramOptions } from '../options/options.js';
import type { Program } from '../program/program.js';
import { wideDefaults } from '../resolve/core/kinds.js';
import { resolve, type Resolved } from '../resolve/resolve.js';
import type { ParsedSources } from '../syntax/parse.js';

export interface Translation {
  /** Absent when there are errors. */
  program: Program | undefined;
  /** The place of each Site. */
  sites: Place[];
  diagnostics: Diagnostic[];
  /** Mistakes that compilers let through, which only `check` reports. */
  checkOnly: Diagnostic[];
}

function loweringOptions(options: ProgramOptions): LoweringOptions {
  const { openmp = true, boundsCheck = true, signZero = true } = options;
  return { openmp, boundsChecks: boundsCheck, signZero };
}

export function resolveSources(parsed: ParsedSources, options: ProgramOptions): Resolved {
  return resolve(parsed, constantEvaluator(loweringOptions(options)), wideDefaults(options));
}

export function translate(
  parsed: ParsedSources,
  options: ProgramOptions,
  probes?: Probes,
): Translation {
  const { program: tree, diagnostics, checkOnly } = resolveSources(parsed, options);
  const lowered = tree && lower(tree, { ...loweringOptions(options), probes });
  return {
    program: lowered?.program,
    sites: lowered?.sites ?? [],
    diagnostics: inSourceOrder([...diagnostics, ...(lowered?.diagnostics ?? [])], parsed.lines),
    checkOnly: inSourceOrder(checkOnly, parsed.lines),
  };
}

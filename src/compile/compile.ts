/** From the caller's sources to a Program. */

import {
  hasErrors,
  inSourceOrder,
  type Diagnostic,
  type Place,
  type SourceLines,
} from '../diagnostics/diagnostic.js';
import { FileError, type Host } from '../host/host.js';
import type { Program } from '../program/program.js';
import { LIMITS, MOST_BYTES_TO_READ } from '../source/limits.js';
import { tooManyErrors } from '../source/report.js';
import { parseSources, type ParsedSources, type SourceFile } from '../syntax/parse.js';
import { UsageError } from '../diagnostics/exit-codes.js';
import { fileScope, type ProgramOptions } from '../options/options.js';
import { translate } from './translate.js';

export interface Runnable {
  program: Program;
  /** The place of each Site. */
  sites: Place[];
}

export interface Compilation {
  /** Absent if the source is refused. */
  runnable?: Runnable;
  /** False only if the files are known to hold nothing but procedures and BLOCK DATA. */
  hasMain: boolean;
  lines: SourceLines;
  diagnostics: Diagnostic[];
  /** Mistakes that compilers let through, which only `check` reports. */
  checkOnly: Diagnostic[];
}

const UNNAMED = 'program.f';

/** The most that the trees take for a character of code, with room for the collector to work. */
const HEAP_BYTES_FOR_CHARACTER = 400;

export function readSources(options: ProgramOptions, host: Host): SourceFile[] {
  const { source, files = [] } = options;
  // The caller chose these files, so the sandbox does not apply to them.
  const disk = host.files({ cwd: fileScope(options, host).cwd });
  const sources = [...(source === undefined ? [] : [{ name: UNNAMED, text: source }]), ...files];
  if (sources.length === 0) throw new UsageError('no source was given');
  return sources.map((file) => {
    if (typeof file !== 'string') {
      const { name, text } = file;
      return { name, bytes: typeof text === 'string' ? new TextEncoder().encode(text) : text };
    }
    try {
      return { name: file, bytes: disk.readFile(file, MOST_BYTES_TO_READ) };
    } catch (error) {
      if (error instanceof FileError) throw new UsageError(`cannot read ${file}: ${error.message}`);
      throw error;
    }
  });
}

export function parse(sources: SourceFile[], options: ProgramOptions, host: Host): ParsedSources {
  const { lineLength } = options;
  return parseSources(
    sources,
    {
      ...options,
      lineLength: lineLength === 'none' ? Infinity : lineLength,
      maxCharacters: () => host.heapBytes() / HEAP_BYTES_FOR_CHARACTER,
    },
    host.files(fileScope(options, host)),
  );
}

export function compile(sources: SourceFile[], options: ProgramOptions, host: Host): Compilation {
  const parsed = parse(sources, options, host);
  const translation = translate(parsed, options);
  const { program, sites, checkOnly } = translation;
  const diagnostics = withinLimit(
    inSourceOrder([...parsed.diagnostics, ...translation.diagnostics], parsed.lines),
  );
  const runnable = program && !hasErrors(diagnostics) ? { program, sites } : undefined;
  const hasMain = !parsed.isWhole || parsed.units.some(({ kind }) => kind === 'program');
  return { runnable, hasMain, lines: parsed.lines, diagnostics, checkOnly };
}

function withinLimit(diagnostics: Diagnostic[]): Diagnostic[] {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length <= LIMITS.errors) return diagnostics;
  const first = errors[LIMITS.errors];
  return [...diagnostics.slice(0, diagnostics.indexOf(first)), tooManyErrors(first)];
}

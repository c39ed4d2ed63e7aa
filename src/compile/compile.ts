/** From the caller's sources to a Program. */

import {
  hasErrors,
  inSourceOrder,
  type Diagnostic,
  type Place,
  type SourceLines,
} from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { Archive, type Linked } from '../link/archive.js';
import { LibraryFile } from '../link/library-file.js';
import { VENDOR_LIBRARY_NAME, vendorLibrary } from '../link/vendor-routines.js';
import type { Program } from '../program/program.js';
import { LIMITS } from '../source/limits.js';
import { tooManyErrors } from '../source/report.js';
import { parseSources, type SourceFile, type SourceOptions } from '../syntax/parse.js';
import { UsageError } from '../diagnostics/exit-codes.js';
import { fileScope, type ProgramOptions } from '../options/options.js';
import {
  conditionalLineWarnings,
  vendorDirectiveWarnings,
  withVendorHelp,
} from './dollar-lines.js';
import type { PackedProgram } from './packed.js';
import { SourceFinder } from './sources.js';
import { resolveSources, translate } from './translate.js';

export interface Runnable {
  program: Program;
  /** The place of each Site. */
  sites: Place[];
  /** What the workers are sent in place of the program, which then may not be observed. */
  packed?: PackedProgram;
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
  const finder = new SourceFinder(options, host);
  const given = [...(source === undefined ? [] : [{ name: UNNAMED, text: source }]), ...files];
  const sources = given.flatMap((file) => {
    if (typeof file === 'string') {
      return finder.programFilesOf(file).map((name) => ({ name, bytes: finder.read(name) }));
    }
    const { name, text } = file;
    return { name, bytes: typeof text === 'string' ? new TextEncoder().encode(text) : text };
  });
  if (sources.length === 0) throw new UsageError('no source was given');
  return sources;
}

export function sourceOptionsOf(options: ProgramOptions, host: Host): SourceOptions {
  const { form, lineLength, includeDirs, dLines, openmp, mp, cpp, defines, undefines } = options;
  return {
    ...{ form, includeDirs, dLines, openmp, mp, cpp, defines, undefines },
    lineLength: lineLength === 'none' ? Infinity : lineLength,
    maxCharacters: () => host.heapBytes() / HEAP_BYTES_FOR_CHARACTER,
  };
}

export function libraryFile(
  name: string,
  read: () => Uint8Array,
  options: ProgramOptions,
  host: Host,
): LibraryFile {
  return new LibraryFile(
    name,
    read,
    sourceOptionsOf(options, host),
    host.files(fileScope(options, host)),
  );
}

export function builtInLibraries({ mp, openmp }: ProgramOptions, host: Host): LibraryFile[] {
  const read = () => new TextEncoder().encode(vendorLibrary());
  return mp ? [libraryFile(VENDOR_LIBRARY_NAME, read, { form: 'free', openmp }, host)] : [];
}

function archiveOf(options: ProgramOptions, host: Host): Archive {
  const finder = new SourceFinder(options, host);
  const names = new Set(options.link?.flatMap((name) => finder.filesOf(name)));
  const files = [...names].map((name) => {
    // A library that is not there is refused even if nothing is needed from it.
    const bytes = finder.read(name);
    return libraryFile(name, () => bytes, options, host);
  });
  return new Archive([...files, ...builtInLibraries(options, host)]);
}

/** The program's units, and the members of its libraries that they need. */
export function parse(
  sources: SourceFile[],
  options: ProgramOptions,
  host: Host,
  archive = archiveOf(options, host),
): Linked {
  const files = host.files(fileScope(options, host));
  return archive.link(parseSources(sources, sourceOptionsOf(options, host), files));
}

export function compile(sources: SourceFile[], options: ProgramOptions, host: Host): Compilation {
  return compileParsed(parse(sources, options, host), options);
}

/** For what speaks of a program in the user's terms. A Compilation keeps no tree, which is large. */
export function typedTreeOf(sources: SourceFile[], options: ProgramOptions, host: Host) {
  return resolveSources(parse(sources, options, host), options).program;
}

export function compileParsed(parsed: Linked, options: ProgramOptions): Compilation {
  const translation = translate(parsed, options);
  const { program, sites } = translation;
  const checkOnly = [...translation.checkOnly, ...vendorDirectiveWarnings(parsed.lines, options)];
  const warnings = conditionalLineWarnings(parsed.lines, options);
  const diagnostics = withinLimit(
    inSourceOrder(
      [...warnings, ...parsed.diagnostics, ...translation.diagnostics.map(withVendorHelp)],
      parsed.lines,
    ),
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

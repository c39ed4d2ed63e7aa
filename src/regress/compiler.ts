/** The reference compiler: finding it, and the command that builds a case with it. */

import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { onDisk } from '../host/node/file-names.js';
import { hasDirectives } from '../source/cpp.js';
import { formOf, isForPreprocessor } from '../source/forms.js';
import type { TestCase } from './test-case.js';
import { kindOf } from '../host/node/folders.js';
import { linesOf } from './includes.js';
import { runProcess, type Launch } from './process.js';

export interface Compiler {
  /** As the user gave it. */
  command: string;
  name: string;
  program: string;
  flags: string[];
  /** Only gfortran's flags are known. Any other compiler gets those that the user gave. */
  isGnu: boolean;
}

const PROBE = { seconds: 30, maxBytes: 2 ** 20 };

/** A directive, a conditional line or a call of the library. */
const USES_OPENMP = /^\s*[c*!]\$|omp_/im;

/** The first definition wins, and a procedure that nobody calls needs nothing. */
const AS_AN_ARCHIVE = ['-ffunction-sections', '-Wl,--gc-sections,--allow-multiple-definition'];

const MODULE_LINE = /^\s*module\s+(\w+)\s*(?:[!;]|$)/i;
const USE_LINE = /^\s*use\b(?:.*::)?\s*(\w+)/i;

export async function findCompiler(
  command: string,
  launch: Pick<Launch, 'cwd' | 'env' | 'signal'>,
): Promise<Compiler> {
  const isOnePath = kindOf(path.resolve(launch.cwd, command)) === 'file';
  const [given, ...flags] = isOnePath ? [command] : command.trim().split(/\s+/);
  if (given === '') throw new UsageError('the reference must name a compiler, such as gfortran');
  const program = /[\\/]/.test(given) ? path.resolve(launch.cwd, given) : given;
  const { stdout, mishap } = await runProcess([program, '--version'], { ...launch, ...PROBE });
  if (mishap && !launch.signal?.aborted) {
    throw new UsageError(`the reference compiler ${given} ${mishap}`);
  }
  const isGnu = stdout.includes('GNU Fortran');
  return { command, name: path.basename(given), program, flags, isGnu };
}

function gnuFlags({ options, sources: own }: TestCase, sources: readonly string[]): string[] {
  const { openmp = true, lineLength = 72, includeDirs, dLines, signZero = true } = options;
  // -fopenmp also moves local variables to the stack, which breaks old programs that lack SAVE.
  const parallel = sources.some((file) =>
    USES_OPENMP.test(fs.readFileSync(onDisk(file), 'latin1')),
  );
  return [
    ...['-std=legacy', '-w', `-ffixed-line-length-${lineLength}`],
    dLines ? '-fd-lines-as-code' : '-fd-lines-as-comments',
    ...(openmp && parallel ? ['-fopenmp'] : []),
    ...(signZero ? [] : ['-fno-sign-zero']),
    ...includeDirs.map((folder) => `-I${folder}`),
    '-ffree-line-length-none',
    ...(options.defaultReal8 ? ['-fdefault-real-8', '-fdefault-double-8'] : []),
    ...(options.defaultInteger8 ? ['-fdefault-integer-8'] : []),
    ...(sources.length > own.length && process.platform !== 'darwin' ? AS_AN_ARCHIVE : []),
    ...(options.defines ?? []).map((macro) => `-D${macro}`),
    ...(options.undefines ?? []).map((name) => `-U${name}`),
    ...(options.form ? [`-f${options.form}-form`] : []),
  ];
}

/** A compiler must have seen a module before its USE. Otherwise the order stays. */
function modulesFirst(sources: readonly string[]): string[] {
  const names = (file: string, pattern: RegExp) =>
    linesOf(file).flatMap((line) => pattern.exec(line)?.[1].toUpperCase() ?? []);
  const homes = new Map(
    sources.toReversed().flatMap((file) => names(file, MODULE_LINE).map((name) => [name, file])),
  );
  const seen = new Set<string>();
  const withModules = (file: string | undefined): string[] => {
    if (file === undefined || seen.has(file)) return [];
    seen.add(file);
    return [...names(file, USE_LINE).flatMap((name) => withModules(homes.get(name))), file];
  };
  return sources.flatMap(withModules);
}

/** gfortran knows fewer suffixes than ompf, so each file is given with its language. */
function gnuSources({ options }: TestCase, sources: readonly string[]): string[] {
  const language = (file: string) => {
    const form = formOf(file, options);
    const isPreprocessed =
      options.cpp || isForPreprocessor(file) || hasDirectives(linesOf(file), form);
    return (form === 'free' ? 'f95' : 'f77') + (isPreprocessed ? '-cpp-input' : '');
  };
  return [...sources.flatMap((file) => ['-x', language(file), file]), '-x', 'none'];
}

/** The user's flags come last, where they win and where libraries belong. */
export function compileCommand(
  { program, flags, isGnu }: Compiler,
  testCase: TestCase,
  sources: readonly string[],
  executable: string,
): string[] {
  const files = isGnu
    ? [...gnuFlags(testCase, sources), ...gnuSources(testCase, modulesFirst(sources))]
    : sources;
  return [program, ...files, '-o', executable, ...flags];
}

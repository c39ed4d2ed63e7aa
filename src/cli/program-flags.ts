/** The flags of every command that takes a program, and the library options that they stand for. */

import type { ArgumentsCamelCase, InferredOptionTypes, Options } from 'yargs';
import { ENGINES, MEMORY_MODELS, type ProgramOptions } from '../options/options.js';
import { interruption, stdin } from './stdio.js';

/** Of a flag that is given twice, the last counts. */
export function last<T>(value: T | T[]): T {
  return Array.isArray(value) ? value[value.length - 1] : value;
}

/** A number flag. The library checks its range. */
export function numberFlag(describe: string) {
  const coerce = (value: string | string[]) => (last(value).trim() ? Number(last(value)) : NaN);
  return { describe, type: 'string', requiresArg: true, coerce } as const;
}

export function stringFlag(describe: string) {
  return { describe, type: 'string', requiresArg: true, coerce: last<string> } as const;
}

export function choiceFlag<const Choice extends string>(
  meaning: string,
  choices: readonly Choice[],
) {
  const describe = `${meaning} (${choices.join(', ')})`;
  return { describe, choices, requiresArg: true, coerce: last<Choice> } as const;
}

function switchFlag(describe: string) {
  return { describe, type: 'boolean' } as const;
}

export const PROGRAM_FLAGS = {
  threads: { ...numberFlag('Default team size, else OMP_NUM_THREADS, else the cores'), alias: 't' },
  'no-openmp': switchFlag('Treat directives and C$ lines as comments'),
  'line-length': stringFlag('Last column of code: 72, 132, any number, or none'),
  include: {
    describe: 'A folder in which INCLUDE looks',
    alias: 'I',
    type: 'string',
    array: true,
    nargs: 1,
  },
  'd-lines': switchFlag('Treat lines with D in column 1 as code'),
  'no-bounds-check': switchFlag('For programs that overrun their arrays on purpose'),
  'no-sign-zero': switchFlag('Print -0.0 as 0.0, as Fortran 77 did'),
  engine: choiceFlag('tree keeps the hot tier off; wasm uses it for all code', ENGINES),
  seed: numberFlag('Threads take turns, in a repeatable order that this number picks'),
  memory: choiceFlag('relaxed: threads see only what FLUSH guarantees', MEMORY_MODELS),
  timeout: numberFlag('Time limit, in seconds'),
  'max-memory': numberFlag("Limit on the program's data, in MB"),
  'max-output': numberFlag("Limit on the program's output, in MB"),
  sandbox: stringFlag('Keep OPEN, INQUIRE and INCLUDE inside this folder; hide the environment'),
} as const satisfies Record<string, Options>;

export const FILES = {
  describe: 'The source files that make the program together',
  type: 'string',
  array: true,
  demandOption: true,
} as const;

export type ProgramFlags = ArgumentsCamelCase<InferredOptionTypes<typeof PROGRAM_FLAGS>>;

/** A switch that was not given leaves the library's default. */
function opposite(flag: boolean | undefined): boolean | undefined {
  return flag === undefined ? undefined : !flag;
}

export function flagOptions(flags: ProgramFlags): ProgramOptions & { signal: AbortSignal } {
  const { lineLength } = flags;
  return {
    threads: flags.threads,
    openmp: opposite(flags.noOpenmp),
    lineLength: lineLength === undefined || lineLength === 'none' ? lineLength : Number(lineLength),
    includeDirs: flags.include,
    dLines: flags.dLines,
    boundsCheck: opposite(flags.noBoundsCheck),
    signZero: opposite(flags.noSignZero),
    engine: flags.engine,
    seed: flags.seed,
    memory: flags.memory,
    timeout: flags.timeout,
    maxMemory: flags.maxMemory,
    maxOutput: flags.maxOutput,
    sandbox: flags.sandbox,
    signal: interruption(),
  };
}

/** The options of a command that is given `FILE... [-- ARG...]`. */
export function programOptions(flags: ProgramFlags & { files: string[] }): ProgramOptions {
  const args = (flags['--'] as string[] | undefined) ?? [];
  return { ...flagOptions(flags), files: flags.files, args, stdin };
}

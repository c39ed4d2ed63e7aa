/** The flags of every command that takes a program, and the library options that they stand for. */

import type { Options } from 'yargs';
import type { Option, ValueKind } from '../options/option.js';
import type { ProgramOptions } from '../options/options.js';
import { OPTION_ROWS, type OptionName, type OPTIONS } from '../options/table.js';
import { interruption } from './signals.js';
import { stdin } from './stdio.js';

/** Of a flag that is given twice, the last counts. */
export function last<T>(value: T | T[]): T {
  return Array.isArray(value) ? value[value.length - 1] : value;
}

function numberOf(text: string): number {
  return text.trim() ? Number(text) : NaN;
}

/** A number flag. The library checks its range. */
export function numberFlag(describe: string) {
  const coerce = (value: string | string[]) => numberOf(last(value));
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

function flagOf({ help, value }: Option): Options {
  switch (value.kind) {
    case 'switch':
      return { describe: help, type: 'boolean' };
    case 'count':
      return value.or === undefined ? numberFlag(help) : stringFlag(help);
    case 'limit':
      return numberFlag(help);
    case 'choice':
      return choiceFlag(help, value.choices);
    case 'path':
      return stringFlag(help);
    case 'paths':
    case 'texts':
      return { describe: help, type: 'string', array: true, nargs: 1 };
  }
}

export const PROGRAM_FLAGS = Object.fromEntries(
  OPTION_ROWS.map(([, option]) => [option.flag, { ...flagOf(option), alias: option.alias }]),
) as Record<(typeof OPTIONS)[OptionName]['flag'], Options>;

export const FILES = {
  describe: 'The source files that make the program together: paths, folders, globs or @list',
  type: 'string',
  array: true,
  demandOption: true,
} as const;

/** What yargs has read, by the names of the flags. */
type ProgramFlags = Record<string, unknown>;

/** A flag that was not given leaves the library's default. */
function valueOf(kind: ValueKind, given: unknown): unknown {
  if (kind.kind === 'switch' && given !== undefined) return given !== kind.default;
  if (kind.kind === 'count' && typeof given === 'string' && given !== kind.or)
    return numberOf(given);
  return given;
}

export function flagOptions(flags: ProgramFlags): ProgramOptions & { signal: AbortSignal } {
  const values = OPTION_ROWS.map(([name, { flag, value }]) => [name, valueOf(value, flags[flag])]);
  return { ...(Object.fromEntries(values) as ProgramOptions), signal: interruption() };
}

/** The options of a command that is given `FILE... [-- ARG...]`. */
export function programOptions(flags: ProgramFlags & { files: string[] }): ProgramOptions {
  const args = (flags['--'] as string[] | undefined) ?? [];
  return { ...flagOptions(flags), files: flags.files, args, stdin };
}

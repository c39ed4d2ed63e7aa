/** The options of the library. */

import type { FileScope, Host } from '../host/host.js';
import { requireValue } from './option.js';
import { OPTION_ROWS, type OptionValues } from './table.js';

export type Engine = NonNullable<OptionValues['engine']>;
export type MemoryModel = NonNullable<OptionValues['memory']>;

/** A program, and how to run it. Every command takes these. */
export interface ProgramOptions extends OptionValues {
  /** The text of a program; diagnostics call it `program.f`. */
  source?: string | Uint8Array;
  /** The files that make the program together: paths, or texts with their names. */
  files?: readonly (string | { name: string; text: string | Uint8Array })[];
  /** What GETARG sees. */
  args?: readonly string[];
  /** Standard input; empty unless given. */
  stdin?: string | Uint8Array | AsyncIterable<Uint8Array>;
  /** What relative paths start from; the process's own folder unless given. */
  cwd?: string;
  /** The environment, `OMP_` variables included; the process's own unless given. */
  env?: Readonly<Record<string, string>>;
  /** Aborting it ends the run as Ctrl-C does. */
  signal?: AbortSignal;
}

/** Throws a UsageError for the first value that is wrong. */
export function validateOptions(options: OptionValues): void {
  for (const [name, { value }] of OPTION_ROWS) requireValue(value, options[name]);
}

export function fileScope({ cwd, sandbox }: ProgramOptions, host: Host): FileScope {
  return { cwd: cwd ?? host.cwd(), sandbox };
}

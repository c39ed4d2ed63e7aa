/** The options of the library. */

import { UsageError } from '../diagnostics/exit-codes.js';
import type { FileScope, Host } from '../host/host.js';

/** `wasm` sends every procedure to the hot tier at once, which is how that tier is tested. */
export type Engine = 'auto' | 'tree' | 'wasm';

export type MemoryModel = 'native' | 'relaxed';

/** A program, and how to run it. Every command takes these. */
export interface ProgramOptions {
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
  /** The default team size; else `OMP_NUM_THREADS`; else the cores, or 4 with a seed. */
  threads?: number;
  /** False makes comments of directives and conditional lines. */
  openmp?: boolean;
  /** The last column that holds code; 72 unless given. */
  lineLength?: number | 'none';
  includeDirs?: readonly string[];
  /** True makes code of the lines with D in column 1. */
  dLines?: boolean;
  /** False lets subscripts leave their bounds. */
  boundsCheck?: boolean;
  /** False prints -0.0 as 0.0. */
  signZero?: boolean;
  /** `tree` keeps the hot tier off; `wasm` uses it for all code, hot or not. */
  engine?: Engine;
  /** The threads take turns, in an order that this number fixes, and the clocks are virtual. */
  seed?: number;
  /** `relaxed` lets threads see only what flushes guarantee. It picks a seed if none is given. */
  memory?: MemoryModel;
  /** Seconds. */
  timeout?: number;
  /** Megabytes of the program's data. */
  maxMemory?: number;
  /** Megabytes on the standard streams, and as many again in files. */
  maxOutput?: number;
  /** OPEN, INQUIRE and INCLUDE stay inside this folder, and no environment is read. */
  sandbox?: string;
  /** Aborting it ends the run as Ctrl-C does. */
  signal?: AbortSignal;
}

export const ENGINES: readonly Engine[] = ['auto', 'tree', 'wasm'];

export const MEMORY_MODELS: readonly MemoryModel[] = ['native', 'relaxed'];

export function requireCount(name: string, value: unknown, least: number, most = Infinity): void {
  if (value === undefined) return;
  if (Number.isSafeInteger(value) && Number(value) >= least && Number(value) <= most) return;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw new UsageError(`${name} must be a whole number, ${range}`);
}

export function requireChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.some((choice) => choice === value)) return;
  throw new UsageError(`${name} must be one of ${choices.join(', ')}`);
}

export function fileScope({ cwd, sandbox }: ProgramOptions, host: Host): FileScope {
  return { cwd: cwd ?? host.cwd(), sandbox };
}

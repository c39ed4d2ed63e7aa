/** The options of the library, and the Settings that they and the environment amount to. */

import type { FileScope, Host } from '../host/host.js';
import { MAX_THREADS } from '../runtime/layout.js';
import { controlsOf } from '../threads/environment.js';
import { MAX_SEED } from '../threads/seeded/dice.js';
import { UsageError } from './exit-codes.js';
import type { Engine, MemoryModel, Settings } from './job.js';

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

/** A seeded run is the same on every machine, so it sees this many cores on all of them. */
const SEEDED_CORES = 4;

/** A seed that ompf picks is short, because someone will type it. */
const PICKED_SEEDS = 100_000;

const MEGABYTE = 2 ** 20;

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

function limit(name: string, value: number | undefined, unit: number): number {
  if (value === undefined) return Infinity;
  if (typeof value !== 'number' || !(value > 0)) throw new UsageError(`${name} must be above 0`);
  return value * unit;
}

/** All that a program in a sandbox learns of where it runs. */
const SANDBOXED_PROCESS = { id: 1, hostName: 'localhost', folder: '.' };

export function fileScope({ cwd, sandbox }: ProgramOptions, host: Host): FileScope {
  return { cwd: cwd ?? host.cwd(), sandbox };
}

/** `warn` is told of each `OMP_` variable whose value makes no sense, and which is ignored. */
export function settingsOf(
  options: ProgramOptions,
  host: Host,
  warn: (message: string) => void,
): Settings {
  const { threads, lineLength, engine, sandbox, openmp = true } = options;
  requireCount('the number of threads', threads, 1, MAX_THREADS);
  if (lineLength !== 'none') requireCount('the line length', lineLength, 7);
  requireChoice('the engine', engine, ENGINES);
  const { memory = 'native' } = options;
  requireChoice('the memory model', memory, MEMORY_MODELS);
  requireCount('the seed', options.seed, 0, MAX_SEED);
  const seed =
    options.seed ?? (memory === 'relaxed' ? Math.ceil(Math.random() * PICKED_SEEDS) : undefined);
  const cores = seed === undefined ? host.cores : SEEDED_CORES;
  const files = fileScope(options, host);
  if (
    sandbox !== undefined &&
    host.files({ cwd: files.cwd }).status(sandbox)?.kind !== 'directory'
  ) {
    throw new UsageError(`the sandbox ${sandbox} is not a folder`);
  }

  const environment = options.env ?? host.environment();
  const controls = controlsOf(environment, warn);
  const [main] = options.files ?? [];
  return {
    thread: {
      controls: {
        ...controls,
        threads: openmp ? (threads ?? (controls.threads || cores)) : 1,
      },
      processors: openmp ? cores : 1,
      cores: host.cores,
      strictBarriers: false,
    },
    runtime: {
      args: [(typeof main === 'string' ? main : main?.name) ?? 'program', ...(options.args ?? [])],
      environment: sandbox === undefined ? environment : {},
      process: sandbox === undefined ? { ...host.process(), folder: files.cwd } : SANDBOXED_PROCESS,
      signZero: options.signZero ?? true,
      maxOutputBytes: Math.floor(limit('the limit on output', options.maxOutput, MEGABYTE)),
      randomSeed: seed ?? Math.floor(Math.random() * 2 ** 31),
    },
    files,
    engine: engine ?? 'auto',
    seed,
    memory,
    maxMemoryBytes: Math.floor(limit('the limit on memory', options.maxMemory, MEGABYTE)),
    timeoutSeconds: limit('the time limit', options.timeout, 1),
  };
}

/** The settings of a seeded run, for another seed. */
export function reseeded(settings: Settings, seed: number): Settings & { seed: number } {
  return { ...settings, seed, runtime: { ...settings.runtime, randomSeed: seed } };
}

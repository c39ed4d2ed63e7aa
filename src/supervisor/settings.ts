/** The Settings that the options and the environment amount to. */

import type { Host } from '../host/host.js';
import { MAX_THREADS } from '../runtime/layout.js';
import { controlsOf } from '../threads/environment.js';
import { MAX_SEED } from '../threads/seeded/dice.js';
import { UsageError } from '../diagnostics/exit-codes.js';
import {
  ENGINES,
  fileScope,
  MEMORY_MODELS,
  requireChoice,
  requireCount,
  type ProgramOptions,
} from '../options/options.js';
import type { Settings } from './job.js';

/** A seeded run is the same on every machine, so it sees this many cores on all of them. */
const SEEDED_CORES = 4;

/** A seed that ompf picks is short, because someone will type it. */
const PICKED_SEEDS = 100_000;

const MEGABYTE = 2 ** 20;

function limit(name: string, value: number | undefined, unit: number): number {
  if (value === undefined) return Infinity;
  if (typeof value !== 'number' || !(value > 0)) throw new UsageError(`${name} must be above 0`);
  return value * unit;
}

/** All that a program in a sandbox learns of where it runs. */
const SANDBOXED_PROCESS = { id: 1, hostName: 'localhost', folder: '.' };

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

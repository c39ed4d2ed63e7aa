/** The Settings that the options and the environment amount to. */

import type { Host } from '../host/host.js';
import { variableName } from '../runtime/context.js';
import { controlsOf } from '../threads/environment.js';
import { openMpVariablesFor } from '../threads/vendor-environment.js';
import { UsageError } from '../diagnostics/exit-codes.js';
import { fileScope, validateOptions, type ProgramOptions } from '../options/options.js';
import type { Settings } from './job.js';

/** A seeded run is the same on every machine, so it sees this many cores on all of them. */
const SEEDED_CORES = 4;

/** A seed that ompf picks is short, because someone will type it. */
const PICKED_SEEDS = 100_000;

const MEGABYTE = 2 ** 20;

/** All that a program in a sandbox learns of where it runs. */
const SANDBOXED_PROCESS = { id: 1, hostName: 'localhost', folder: '.' };

/** `warn` is told of each `OMP_` variable whose value makes no sense, and which is ignored. */
export function settingsOf(
  options: ProgramOptions,
  host: Host,
  warn: (message: string) => void,
): Settings {
  validateOptions(options);
  const { threads, engine = 'auto', memory = 'native', sandbox, openmp = true } = options;
  const { timeout = Infinity, maxMemory = Infinity, maxOutput = Infinity } = options;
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

  const { system } = host;
  const variables = Object.entries(options.env ?? host.environment());
  const given = Object.fromEntries(
    variables.map(([name, value]) => [variableName(name, system), value]),
  );
  const environment = options.mp ? { ...openMpVariablesFor(given), ...given } : given;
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
      system,
      environment: sandbox === undefined ? environment : {},
      process: sandbox === undefined ? { ...host.process(), folder: files.cwd } : SANDBOXED_PROCESS,
      signZero: options.signZero ?? true,
      maxOutputBytes: Math.floor(maxOutput * MEGABYTE),
      randomSeed: seed ?? Math.floor(Math.random() * 2 ** 31),
    },
    files,
    engine,
    seed,
    memory,
    maxMemoryBytes: Math.floor(maxMemory * MEGABYTE),
    timeoutSeconds: timeout,
  };
}

/** The settings of a seeded run, for another seed. */
export function reseeded(settings: Settings, seed: number): Settings & { seed: number } {
  return { ...settings, seed, runtime: { ...settings.runtime, randomSeed: seed } };
}

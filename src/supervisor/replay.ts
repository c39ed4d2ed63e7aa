/** The command that repeats a run. */

import type { Settings } from './job.js';
import type { ProgramOptions } from '../options/options.js';

/** Of the variables that shape a run, those that no flag stands for. */
const VARIABLES = ['OMP_SCHEDULE', 'OMP_DYNAMIC', 'OMP_NESTED', 'OMP_MAX_ACTIVE_LEVELS'];

/** One word for a POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The team size, seed and memory model are those of `settings`; the rest is as `options` say. */
export function replayCommand(
  options: ProgramOptions,
  settings: Settings,
  command = 'run',
): string {
  const { source, files = [], includeDirs = [], args = [] } = options;
  const { environment } = settings.runtime;
  // A list of team sizes turns nesting on, which --threads does not.
  const nests = environment.OMP_NUM_THREADS?.includes(',');
  const variables = [...(nests ? ['OMP_NUM_THREADS'] : []), ...VARIABLES]
    .filter((name) => environment[name])
    .map((name) => `${name}=${shellQuote(environment[name])}`);

  const valued = (flag: string, value: string | number | undefined) =>
    value === undefined ? [] : [flag, String(value)];
  const given = (flag: string, on: boolean | undefined) => (on ? [flag] : []);
  const notAFlag = (path: string) => (path.startsWith('-') ? `./${path}` : path);
  const words = [
    ...given('program.f', source !== undefined),
    ...files.map((file) => notAFlag(typeof file === 'string' ? file : file.name)),
    ...(options.openmp === false
      ? ['--no-openmp']
      : valued('--threads', settings.thread.controls.threads)),
    ...valued('--seed', settings.seed),
    ...valued('--memory', settings.memory === 'native' ? undefined : settings.memory),
    ...valued('--line-length', options.lineLength),
    ...includeDirs.flatMap((folder) => ['-I', notAFlag(folder)]),
    ...given('--d-lines', options.dLines),
    ...given('--no-bounds-check', options.boundsCheck === false),
    ...given('--no-sign-zero', options.signZero === false),
    ...valued('--engine', settings.seed === undefined ? options.engine : undefined),
    ...valued('--timeout', options.timeout),
    ...valued('--max-memory', options.maxMemory),
    ...valued('--max-output', options.maxOutput),
    ...valued('--sandbox', options.sandbox && notAFlag(options.sandbox)),
    ...(args.length > 0 ? ['--', ...args] : []),
  ];
  return [...variables, 'ompf', command, ...words.map(shellQuote)].join(' ');
}

/** The command that repeats a run. */

import { flagWords, pathWord } from '../options/flag-words.js';
import type { ProgramOptions } from '../options/options.js';
import type { Settings } from './job.js';
import { commandLine, type Command } from './shell.js';

/** Of the variables that shape a run, those that no flag stands for. */
const VARIABLES = [
  'OMP_SCHEDULE',
  'OMP_DYNAMIC',
  'OMP_NESTED',
  'OMP_MAX_ACTIVE_LEVELS',
  'OMP_THREAD_LIMIT',
  'OMP_NUM_TEAMS',
  'OMP_TEAMS_THREAD_LIMIT',
  'OMP_CANCELLATION',
];

/** The team size, seed and memory model are those of `settings`; the rest is as `options` say. */
export function replayCommand(
  options: ProgramOptions & { schedule?: string },
  settings: Settings,
  command = 'run',
  moreWords: string[] = [],
): string {
  const { source, files = [], args = [], schedule } = options;
  const { environment, system } = settings.runtime;
  // A list of team sizes also sizes nested teams, which --threads does not.
  const nests = environment.OMP_NUM_THREADS?.includes(',');
  const variables = [...(nests ? ['OMP_NUM_THREADS'] : []), ...VARIABLES]
    .filter((name) => environment[name])
    .map((name): Command['variables'][number] => [name, environment[name]]);

  const { seed, memory } = settings;
  const words = [
    ...(source === undefined ? [] : ['program.f']),
    ...files.map((file) => pathWord(typeof file === 'string' ? file : file.name)),
    ...flagWords({
      ...options,
      threads: options.openmp === false ? undefined : settings.thread.controls.threads,
      seed: schedule === undefined ? seed : options.seed,
      memory: memory === 'native' ? undefined : memory,
      engine: seed === undefined ? options.engine : undefined,
    }),
    ...(schedule === undefined ? [] : ['--schedule', schedule]),
    ...moreWords,
    ...(args.length > 0 ? ['--', ...args] : []),
  ];
  return commandLine({ variables, words: ['ompf', command, ...words] }, system);
}

/** `ompf test` */

import type { Argv, Options } from 'yargs';
import { test } from '../index.js';
import { UsageError } from '../diagnostics/exit-codes.js';
import {
  choiceFlag,
  flagOptions,
  last,
  numberFlag,
  PROGRAM_FLAGS,
  stringFlag,
} from './program-flags.js';
import { ProgressLine } from './progress.js';
import { isTerminal, print, usesColor } from './stdio.js';

const PATHS = {
  describe: 'Programs, and folders to search for programs',
  type: 'string',
  array: true,
  demandOption: true,
} as const;

const FLAGS = {
  ...PROGRAM_FLAGS,
  threads: {
    ...stringFlag('Team sizes to run each case with, as in 1,2,4'),
    alias: 't',
    coerce: (value: string | string[]) => last(value).split(',').map(Number),
  },
  timeout: numberFlag('Time limit of each run, in seconds; 60 unless given'),
  'max-output': numberFlag("Limit on each run's output, in MB; 64 unless given"),
  sandbox: {
    describe: 'Keep each case inside its scratch folder; hide the environment',
    type: 'boolean',
  },
  seeds: numberFlag('Also run each case with the seeds from 1 to this'),
  update: { describe: 'Record the baselines that are missing or differ', type: 'boolean' },
  reference: stringFlag('Compare with this compiler, or with --update record from it'),
  only: {
    describe: 'Run only the cases that a glob matches',
    type: 'string',
    array: true,
    nargs: 1,
  },
  shard: stringFlag('K/N: run the Kth of N parts of the suite'),
  jobs: { ...numberFlag('How many cases run at once, else the cores'), alias: 'j' },
  format: choiceFlag('The form of the report', ['text', 'json', 'csv']),
  junit: stringFlag('Also write a JUnit XML report to this file'),
  coverage: stringFlag('Also write line coverage to this file, in the format of LCOV'),
} as const satisfies Record<string, Options>;

const OWN_FLAGS = ['update', 'reference', 'threads', 'seeds', 'only', 'shard', 'jobs'];

export function addTest(cli: Argv): void {
  cli.command(
    'test <paths..>',
    'Run folders of programs, and compare what they print with baselines',
    (command) =>
      command
        .positional('paths', PATHS)
        .options(FLAGS)
        .group([...OWN_FLAGS, 'format', 'junit', 'coverage'], 'The suite:'),
    async (flags) => {
      if (flags['--']) throw new UsageError('give a program\'s arguments as "args" in ompf.json');
      const { renderCase, renderSummary } = await import('../regress/report.js');
      const { csvReport } = await import('../regress/csv.js');
      const { paths, threads, seeds, sandbox, update, reference, only, shard, jobs, junit } = flags;
      const options = flagOptions({ ...flags, threads: undefined, sandbox: undefined });
      const asText = (flags.format ?? 'text') === 'text';
      const color = usesColor('stdout');
      const isLog = !isTerminal('stdout');
      const progress = new ProgressLine();
      const result = await test({
        ...options,
        ...{ paths, threads, seeds, sandbox, update, reference, only, shard, jobs, junit },
        coverage: flags.coverage,
        onProgress: ({ done, total, running }) =>
          progress.show(`${done}/${total} ${running.join(' ')}`),
        onCase(result) {
          if (!asText || (result.status === 'passed' && !isLog)) return;
          progress.clear();
          print('stdout', renderCase(result, color));
        },
      }).finally(() => progress.clear());
      if (asText) print('stdout', renderSummary(result, color));
      else if (flags.format === 'csv') print('stdout', csvReport(result));
      else print('stdout', `${JSON.stringify(result, null, 2)}\n`);
      process.exitCode = result.exitCode;
    },
  );
}

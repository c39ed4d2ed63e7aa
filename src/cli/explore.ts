/** `ompf explore` */

import type { Argv } from 'yargs';
import { renderDiagnostic } from '../diagnostics/render.js';
import { withPool } from '../startup/pools.js';
import { Exit } from '../diagnostics/exit-codes.js';
import { choiceFlag, FILES, numberFlag, PROGRAM_FLAGS, programOptions } from './program-flags.js';
import { ProgressLine } from './progress.js';
import { print, usesColor } from './stdio.js';

const FLAGS = {
  ...PROGRAM_FLAGS,
  threads: {
    ...PROGRAM_FLAGS.threads,
    describe: 'Default team size, else OMP_NUM_THREADS, else 4',
  },
  seed: numberFlag('The first seed; 1 unless given'),
  timeout: numberFlag('Time limit for each run, in seconds'),
  all: { type: 'boolean', describe: 'Search every schedule, in place of trying seeds' },
  runs: numberFlag('The most runs to make; 200 unless given, or 10000 with --all'),
  format: choiceFlag('The form of the report', ['text', 'json']),
} as const;

export function addExplore(cli: Argv): void {
  cli.command(
    'explore <files..>',
    'List the different outcomes of a program over many seeds, or all of them',
    (command) => command.positional('files', FILES).options(FLAGS),
    async (flags) => {
      const { exploreOn } = await import('../explore/explore.js');
      const { renderExploration, renderProgress } = await import('../explore/report.js');
      const progress = new ProgressLine();
      const exploration = await withPool((pool) =>
        exploreOn(pool, {
          ...programOptions(flags),
          runs: flags.runs,
          all: flags.all,
          onMessage: (text) => print('stderr', text),
          onProgress: ({ done, runs, outcomes }) =>
            progress.show(renderProgress(done, runs, outcomes, flags.all)),
        }),
      ).finally(() => progress.clear());

      const { result, lines } = exploration;
      for (const diagnostic of result.diagnostics) {
        print('stderr', `${renderDiagnostic(diagnostic, lines, { color: usesColor('stderr') })}\n`);
      }
      if (flags.format === 'json') print('stdout', `${JSON.stringify(result, null, 2)}\n`);
      else if (result.exitCode !== Exit.refused) {
        print('stdout', renderExploration(exploration, { color: usesColor('stdout') }));
      }
      process.exitCode = result.exitCode;
    },
  );
}

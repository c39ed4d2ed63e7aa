/** `ompf check` */

import type { Argv } from 'yargs';
import metadata from '../../package.json' with { type: 'json' };
import { withPool } from '../startup/pools.js';
import {
  choiceFlag,
  FILES,
  numberFlag,
  PROGRAM_FLAGS,
  programOptions,
  stringFlag,
} from './program-flags.js';
import { ProgressLine } from './progress.js';
import { print, usesColor } from './stdio.js';

const FLAGS = {
  ...PROGRAM_FLAGS,
  threads: {
    ...PROGRAM_FLAGS.threads,
    describe: 'Default team size, else OMP_NUM_THREADS, else 4',
  },
  // Taken, so that the flags of a replay command can be given to check, but they change nothing.
  engine: { ...PROGRAM_FLAGS.engine, hidden: true },
  memory: { ...PROGRAM_FLAGS.memory, hidden: true },
  schedule: { ...stringFlag(''), hidden: true },
  seed: numberFlag('The first seed; 1 unless given'),
  timeout: numberFlag('Time budget of the whole check, in seconds; 30 unless given'),
  fix: { type: 'boolean', describe: 'Write the remedies that were tried and held into the files' },
  sharing: {
    type: 'boolean',
    describe: "Print each region's variables, and why they are shared or private",
  },
  format: choiceFlag('The form of the report', ['text', 'json', 'sarif']),
} as const;

export function addCheck(cli: Argv): void {
  cli.command(
    'check <files..>',
    'Name the mistakes of a program, by reading and by running it',
    (command) => command.positional('files', FILES).options(FLAGS),
    async (flags) => {
      const { checkOn } = await import('../check/check.js');
      const { renderText } = await import('../check/text-report.js');
      const { sarifOf } = await import('../check/sarif.js');
      const progress = new ProgressLine();
      const examination = await withPool((pool) =>
        checkOn(pool, {
          ...programOptions(flags),
          fix: flags.fix,
          sharing: flags.sharing,
          onMessage: (text) => print('stderr', text),
          onProgress: ({ seconds, budget }) =>
            seconds >= 1 &&
            progress.show(`checking: ${Math.floor(seconds)} s of at most ${budget}`),
        }),
      ).finally(() => progress.clear());

      const { result } = examination;
      if (flags.format === 'json' || flags.format === 'sarif') {
        const report = flags.format === 'json' ? result : sarifOf(examination, metadata.version);
        print('stdout', `${JSON.stringify(report, null, 2)}\n`);
      } else {
        print('stdout', renderText(examination, { color: usesColor('stdout') }));
      }
      process.exitCode = result.exitCode;
    },
  );
}

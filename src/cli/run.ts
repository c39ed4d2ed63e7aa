/** `ompf run` */

import type { Argv } from 'yargs';
import { DUMP_FORMS } from '../compile/dump.js';
import { run } from '../index.js';
import { choiceFlag, FILES, PROGRAM_FLAGS, programOptions, stringFlag } from './program-flags.js';
import { print, usesColor, write } from './stdio.js';

const FLAGS = {
  ...PROGRAM_FLAGS,
  schedule: stringFlag('Replay a schedule that explore --all has printed'),
  steps: { type: 'boolean', describe: "With a seed or a schedule, show each thread's steps" },
  trace: stringFlag('Write a timeline to this file: .html is a page, .json is for Perfetto'),
  dump: choiceFlag('Print this form of the program, and run nothing', DUMP_FORMS),
} as const;

export function addRun(cli: Argv): void {
  cli.command(
    'run <files..>',
    'Run a program; its own arguments follow --',
    (command) => command.positional('files', FILES).options(FLAGS),
    async (flags) => {
      const { exitCode } = await run({
        ...programOptions(flags),
        schedule: flags.schedule,
        steps: flags.steps,
        trace: flags.trace,
        dump: flags.dump,
        onOutput: write,
        onMessage: (text) => print('stderr', text),
        color: usesColor('stderr'),
      });
      process.exitCode = exitCode;
    },
  );
}

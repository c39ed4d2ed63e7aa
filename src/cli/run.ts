/** `ompf run` */

import type { Argv } from 'yargs';
import { run } from '../index.js';
import { FILES, PROGRAM_FLAGS, programOptions } from './program-flags.js';
import { print, usesColor, write } from './stdio.js';

export function addRun(cli: Argv): void {
  cli.command(
    'run <files..>',
    'Run a program; its own arguments follow --',
    (command) => command.positional('files', FILES).options(PROGRAM_FLAGS),
    async (flags) => {
      const { exitCode } = await run({
        ...programOptions(flags),
        onOutput: write,
        onMessage: (text) => print('stderr', text),
        color: usesColor('stderr'),
      });
      process.exitCode = exitCode;
    },
  );
}

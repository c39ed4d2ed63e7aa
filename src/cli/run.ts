/** `ompf run` */

import type { Argv } from 'yargs';
import { run } from '../index.js';
import { FILES, PROGRAM_FLAGS, programOptions, stringFlag } from './program-flags.js';
import { print, usesColor, write } from './stdio.js';

const TRACE = stringFlag('Write a timeline to this file: .html is a page, .json is for Perfetto');

export function addRun(cli: Argv): void {
  cli.command(
    'run <files..>',
    'Run a program; its own arguments follow --',
    (command) => command.positional('files', FILES).options(PROGRAM_FLAGS).option('trace', TRACE),
    async (flags) => {
      const { exitCode } = await run({
        ...programOptions(flags),
        trace: flags.trace,
        onOutput: write,
        onMessage: (text) => print('stderr', text),
        color: usesColor('stderr'),
      });
      process.exitCode = exitCode;
    },
  );
}

/** The command line: a thin layer over the library, with a file for each command. */

import yargs from 'yargs';
import metadata from '../../package.json' with { type: 'json' };
import { ResourceError } from '../host/host.js';
import { closePools } from '../startup/pools.js';
import { Exit, UsageError } from '../diagnostics/exit-codes.js';
import { addCheck } from './check.js';
import { withOwnFlags } from './compiler-flags.js';
import { addExplain } from './explain.js';
import { addExplore } from './explore.js';
import { addPlayground } from './playground.js';
import { addRun } from './run.js';
import { rejoinThreadLists } from './split-lists.js';
import { complain, flushed } from './stdio.js';
import { addTest } from './test.js';

const COMMANDS = [addRun, addCheck, addExplore, addTest, addExplain, addPlayground];

/** What the published types of yargs lack. */
interface Internals {
  usageConfiguration(settings: { 'hide-types': boolean }): void;
  getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } };
}

/** yargs lays out a command's help whenever it runs the command, in case it is asked for later. */
function layOutHelpOnRequest(cli: object): void {
  (cli as Internals).getInternalMethods().getUsageInstance().cacheHelpMessage = () => undefined;
}

async function dispatch(args: string[]): Promise<void> {
  const cli = yargs(withOwnFlags(args))
    .scriptName('ompf')
    .usage('Fortran with OpenMP, interpreted.\n\nUsage: $0 <command> [options]')
    .parserConfiguration({
      'populate--': true,
      'parse-positional-numbers': false,
      'boolean-negation': false,
      'dot-notation': false,
    })
    .detectLocale(false)
    .version(metadata.version)
    .alias('help', 'h')
    .demandCommand(1, 'name a command, as in: ompf run prog.f')
    .strict()
    .recommendCommands()
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      throw message === null ? error : new UsageError(`${message}\nSee ompf --help.`);
    });
  for (const add of COMMANDS) add(cli);
  layOutHelpOnRequest(cli);
  // Numbers are read as strings, and the help would say so.
  (cli as object as Internals).usageConfiguration({ 'hide-types': true });
  await cli.parseAsync();
}

function report(error: unknown): number {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof UsageError) {
    complain(message);
    return Exit.usage;
  }
  if (error instanceof ResourceError) {
    complain(`error[limit]: ${message}`);
    return Exit.fault;
  }
  complain(`error[internal]: ompf itself has failed: ${message}`);
  return Exit.internal;
}

async function finish(): Promise<never> {
  // Told together, the workers end side by side. `exit` would end them one by one.
  closePools();
  const failure = await flushed();
  if (failure !== undefined) {
    complain(`error[io]: cannot write to standard output: ${failure}`);
    process.exitCode = Exit.fault;
    await flushed();
  }
  // Standard input may still be open, and nothing more is wanted from it.
  process.exit();
}

function fail(error: unknown): Promise<never> {
  process.exitCode = report(error);
  return finish();
}

process.on('uncaughtException', (error) => void fail(error));
const args = process.argv.slice(2);
const mayBeSplit = process.platform === 'win32' && args[0] === 'test';
dispatch(mayBeSplit ? rejoinThreadLists(args) : args).then(finish, fail);

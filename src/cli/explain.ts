/** `ompf explain` */

import type { Argv } from 'yargs';
import { explain } from '../explain/explain.js';
import { renderCatalogue, renderExplanation } from '../explain/render.js';
import { print } from './stdio.js';

export function addExplain(cli: Argv): void {
  cli.command(
    'explain [code]',
    'Show the rule behind a code, with a wrong and a right program',
    (command) =>
      command.positional('code', { describe: 'Without one, all are listed', type: 'string' }),
    ({ code }) =>
      print('stdout', code === undefined ? renderCatalogue() : renderExplanation(explain(code))),
  );
}

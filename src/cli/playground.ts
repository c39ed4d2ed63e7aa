/** `ompf playground` */

import { once } from 'node:events';
import type { Argv } from 'yargs';
import { UsageError } from '../diagnostics/exit-codes.js';
import { requireCount } from '../options/option.js';
import { numberFlag, stringFlag } from './program-flags.js';
import { interruption } from './signals.js';
import { print } from './stdio.js';

const FLAGS = {
  port: numberFlag('The port on 127.0.0.1; 7700 unless given, or the next that is free'),
  export: stringFlag('Write a static site into this folder, and serve nothing'),
  lessons: stringFlag('Put the programs of this folder in the menu'),
} as const;

export function addPlayground(cli: Argv): void {
  cli.command(
    'playground',
    'Serve a page that runs, checks and steps through programs in the browser',
    (command) => command.options(FLAGS),
    async ({ port, export: folder, lessons }) => {
      if (port !== undefined) requireCount('the port', port, 0, 65535);
      if (port !== undefined && folder !== undefined)
        throw new UsageError('an export serves nothing, so it has no port');
      const { exportSite, siteFiles } = await import('./playground-site.js');
      if (folder !== undefined) {
        exportSite(folder, lessons);
        return print('stdout', `The playground is in ${folder}. Put it on any host with HTTPS.\n`);
      }
      const { serveSite } = await import('./playground-server.js');
      const address = await serveSite(siteFiles(lessons, false), port);
      const stopped = once(interruption(), 'abort');
      print('stdout', `The playground is at ${address} (Ctrl-C ends it)\n`);
      await stopped;
    },
  );
}

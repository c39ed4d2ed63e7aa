/** PowerShell passes `--threads 1,2,4` on as `--threads 1 2 4`. This puts the commas back. */

import { existsSync } from 'node:fs';

/** A number that names a file or a folder is left as a path. */
export function rejoinThreadLists(args: readonly string[]): string[] {
  const joined: string[] = [];
  for (const arg of args) {
    const isInList = /(?:^| )(?:--threads[ =]|-t[ =]?)[\d,]+$/.test(joined.slice(-2).join(' '));
    if (isInList && /^\d+$/.test(arg) && !existsSync(arg)) joined.push(`${joined.pop()},${arg}`);
    else joined.push(arg);
  }
  return joined;
}

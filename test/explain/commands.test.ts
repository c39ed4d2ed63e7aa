/** The manual's page of commands agrees with `--help`. */

import fs from 'node:fs';
import path from 'node:path';
import { ompf, ROOT } from '../support/ompf.js';

const flagsIn = (text) => [...new Set(text.match(/(?<=^|[ `])--?[a-zI][a-z-]*/gm))].sort();

test('the manual has every option, and no other', async () => {
  const commands = ['run', 'check', 'explore', 'test'];
  const helps = await Promise.all(commands.map((command) => ompf([command, '--help'])));
  const manual = fs.readFileSync(path.join(ROOT, 'docs/commands.md'), 'utf8');
  // These are other spellings, which the help leaves out.
  const own = manual
    .replace(/^### A compiler's options$[^#]*/m, '')
    .replace(/gfortran's `-\S+|ulimit -\w/g, '');
  expect(flagsIn(own)).toEqual(flagsIn(helps.map(({ stdout }) => stdout).join('')));
});

/** Small programs and suites for the tests of `test`. */

import fs from 'node:fs';
import path from 'node:path';
import { test as runTests } from '../../dist/index.js';
import { fortran, scratch } from '../support/ompf.js';

export const printing = (text, more = '') => fortran(`PRINT '(A)', '${text}'\n${more}\nEND`);

export const ENDLESS = fortran('10 N = N + 1\nGO TO 10\nEND');

export const config = (rest) => ({ 'ompf.json': JSON.stringify({ version: 1, ...rest }) });

/** Makes a folder of these files. `run` yields its results by the names of the cases. */
export function suite(files) {
  const folder = scratch(files);
  return {
    folder,
    read: (name) => fs.readFileSync(path.join(folder, name), 'latin1'),
    list: () => fs.readdirSync(folder, { recursive: true }).sort(),
    async run(options = {}) {
      const result = await runTests({ paths: ['.'], cwd: folder, env: {}, jobs: 1, ...options });
      const by = (pick) => Object.fromEntries(result.cases.map((one) => [one.name, pick(one)]));
      return { ...result, of: by((one) => one), outcomes: by((one) => one.reason ?? one.status) };
    },
  };
}

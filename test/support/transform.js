/** Jest takes TypeScript through esbuild, as the build does. */

import { readFileSync } from 'node:fs';
import { transform } from 'esbuild';

const tsconfigRaw = readFileSync(new URL('../../tsconfig.json', import.meta.url), 'utf8');

export default {
  processAsync: (text, sourcefile) =>
    transform(text, { loader: 'ts', target: 'node20', sourcemap: true, sourcefile, tsconfigRaw }),
};

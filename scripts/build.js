// Builds dist/: the grammar, then the command, the library and the worker as bundles.
// With --types it also writes the library's declarations.

import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
process.chdir(new URL('..', import.meta.url).pathname);

if (existsSync('scripts/build-grammar.js')) await import('./build-grammar.js');
await import('./build-math.js');

if (process.argv.includes('--types')) {
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags]);
}

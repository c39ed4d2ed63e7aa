// Builds dist/: the grammar, then the command, the library and the worker as bundles.
// With --types it also writes the library's declarations.

import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

if (existsSync('scripts/build-grammar.js')) await import('./build-grammar.js');
await import('./build-math.js');

const bundle = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

// Node starts a CommonJS file sooner than a module, and a worker waits for that every time.
const script = {
  ...bundle,
  format: 'cjs',
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: {
    js: `'use strict'; const importMetaUrl = require('node:url').pathToFileURL(__filename).href;`,
  },
};

// Only `ompf test` loads these, so the other commands need not read past them.
const onDemand = ['fast-xml-builder', 'picomatch', 'valibot'];

await Promise.all([
  build({
    ...script,
    entryPoints: ['src/cli/bin.ts'],
    outfile: 'dist/ompf.cjs',
    external: onDemand,
  }),
  build({ ...script, entryPoints: ['src/regress/lane-worker.ts'], outfile: 'dist/lane.cjs' }),
  build({ ...script, entryPoints: ['src/host/node/worker.ts'], outfile: 'dist/worker.cjs' }),
  build({
    ...bundle,
    format: 'esm',
    packages: 'external',
    entryPoints: ['src/index.ts'],
    outfile: 'dist/index.js',
  }),
  // The script and the style sheet that go into the page of a trace.
  build({
    ...bundle,
    platform: 'browser',
    target: 'es2022',
    entryPoints: [
      { in: 'src/trace/page/main.ts', out: 'trace-page' },
      { in: 'src/trace/page/page.css', out: 'trace-page' },
    ],
    outdir: 'dist',
  }),
]);

if (process.argv.includes('--types')) {
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags]);
}

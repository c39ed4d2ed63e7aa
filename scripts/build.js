// Builds dist/: the grammar, then the command, the library and the worker as bundles.

import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import * as esbuild from 'esbuild';
import { noticesOf } from './build-notices.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

await import('./build-grammar.js');
await import('./build-math.js');

const bundle = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

const metafiles = [];

/** Every bundle is made here, so that the notices cover all that is shipped. */
async function build(options) {
  metafiles.push((await esbuild.build({ ...options, metafile: true })).metafile);
}

async function importTypeScript(path) {
  const { code } = await esbuild.transform(readFileSync(path), { loader: 'ts' });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

const { readBytecode, sealed } = await importTypeScript('src/host/node/bytecode.ts');

// Node starts a CommonJS file sooner than a module, and a worker waits for that every time.
const script = { ...bundle, format: 'cjs', define: { 'import.meta.url': 'importMetaUrl' } };

function buildEntry(entry, outfile) {
  const js = `'use strict'; const importMetaUrl = require('node:url').pathToFileURL(__filename).href;`;
  return build({ ...script, entryPoints: [entry], outfile, banner: { js } });
}

/** A bundle that src/host/node/cached-script.ts runs: one function, and all its bytecode. */
async function buildCached(entry, outfile, options) {
  await build({
    ...script,
    entryPoints: [entry],
    outfile,
    banner: { js: `(function (require, importMetaUrl) { 'use strict';` },
    footer: { js: '})' },
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    ...options,
  });
  const text = readFileSync(outfile);
  if (readBytecode(`${outfile}.bytecode`, text)) return;
  setFlagsFromString('--no-lazy');
  const compiled = new Script(text.toString());
  // V8 takes bytecode only under the flags that it was saved under.
  setFlagsFromString('--lazy');
  writeFileSync(`${outfile}.bytecode`, sealed(text, compiled.createCachedData()));
}

function buildCommand(outfile, options) {
  const alias = {
    'string-width': './src/cli/stand-ins/string-width.ts',
    assert: './src/cli/stand-ins/assert.ts',
  };
  return buildCached('src/cli/main.ts', outfile, { alias, ...options });
}

/** A bundle loads in proportion to its size, so `ompf run` has one without what only others load. */
const withoutOtherCommands = {
  name: 'without other commands',
  setup(build) {
    build.onResolve({ filter: /\/(check|explore|regress)\/|playground-/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : undefined,
    );
  },
};

await Promise.all([
  buildEntry('src/cli/bin.ts', 'dist/ompf.cjs'),
  buildEntry('src/host/node/worker.ts', 'dist/worker.cjs'),
  // Only `ompf test` loads these, so the other commands need not read past them.
  buildCommand('dist/command.bundle', { external: ['picomatch', 'valibot'] }),
  buildCommand('dist/run.bundle', { plugins: [withoutOtherCommands] }),
  buildCached('src/startup/thread-main.ts', 'dist/thread.bundle'),
  buildCached('src/regress/case-worker-main.ts', 'dist/case.bundle'),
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

// The cache on disk keeps apart what different builds have left in it.
const buildId = createHash('sha256');
for (const name of ['command.bundle', 'thread.bundle', 'index.js']) {
  buildId.update(readFileSync(`dist/${name}`));
}
writeFileSync('dist/build-id.txt', buildId.digest('hex'));

writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(metafiles));

/** Runs programs through the supervisor itself, for what the library does not show of a run. */

import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { ROOT, scratch } from './ompf.js';

const PARTS = [
  'compile/compile',
  'startup/pools',
  'supervisor/settings',
  'supervisor/supervisor',
  'explore/explore',
  'steps/steps',
];

// The bundle takes itself to lie in dist/, where it finds the workers.
const url = pathToFileURL(path.join(ROOT, 'dist/index.js')).href;
const outfile = path.join(scratch(), 'parts.cjs');
buildSync({
  stdin: {
    contents: PARTS.map((part) => `export * from './src/${part}';`).join(''),
    resolveDir: ROOT,
  },
  bundle: true,
  platform: 'node',
  format: 'cjs',
  define: { 'import.meta.url': JSON.stringify(url) },
  outfile,
});
const parts = createRequire(url)(outfile);
const { compile, execute, readSources, settingsOf } = parts;

export const { exploreOn, stepsOn, withPool } = parts;

/** `options` are those of the library; `execution` adds to the supervisor's Execution. */
export function supervised(options, execution = {}, read = async () => undefined) {
  return withPool(async (pool) => {
    const { host } = pool;
    const settings = settingsOf({ env: {}, timeout: 30, ...options }, host, () => {});
    const { runnable, diagnostics } = compile(readSources(options, host), options, host);
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    let stdout = '';
    const streams = {
      read,
      write: (_, bytes) => void (stdout += Buffer.from(bytes)),
    };
    const { exitCode, diagnostic } = await execute(pool, {
      runnable,
      settings,
      streams,
      ...execution,
    });
    return { stdout, exitCode, diagnostic };
  });
}

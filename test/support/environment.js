/** Jest's environment for Node.js, without what makes each test file pay for a cold start. */

import { subscribe } from 'node:diagnostics_channel';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { compileFunction, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { TestEnvironment } from 'jest-environment-node';

// The tests are many short programs too: see `optimiseLater` in src/host/node/v8-flags.ts.
const isOld = parseInt(process.versions.v8) < 12;
setFlagsFromString(isOld ? '--interrupt-budget=1500000' : '--invocation-count-for-turbofan=20000');

/** A sandbox takes a hundred times as long to find these as a constant that hides them. */
const BUILT_INS =
  `Array Atomics BigInt Boolean DataView Float32Array Float64Array Int32Array Map Math
  Number Object Reflect Set String Symbol Uint8Array WeakMap`.split(/\s+/);

/** What the hot tier has compiled, as each worker's last message of a run tells. */
const compilations = [];
subscribe('worker_threads', ({ worker }) =>
  worker.on('message', (report) => compilations.push(...(report?.compilations ?? []))),
);

const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;

/** The modules of src/ that internals.ts draws on. */
const INTERNALS = `compile/compile compile/translate explore/explore host/host startup/pools
  steps/steps supervisor/settings supervisor/supervisor syntax/parse`.split(/\s+/);

/** The bundle takes itself to lie in dist/, where it finds the workers. */
async function loadInternals() {
  const { outputFiles } = await build({
    stdin: {
      contents: INTERNALS.map((name) => `export * from './${name}';`).join(''),
      resolveDir: fileURLToPath(new URL('../../src', import.meta.url)),
    },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    define: { 'import.meta.url': JSON.stringify(LIBRARY) },
    write: false,
  });
  const module = {};
  compileFunction(outputFiles[0].text, ['module', 'require'])(module, createRequire(LIBRARY));
  return module.exports;
}

let internals;

export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.context);
    compilations.length = 0;
    // These are loaded once for all the files of this process, so their code and workers stay warm.
    this.global.outside = {
      library: await import(LIBRARY),
      internals: () => (internals ??= loadInternals()),
      compilations,
    };
  }
}

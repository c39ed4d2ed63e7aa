/** Jest's environment for Node.js, without what makes each test file pay for a cold start. */

import { subscribe } from 'node:diagnostics_channel';
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

/** A sandbox takes a hundred times as long to find these as a constant that hides them. */
const BUILT_INS =
  `Array Atomics BigInt Boolean DataView Float32Array Float64Array Int32Array Map Math
  Number Object Reflect Set String Symbol Uint8Array WeakMap`.split(/\s+/);

/** What the hot tier has compiled, as each worker's last message of a run tells. */
const compilations = [];
subscribe('worker_threads', ({ worker }) =>
  worker.on('message', (report) => compilations.push(...(report?.compilations ?? []))),
);

export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.context);
    compilations.length = 0;
    // Node.js loads it, once for all the files of this process, so its code and its workers stay warm.
    this.global.outside = { library: await import('../../dist/index.js'), compilations };
  }
}

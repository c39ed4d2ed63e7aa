/** What every thread needs of Node.js. Workers load this and no more of the host. */

import type { Clock, ThreadHost } from '../host.js';
import { nodeFiles } from './files.js';

function clock(cpuStart: number): Clock {
  return {
    wallSeconds() {
      const [seconds, nanoseconds] = process.hrtime();
      return seconds + nanoseconds / 1e9;
    },
    cpuSeconds() {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1e6 - cpuStart;
    },
    epochMilliseconds: () => Date.now(),
    zoneMinutes: (epochMilliseconds) => -new Date(epochMilliseconds).getTimezoneOffset(),
  };
}

/**
 * V8 never replaces baseline code while it runs, and a hot loop may be entered only once. The flags
 * are set this late because workers start more slowly after any flag has changed.
 */
function preferOptimisedWasm(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--no-liftoff');
  // From V8 14 on, branch hints need no flag, and an unknown flag would be complained of.
  if (parseInt(process.versions.v8) < 14) setFlagsFromString('--experimental-wasm-branch-hinting');
}

function compileWasmAtOnce(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--no-wasm-lazy-compilation');
}

export const nodeThreadHost: ThreadHost = {
  files: nodeFiles,
  clock,
  preferOptimisedWasm,
  compileWasmAtOnce,
};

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

/** What V8 may inline: as it is by default, and so that a copy takes in a whole subtree. */
const INLINING = {
  'max-inlined-bytecode-size-cumulative': { usual: 920, raised: 12_000 },
  'max-inlined-bytecode-size-absolute': { usual: 4600, raised: 24_000 },
  'min-inlining-frequency': { usual: 0.15, raised: 0.001 },
};

let inlining: 'usual' | 'raised' = 'usual';

/** The limits are the whole process's, and make all its compiling dear for as long as they are raised. */
export function setInlining(level: typeof inlining): void {
  if (level === inlining) return;
  inlining = level;
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  for (const [flag, values] of Object.entries(INLINING)) {
    setFlagsFromString(`--${flag}=${values[level]}`);
  }
}

let copies = 0;

/** V8 shares the code of equal texts, so each copy has a name of its own. */
function privateCopy<F extends (argument: never) => unknown>(original: F): F {
  setInlining('raised');
  const { runInThisContext } = process.getBuiltinModule('node:vm');
  return runInThisContext(`(${original.toString()})`, `ompf-root-${++copies}`) as F;
}

export const nodeThreadHost: ThreadHost = {
  files: nodeFiles,
  clock,
  privateCopy,
  preferOptimisedWasm,
  compileWasmAtOnce,
};

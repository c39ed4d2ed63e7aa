/** What every thread needs of Node.js. Workers load this and no more of the host. */

import type { Clock, ThreadHost } from '../host.js';
import { nodeFiles } from './files.js';
import { optimiseLater, ownsProcess, setInlining } from './v8-flags.js';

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

let copies = 0;

/** V8 shares the code of equal texts, so each copy has a name of its own. */
function privateCopy<F extends (argument: never) => unknown>(original: F): F {
  setInlining('raised');
  const { runInThisContext } = process.getBuiltinModule('node:vm');
  return runInThisContext(`(${original.toString()})`, `ompf-root-${++copies}`) as F;
}

export const nodeThreadHost: ThreadHost = {
  codec: {
    encode: (data) => process.getBuiltinModule('node:v8').serialize(data),
    decode: (bytes) => process.getBuiltinModule('node:v8').deserialize(bytes) as unknown,
  },
  files: nodeFiles,
  clock,
  privateCopy,
  raisesInlining: ownsProcess,
  optimiseLater,
};

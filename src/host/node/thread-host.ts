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

export const nodeThreadHost: ThreadHost = { files: nodeFiles, clock };

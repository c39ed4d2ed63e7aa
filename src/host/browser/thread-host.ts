/** What every thread needs of a browser. */

import type { Clock, ThreadHost } from '../host.js';
import { Disk } from './disk.js';

/** The first message to a worker: what all the workers of one host have in common. */
export interface Machine {
  disk: SharedArrayBuffer;
  /** The `timeOrigin` of the supervising thread, from which every clock counts. */
  origin: number;
}

export function browserThreadHost({ disk, origin }: Machine): ThreadHost {
  const files = new Disk(disk);
  const offset = performance.timeOrigin - origin;
  const wallSeconds = () => (offset + performance.now()) / 1000;
  return {
    files: () => files,
    clock: (cpuStart): Clock => ({
      wallSeconds,
      // A browser does not tell processor time.
      cpuSeconds: () => wallSeconds() - cpuStart,
      epochMilliseconds: () => Date.now(),
      zoneMinutes: (epochMilliseconds) => -new Date(epochMilliseconds).getTimezoneOffset(),
    }),
    // The page's policy allows no code to be made from text.
    privateCopy: (original) => original,
    raisesInlining: () => false,
  };
}

/** Inside a worker: answers each request with one reply. */
export function serve<Request>(answer: (request: Request, host: ThreadHost) => unknown): void {
  let host: ThreadHost | undefined;
  addEventListener('message', ({ data }: MessageEvent) => {
    if (host === undefined) host = browserThreadHost(data as Machine);
    else postMessage(answer(data as Request, host));
  });
}

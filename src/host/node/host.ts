/** The Host on Node.js. */

import { availableParallelism } from 'node:os';
import type { Host } from '../host.js';
import { reserveMemory } from './memory.js';
import { nodeThreadHost } from './thread-host.js';
import { startWorker } from './workers.js';

export const nodeHost: Host = {
  ...nodeThreadHost,
  cores: availableParallelism(),
  cwd: () => process.cwd(),
  environment: () => ({ ...process.env }) as Record<string, string>,
  startWorker,
  reserveMemory,
};

/** The Host on Node.js. */

import fs from 'node:fs';
import { availableParallelism, hostname, tmpdir } from 'node:os';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { FileError, ResourceError, type Host } from '../host.js';
import { openCache } from './cache.js';
import { withSlashes } from './folders.js';
import { Globs } from './globs.js';
import { heapBytes, reserveMemory } from './memory.js';
import { nodeThreadHost } from './thread-host.js';
import { ownsProcess } from './v8-flags.js';
import { startWorker } from './workers.js';

function temporaryFolder(): ReturnType<Host['temporaryFolder']> {
  try {
    const path = fs.mkdtempSync(join(tmpdir(), 'ompf-'));
    const remove = (entry = '') => fs.rmSync(join(path, entry), { recursive: true, force: true });
    return { path, empty: () => fs.readdirSync(path).forEach(remove), remove };
  } catch (error) {
    throw new ResourceError(`no temporary folder could be made: ${(error as Error).message}`);
  }
}

function filesMatching(pattern: string, cwd: string): string[] {
  try {
    const files = new Globs().files(resolve(cwd), withSlashes(pattern));
    return isAbsolute(pattern) ? files : files.map((file) => withSlashes(relative(cwd, file)));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? new FileError(code, message) : error;
  }
}

function asset(name: string): string {
  return fs.readFileSync(new URL(name, import.meta.url), 'utf8');
}

export const nodeHost: Host = {
  ...nodeThreadHost,
  system: process.platform === 'win32' ? 'windows' : 'posix',
  cores: availableParallelism(),
  cwd: () => process.cwd(),
  filesMatching,
  environment: () => ({ ...process.env }) as Record<string, string>,
  process: () => ({ id: process.pid, hostName: hostname() }),
  temporaryFolder,
  asset,
  cache: (env, wanted = ownsProcess()) => (wanted ? openCache(env, asset) : undefined),
  startWorker,
  reserveMemory,
  heapBytes,
};

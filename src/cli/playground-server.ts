/** Serves the playground on the loopback address. No request leads to the disk. */

import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { ISOLATION_HEADERS } from '../playground/isolation.js';

const LOOPBACK = '127.0.0.1';

/** A browser keeps drafts by port, so the port should be the same every time. */
const USUAL_PORT = 7700;
const PORTS_TRIED = 20;

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

function listener(files: ReadonlyMap<string, Buffer>): RequestListener {
  return ({ method, url = '', headers }, response) => {
    const name = url.replace(/\?.*/s, '').slice(1) || 'index.html';
    const body = files.get(name);
    // A foreign site could point a name of its own at this address, and so read a teacher's lessons.
    const isLocal = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '');
    const status = !isLocal ? 403 : method !== 'GET' && method !== 'HEAD' ? 405 : body ? 200 : 404;
    response.writeHead(status, {
      ...ISOLATION_HEADERS,
      'Content-Type': `${(status === 200 && TYPES[extname(name)]) || 'text/plain'}; charset=utf-8`,
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-cache',
    });
    response.end(status === 200 ? body : undefined);
  };
}

/** Yields the address of the page. */
export async function serveSite(files: ReadonlyMap<string, Buffer>, wanted?: number) {
  for (let port = wanted ?? USUAL_PORT; ; port++) {
    const server = createServer(listener(files));
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      const isTaken = code === 'EADDRINUSE';
      if (isTaken && wanted === undefined && port < USUAL_PORT + PORTS_TRIED) continue;
      const why = isTaken ? 'it is in use' : code === 'EACCES' ? 'permission is denied' : code;
      throw new UsageError(`cannot listen on port ${port}: ${why}; choose another with --port`);
    }
  }
}

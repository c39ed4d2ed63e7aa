/** Serves the playground for tests: by the command, and as a host without headers would. */

import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { start } from '../support/ompf.js';

export async function served() {
  const { child, done } = start(['playground', '--port', '0'], { timeout: 900_000 });
  const [line] = await once(child.stdout, 'data');
  const close = () => (child.kill('SIGINT'), done);
  return { url: /http\S+/.exec(line)[0], close };
}

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** The folder is under a sub-path. */
export async function hosted(folder) {
  const server = http.createServer(({ url }, response) => {
    const name = /^\/course\/omp\/([\w.-]*)$/.exec(url)?.[1];
    const file = path.join(folder, name || 'index.html');
    if (name === undefined || !fs.existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { 'Content-Type': TYPES[path.extname(file)] ?? 'image/svg+xml' });
    response.end(fs.readFileSync(file));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => (server.close(), server.closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/course/omp/`, close };
}

/** The entry of a CaseWorker's thread: it judges one case after another, with one front end and one pool. */

import { parentPort } from 'node:worker_threads';
import { withPool } from '../startup/pools.js';
import { judge } from './judge.js';
import { Libraries } from './libraries.js';
import type { CaseRequest } from './case-worker.js';

const interruption = new AbortController();
let libraries: Libraries | undefined;
let link: readonly string[] = [];

// An error that escapes ends this worker, and the CaseWorker reports it against the case.
parentPort?.on('message', async (request: CaseRequest) => {
  if (request === 'interrupt') return interruption.abort();
  const { context } = request;
  link = request.link ?? link;
  const verdict = await withPool((pool) => {
    libraries ??= new Libraries(context.cwd, pool.host);
    return judge(pool, { ...request.testCase, link }, context, libraries, interruption.signal);
  });
  parentPort?.postMessage(verdict);
});

/** The entry of a CaseWorker's thread: it judges one case after another, with one front end and one pool. */

import { parentPort } from 'node:worker_threads';
import { withPool } from '../startup/pools.js';
import { judge } from './judge.js';
import type { CaseRequest } from './case-worker.js';

const interruption = new AbortController();

// An error that escapes ends this worker, and the CaseWorker reports it against the case.
parentPort?.on('message', async (request: CaseRequest) => {
  if (request === 'interrupt') return interruption.abort();
  const { testCase, context } = request;
  const verdict = await withPool((pool) => judge(pool, testCase, context, interruption.signal));
  parentPort?.postMessage(verdict);
});

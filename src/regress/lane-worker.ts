/** The entry of a lane's worker: it judges one case after another, with one front end and one pool. */

import { parentPort } from 'node:worker_threads';
import { withPool } from '../startup/pools.js';
import { judge } from './judge.js';
import type { LaneRequest } from './lane.js';

const interruption = new AbortController();

// An error that escapes ends this worker, and the lane reports it against the case.
parentPort?.on('message', async (request: LaneRequest) => {
  if (request === 'interrupt') return interruption.abort();
  const { testCase, context } = request;
  const verdict = await withPool((pool) => judge(pool, testCase, context, interruption.signal));
  parentPort?.postMessage(verdict);
});

/** What a pooled worker does: it runs one thread of one program after another. */

import { parentPort } from 'node:worker_threads';
import type { Job, JobChanges } from '../../session/job.js';
import { runReplica } from '../../session/replica.js';
import { nodeThreadHost, setInlining } from './thread-host.js';

const job: JobChanges = {};

parentPort?.on('message', (changes: JobChanges) => {
  parentPort?.postMessage(runReplica(Object.assign(job, changes) as Job, nodeThreadHost));
  setInlining('usual');
});

/** The entry of a worker: it runs one thread of one program after another. */

import { parentPort } from 'node:worker_threads';
import type { Job } from '../../session/job.js';
import { runReplica } from '../../session/replica.js';
import { nodeThreadHost } from './thread-host.js';

parentPort?.on('message', (job: Job) => parentPort?.postMessage(runReplica(job, nodeThreadHost)));

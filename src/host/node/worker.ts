/** The entry of a worker. It is told which bundle to run. */

import { workerData } from 'node:worker_threads';
import { runBundle } from './cached-script.js';

runBundle(workerData as string);

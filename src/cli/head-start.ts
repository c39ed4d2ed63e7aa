/** Imported before all else, so that the first worker starts while the command is still loading. */

import { claimProcess } from '../host/node/v8-flags.js';
import { startSpareWorker } from '../host/node/workers.js';
import { startWriterThread } from './stdio.js';

claimProcess();
startWriterThread();
if (['run', 'check', 'explore'].includes(process.argv[2])) startSpareWorker();

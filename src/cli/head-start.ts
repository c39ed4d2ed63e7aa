/** Imported before all else, so that the first worker starts while the command is still loading. */

import { startSpareWorker } from '../host/node/workers.js';
import { startWriterThread } from './stdio.js';

startWriterThread();
if (['run', 'check', 'explore'].includes(process.argv[2])) startSpareWorker();

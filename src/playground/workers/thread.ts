/** The entry of a pooled worker: it runs one thread of one program after another. */

import { serve } from '../../host/browser/thread-host.js';
import type { Job, JobChanges } from '../../supervisor/job.js';
import { runReplica } from '../../worker/replica.js';

const job: JobChanges = {};

serve((changes: JobChanges, host) => runReplica(Object.assign(job, changes) as Job, host));

// The host waits to hear that this has loaded.
self.postMessage(undefined);

/** What a pooled worker does: it runs one thread of one program after another. */

import { serve } from '../host/node/serve.js';
import { type JobChanges, withChanges } from '../supervisor/job.js';
import { runReplica } from '../worker/replica.js';
import { nodeThreadHost } from '../host/node/thread-host.js';

const job: JobChanges = {};

serve((changes: JobChanges) =>
  runReplica(withChanges(job, changes, nodeThreadHost), nodeThreadHost),
);

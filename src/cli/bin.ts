#!/usr/bin/env node
/** The entry of the `ompf` command. The first worker starts while the command is still loading. */

import { runBundle } from '../host/node/cached-script.js';
import { claimProcess } from '../host/node/v8-flags.js';
import { startSpareWorker } from '../host/node/workers.js';
import { startWriterThread } from './stdio.js';

const command = process.argv[2];

claimProcess();
startWriterThread();
if (['run', 'check', 'explore'].includes(command)) startSpareWorker();
runBundle(command === 'run' ? 'run.bundle' : 'command.bundle');

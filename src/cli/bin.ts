#!/usr/bin/env node
/** The entry of the `ompf` command. */

import { runBundle } from '../host/node/cached-script.js';

runBundle('command.bundle');

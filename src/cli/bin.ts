#!/usr/bin/env node
/** The `ompf` command. */

import { main } from './main.js';

main();

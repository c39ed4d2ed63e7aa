/** The passes of the optimiser, in order. */

import type { Routine, Step } from '../ir/nodes.js';
import { removeDeadStores } from './dead-stores.js';
import { convertIfs } from './if-conversion.js';
import { hoistLoads } from './invariant-loads.js';
import { pinInvariants } from './invariants.js';
import { optimiseLoops } from './loops.js';
import { simplify } from './simplify.js';
import { versionStrides } from './strides.js';
import { removeDeadCode, removeJumps, removeOverwrittenSets } from './clean-up.js';

const PASSES: ((body: Step[], routine: Routine) => Step[])[] = [
  removeJumps,
  simplify,
  removeOverwrittenSets,
  hoistLoads,
  removeDeadStores,
  convertIfs,
  versionStrides,
  optimiseLoops,
  removeDeadCode,
  pinInvariants,
];

export function optimise(routine: Routine): Routine {
  return { ...routine, body: PASSES.reduce((body, pass) => pass(body, routine), routine.body) };
}

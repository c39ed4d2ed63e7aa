/** The passes of the optimiser, in order. */

import type { Routine } from '../ir/nodes.js';
import { removeDeadStores } from './dead-stores.js';
import { convertIfs } from './if-conversion.js';
import { pinInvariants } from './invariants.js';
import { optimiseLoops } from './loops.js';
import { simplify } from './simplify.js';
import { versionStrides } from './strides.js';
import { removeDeadCode, removeJumps } from './clean-up.js';

export function optimise(routine: Routine): Routine {
  const simplified = convertIfs(removeDeadStores(simplify(removeJumps(versionStrides(routine)))));
  return { ...routine, body: pinInvariants(removeDeadCode(optimiseLoops(simplified))) };
}

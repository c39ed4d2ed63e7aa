/** The passes of the optimiser, in order. */

import type { Routine } from '../ir/nodes.js';
import { removeBranches } from './choices.js';
import { pinInvariants } from './invariants.js';
import { optimiseLoops } from './loops.js';
import { simplify } from './simplify.js';
import { removeDeadCode, removeJumps } from './tidy.js';

export function optimise(routine: Routine, memorySize: number): Routine {
  const simplified = removeBranches(simplify(removeJumps(routine.body)));
  return { ...routine, body: pinInvariants(removeDeadCode(optimiseLoops(simplified, memorySize))) };
}

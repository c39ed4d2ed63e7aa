/** The passes of the optimiser, in order. */

import type { Routine } from '../ir/nodes.js';
import { optimiseLoops } from './loops.js';
import { simplify } from './simplify.js';
import { removeDeadCode, removeJumps } from './tidy.js';

export function optimise(routine: Routine, memorySize: number): Routine {
  const simplified = simplify(removeJumps(routine.body));
  return { ...routine, body: removeDeadCode(optimiseLoops(simplified, memorySize)) };
}

/** What compiled code is linked to: one thread's runtime, and the tier that it runs in. */

import type { MathFunction } from '../../program/math.js';
import type { ValueType } from '../../program/program.js';
import type { Services } from '../../program/services.js';
import type { Forker } from '../../threads/fork.js';
import type { Thread } from '../../threads/thread.js';
import type { Import } from '../ir/nodes.js';
import type { HelperName } from './helpers.js';
import type { Survey } from './survey.js';

export interface Environment {
  thread: Thread;
  services: Services;
  forker: Forker;
  /** Whether calls can nest without limit. */
  recurses: boolean;
  survey(procedure: number): Survey;
  /** Whether the procedure has run on this thread. */
  hasRun(procedure: number): boolean;
  /** Calls a procedure with the thread's operands as arguments, and leaves its result there. */
  interpret: Import;
  /** A function from f64 arguments to an f64. */
  realFunction(name: MathFunction, type: ValueType): Import;
  helper(name: HelperName): Import;
}

/** Calls of the program's own procedures. */

import type { Call } from '../program/expressions.js';
import { fitsCall, indirectCallFault } from '../runtime/faults.js';
import { Run } from '../runtime/layout.js';
import type { Code, Value } from './code.js';
import { numeric } from './expressions.js';
import { intOperand, readInt } from './operands.js';
import type { Routine, Walker } from './walker.js';

function indirect(walker: Walker, node: Call, callee: Code<number>): Code<Routine> {
  return (fp) => {
    const index = callee(fp);
    const procedure = walker.program.procedures[index];
    if (!fitsCall(node, procedure)) throw indirectCallFault(node, procedure);
    return walker.routine(index);
  };
}

export function call(walker: Walker, node: Call): Code<Value> {
  const { words, thread, pending } = walker;
  const { frames } = thread;
  const { callee, at } = node;
  const target =
    typeof callee === 'number'
      ? walker.routine(callee)
      : indirect(walker, node, numeric(walker, callee));
  const args = node.args.map((argument) => intOperand(walker, argument));
  return (fp) => {
    const routine = typeof target === 'function' ? target(fp) : target;
    // An argument may itself call the routine, so none is stored until all are known.
    const first = walker.pendingCount;
    for (let i = 0; i < args.length; i++) {
      pending[first + i] = readInt(words, args[i], fp);
      walker.pendingCount = first + i + 1;
    }
    walker.pendingCount = first;
    if (words[Run.ending] !== 0) thread.abortAt(at);
    frames.enter(at);
    walker.invoke(routine, pending, first);
    frames.leave();
    return routine.procedure.result === undefined ? 0 : walker.result;
  };
}

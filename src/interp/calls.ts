/** Calls of the program's own procedures. */

import type { Call } from '../program/expressions.js';
import { fitsCall, indirectCallFault } from '../runtime/faults.js';
import { Run } from '../runtime/layout.js';
import { loadFrom } from './access.js';
import { NEXT, type Code, type Value } from './code.js';
import { numeric } from './expressions.js';
import { sequence } from './statements.js';
import type { Routine, Walker } from './walker.js';

/** What the making of a call weighs, in nodes. */
const CALL = 20;

function indirect(walker: Walker, node: Call, callee: Code<number>): Code<Routine> {
  return (fp) => {
    const index = callee(fp);
    const procedure = walker.program.procedures[index];
    if (!fitsCall(node, procedure)) throw indirectCallFault(node, procedure);
    return walker.routine(index);
  };
}

export function call(walker: Walker, node: Call): Code<Value> {
  return loadFrom(walker.memory, node.type, invocation(walker, node));
}

/** Makes the call, and yields the address of its result. */
export function invocation(walker: Walker, node: Call): Code<number> {
  const { words, thread, pending, resultAddress } = walker;
  const { frames } = thread;
  const { callee, at } = node;
  const target =
    typeof callee === 'number'
      ? walker.routine(callee)
      : indirect(walker, node, numeric(walker, callee));
  // An argument may itself call the routine, so none is stored until all are known.
  const evaluateArguments = sequence(walker, node.args, (argument) => {
    const value = numeric(walker, argument);
    return (fp) => {
      const result = value(fp);
      pending[walker.pendingCount++] = result;
      return NEXT;
    };
  });
  walker.fuser?.charge(CALL);
  if (typeof target !== 'function') walker.profile?.countCall(target.procedure);
  return (fp) => {
    const routine = typeof target === 'function' ? target(fp) : target;
    const first = walker.pendingCount;
    evaluateArguments(fp);
    walker.pendingCount = first;
    if (words[Run.ending] !== 0) thread.abortAt(at);
    frames.enter(at);
    walker.invoke(routine, pending, first);
    frames.leave();
    if (routine.procedure.result === undefined) words[resultAddress >> 2] = 0;
    return resultAddress;
  };
}

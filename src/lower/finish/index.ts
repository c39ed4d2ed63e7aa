/** The last step of lowering: what can be settled only when every procedure is there. */

import { CallGraph } from '../../analysis/calls.js';
import { variableUsageOf } from '../../analysis/uses.js';
import type { Draft, Procedure, Site } from '../../program/program.js';
import { withKeptLocals, type Allotments } from './kept-locals.js';
import { keepSideEffects, type Connective } from './side-effects.js';
import { markSpinLoops } from './spin-loops.js';
import { suspendingCallGraph, withClosingBarriers } from './tasks.js';
import { unusedOrderedClauses } from './unused-ordered.js';

export type { Connective };

export interface Unfinished extends Allotments {
  /**
   * By index, with no gaps. None is `recursive` yet, and no frame variable need be `visible`. Their
   * variables and connectives are changed in place.
   */
  procedures: readonly Procedure[];
  /** The indexes of the adapters that are passed as arguments; not those that stand for an ENTRY. */
  passed: readonly number[];
  /** Those whose second operand calls something, each after those inside it. */
  connectives: readonly Connective[];
  /** The indexes of those that are neither RECURSIVE nor PURE. */
  plain: ReadonlySet<number>;
}

export interface Finished {
  procedures: Procedure[];
  /** The loops that have the ORDERED clause, but can reach no ORDERED block. */
  unusedOrdered: Site[];
}

export function finishProcedures(unfinished: Unfinished): Finished {
  const { procedures, passed, connectives, newBlock } = unfinished;
  const graph = new CallGraph(procedures, passed);
  keepSideEffects(connectives, graph);
  procedures.forEach(markVisible);
  const closed = withClosingBarriers(procedures, graph);
  const recursive = suspendingCallGraph(closed, passed, graph).recursive();
  // With OpenMP, compilers put all such locals on the stack.
  const isSerial = procedures.every(({ kind }) => kind !== 'region' && kind !== 'task');
  const kept = closed.map((procedure, index) =>
    isSerial && recursive.has(index) && unfinished.plain.has(index)
      ? withKeptLocals(procedure, unfinished)
      : procedure,
  );
  kept.filter((procedure, index) => procedure !== closed[index]).forEach(markVisible);
  // New objects, so that the side tables keep no fact about an unfinished procedure.
  const finished = markSpinLoops(kept, newBlock).map((procedure, index) => ({
    ...procedure,
    recursive: recursive.has(index) || procedure.kind === 'task',
  }));
  return { procedures: finished, unusedOrdered: unusedOrderedClauses(procedures, passed) };
}

/** A frame variable is visible if an address in its block is passed on. */
function markVisible(procedure: Procedure): void {
  const usage = variableUsageOf(procedure);
  const escaped = new Set([...usage.passedOn].map(({ block }) => block));
  for (const variable of [...usage.named, ...usage.undefined]) {
    const draft: Draft<typeof variable> = variable;
    draft.visible ||= escaped.has(variable.block);
  }
}

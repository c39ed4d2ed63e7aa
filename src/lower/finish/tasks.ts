/** What tasks mean for the procedures around them. */

import { CallGraph, callsIn } from '../../analysis/calls.js';
import { ownEffectsOf } from '../../analysis/effects.js';
import type { Procedure, Site } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { eachStatement } from '../../program/tree.js';

const isTask = ({ kind }: Procedure) => kind === 'task';

/** Ends each region that can generate tasks in a barrier, at which its threads run what is left. */
export function withClosingBarriers(
  procedures: readonly Procedure[],
  graph: CallGraph,
): readonly Procedure[] {
  if (!procedures.some(isTask)) return procedures;
  const generates = graph.reaching(isTask);
  const ends = new Map<number, Site>();
  for (const { body } of procedures) {
    eachStatement(body, (node) => {
      if (node.kind === 'parallel' && generates(node.region)) ends.set(node.region, node.endAt);
    });
  }
  return procedures.map((procedure, index) => {
    const at = ends.get(index);
    return at === undefined ? procedure : { ...procedure, body: closed(procedure.body, at) };
  });
}

/** The barrier comes before the region's automatic data is freed, which tasks may share. */
function closed(body: readonly Statement[], at: Site): Statement[] {
  const last = body.at(-1);
  if (last?.kind === 'scope') return body.with(-1, { ...last, body: closed(last.body, at) });
  return [...body, { kind: 'barrier', closes: 'parallel', at }];
}

/**
 * At a task scheduling point a thread may run any task, as if it called that. So a procedure that
 * has one, and that some task calls, can be active twice on one thread.
 */
export function suspendingCallGraph(
  procedures: readonly Procedure[],
  passed: readonly number[],
  plain: CallGraph,
): CallGraph {
  const tasks = procedures.flatMap((procedure, index) => (isTask(procedure) ? index : []));
  if (tasks.length === 0) return plain;
  return new CallGraph(procedures, passed, (procedure) => {
    const { kinds, states } = ownEffectsOf(procedure);
    const suspends = kinds.has('task') || kinds.has('barrier') || states.has('tasks');
    return new Set([...callsIn(procedure.body), ...(suspends ? tasks : [])]);
  });
}

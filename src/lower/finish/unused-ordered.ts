/** Finds the loops whose ORDERED clause no ORDERED block can bind to. */

import { CallGraph, callsIn } from '../../analysis/calls.js';
import type { Procedure, Site } from '../../program/program.js';
import type { Statement, Workshare } from '../../program/statements.js';
import { bodiesOf, eachStatement } from '../../program/tree.js';

/** An ORDERED block inside a region or another shared loop does not bind to the current loop. */
function keepsBinding({ kind }: Statement): boolean {
  return kind !== 'parallel' && kind !== 'task' && kind !== 'workshare';
}

function hasOrderedBlock(list: readonly Statement[]): boolean {
  let found = false;
  eachStatement(list, ({ kind }, around) => {
    found ||= kind === 'ordered' && around.every(keepsBinding);
  });
  return found;
}

export function unusedOrderedClauses(
  procedures: readonly Procedure[],
  passed: readonly number[],
): Site[] {
  const suspects: Workshare[] = [];
  // No expression holds a shared loop, so this need not look into them.
  const search = (list: readonly Statement[]): void =>
    list.forEach((node) => {
      if (node.kind === 'workshare' && node.ordered && !hasOrderedBlock(node.body))
        suspects.push(node);
      bodiesOf(node).forEach(search);
    });
  for (const { body } of procedures) search(body);
  if (suspects.length === 0) return [];
  const graph = new CallGraph(procedures, passed, ({ body }) => callsIn(body, keepsBinding));
  const reachesBlock = graph.reaching(({ body }) => hasOrderedBlock(body));
  return suspects
    .filter(({ body }) => ![...callsIn(body, keepsBinding)].some(reachesBlock))
    .map(({ at }) => at);
}

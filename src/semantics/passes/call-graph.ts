/** Who calls whom, and what follows from that: recursion, and ORDERED clauses that nothing uses. */

import type { Call } from '../../program/expressions.js';
import type { Procedure } from '../../program/program.js';
import type { Statement, Workshare } from '../../program/statements.js';
import { walk } from '../../program/tree.js';
import type { Compilation } from '../core/compilation.js';

/** The callees of each procedure. One more node stands for any procedure that is passed as an argument. */
type Graph = number[][];

/** With `sameLoop`, just what runs in the caller's current loop: no region, and no other shared loop. */
function survey(
  body: readonly Statement[],
  indirect: number,
  sameLoop: boolean,
): { callees: number[]; hasOrdered: boolean } {
  const callees = new Set<number>();
  let hasOrdered = false;
  walk(body, {
    statement(statement) {
      if (statement.kind === 'parallel' && !sameLoop) callees.add(statement.region);
      hasOrdered ||= statement.kind === 'ordered';
      return !sameLoop || statement.kind !== 'workshare';
    },
    expression(expression) {
      if (expression.op === 'call')
        callees.add(typeof expression.callee === 'number' ? expression.callee : indirect);
    },
  });
  return { callees: [...callees], hasOrdered };
}

function callGraph({ procedures, adapters }: Compilation): Graph {
  return [
    ...procedures.map(({ body }) => survey(body, procedures.length, false).callees),
    [...adapters.values()].flat(),
  ];
}

/** Tells of a callee whether it is, or may come to call, a procedure that passes the test. */
export function proceduresThatReach(
  compilation: Compilation,
  test: (index: number) => boolean,
): (callee: Call['callee']) => boolean {
  const { procedures } = compilation;
  const found = new Set<number>();
  reach([...procedures.keys()].filter(test), reversed(callGraph(compilation)), found);
  return (callee) => found.has(typeof callee === 'number' ? callee : procedures.length);
}

export function markRecursion(compilation: Compilation): void {
  const { procedures } = compilation;
  const graph = callGraph(compilation);
  const callers = reversed(graph);
  // Kosaraju's algorithm: in this order, a search through the callers finds one cycle's members.
  const seen = new Set<number>();
  for (const root of finishingOrder(graph).reverse()) {
    const component = reach([root], callers, seen);
    if (component.length === 1 && !graph[root].includes(root)) continue;
    for (const index of component)
      if (index < procedures.length) procedures[index].recursive = true;
  }
}

export function warnOfUnusedOrdered(compilation: Compilation): void {
  const { procedures, adapters, reporter, sites } = compilation;
  const loops = procedures.flatMap(orderedLoops);
  if (loops.length === 0) return;
  const surveys = procedures.map(({ body }) => survey(body, procedures.length, true));
  const callers = reversed([
    ...surveys.map(({ callees }) => callees),
    [...adapters.values()].flat(),
  ]);
  const reachOrdered = new Set(
    reach(
      surveys.flatMap(({ hasOrdered }, index) => (hasOrdered ? index : [])),
      callers,
      new Set(),
    ),
  );
  for (const loop of loops) {
    const { callees, hasOrdered } = survey(loop.body, procedures.length, true);
    if (hasOrdered || callees.some((callee) => reachOrdered.has(callee))) continue;
    reporter.report(
      'unused-ordered',
      sites[loop.at],
      'this loop has the ORDERED clause, but no ORDERED block',
      {
        label: 'the clause alone puts nothing in order',
        help: 'put what must happen in order between ORDERED and END ORDERED, or remove the clause',
      },
    );
  }
}

function orderedLoops({ body }: Procedure): Workshare[] {
  const loops: Workshare[] = [];
  walk(body, {
    statement(statement) {
      if (statement.kind === 'workshare' && statement.ordered) loops.push(statement);
    },
  });
  return loops;
}

function reversed(graph: Graph): Graph {
  const result: Graph = graph.map(() => []);
  graph.forEach((callees, caller) => callees.forEach((callee) => result[callee].push(caller)));
  return result;
}

/** The nodes that can be reached from `roots` and are not yet `seen`, to which they are added. */
function reach(roots: number[], graph: Graph, seen: Set<number>): number[] {
  const found: number[] = [];
  const visit = (node: number) => {
    if (!seen.has(node)) found.push(node);
    seen.add(node);
  };
  roots.forEach(visit);
  for (const node of found) graph[node].forEach(visit);
  return found;
}

/** A depth-first search without recursion, since a chain of calls may be very long. */
function finishingOrder(graph: Graph): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  for (const root of graph.keys()) {
    if (seen.has(root)) continue;
    seen.add(root);
    const stack = [{ node: root, next: 0 }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const callee = graph[top.node].at(top.next++);
      if (callee === undefined) {
        order.push(top.node);
        stack.pop();
      } else if (!seen.has(callee)) {
        seen.add(callee);
        stack.push({ node: callee, next: 0 });
      }
    }
  }
  return order;
}

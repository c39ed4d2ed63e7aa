/** Who calls whom. */

import type { Call } from '../program/expressions.js';
import type { Procedure, Program } from '../program/program.js';
import type { Statement } from '../program/statements.js';
import { walk } from '../program/tree.js';
import { sideTable } from './side-table.js';

/** The index of a procedure, or any of those that are passed as arguments. */
export type Callee = number | 'indirect';

export function calleeOf(callee: Call['callee']): Callee {
  return typeof callee === 'number' ? callee : 'indirect';
}

/** What a procedure calls itself, the regions that it forks and the tasks that it generates. */
const callsOf = sideTable(({ body }: Procedure): ReadonlySet<Callee> => callsIn(body));

/** Leaves out the body, or the region, of a statement that `enters` refuses. */
export function callsIn(
  list: readonly Statement[],
  enters: (node: Statement) => boolean = () => true,
): Set<Callee> {
  const callees = new Set<Callee>();
  walk(list, {
    statement(node) {
      if (!enters(node)) return false;
      if (node.kind === 'parallel') callees.add(node.region);
      if (node.kind === 'task') callees.add(node.procedure);
      return true;
    },
    expression(node) {
      if (node.op === 'call') callees.add(calleeOf(node.callee));
    },
  });
  return callees;
}

/** The procedures that a call may reach without a fault. */
export function calleesOf({ procedures }: Program, { callee, args }: Call): Procedure[] {
  if (typeof callee === 'number') return [procedures[callee]];
  return procedures.filter(
    ({ kind, parameters }) => kind === 'adapter' && parameters.length === args.length,
  );
}

/** The successors of each node. */
type Graph = number[][];

export class CallGraph {
  /** A node for each procedure, and a last one for an indirect call. */
  private readonly callees: Graph;
  private readonly callers: Graph;

  /** `passed` are the procedures that an indirect call may reach. */
  constructor(
    private readonly procedures: readonly Procedure[],
    passed: readonly number[],
    calls: (procedure: Procedure) => ReadonlySet<Callee> = callsOf,
  ) {
    this.callees = [
      ...procedures.map((procedure) => [...calls(procedure)].map((callee) => this.nodeOf(callee))),
      [...passed],
    ];
    this.callers = reversed(this.callees);
  }

  /** Tells of a callee whether it is, or may come to call, a procedure that passes the test. */
  reaching(test: (procedure: Procedure) => boolean): (callee: Callee) => boolean {
    const roots = this.procedures.flatMap((procedure, index) => (test(procedure) ? index : []));
    const found = new Set(reach(roots, this.callers, new Set()));
    return (callee) => found.has(this.nodeOf(callee));
  }

  /** The indexes of the procedures that may come to call themselves. */
  recursive(): Set<number> {
    const { callees, callers } = this;
    const [found, seen] = [new Set<number>(), new Set<number>()];
    // Kosaraju's algorithm: in this order, a search through the callers finds one cycle's members.
    for (const root of finishingOrder(callees).reverse()) {
      const component = reach([root], callers, seen);
      if (component.length === 1 && !callees[root].includes(root)) continue;
      for (const node of component) found.add(node);
    }
    found.delete(this.nodeOf('indirect'));
    return found;
  }

  private nodeOf(callee: Callee): number {
    return callee === 'indirect' ? this.procedures.length : callee;
  }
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

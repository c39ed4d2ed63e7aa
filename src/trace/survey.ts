/** What a trace needs to know about a Program: its teams, its polling, and the variables at its sites. */

import type { Expression, Reference } from '../program/expressions.js';
import type { Program, Site, Variable } from '../program/program.js';
import type { Statement, Workshare } from '../program/statements.js';
import type { Controls } from '../threads/team.js';

export interface Survey {
  /** How many threads the program is seen to ask for at once; 1 if it has no region. */
  threads: number;
  polls: boolean;
  workshares: Map<Site, Workshare>;
  /** The variable of each reference, and the lock of each call that sets one. */
  variables: Map<Site, Variable>;
}

type Node = Statement | Expression | Reference;

function visit(value: unknown, see: (node: Node) => void): void {
  if (typeof value !== 'object' || value === null || 'storage' in value) return;
  if ('kind' in value || 'op' in value || 'subscripts' in value) see(value as Node);
  for (const child of Object.values(value)) visit(child, see);
}

export function survey(program: Program, controls: Controls): Survey {
  let { nested } = controls;
  const found: Survey = { threads: 1, polls: false, workshares: new Map(), variables: new Map() };
  const sizes = { regions: [] as (number | undefined)[], set: [] as number[] };
  const constant = (size: Expression) => (size.op === 'constant' ? Number(size.value) : undefined);

  function see(node: Node): void {
    if ('subscripts' in node) {
      if (node.variable.name) found.variables.set(node.at, node.variable);
    } else if ('kind' in node) {
      if (node.kind === 'flush') found.polls = true;
      if (node.kind === 'workshare') found.workshares.set(node.at, node);
      if (node.kind === 'parallel') sizes.regions.push(node.threads && constant(node.threads));
    } else if (node.op === 'service') {
      const [first] = node.args;
      if (node.name === 'setNested') nested = true;
      if (node.name === 'spin') found.polls = true;
      if (node.name === 'setThreads' && 'op' in first) {
        sizes.set.push(constant(first) ?? controls.threads);
      }
      if ((node.name === 'setLock' || node.name === 'testLock') && 'start' in first) {
        found.variables.set(node.at, first.start.variable);
      }
    }
  }

  for (const { body } of program.procedures) visit(body, see);
  const usual = sizes.set.length > 0 ? Math.max(...sizes.set) : controls.threads;
  const [largest = 1, next = 1] = sizes.regions.map((size) => size || usual).sort((a, b) => b - a);
  found.threads = Math.max(1, nested ? largest * next : largest);
  return found;
}

/** What a trace needs to know about a Program: its teams, its polling, and the variables at its sites. */

import type { Expression } from '../program/expressions.js';
import type { Program, Site, Variable } from '../program/program.js';
import { signatureOf } from '../program/services.js';
import type { Statement, Workshare } from '../program/statements.js';
import { isSpan, referencesOf, walk } from '../program/tree.js';
import type { Controls } from '../threads/team.js';

export interface Survey {
  /** How many threads the program is seen to ask for at once; 1 if it has no region. */
  threads: number;
  polls: boolean;
  workshares: Map<Site, Workshare>;
  /** For SECTIONS: where each section begins, by its number from 0. An empty one has no site. */
  sections: Map<Site, (Site | undefined)[]>;
  /** The variable of each reference, and the lock of each call of a lock routine. */
  variables: Map<Site, Variable>;
}

function firstSite(list: readonly Statement[]): Site | undefined {
  let first: Site | undefined;
  const note = (node: Statement | Expression) => {
    const sites = ['at' in node ? node.at : undefined, ...referencesOf(node).map(({ at }) => at)];
    first ??= sites.find((at) => at !== undefined && at > 0);
  };
  walk(list, { statement: note, expression: note });
  return first;
}

/** Each section is an IF that compares the index with its number. */
function sectionSites({ body }: Workshare): (Site | undefined)[] {
  const sites: (Site | undefined)[] = [];
  for (const node of body) {
    if (node.kind !== 'if' || node.condition.op !== 'compare') continue;
    const { right } = node.condition;
    if (right.op === 'constant') sites[Number(right.value)] = firstSite(node.then);
  }
  return sites;
}

export function survey(program: Program, controls: Controls): Survey {
  let { nested } = controls;
  const found: Survey = {
    threads: 1,
    polls: false,
    workshares: new Map(),
    sections: new Map(),
    variables: new Map(),
  };
  const sizes = { regions: [] as (number | undefined)[], set: [] as number[] };
  const constant = (size: Expression) => (size.op === 'constant' ? Number(size.value) : undefined);

  function noteVariables(node: Statement | Expression): void {
    for (const { at, variable } of referencesOf(node))
      if (variable.name) found.variables.set(at, variable);
  }

  function statement(node: Statement): void {
    noteVariables(node);
    if (node.kind === 'flush') found.polls = true;
    if (node.kind === 'workshare') found.workshares.set(node.at, node);
    if (node.kind === 'workshare' && node.construct === 'sections')
      found.sections.set(node.at, sectionSites(node));
    if (node.kind === 'parallel') sizes.regions.push(node.threads && constant(node.threads));
  }

  function expression(node: Expression): void {
    noteVariables(node);
    if (node.op !== 'service') return;
    const [first] = node.args;
    if (node.name === 'setNested') nested = true;
    if (node.name === 'spin') found.polls = true;
    if (node.name === 'setThreads' && !isSpan(first))
      sizes.set.push(constant(first) ?? controls.threads);
    if (signatureOf(node).state === 'lock' && isSpan(first))
      found.variables.set(node.at, first.start.variable);
  }

  for (const { body } of program.procedures) walk(body, { statement, expression });
  const usual = sizes.set.length > 0 ? Math.max(...sizes.set) : controls.threads;
  const [largest = 1, next = 1] = sizes.regions.map((size) => size || usual).sort((a, b) => b - a);
  found.threads = Math.max(1, nested ? largest * next : largest);
  return found;
}

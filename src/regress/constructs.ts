/** The constructs that a case may require or forbid, and the lines on which a program has them. */

import type { ProgramUnit } from '../ast/ast.js';
import type { Place } from '../diagnostics/diagnostic.js';
import { visitNodes, type Node } from '../resolve/core/syntax-walk.js';

export const CONSTRUCTS = [
  ...([
    'parallel',
    'do',
    'sections',
    'single',
    'workshare',
    'master',
    'critical',
    'atomic',
  ] as const),
  ...([
    'barrier',
    'ordered',
    'flush',
    'task',
    'taskloop',
    'taskwait',
    'reduction',
    'lock',
  ] as const),
];

export type Construct = (typeof CONSTRUCTS)[number];

export interface ConstructUse {
  construct: Construct;
  at: Place;
}

const TAKES_LOCK = /^OMP_(?:SET|TEST)_(?:NEST_)?LOCK$/;

/** A combined directive is each of its leaves. */
function constructsOf(node: Node): string[] {
  if (node.kind === 'call' || node.kind === 'apply')
    return TAKES_LOCK.test(node.name.name) ? ['lock'] : [];
  const names =
    'leaves' in node ? node.leaves : node.kind === 'ompStandAlone' ? [node.directive] : [];
  const words = names.map((name) => (name === 'MASKED' ? 'master' : name.toLowerCase()));
  const reduces = 'clauses' in node && node.clauses.some(({ kind }) => kind === 'reduction');
  return reduces ? [...words, 'reduction'] : words;
}

export function usesOf(
  units: readonly ProgramUnit[],
  wanted: readonly Construct[],
): ConstructUse[] {
  const uses: ConstructUse[] = [];
  visitNodes(units, (node) => {
    const found = constructsOf(node);
    for (const construct of wanted)
      if (found.includes(construct) && 'at' in node) uses.push({ construct, at: node.at });
    return true;
  });
  return uses;
}

/** What is wrong with the constructs that a team ran, if anything. */
export function breachOf(
  uses: readonly (ConstructUse & { ranInTeam: boolean })[],
  { requires, forbids }: Record<'requires' | 'forbids', readonly Construct[]>,
): string | undefined {
  const ran = uses.filter(({ ranInTeam }) => ranInTeam);
  const where = ({ at }: ConstructUse) => `${at.file}:${at.line}`;
  const absences = requires
    .filter((name) => !ran.some(({ construct }) => construct === name))
    .map((name) => {
      const idle = uses.find(({ construct }) => construct === name);
      const cause = idle
        ? `no team of more than one runs the one at ${where(idle)}`
        : 'the program has none';
      return `${name.toUpperCase()} is required, but ${cause}`;
    });
  const offences = forbids.flatMap((name) => {
    const use = ran.find(({ construct }) => construct === name);
    return use
      ? [`${name.toUpperCase()} is forbidden, but a team runs the one at ${where(use)}`]
      : [];
  });
  return [...absences, ...offences].join('; ') || undefined;
}

/** The constructs that a case may require or forbid, and the lines on which a program has them. */

import type { ProgramUnit } from '../ast/ast.js';
import { LEAVES, STAND_ALONE } from '../ast/openmp-names.js';
import type { Place } from '../diagnostics/diagnostic.js';
import { visitNodes, type Node } from '../resolve/core/syntax-walk.js';

/** The constructs and the stand-alone directives, the REDUCTION clause, and setting or testing a lock. */
export const CONSTRUCTS = [
  ...Object.keys(LEAVES),
  ...Object.keys(STAND_ALONE),
  'reduction',
  'lock',
].map((name) => name.toLowerCase());

/** One of CONSTRUCTS. */
export type Construct = string;

export interface ConstructUse {
  construct: Construct;
  at: Place;
}

const TAKES_LOCK = /^OMP_(?:SET|TEST)_(?:NEST_)?LOCK$/;

function constructsOf(node: Node): readonly string[] {
  if (node.kind === 'call' || node.kind === 'apply')
    return TAKES_LOCK.test(node.name.name) ? ['LOCK'] : [];
  if (node.kind === 'ompStandAlone') return [node.directive];
  if (node.kind !== 'ompBlock' && node.kind !== 'ompDo' && node.kind !== 'ompSections') return [];
  const reduces = node.clauses.some(({ kind }) => kind === 'reduction');
  return reduces ? [...node.leaves, 'REDUCTION'] : node.leaves;
}

export function usesOf(
  units: readonly ProgramUnit[],
  wanted: readonly Construct[],
): ConstructUse[] {
  const uses: ConstructUse[] = [];
  visitNodes(units, (node) => {
    const found = constructsOf(node);
    for (const construct of wanted)
      if (found.includes(construct.toUpperCase()) && 'at' in node)
        uses.push({ construct, at: node.at });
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

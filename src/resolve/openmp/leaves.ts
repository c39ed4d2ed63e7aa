/**
 * Splits a directive into its leaves, and gives each its data-sharing clauses. A variable is copied
 * by one leaf, and is shared in those around that one. All the loop leaves make one loop.
 */

import type * as ast from '../../ast/ast.js';
import { isLoopLeaf, takesClause, type Leaf } from '../../ast/openmp-names.js';
import type { Expression, Sharing, Variable } from '../../typed/tree.js';
import { guardedCondition, type StatementContext } from '../statements/context.js';
import { findClause, resolveSharingClauses } from './clauses.js';
import { closelyEnclosing } from './nesting.js';

/** Those whose body becomes a procedure. */
const OUTLINED: readonly Leaf[] = ['TARGET', 'TEAMS', 'PARALLEL', 'TASK', 'TASKLOOP'];

export interface Directive {
  node: ast.OmpConstruct;
  /** Outermost first. A LOOP is there only if it binds to the thread. */
  leaves: readonly Leaf[];
  /** The one that the loop or the block is built at. */
  core: Leaf;
  /** What its data-sharing clauses say. */
  listed: ReadonlyMap<Variable, Sharing>;
  /** The chunk size, if the PARALLEL leaf has evaluated it. */
  chunk?: Expression;
}

export function splitDirective(cx: StatementContext, node: ast.OmpConstruct): Directive {
  const leaves = node.leaves.flatMap((leaf) => (leaf === 'LOOP' ? meaningOfLoop(cx, node) : leaf));
  const core =
    leaves.find((leaf) => leaf === 'DO' || leaf === 'TASKLOOP') ??
    leaves.find(isLoopLeaf) ??
    leaves[leaves.length - 1];
  const clauses = core === 'TASKGROUP' ? [] : node.clauses;
  return { node, leaves, core, listed: resolveSharingClauses(cx, clauses) };
}

/** As under gfortran, LOOP shares its iterations among all the threads that it binds to. */
function meaningOfLoop(cx: StatementContext, { leaves, clauses }: ast.OmpConstruct): Leaf[] {
  const around = leaves.at(-2) ?? (closelyEnclosing(cx).length === 0 && cx.construct?.name);
  const binding = findClause(clauses, 'bind')?.word.toUpperCase() ?? around;
  if (binding === 'TEAMS') return ['DISTRIBUTE', 'PARALLEL', 'DO'];
  return binding === 'PARALLEL' ? ['DO'] : ['LOOP'];
}

export function sharingOf(directive: Directive, leaf: Leaf): Map<Variable, Sharing> {
  const { leaves, listed } = directive;
  const sharing = new Map<Variable, Sharing>();
  for (const [variable, item] of listed) {
    const { attribute, at } = item;
    const owner = attribute === 'shared' ? undefined : ownerOf(directive, item);
    const isShared = owner
      ? attribute !== 'private' && leaves.indexOf(leaf) < leaves.indexOf(owner)
      : takesClause(leaf, 'shared');
    // Nothing orders the teams, so each sums its threads' copies in one of its own.
    if (leaf === owner || (leaf === 'TEAMS' && attribute === 'reduction'))
      sharing.set(variable, item);
    else if (isShared) sharing.set(variable, { variable, attribute: 'shared', explicit: true, at });
  }
  return sharing;
}

/** The leaf that makes the copies. Where a region can, the loop in it need not. */
function ownerOf({ leaves, core }: Directive, { attribute, modifier }: Sharing): Leaf {
  const clause = modifier === 'joins' ? 'in_reduction' : attribute;
  const isForLanes = (core === 'SIMD' || core === 'LOOP') && takesClause(core, clause);
  if (attribute === 'lastprivate' || modifier === 'inscan' || isForLanes) return core;
  return leaves.findLast((leaf) => OUTLINED.includes(leaf) && takesClause(leaf, clause)) ?? core;
}

/** The value of the IF clause that is for this leaf, or for all. */
export function conditionOf(cx: StatementContext, clauses: readonly ast.Clause[], leaf: string) {
  for (const clause of clauses) {
    if (clause.kind === 'if' && (clause.directive ?? leaf) === leaf)
      return guardedCondition(cx, clause.value);
  }
  return undefined;
}

/** Whether a work-sharing leaf ends in a barrier of its own. That of a region around it will do. */
export function waits({ node, leaves }: Directive): boolean {
  return !leaves.includes('PARALLEL') && !findClause(node.clauses, 'nowait');
}

/** The facts about one variable or one construct on which OpenMP's data-sharing rules rest. */

import type { Category, IoItem, Parallel, Task, Variable, WorkSharing } from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import { isAssumedSize } from '../../typed/variables.js';
import { visitStatements } from '../../typed/walk.js';

/** Shared in every construct, whatever its DEFAULT. */
export function isPredeterminedShared(variable: Variable): boolean {
  return (
    Boolean(variable.dummy?.isProcedure) || variable.isConstant === true || isAssumedSize(variable)
  );
}

/** One for the whole run, so every thread that names it means the same. */
export function isStatic({ placement }: Variable): boolean {
  return placement?.block.lifetime === 'program';
}

export function categoryOf({ indirection, dimensions, type, target }: Variable): Category {
  const isPlain =
    dimensions.length === 0 && type.base !== 'derived' && type !== CHARACTER && !target;
  return indirection ?? (isPlain ? 'scalar' : 'aggregate');
}

/**
 * Private though no clause says so: the variables of a construct's own loops. That of a sequential
 * loop is private in the innermost region or task that holds the loop.
 */
export function loopVariablesOf(construct: Parallel | Task | WorkSharing): Set<Variable> {
  const found = new Set<Variable>();
  const addOwn = ({ loops, innerVariables }: Pick<Task, 'loops' | 'innerVariables'>): void => {
    for (const { variable } of loops) found.add(variable.variable);
    for (const variable of innerVariables) found.add(variable);
  };
  const addImplied = (items: readonly IoItem[]): void => {
    for (const item of items) {
      if (item.op !== 'impliedDo') continue;
      found.add(item.control.variable.variable);
      addImplied(item.items);
    }
  };
  if ('loops' in construct) addOwn(construct);
  if (construct.kind !== 'parallel' && construct.kind !== 'task') return found;
  visitStatements(construct.body, (statement) => {
    if ('items' in statement && statement.kind !== 'flush') addImplied(statement.items);
    if (statement.kind === 'do') found.add(statement.control.variable.variable);
    if (statement.kind === 'sharedLoop' && statement.isAlone) addOwn(statement);
    return statement.kind !== 'parallel' && statement.kind !== 'task';
  });
  return found;
}

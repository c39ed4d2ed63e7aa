/** What it means for a variable's storage that a unit other than its own uses it. */

import type { Variable } from '../../typed/tree.js';
import type { Context } from './context.js';
import type { Entity } from './entities.js';

/** For each use of the variable in `cx`. */
export function noteAssociation({ unit }: Context, { owner }: Entity, variable: Variable): void {
  if (owner.unit === unit || variable.isGlobal) return;
  variable.isGlobal = true;
  const block = variable.placement?.block;
  if (block && block.lifetime !== 'call') return;
  if (block && owner.unit.syntax.kind === 'program') block.lifetime = 'program';
  else owner.unit.tree.hostAssociated.push(variable);
}

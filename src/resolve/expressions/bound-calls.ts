/** References to type-bound procedures, and to the components that are procedure pointers. */

import type * as ast from '../../ast/ast.js';
import type { Designator, Expression } from '../../typed/tree.js';
import type { Context } from '../core/context.js';

/** `object%name(arguments)`. Yields undefined if the name is no binding and no procedure component. */
export function resolveBoundFunction(
  _cx: Context,
  _object: Designator,
  _node: ast.Component,
): Expression | undefined {
  return undefined;
}

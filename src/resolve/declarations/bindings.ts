/** The procedures of a derived type: its bindings, and its components that are procedure pointers. */

import type * as ast from '../../ast/ast.js';
import type { DerivedType } from '../../typed/tree.js';
import type { Context } from '../core/context.js';

/** For a type whose components are laid out. */
export function declareBindings(
  _cx: Context,
  _type: DerivedType,
  _definition: ast.TypeDefinition,
): void {
  return undefined;
}

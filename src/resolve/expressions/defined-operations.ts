/** Defined operators and defined assignment. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { CallStatement, Designator, Expression } from '../../typed/tree.js';
import type { Context } from '../core/context.js';

/** The function that an interface or a binding called `name` has for these operands, if any. */
export function resolveDefinedOperation(
  _cx: Context,
  _name: string,
  _operands: Expression[],
  _at: Place,
): Expression | undefined {
  return undefined;
}

/** The subroutine that an interface or a binding has for this assignment, if any. */
export function resolveDefinedAssignment(
  _cx: Context,
  _target: Designator,
  _value: Expression,
  _at: Place,
): CallStatement | undefined {
  return undefined;
}

/** The names under which a scope holds defined operators and defined assignment. */

import type { Binary, DefinedOperation, Unary } from './expressions.js';

export const ASSIGNMENT_NAME = 'ASSIGNMENT(=)';

/** `OPERATOR(+)`, `OPERATOR(.CROSS.)`, and `OPERATOR(.EQ.)` for both `.EQ.` and `==`. */
export function operatorName(operator: (Unary | Binary | DefinedOperation)['operator']): string {
  return `OPERATOR(${/^[a-z]/.test(operator) ? `.${operator.toUpperCase()}.` : operator})`;
}

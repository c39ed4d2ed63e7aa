/** Procedures as the targets of pointers. */

import type * as ast from '../../ast/ast.js';
import { unsupported } from '../../diagnostics/reporter.js';
import type { Expression } from '../../typed/tree.js';
import type { Context } from '../core/context.js';

/** What a procedure pointer is made to point to. */
export function resolveProcedureTarget(_cx: Context, node: ast.Expression): Expression {
  unsupported(node.at, 'a procedure pointer');
}

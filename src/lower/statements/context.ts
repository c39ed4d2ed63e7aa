/** What surrounds an executable statement. */

import type { Expression } from '../../program/expressions.js';
import type { Statement } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';

export interface StatementContext extends Context {
  returning(alternate?: Expression): Statement;
  /** Emits the statements inside a block or construct. */
  emitBody(cx: StatementContext, body: readonly typed.Statement[]): void;
}

export function emitBody(cx: StatementContext, body: readonly typed.Statement[]): void {
  cx.emitBody(cx, body);
}

export function lowerBody(cx: StatementContext, body: readonly typed.Statement[]): Statement[] {
  return cx.frame.collect(() => emitBody(cx, body));
}

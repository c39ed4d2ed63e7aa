/** Resolves DO loops. */

import type * as ast from '../../ast/ast.js';
import { constant } from '../../typed/constants.js';
import type { Statement } from '../../typed/tree.js';
import { LOGICAL } from '../../typed/types.js';
import { resolveConcurrent } from './array-control.js';
import {
  guarded,
  guardedCondition,
  labelOf,
  madeLabel,
  resolveBody,
  type Enclosing,
  type StatementContext,
} from './context.js';
import { resolveLoopControl } from './loop-control.js';

export type EnclosingLoop = Enclosing & Required<Pick<Enclosing, 'cycle'>>;

export function resolveDo(cx: StatementContext, node: ast.DoLoop): Statement[] {
  const { control: syntax, at } = node;
  const enclosing = enterLoop(cx, node);
  if (syntax.kind === 'concurrent') {
    const body = (inside: StatementContext) =>
      resolveLoopBody({ ...inside, enclosing }, node, enclosing);
    return [resolveConcurrent(cx, syntax, at, body), ...madeLabel(cx, enclosing.exit, node.end.at)];
  }
  const control =
    syntax.kind === 'counted' ? guarded(cx, () => resolveLoopControl(cx, syntax, at)) : undefined;
  const condition =
    syntax.kind === 'while' ? guardedCondition(cx, syntax.condition) : constant(LOGICAL, 1n, at);
  const body = resolveLoopBody({ ...cx, enclosing }, node, enclosing);
  const loop: Statement = control
    ? { kind: 'do', control, body }
    : { kind: 'while', condition, body, at };
  return [loop, ...madeLabel(cx, enclosing.exit, node.end.at)];
}

export function enterLoop(
  { labels, enclosing }: StatementContext,
  { control, constructName }: ast.DoLoop,
): EnclosingLoop {
  const controls =
    control.kind === 'concurrent' ? control.indices : control.kind === 'counted' ? [control] : [];
  return {
    constructName: constructName?.name,
    variables: controls.map(({ variable }) => variable),
    exit: labels.make(),
    cycle: labels.make(),
    outer: enclosing,
  };
}

export function resolveLoopBody(
  cx: StatementContext,
  { body, end }: ast.DoLoop,
  { cycle }: EnclosingLoop,
): Statement[] {
  return resolveBody(cx, body).concat(madeLabel(cx, cycle, end.at), labelOf(cx, end));
}

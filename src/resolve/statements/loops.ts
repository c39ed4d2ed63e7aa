/** Resolves DO loops, and the control of an implied DO. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { constant, integerConstant, numberOf } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type { Designator, LoopControl, Statement } from '../../typed/tree.js';
import { LOGICAL, typeName } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { convert } from '../core/conversions.js';
import { resolveTarget } from '../expressions/designators.js';
import { resolveNumber } from '../expressions/expressions.js';
import {
  guarded,
  guardedCondition,
  guardLoopVariable,
  labelOf,
  madeLabel,
  resolveBody,
  type Enclosing,
  type StatementContext,
} from './context.js';

export type EnclosingLoop = Enclosing & Required<Pick<Enclosing, 'cycle'>>;

export function resolveDo(cx: StatementContext, node: ast.DoLoop): Statement[] {
  const { control: syntax, at } = node;
  const enclosing = enterLoop(cx, node);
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
  return {
    constructName: constructName?.name,
    variable: control.kind === 'counted' ? control.variable : undefined,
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

export function resolveLoopControl(
  cx: StatementContext,
  control: ast.LoopControl,
  at: Place,
): LoopControl {
  guardLoopVariable(cx, control.variable);
  const variable = resolveTarget(cx, control.variable);
  const { type } = variable;
  if (isArray(variable) || (type.base !== 'integer' && type.base !== 'real')) {
    const found = isArray(variable) ? 'an array' : typeName(type);
    invalid(variable.at, `the variable of a DO loop cannot be ${found}`);
  }
  return withBounds(cx, variable, control, at);
}

export function withBounds(
  cx: Context,
  variable: Designator,
  control: ast.LoopControl,
  at: Place,
): LoopControl {
  const [start, end, step] = [control.start, control.end, control.step].map((node) => {
    const bound = node ? resolveNumber(cx, node, 'a bound of a DO loop') : integerConstant(1, at);
    return convert(cx, bound, variable.type);
  });
  if (numberOf(step) === 0) invalid(step.at, 'the step of a DO loop cannot be zero');
  return { variable, start, end, step, at };
}

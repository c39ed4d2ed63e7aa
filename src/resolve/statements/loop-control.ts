/** The variable and the bounds of a DO loop, an implied DO or a FORALL. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { integerConstant, numberOf } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type { Designator, LoopControl } from '../../typed/tree.js';
import { typeName } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { convert } from '../core/conversions.js';
import { resolveTarget } from '../expressions/designators.js';
import { resolveNumber } from '../expressions/expressions.js';
import { guardLoopVariable, type StatementContext } from './context.js';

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

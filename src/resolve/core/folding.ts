/** Constant expressions. An operation on constants becomes a constant as soon as it is typed. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { constant, numberOf } from '../../typed/constants.js';
import type { Constant, Designator, Expression } from '../../typed/tree.js';
import { operandsOf, visitExpression } from '../../typed/walk.js';
import type { Context } from './context.js';

export function folded({ resolution }: Context, operation: Expression): Expression {
  if (!operandsOf(operation).every(({ op }) => op === 'constant')) return operation;
  const value = resolution.evaluate(operation);
  return value === undefined ? operation : constant(operation.type, value, operation.at);
}

export function requireConstant(value: Expression, what: string): Constant {
  return value.op === 'constant' ? value : refuseVarying([value], value.at, what);
}

/** Old code also writes a REAL where an INTEGER belongs. */
export function requireWholeNumber(value: Expression, what: string): number {
  return Math.trunc(numberOf(value) ?? refuseVarying([value], value.at, what));
}

/** The variables, as opposed to their parts, that the expressions read. */
export function variablesIn(values: readonly Expression[]): Designator[] {
  const found: Designator[] = [];
  for (const value of values) {
    visitExpression(value, (part) => {
      if (part.op === 'designator' && part.path.length === 0) found.push(part);
    });
  }
  return found;
}

/** Says that what `values` make is not constant, and blames a variable in them if there is one. */
export function refuseVarying(values: readonly Expression[], at: Place, what: string): never {
  const culprit = variablesIn(values).at(0);
  if (!culprit) invalid(at, `${what} must be a constant`);
  const { name } = culprit.variable;
  invalid(
    culprit.at,
    `${what} must be a constant, and ${name} is a variable`,
    `define ${name} in an earlier PARAMETER statement`,
  );
}

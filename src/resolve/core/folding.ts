/** Constant expressions. An operation on constants becomes a constant as soon as it is typed. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { arrayConstant, elementAt, elementCount } from '../../typed/array-constants.js';
import { constant, numberOf } from '../../typed/constants.js';
import { isArray, SCALAR } from '../../typed/expressions.js';
import type {
  Binary,
  Constant,
  Designator,
  Expression,
  IntrinsicFunction,
  Substring,
  Unary,
} from '../../typed/tree.js';
import { operandsOf, visitExpression } from '../../typed/walk.js';
import type { Context } from './context.js';

/** Larger arrays are computed at run time, where that is quicker, unless a constant is demanded. */
const MOST_FOLDED = 1024;
export const MOST_DEMANDED = 2 ** 20;

/** Whether a constant of `count` elements is worth making here. */
export function mayFold({ wantsConstant }: Context, count: number | undefined): count is number {
  return count !== undefined && count <= (wantsConstant ? MOST_DEMANDED : MOST_FOLDED);
}

/** The operation, or its value if it is a scalar or elemental one on constants. */
export function folded(cx: Context, operation: Expression): Expression {
  const operands = operandsOf(operation);
  if (!operands.every(({ op, type }) => op === 'constant' && type.base !== 'derived'))
    return operation;
  if (isArray(operation) || operands.some(isArray)) return foldedElements(cx, operation);
  const value = cx.resolution.evaluate(operation);
  return value === undefined ? operation : constant(operation.type, value, operation.at);
}

function foldedElements(cx: Context, operation: Expression): Expression {
  const count = elementCount(operation.shape);
  if (!isElemental(operation) || !mayFold(cx, count)) return operation;
  const elements: Constant[] = [];
  for (let i = 0; i < count; i++) {
    const element = folded(cx, elementOperation(operation, i));
    if (element.op !== 'constant') return operation;
    elements.push(element);
  }
  return arrayConstant(elements, operation, operation.at);
}

type Elemental = Unary | Binary | Substring | IntrinsicFunction;

function isElemental(operation: Expression): operation is Elemental {
  const { op } = operation;
  if (op === 'intrinsic') return operation.elemental === true;
  return op === 'unary' || op === 'binary' || op === 'substring';
}

/** What an elemental operation on constants does for one element. */
function elementOperation(operation: Elemental, position: number): Expression {
  const pick = (operand: Expression) => elementAt(operand as Constant, position);
  const shape = SCALAR;
  switch (operation.op) {
    case 'unary':
      return { ...operation, shape, operand: pick(operation.operand) };
    case 'binary':
      return { ...operation, shape, left: pick(operation.left), right: pick(operation.right) };
    case 'substring':
      return { ...operation, shape, parent: pick(operation.parent) };
    case 'intrinsic':
      return { ...operation, shape, args: operation.args.map((arg) => arg && pick(arg)) };
  }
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

/** Recognises, in the typed tree, the statements that a REDUCTION could stand for. */

import type { Expression, ReductionOperator, Variable } from '../../typed/tree.js';
import { operandsOf } from '../../typed/walk.js';
import { designatorsOf, type Placed } from './outline.js';

const OPERATORS: Record<string, ReductionOperator | undefined> = {
  ...{ add: '+', subtract: '+', multiply: '*', divide: '*' },
  ...{ and: 'and', or: 'or', eqv: 'eqv', neqv: 'neqv' },
  ...{ MAX: 'max', MIN: 'min', IAND: 'iand', IOR: 'ior', IEOR: 'ieor' },
};

/** As a clause has it. */
export function spelling(operator: ReductionOperator): string {
  const name = operator.toUpperCase();
  return ['and', 'or', 'eqv', 'neqv'].includes(operator) ? `.${name}.` : name;
}

function reads(value: Expression, variable: Variable): boolean {
  return designatorsOf(value).some((it) => it.variable === variable);
}

/** The operators on the way from the top of an expression to the variable; undefined for any other. */
function operatorsAbove(node: Expression, variable: Variable): (ReductionOperator | undefined)[] {
  if (node.op === 'designator') return node.variable === variable ? [] : [undefined];
  const inner = operandsOf(node).filter((operand) => reads(operand, variable));
  if (inner.length !== 1) return [undefined];
  const below = operatorsAbove(inner[0], variable);
  if (node.op === 'unary' && ['parentheses', 'convert'].includes(node.operator)) return below;
  if (node.op === 'intrinsic') return [OPERATORS[node.name], ...below];
  if (node.op !== 'binary') return [undefined];
  const isTurned = ['subtract', 'divide'].includes(node.operator) && inner[0] === node.right;
  return [isTurned ? undefined : OPERATORS[node.operator], ...below];
}

/** `IF (X .GT. BIG) BIG = X` */
function extremumOf(
  { around }: Placed,
  value: Expression,
  variable: Variable,
): ReductionOperator[] {
  const guard = around.at(-1);
  const test = guard?.kind === 'if' && guard.branches.length === 1 && guard.branches[0].condition;
  if (!test || test.op !== 'binary' || value.op === 'constant') return [];
  const isOld = (side: Expression) => side.op === 'designator' && side.variable === variable;
  const isGreater = test.operator === 'gt' || test.operator === 'ge';
  const isOrder = isGreater || test.operator === 'lt' || test.operator === 'le';
  if (!isOrder || isOld(test.left) === isOld(test.right)) return [];
  const names = (it: Expression) =>
    designatorsOf(it)
      .map((part) => part.variable.name)
      .join();
  if (names(isOld(test.left) ? test.right : test.left) !== names(value)) return [];
  return [isGreater === isOld(test.right) ? 'max' : 'min'];
}

/**
 * The operators with which an assignment makes the new value of its target out of the old one. It
 * yields none if it is no update, or one of a kind that no clause has.
 */
export function updateOperators(placed: Placed): ReductionOperator[] {
  const { node } = placed;
  if (node.kind !== 'assignment') return [];
  const { variable } = node.target;
  if (!reads(node.value, variable)) return extremumOf(placed, node.value, variable);
  const operators = [...new Set(operatorsAbove(node.value, variable))];
  return operators.every((it) => it !== undefined) ? operators : [];
}

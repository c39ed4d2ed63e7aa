/** The operators of REDUCTION: the types that each takes, and the value that a copy starts with. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { ReductionOperator } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import { constant } from '../core/build.js';
import type { Datum } from '../core/context.js';
import { refuse } from '../core/reporter.js';
import { typeName, type Base, type Type } from '../core/types.js';
import { scalar, type Scalar } from '../core/values.js';

const NUMERIC: Base[] = ['integer', 'real', 'complex'];
const ORDERED: Base[] = ['integer', 'real'];

/** One more than the largest value of an integer type. */
const beyond = ({ size }: Type) => 2n ** BigInt(8 * size - 1);

const OPERATORS: Record<
  ast.ReductionOperator,
  [bases: Base[], identity: (type: Type) => number | bigint]
> = {
  '+': [NUMERIC, () => 0],
  '-': [NUMERIC, () => 0],
  '*': [NUMERIC, () => 1],
  max: [ORDERED, (type) => (type.base === 'real' ? -Infinity : -beyond(type))],
  min: [ORDERED, (type) => (type.base === 'real' ? Infinity : beyond(type) - 1n)],
  iand: [['integer'], () => -1],
  ior: [['integer'], () => 0],
  ieor: [['integer'], () => 0],
  and: [['logical'], () => 1],
  or: [['logical'], () => 0],
  eqv: [['logical'], () => 1],
  neqv: [['logical'], () => 0],
};

export function programOperator(operator: ast.ReductionOperator): ReductionOperator {
  return operator === '+' || operator === '-' ? 'add' : operator === '*' ? 'multiply' : operator;
}

export function identityOf(
  operator: ast.ReductionOperator,
  { entity, type }: Datum,
  at: Place,
): Scalar {
  const [bases, identity] = OPERATORS[operator];
  if (bases.includes(type.base)) return scalar(type, constant(type.value, identity(type)));
  const spelling = bases[0] === 'logical' ? `.${operator.toUpperCase()}.` : operator.toUpperCase();
  refuse(
    'data-scope',
    at,
    `a REDUCTION with ${spelling} needs ${bases.join(' or ').toUpperCase()}, and ${entity.name} is ${typeName(type)}`,
  );
}

/** The operators of REDUCTION, and the value that a copy starts with. */

import { and, binary, compare, constant, or, truth } from '../build/build.js';
import type { ReductionOperator } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import type { Type } from '../../typed/types.js';
import { valueType } from '../core/representation.js';
import { scalar, type Scalar } from '../core/values.js';

/** One more than the largest value of an integer type. */
const beyond = ({ size }: Type) => 2n ** BigInt(8 * size - 1);

const IDENTITIES: Record<typed.ReductionOperator, (type: Type) => number | bigint> = {
  '+': () => 0,
  '-': () => 0,
  '*': () => 1,
  max: (type) => (type.base === 'real' ? -Infinity : -beyond(type)),
  min: (type) => (type.base === 'real' ? Infinity : beyond(type) - 1n),
  iand: () => -1,
  ior: () => 0,
  ieor: () => 0,
  and: () => 1,
  or: () => 0,
  eqv: () => 1,
  neqv: () => 0,
};

export function programOperator(operator: typed.ReductionOperator): ReductionOperator {
  return operator === '+' || operator === '-' ? 'add' : operator === '*' ? 'multiply' : operator;
}

export function identityOf(operator: typed.ReductionOperator, type: Type): Scalar {
  return scalar(type, constant(valueType(type), IDENTITIES[operator](type)));
}

export function combined(
  operator: typed.ReductionOperator,
  { type, code: a }: Scalar,
  { code: b }: Scalar,
): Scalar {
  const kind = programOperator(operator);
  switch (kind) {
    case 'and':
      return scalar(type, and(a, b));
    case 'or':
      return scalar(type, or(a, b));
    case 'eqv':
    case 'neqv':
      return scalar(type, compare(kind === 'eqv' ? 'eq' : 'ne', truth(a), truth(b)));
    case 'iand':
    case 'ior':
    case 'ieor':
      return scalar(type, binary(({ iand: 'and', ior: 'or', ieor: 'xor' } as const)[kind], a, b));
    case 'add':
    case 'multiply':
    case 'min':
    case 'max':
      return scalar(type, binary(kind, a, b));
  }
}

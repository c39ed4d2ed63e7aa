/** Calls of functions that have no effect. */

import type { MathFunction } from '../../program/math.js';
import type { Import, Value } from '../ir/nodes.js';
import { convert } from './arithmetic.js';
import type { Unit } from './unit.js';

export function pure(callee: Import, args: Value[]): Value {
  return { op: 'apply', type: callee.results[0], operator: 'call', callee, args };
}

/** A function of the runtime's, in the precision of `type`. */
export function realFunction(
  unit: Unit,
  name: MathFunction,
  type: 'f32' | 'f64',
  args: Value[],
): Value {
  const doubles = args.map((arg) => convert(unit, arg, 'f64'));
  return convert(unit, pure(unit.environment.realFunction(name, type), doubles), type);
}

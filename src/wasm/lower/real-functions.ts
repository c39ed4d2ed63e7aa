/** Calls of functions that have no effect. */

import type { MathFunction } from '../../program/math.js';
import type { Import, Value } from '../ir/nodes.js';
import { convert } from './arithmetic.js';
import type { FunctionBuilder } from './builder.js';

export function pure(callee: Import, args: Value[]): Value {
  return { op: 'apply', type: callee.results[0], operator: 'call', callee, args };
}

/** A function of the runtime's, in the precision of `type`. */
export function realFunction(
  builder: FunctionBuilder,
  name: MathFunction,
  type: 'f32' | 'f64',
  args: Value[],
): Value {
  const doubles = args.map((arg) => convert(builder, arg, 'f64'));
  return convert(builder, pure(builder.environment.realFunction(name, type), doubles), type);
}

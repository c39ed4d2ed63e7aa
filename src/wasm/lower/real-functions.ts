/** Calls of functions that have no effect. */

import type { MathFunction } from '../../program/math.js';
import { symbolOf } from '../imports/symbols.js';
import type { Value } from '../ir/nodes.js';
import { convert } from './arithmetic.js';
import type { FunctionBuilder } from './builder.js';

/** The result has the type of the first argument. */
export function pure(symbol: string, args: Value[]): Value {
  const [{ type }] = args;
  const callee = { symbol, parameters: args.map((arg) => arg.type), results: [type] };
  return { op: 'apply', type, operator: 'call', callee, args };
}

/** A function of the runtime's, in the precision of `type`. */
export function realFunction(
  builder: FunctionBuilder,
  name: MathFunction,
  type: 'f32' | 'f64',
  args: Value[],
): Value {
  const doubles = args.map((arg) => convert(builder, arg, 'f64'));
  return convert(builder, pure(symbolOf(['realFunction', name, type]), doubles), type);
}

/** The `math` functions. The simple ones are written out, step for step as the runtime has them. */

import type { Expression } from '../../program/expressions.js';
import { symbolOf } from '../imports/symbols.js';
import { apply, int, intOf, local, select, set, typed } from '../ir/build.js';
import type { Type, Value } from '../ir/nodes.js';
import { type Activation, widthsOf } from './activation.js';
import { compare, like } from './arithmetic.js';
import { complexQuotient, constantComplexPower, ordinaryComplex } from './complex.js';
import { pure, realFunction } from './real-functions.js';
import type { FunctionBuilder } from './builder.js';

type MathNode = Extract<Expression, { op: 'math' }>;

const BIT_COUNTS = {
  leadingZeros: 'clz',
  trailingZeros: 'ctz',
  populationCount: 'popcnt',
} as const;

function constantPower(builder: FunctionBuilder, base: Value, exponent: number): Value {
  let square = builder.share(base);
  let power = exponent & 1 ? square : undefined;
  for (let rest = Math.abs(exponent) >>> 1; rest !== 0; rest >>>= 1) {
    square = builder.share(typed('mul', square, square));
    if (rest & 1) power = power ? typed('mul', power, square) : square;
  }
  power ??= like(base, 1);
  return exponent < 0 ? typed('div', like(base, 1), power) : power;
}

function round(builder: FunctionBuilder, value: Value): Value {
  const real = builder.share(value);
  // Just under a half, so that the sum is never rounded up to the next whole number.
  const nudge = like(real, real.type === 'f32' ? 0.5 - 2 ** -25 : 0.5 - 2 ** -54);
  return typed('trunc', typed('add', real, typed('copysign', nudge, real)));
}

function inJavaScript(cx: Activation, { name, type }: MathNode, args: Value[]): Value[] {
  const { builder } = cx;
  const [result, second] = widthsOf(type) as Type[];
  const symbol = symbolOf(['mathFunction', name, type]);
  const first = cx.recordingCalls(() => builder.call(symbol, args, [result], false));
  if (!second) return first;
  return [...first, ...builder.call(symbolOf(['imaginaryPart']), [], [second], false)];
}

function integerPower(cx: Activation, node: MathNode, args: Value[]): Value {
  const { builder } = cx;
  const [base, exponent] = args.map((arg) => builder.share(arg));
  const known = exponent.op === 'constant' ? Number(exponent.value) : -1;
  if (known >= 0 && known < 2 ** 31) return constantPower(builder, base, known);
  const power = local(base.type);
  const helper = symbolOf(['helper', base.type === 'i32' ? 'powerOfI32' : 'powerOfI64']);
  builder.when(
    compare('lt', exponent, like(exponent, 0)),
    () => builder.emit(set(power, inJavaScript(cx, node, [base, exponent])[0])),
    () => builder.emit(set(power, pure(helper, [base, exponent]))),
    false,
  );
  return power;
}

function realPower(builder: FunctionBuilder, base: Value, exponent: Value): Value {
  const known = intOf(exponent);
  if (known !== undefined) return constantPower(builder, base, known);
  const count = builder.share(exponent);
  const negative = compare('lt', count, int(0));
  const magnitude = select(negative, apply('i32.sub', int(0), count), count);
  const helper = symbolOf(['helper', base.type === 'f32' ? 'powerOfF32' : 'powerOfF64']);
  const power = builder.copy(pure(helper, [base, magnitude]));
  builder.when(negative, () => builder.emit(set(power, typed('div', like(base, 1), power))));
  return power;
}

/** `args` has two values for a complex argument. */
export function lowerMath(cx: Activation, node: MathNode, args: Value[]): Value[] {
  const { builder } = cx;
  const { name, type } = node;
  // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- the rest are calls
  switch (name) {
    case 'powInt32':
    case 'powInt64':
      return [integerPower(cx, node, args)];
    case 'powRealInt':
      return [realPower(builder, args[0], args[1])];
    case 'round':
      return [round(builder, args[0])];
    case 'complexDivide':
      return complexQuotient(builder, args);
    case 'powComplexInt':
      return constantComplexPower(builder, args) ?? inJavaScript(cx, node, args);
    case 'complexExp':
    case 'complexSqrt':
      return ordinaryComplex(builder, name, args, (parts) => inJavaScript(cx, node, parts));
    case 'leadingZeros':
    case 'trailingZeros':
    case 'populationCount':
      return [apply('i32.wrap', typed(BIT_COUNTS[name], args[0]))];
  }
  if (type !== 'f32' && type !== 'f64') return inJavaScript(cx, node, args);
  return [realFunction(builder, name, type, args)];
}

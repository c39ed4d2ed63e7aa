/** The common complex functions, step for step as `runtime/math/complex.ts` has them. */

import { all, constant, intOf, local, select, set, typed } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import { compare, complexProduct, convert, like } from './arithmetic.js';
import { realFunction } from './real-functions.js';
import type { FunctionBuilder } from './builder.js';

type Real = 'f32' | 'f64';

/** Smith's method. */
export function complexQuotient(builder: FunctionBuilder, args: Value[]): Value[] {
  const [a, b, c, d] = args.map((part) => builder.share(part));
  const quotient = [local(a.type), local(a.type)];
  const times = (x: Value, y: Value): Value => typed('mul', x, y);
  const divide = (small: Value, large: Value, numerators: (ratio: Value) => Value[]): void => {
    const ratio = builder.copy(typed('div', small, large));
    const divisor = builder.copy(typed('add', times(small, ratio), large));
    numerators(ratio).forEach((part, i) =>
      builder.emit(set(quotient[i], typed('div', part, divisor))),
    );
  };
  builder.when(
    compare('lt', typed('abs', c), typed('abs', d)),
    () =>
      divide(c, d, (ratio) => [typed('add', times(a, ratio), b), typed('sub', times(b, ratio), a)]),
    () =>
      divide(d, c, (ratio) => [typed('add', times(b, ratio), a), typed('sub', b, times(a, ratio))]),
  );
  return quotient;
}

/** Yields nothing unless the exponent is a constant. */
export function constantComplexPower(
  builder: FunctionBuilder,
  [re, im, count]: Value[],
): Value[] | undefined {
  const exponent = intOf(count);
  if (exponent === undefined) return undefined;
  const one = [like(re, 1), like(re, 0)];
  const kept = (parts: Value[]): Value[] => parts.map((part) => builder.share(part));
  let square = exponent < 0 ? complexQuotient(builder, [...one, re, im]) : kept([re, im]);
  let power = one;
  for (let rest = Math.abs(exponent); rest !== 0; rest >>>= 1) {
    if (rest & 1) power = complexProduct(builder, power, square);
    square = kept(complexProduct(builder, square, square));
  }
  return power;
}

/** A formula, and where it holds. */
interface Formula {
  holds: Value;
  parts(): Value[];
}

function isModerate(value: Value): Value {
  return compare('lt', typed('abs', value), like(value, 2 ** 60));
}

function exponential(builder: FunctionBuilder, type: Real, re: Value, im: Value): Formula {
  const modulus = builder.copy(realFunction(builder, 'exp', type, [re]));
  return {
    holds: all([modulus, im].map(isModerate)),
    parts: () =>
      (['cos', 'sin'] as const).map((name) =>
        typed('mul', realFunction(builder, name, type, [im]), modulus),
      ),
  };
}

/** The runtime scales by a power of two, which changes no bit of a moderate number. */
function squareRoot(builder: FunctionBuilder, type: Real, re: Value, im: Value): Formula {
  const [a, b] = [re, im].map((part) => builder.copy(typed('abs', part)));
  const isLarge = (part: Value): Value => compare('gt', part, constant(type, 2 ** -60));
  return {
    holds: all([a, b].flatMap((part) => [isModerate(part), isLarge(part)])),
    parts() {
      const modulus = convert(builder, realFunction(builder, 'complexAbs', 'f64', [a, b]), type);
      const larger = builder.copy(
        typed('sqrt', typed('mul', like(a, 0.5), typed('add', modulus, a))),
      );
      const smaller = builder.copy(typed('div', b, typed('add', larger, larger)));
      const right = compare('gt', re, like(re, 0));
      return [
        select(right, larger, smaller),
        typed('copysign', select(right, smaller, larger), im),
      ];
    },
  };
}

/** Arguments that are huge, tiny or not numbers go to `otherwise`. */
export function ordinaryComplex(
  builder: FunctionBuilder,
  name: 'complexExp' | 'complexSqrt',
  args: Value[],
  otherwise: (args: Value[]) => Value[],
): Value[] {
  const [re, im] = args.map((part) => builder.copy(part));
  const formula = (name === 'complexExp' ? exponential : squareRoot)(
    builder,
    re.type as Real,
    re,
    im,
  );
  const result = [local(re.type), local(re.type)];
  const keep = (parts: Value[]): void =>
    parts.forEach((part, i) => builder.emit(set(result[i], part)));
  builder.when(
    formula.holds,
    () => keep(formula.parts()),
    () => keep(otherwise([re, im])),
    true,
  );
  return result;
}

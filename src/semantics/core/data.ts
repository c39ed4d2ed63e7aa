/** The sizes and extents of variables. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression, Span } from '../../program/expressions.js';
import { MEMORY_END, type Bound, type Dimension, type Site } from '../../program/program.js';
import {
  add,
  addressOf,
  and,
  binary,
  compare,
  constant,
  convert,
  extent,
  int,
  load,
  multiply,
  read,
  sign,
  when,
  whole,
} from './build.js';
import type { Context, Datum } from './context.js';
import { invalid } from './reporter.js';

export function elementSize({ type, variable }: Datum): Expression {
  return read(variable.length ?? type.size);
}

export function isAssumedSize({ entity }: Datum): boolean {
  return entity.dimensions?.at(-1)?.upper.kind === 'star';
}

/** The upper bound that the user wrote, which is not always the one that is checked. */
export function declaredUpper(datum: Datum, { upper, declared }: Dimension, at: Place): Bound {
  if (declared !== '*') return declared ?? upper;
  if (!isAssumedSize(datum)) return 1;
  const { name } = datum.entity;
  invalid(
    at,
    `the size of ${name} is not known, since its last bound is *`,
    `declare ${name} with all its bounds`,
  );
}

export function extents(datum: Datum, at: Place): Expression[] {
  return datum.variable.dimensions.map((dimension) =>
    extent(read(dimension.lower), read(declaredUpper(datum, dimension, at))),
  );
}

export function elementCount(datum: Datum, at: Place): Expression {
  return extents(datum, at).reduce(multiply, int(1));
}

/** All the storage of a variable. */
export function spanOfDatum(cx: Context, datum: Datum, at: Place): Span {
  const length = multiply(elementCount(datum, at), elementSize(datum));
  return { start: whole(datum.variable, cx.compilation.site(at)), length };
}

/** A dummy array may be declared larger than its actual argument: then its last element is a fault. */
export function emitSizeCheck(cx: Context, { variable }: Datum, at: Place): void {
  const { dimensions } = variable;
  const last = dimensions.at(-1);
  if (last?.declared === undefined || last.declared === '*' || last.declared === last.upper) return;
  const subscripts = [...dimensions.slice(0, -1).map(({ lower }) => lower), last.declared].map(
    read,
  );
  const element = load({ variable, subscripts, at: cx.compilation.site(at) });
  const isShort = [
    compare('lt', read(last.upper), read(last.declared)),
    sign('gt', read(last.stride)),
  ].reduce(and);
  cx.frame.emit(
    when(
      isShort,
      cx.frame.collect(() => cx.frame.store(element)),
    ),
  );
}

/** Like `spanOfDatum`, but an assumed-size array runs to the end of its storage block. */
export function reachOfDatum(cx: Context, datum: Datum, at: Place): Span {
  if (!isAssumedSize(datum)) return spanOfDatum(cx, datum, at);
  const start = whole(datum.variable, cx.compilation.site(at));
  return { start, length: binary('subtract', limitOf(datum, start.at), addressOf(start)) };
}

/** The address at which the variable's storage block ends. */
export function limitOf({ variable, room }: Datum, at: Site): Expression {
  if (typeof room !== 'number') return read(room ?? MEMORY_END);
  const { storage } = variable;
  return storage.class === 'static'
    ? int(storage.address + room)
    : add(addressOf(whole(variable, at)), int(room));
}

/** A product of sizes that does not wrap, so that too much memory is refused and not misjudged. */
export function saturatedProduct(factors: Expression[]): Expression {
  const product = factors.map((factor) => convert('f64', factor)).reduce(multiply);
  return convert('i32', binary('min', product, constant('f64', MEMORY_END)));
}

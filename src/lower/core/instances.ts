/** The sizes and extents of variables. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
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
} from '../../program/build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { MEMORY_END, type Bound, type Dimension } from '../../program/program.js';
import { isAssumedSize } from '../../typed/variables.js';
import type { Context, Instance } from './context.js';

export function elementSize({ symbol, variable }: Instance): Expression {
  return read(variable.length ?? symbol.type.size);
}

/** The upper bound that the user wrote, which is not always the one that is checked. */
export function declaredUpper({ upper, declared }: Dimension): Bound {
  // Nothing asks for that of a true `*`, so this is the 1 that old code writes in its place.
  return declared === '*' ? 1 : (declared ?? upper);
}

export function extents({ variable }: Instance): Expression[] {
  return variable.dimensions.map((bounds) =>
    extent(read(bounds.lower), read(declaredUpper(bounds))),
  );
}

export function elementCount(instance: Instance): Expression {
  return extents(instance).reduce(multiply, int(1));
}

/** All the storage of a variable. */
export function spanOfInstance(cx: Context, instance: Instance, at: Place): Span {
  const length = multiply(elementCount(instance), elementSize(instance));
  return { start: whole(instance.variable, cx.lowering.site(at)), length };
}

/** A dummy array may be declared larger than its actual argument: then its last element is a fault. */
export function emitSizeCheck(cx: Context, { variable }: Instance, at: Place): void {
  const { dimensions } = variable;
  const last = dimensions.at(-1);
  if (last?.declared === undefined || last.declared === '*' || last.declared === last.upper) return;
  const subscripts = [...dimensions.slice(0, -1).map(({ lower }) => lower), last.declared].map(
    read,
  );
  const element = load({ variable, subscripts, at: cx.lowering.site(at) });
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

/** Like `spanOfInstance`, but an assumed-size array runs to the end of its storage block. */
export function reachOfInstance(cx: Context, instance: Instance, at: Place): Span {
  if (!isAssumedSize(instance.symbol)) return spanOfInstance(cx, instance, at);
  const start = whole(instance.variable, cx.lowering.site(at));
  return { start, length: binary('subtract', limitOf(instance, start.at), addressOf(start)) };
}

/** The address at which the variable's storage block ends. */
export function limitOf({ variable, room }: Instance, at: Site): Expression {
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

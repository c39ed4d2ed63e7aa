/** Makes the instance of a variable: its storage, its length and its bounds. */

import type { Place } from '../../diagnostics/diagnostic.js';
import {
  add,
  assign,
  binary,
  extent,
  int,
  numberOf,
  read,
  select,
  sign,
  subtract,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import {
  MEMORY_END,
  SIZE_OF,
  type Bound,
  type Dimension,
  type Role,
  type Variable,
} from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { isAssumedSize } from '../../typed/variables.js';
import type { Context, Instance } from '../core/context.js';
import { takesDescriptor, type Received } from '../core/convention.js';
import { Descriptor, descriptorLayout } from '../core/descriptor.js';
import { declaredUpper, saturatedProduct, type Designated } from '../core/instances.js';
import type { Allotment } from '../core/lowering.js';
import { storedType } from '../core/representation.js';
import { anonymous, displaced, packedDimensions } from '../core/views.js';
import { lowerInteger } from './expressions.js';

/** Its own storage is its descriptor, or else its data. */
function layoutOf(cx: Context, symbol: typed.Variable, size: Bound | undefined) {
  if (symbol.indirection) return descriptorLayout(symbol.dimensions.length);
  const type = storedType(symbol.type);
  const length = type === 'u8' ? (size ?? symbol.type.size) : undefined;
  return {
    type,
    ...(length !== undefined && { length }),
    dimensions: declaredDimensions(cx, symbol, length),
  };
}

function instanceOf(
  symbol: typed.Variable,
  variable: Omit<Variable, 'name'>,
  length?: Bound,
): Instance {
  const { name, target, indirection } = symbol;
  return {
    symbol,
    variable: { name, ...variable, ...(target && { target }) },
    ...(indirection && length !== undefined && { declaredLength: length }),
  };
}

export function createFixed(
  cx: Context,
  symbol: typed.Variable,
  placement: typed.Placement,
  allotment: Allotment,
): Instance {
  const { block, offset } = placement;
  const length = lengthOf(cx, symbol, undefined);
  const layout = layoutOf(cx, symbol, length);
  const room = block.size - offset;
  // Old code lays `A(1)` over a COMMON block or another array, and means all of it.
  const [last, size] = [layout.dimensions.at(-1), symbol.size ?? 0];
  const isOverlay = last?.lower === 1 && last.upper === 1 && size > 0 && room >= 2 * size;
  const dimensions = isOverlay
    ? layout.dimensions.with(-1, { ...last, upper: Math.floor(room / size), declared: '*' })
    : layout.dimensions;
  const variable = {
    role: roleOf(symbol, block),
    storage: displaced(allotment.storage, offset) ?? allotment.storage,
    ...layout,
    dimensions,
    block: allotment.block,
    visible: allotment.storage.class !== 'frame',
    ...(block.common !== undefined && { common: block.common }),
  };
  return { ...instanceOf(symbol, variable, length), room };
}

/** `guard` runs the code of its bounds only if the arguments that they need are there. */
export function createReceived(
  cx: Context,
  symbol: typed.Variable,
  received: Received,
  guard: Guard,
): Instance {
  const { dummy, indirection } = symbol;
  if (dummy && !indirection && takesDescriptor(dummy)) return createDescribed(cx, symbol, received);
  const [length, layout] = guard(() => {
    const length = lengthOf(cx, symbol, received.length);
    // An array that is only passed on needs no bounds.
    const shaped = dummy?.used === false && !indirection ? { ...symbol, dimensions: [] } : symbol;
    const layout = layoutOf(cx, shaped, length);
    const last = layout.dimensions.at(-1);
    if (!last || !dummy || indirection) return [length, layout];
    return [
      length,
      {
        ...layout,
        dimensions: layout.dimensions.with(-1, cutToActual(cx, symbol, last, received)),
      },
    ];
  });
  const variable = {
    role: symbol.isResult ? 'result' : 'dummy',
    storage: { class: 'indirect', pointer: received.address },
    ...layout,
    visible: true,
  } as const;
  return {
    ...instanceOf(symbol, variable, length),
    room: symbol.isResult && !length ? symbol.size : received.limit,
  };
}

export type Guard = <T>(work: () => T) => T;

/** A dummy argument that has an assumed shape, or is a CLASS. If it is absent, its address is 0. */
function createDescribed(cx: Context, symbol: typed.Variable, { address }: Received): Instance {
  const { frame, lowering } = cx;
  const { type, polymorphic, dimensions, dummy } = symbol;
  const at = lowering.site(symbol.at);
  const rank = dummy?.assumesShape ? dimensions.length : 0;
  const pointer = frame.store(int(0));
  const object = frame.provided(sign('ne', read(address)), () => {
    const length = lengthOf(cx, symbol, undefined);
    const described = {
      type,
      polymorphic,
      rank,
      contiguous: dummy?.contiguous,
      length: symbol.length === '*' || length === undefined ? undefined : read(length),
    };
    const descriptor = Descriptor.at(cx, anonymous(address, at), 0, described);
    frame.emit(assign(whole(pointer), descriptor.address));
    const lowers = dimensions
      .slice(0, rank)
      .map(({ lower }) => frame.bound(lowerInteger(cx, lower)));
    const view = descriptor.view(pointer, lowers);
    if (rank > 0) return view;
    const { variable } = view.reference;
    const explicit = { ...variable, dimensions: declaredDimensions(cx, symbol, variable.length) };
    return { ...view, reference: whole(explicit) };
  });
  return instanceOfObject(cx, symbol, object, 'dummy');
}

/** Another name for an object, as an associate name is. */
export function instanceOfObject(
  cx: Context,
  symbol: typed.Variable,
  object: Designated,
  role?: Role,
): Instance {
  const { variable } = object.reference;
  const { name, target } = symbol;
  return {
    symbol,
    variable: { ...variable, name, role: role ?? variable.role, ...(target && { target }) },
    tag: object.dynamic && cx.frame.bound(object.dynamic.tag),
  };
}

/** Data whose size varies. `allocate` yields a temporary with the address of so many bytes. */
export function createAutomatic(
  cx: Context,
  symbol: typed.Variable,
  guard: Guard,
  allocate: (size: Expression) => Variable,
): Instance {
  const { frame, lowering } = cx;
  const [length, layout] = guard(() => {
    const length = lengthOf(cx, symbol, undefined);
    return [length, layoutOf(cx, symbol, length)];
  });
  const counts = layout.dimensions.map(({ lower, upper }) => extent(read(lower), read(upper)));
  const each = symbol.indirection ? 4 : (length ?? symbol.type.size);
  const size = frame.snapshot(saturatedProduct([read(each), ...counts]));
  const pointer = allocate(size);
  const variable = {
    role: 'local',
    storage: { class: 'indirect', pointer },
    ...layout,
    block: lowering.newBlock(),
    visible: true,
  } as const;
  return { ...instanceOf(symbol, variable, length), room: frame.store(add(read(pointer), size)) };
}

/** Data at the address that `pointer` holds. As for a dummy array, a last bound of 1 means `*`. */
export function createPointee(cx: Context, symbol: typed.Variable, pointer: Variable): Instance {
  const layout = layoutOf(cx, symbol, lengthOf(cx, symbol, undefined));
  const last = layout.dimensions.at(-1);
  const isAssumed = isAssumedSize(symbol) || (last?.lower === 1 && last.upper === 1);
  const dimensions =
    last && isAssumed
      ? layout.dimensions.with(-1, { ...last, upper: MEMORY_END, declared: '*' })
      : layout.dimensions;
  return instanceOf(symbol, {
    role: 'dummy',
    storage: { class: 'indirect', pointer },
    ...layout,
    dimensions,
    visible: true,
  });
}

function declaredBounds({ dimensions }: Variable): Pick<Dimension, 'lower' | 'upper'>[] {
  return dimensions.map((dimension) => ({
    lower: dimension.lower,
    upper: declaredUpper(dimension),
  }));
}

/** The bytes that `createLike` needs. */
export function sizeLike({ variable }: Instance): Expression {
  const counts = declaredBounds(variable).map(({ lower, upper }) =>
    extent(read(lower), read(upper)),
  );
  return saturatedProduct([read(variable.length ?? SIZE_OF[variable.type]), ...counts]);
}

/**
 * A new local variable like `model`, whose bounds this frame can read. It has no value. `place` holds
 * the address of its storage, if it has some already.
 */
export function createLike(cx: Context, model: Instance, at: Place, place?: Variable): Instance {
  const { frame, lowering } = cx;
  const { symbol, variable: original, tag, declaredLength } = model;
  const bounds = declaredBounds(original);
  const each = original.length ?? SIZE_OF[original.type];
  const size = sizeLike(model);
  const fixed = numberOf(size);
  const pointer =
    place ?? (fixed === undefined ? frame.allocate(size, lowering.site(at)) : undefined);
  const dimensions = original.discontiguous
    ? packedDimensions(cx, each, bounds)
    : bounds.map((both, i) => ({ ...both, stride: original.dimensions[i].stride }));
  const { variable } = instanceOf(symbol, {
    role: 'local',
    storage: pointer ? { class: 'indirect', pointer } : frame.reserve(fixed ?? 0, at),
    type: original.type,
    ...(original.length !== undefined && { length: original.length }),
    dimensions,
    block: lowering.newBlock(),
    visible: pointer !== undefined,
  });
  const room = pointer ? frame.store(add(read(pointer), size)) : fixed;
  return { symbol, variable, room, tag, declaredLength };
}

function lengthOf(
  cx: Context,
  { length, indirection }: typed.Variable,
  passed: Variable | undefined,
): Bound | undefined {
  if (length === '*') return passed ?? (indirection ? undefined : 0);
  if (length === undefined || length === ':') return undefined;
  return cx.frame.bound(binary('max', lowerInteger(cx, length), int(0)));
}

function declaredDimensions(
  cx: Context,
  symbol: typed.Variable,
  length: Bound | undefined,
): Dimension[] {
  const { frame } = cx;
  const bound = (node: typed.Expression) => frame.bound(lowerInteger(cx, node));
  const bounds = symbol.dimensions.map(({ lower, upper }) => ({
    lower: bound(lower),
    upper: typeof upper === 'string' ? MEMORY_END : bound(upper),
  }));
  return packedDimensions(cx, length ?? symbol.type.size, bounds);
}

/** Ends the last dimension where the storage of the actual argument does. */
export function cutToActual(
  { frame }: Context,
  symbol: typed.Variable,
  last: Dimension,
  { address, limit }: Received,
): Dimension {
  const isAssumed = isAssumedSize(symbol) || (last.lower === 1 && last.upper === 1);
  const declared = isAssumed ? '*' : last.upper;
  if (!limit) return { ...last, upper: isAssumed ? MEMORY_END : last.upper, declared };
  const room = subtract(read(limit), read(address));
  // The last column of a matrix counts even if only a part of it is there.
  const count =
    symbol.dimensions.length === 1
      ? quotient(room, last.stride)
      : select(
          sign('gt', room),
          add(quotient(subtract(room, int(1)), last.stride), int(1)),
          int(0),
        );
  const counted = add(count, subtract(read(last.lower), int(1)));
  // Any number of elements that have no bytes fit.
  const isSized = symbol.dimensions.length > 1 || storedType(symbol.type) !== 'u8';
  const fits = isSized ? counted : select(sign('eq', read(last.stride)), int(MEMORY_END), counted);
  const upper = frame.bound(isAssumed ? fits : binary('min', read(last.upper), fits));
  return { ...last, upper, declared };
}

function quotient(bytes: Expression, stride: Bound): Expression {
  const divisor = binary('max', read(stride), int(1));
  const shift = Math.log2(numberOf(divisor) ?? NaN);
  if (!Number.isInteger(shift)) return binary('divide', bytes, divisor);
  return shift === 0 ? bytes : binary('shiftRight', bytes, int(shift));
}

function roleOf({ isResult, saved, isConstant }: typed.Variable, block: typed.StorageBlock): Role {
  if (isConstant) return 'constant';
  if (block.lifetime === 'thread') return 'threadprivate';
  if (block.common !== undefined) return 'common';
  return isResult ? 'result' : saved ? 'saved' : 'local';
}

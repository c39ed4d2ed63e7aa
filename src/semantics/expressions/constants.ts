/** Constant expressions: they are lowered like any other, and must come out as a constant. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Dimension } from '../../program/program.js';
import type * as ast from '../../syntax/ast.js';
import { isConstant, numberOf } from '../core/build.js';
import { MAX_DATA_BYTES, refuseSize } from '../core/compilation.js';
import type { Context, Datum } from '../core/context.js';
import { isVariable, type Entity, type Shape } from '../core/entities.js';
import { Frame } from '../core/frame.js';
import { invalid } from '../core/reporter.js';
import { plainNames } from '../core/syntax-walk.js';
import { CHARACTER } from '../core/types.js';
import type { Value } from '../core/values.js';
import { lower, lowerNumber } from './expressions.js';

export type UnitContext = Pick<Context, 'compilation' | 'unit' | 'bindings'>;

/** A context whose code is thrown away. Variables exist in it only so that LEN and the like work. */
export function scratchContext({ compilation, unit, bindings }: UnitContext): Context {
  const frame = new Frame(compilation, -1, unit.syntax.at);
  const lookup = (entity: Entity): Datum => {
    const { type } = unit.typeOf(entity);
    const unknown = frame.temporary('i32');
    const shape = shapeOf({ compilation, unit }, entity);
    const dimensions = shape
      ? fixedDimensions(shape)
      : (entity.dimensions ?? []).map(() => ({ lower: unknown, upper: unknown, stride: unknown }));
    const variable = { ...frame.temporary(type.stored), dimensions };
    if (type === CHARACTER) variable.length = shape?.elementSize ?? unknown;
    return { entity, type, variable };
  };
  return {
    compilation,
    unit,
    frame,
    scope: { lookup, peek: lookup },
    bindings,
    wantsConstant: true,
  };
}

export function constantValue(cx: UnitContext, node: ast.Expression, what: string): Value {
  const value = lower(scratchContext(cx), node);
  if (
    value.kind === 'scalar'
      ? isConstant(value.code)
      : value.kind !== 'text' || value.form === 'literal'
  )
    return value;
  refuseVarying(cx, node, node.at, what);
}

export function constantInteger(cx: UnitContext, node: ast.Expression, what: string): number {
  return integerIfConstant(cx, node, what) ?? refuseVarying(cx, node, node.at, what);
}

/** Says that `syntax` is not constant, and blames a variable in it if there is one. */
export function refuseVarying(cx: UnitContext, syntax: unknown, at: Place, what: string): never {
  const culprit = plainNames(syntax).find(
    (name) => !cx.bindings?.has(name.name) && isVariable(cx.unit.entity(name)),
  );
  if (!culprit) invalid(at, `${what} must be a constant`);
  invalid(
    culprit.at,
    `${what} must be a constant, and ${culprit.name} is a variable`,
    `define ${culprit.name} in an earlier PARAMETER statement`,
  );
}

function integerIfConstant(
  cx: UnitContext,
  node: ast.Expression,
  what: string,
): number | undefined {
  if (node.kind === 'integer' && node.digits.length < 10) return Number(node.digits);
  const value = numberOf(lowerNumber(scratchContext(cx), node, what).code);
  return value === undefined ? undefined : Math.trunc(value);
}

/** The length of a CHARACTER entity, unless it is assumed or varies. */
export function constantLength(
  { compilation, unit }: UnitContext,
  entity: Entity,
): number | undefined {
  const { length } = unit.typeOf(entity);
  if (!length) return 1;
  const value =
    length.kind === 'star'
      ? undefined
      : integerIfConstant({ compilation, unit }, length, 'a length');
  if (value !== undefined && value > MAX_DATA_BYTES) refuseSize(entity.at, entity.name, value);
  return value === undefined ? undefined : Math.max(value, 0);
}

/** Undefined if a bound or the length is assumed or varies. */
export function shapeOf({ compilation, unit }: UnitContext, entity: Entity): Shape | undefined {
  if (entity.shape === undefined) {
    // A declaration that refers to itself is not constant.
    entity.shape = null;
    entity.shape = computeShape({ compilation, unit }, entity) ?? null;
  }
  return entity.shape ?? undefined;
}

function computeShape(cx: UnitContext, entity: Entity): Shape | undefined {
  const { type } = cx.unit.typeOf(entity);
  const elementSize = type === CHARACTER ? constantLength(cx, entity) : type.size;
  if (elementSize === undefined) return undefined;
  const shape: Shape = { elementSize, bounds: [], size: elementSize };
  for (const dimension of entity.dimensions ?? []) {
    const lower = dimension.lower ? integerIfConstant(cx, dimension.lower, 'a bound') : 1;
    const upper =
      dimension.upper.kind === 'star'
        ? undefined
        : integerIfConstant(cx, dimension.upper, 'a bound');
    if (lower === undefined || upper === undefined) return undefined;
    shape.bounds.push({ lower, upper });
    shape.size *= Math.max(upper - lower + 1, 0);
  }
  return shape;
}

/** The shape of something whose storage is laid out before the run. */
export function requireShape(cx: UnitContext, entity: Entity): Shape {
  const shape = shapeOf(cx, entity);
  if (shape && shape.size > MAX_DATA_BYTES) refuseSize(entity.at, entity.name, shape.size);
  if (shape) return shape;
  const { length } = cx.unit.typeOf(entity);
  if (length?.kind === 'star' || entity.dimensions?.some(({ upper }) => upper.kind === 'star')) {
    invalid(entity.at, `${entity.name} is not a dummy argument, so its size cannot be *`);
  }
  refuseVarying(cx, [entity.dimensions, length], entity.at, `the size of ${entity.name}`);
}

export function fixedDimensions({ elementSize, bounds }: Shape): Dimension[] {
  let stride = elementSize;
  return bounds.map(({ lower, upper }) => {
    const dimension = { lower, upper, stride };
    stride *= Math.max(upper - lower + 1, 0);
    return dimension;
  });
}

/** Gives the variables of a unit their storage, each when it is first used. */

import type { Expression } from '../../program/expressions.js';
import {
  MEMORY_END,
  type Bound,
  type Dimension,
  type Draft,
  type Role,
  type Storage,
  type Variable,
} from '../../program/program.js';
import type * as ast from '../../syntax/ast.js';
import {
  add,
  and,
  binary,
  extent,
  int,
  multiply,
  numberOf,
  read,
  sign,
  subtract,
  when,
} from '../core/build.js';
import type { Compilation } from '../core/compilation.js';
import type { Context, Datum, Scope } from '../core/context.js';
import { saturatedProduct } from '../core/data.js';
import {
  isThreadprivate,
  isVariable,
  type Area,
  type Entity,
  type Unit,
} from '../core/entities.js';
import type { Frame } from '../core/frame.js';
import { invalid } from '../core/reporter.js';
import { plainNames } from '../core/syntax-walk.js';
import { CHARACTER, INTEGER, type Type } from '../core/types.js';
import { isStatic } from '../declarations/layout.js';
import { fixedDimensions, requireShape, shapeOf } from '../expressions/constants.js';
import { lowerInteger } from '../expressions/expressions.js';
import type { Received } from './convention.js';

export class UnitScope implements Scope {
  readonly context: Context;
  private readonly data = new Map<Entity, Datum>();
  private readonly pending = new Set<Entity>();

  /** `received` has the dummy arguments, and the results that are stored for the caller. */
  constructor(
    compilation: Compilation,
    unit: Unit,
    private readonly frame: Frame,
    private readonly received: ReadonlyMap<Entity, Received>,
  ) {
    this.context = { compilation, unit, frame, scope: this };
  }

  lookup(entity: Entity): Datum {
    let datum = this.data.get(entity);
    if (datum) return datum;
    if (this.pending.has(entity))
      invalid(entity.at, `the size of ${entity.name} depends on itself`);
    this.pending.add(entity);
    try {
      datum = this.frame.within(this.frame.prologue, () => this.create(entity));
    } finally {
      this.pending.delete(entity);
      if (!datum) entity.broken = true;
    }
    this.data.set(entity, datum);
    return datum;
  }

  peek(entity: Entity): Datum {
    return this.lookup(entity);
  }

  private create(entity: Entity): Datum {
    const cx = this.context;
    const type =
      (entity.procedure ? cx.unit.knownType(entity) : cx.unit.typeOf(entity))?.type ?? INTEGER;
    const received = this.received.get(entity);
    if (received) return this.createReceived(entity, type, received);
    const isFixed =
      entity.placement !== undefined || cx.unit.syntax.kind === 'program' || isStatic(cx, entity);
    return isFixed || shapeOf(cx, entity)
      ? this.createFixed(entity, type)
      : this.createAutomatic(entity, type);
  }

  private createFixed(entity: Entity, type: Type): Datum {
    const cx = this.context;
    const shape = requireShape(cx, entity);
    const { area, offset } = entity.placement ?? {
      area: this.ownArea(entity, shape.size),
      offset: 0,
    };
    area.storage ??= area.saved
      ? cx.compilation.reserve(area.size, area.threadprivate, entity.at)
      : this.frame.reserve(area.size, entity.at);
    const variable: Draft<Variable> = {
      name: entity.name,
      role: roleOf(cx.unit, entity, area),
      storage: displaced(area.storage, offset),
      type: type.stored,
      dimensions: fixedDimensions(shape),
      block: area.block,
      visible: area.storage.class !== 'frame',
    };
    if (type === CHARACTER) variable.length = shape.elementSize;
    if (area.common !== undefined) variable.common = area.common;
    const room = area.size - offset;
    // Old code lays `A(1)` over a COMMON block or another array, and means all of it.
    const last: Draft<Dimension> | undefined = variable.dimensions.at(-1);
    if (last?.lower === 1 && last.upper === 1 && shape.size > 0 && room >= 2 * shape.size) {
      last.upper = Math.floor(room / shape.size);
      last.declared = '*';
    }
    return { entity, type, variable, room };
  }

  private ownArea(entity: Entity, size: number): Area {
    const block = this.context.compilation.newBlock();
    return {
      block,
      size,
      at: entity.at,
      saved: isStatic(this.context, entity),
      threadprivate: isThreadprivate(entity),
    };
  }

  private createReceived(entity: Entity, type: Type, received: Received): Datum {
    const variable: Draft<Variable> = {
      name: entity.name,
      role: entity.isResult ? 'result' : 'dummy',
      storage: { class: 'indirect', pointer: received.address },
      type: type.stored,
      dimensions: [],
      visible: true,
    };
    this.whenBoundsArePresent(entity, () => {
      if (type === CHARACTER) variable.length = this.lengthOf(entity, received.length);
      // An array that is only passed on needs no bounds.
      if (!entity.dimensions || !entity.dummy?.used) return;
      variable.dimensions = this.dimensionsOf(entity.dimensions, variable.length ?? type.size);
      this.cutToActual(variable.dimensions, entity.dimensions, received);
    });
    return { entity, type, variable, room: received.limit };
  }

  private createAutomatic(entity: Entity, type: Type): Datum {
    const { compilation, unit } = this.context;
    if (
      unit.typeOf(entity).length?.kind === 'star' ||
      entity.dimensions?.at(-1)?.upper.kind === 'star'
    )
      requireShape(this.context, entity);
    let length: Bound | undefined;
    let dimensions: Dimension[] = [];
    this.whenBoundsArePresent(entity, () => {
      if (type === CHARACTER) length = this.lengthOf(entity, undefined);
      dimensions = this.dimensionsOf(entity.dimensions ?? [], length ?? type.size);
    });
    const extents = dimensions.map(({ lower, upper }) => extent(read(lower), read(upper)));
    const size = this.frame.snapshot(saturatedProduct([read(length ?? type.size), ...extents]));
    const pointer = this.frame.allocate(size, compilation.site(entity.at));
    const variable: Variable = {
      name: entity.name,
      role: 'local',
      storage: { class: 'indirect', pointer },
      type: type.stored,
      ...(length !== undefined && { length }),
      dimensions,
      block: compilation.newBlock(),
      visible: true,
    };
    return { entity, type, variable, room: this.frame.store(add(read(pointer), size)) };
  }

  /** Runs `work`, whose code is skipped by a call that lacks an argument which the bounds need. */
  private whenBoundsArePresent(entity: Entity, work: () => void): void {
    const { unit } = this.context;
    const conditions: Expression[] = [];
    for (const name of plainNames([entity.dimensions, unit.knownType(entity)?.length])) {
      const used = unit.entity(name);
      if (
        isVariable(used) &&
        !used.dummy &&
        used.placement?.area.common === undefined &&
        !shapeOf(this.context, entity)
      ) {
        invalid(
          name.at,
          `the size of ${entity.name} depends on ${name.name}, which has no value when ${unit.name} starts`,
          `make ${name.name} a PARAMETER or a dummy argument`,
        );
      }
      const address = used.dummy?.mayBeAbsent ? this.received.get(used)?.address : undefined;
      if (address) conditions.push(sign('ne', read(address)));
    }
    const statements = this.frame.collect(work);
    this.frame.emitAll(
      conditions.length === 0 ? statements : [when(conditions.reduce(and), statements)],
    );
  }

  private lengthOf(entity: Entity, passed: Variable | undefined): Bound {
    const { length } = this.context.unit.typeOf(entity);
    if (length?.kind === 'star') return passed ?? 0;
    return length
      ? this.frame.bound(binary('max', lowerInteger(this.context, length, 'a length'), int(0)))
      : 1;
  }

  private dimensionsOf(declared: ast.Dimension[], elementSize: Bound): Dimension[] {
    const bound = (node: ast.Expression) =>
      this.frame.bound(lowerInteger(this.context, node, 'a bound'));
    const dimensions: Dimension[] = [];
    for (const { lower, upper } of declared) {
      const previous = dimensions.at(-1);
      dimensions.push({
        lower: lower ? bound(lower) : 1,
        upper: upper.kind === 'star' ? MEMORY_END : bound(upper),
        stride: previous
          ? this.frame.bound(
              multiply(extent(read(previous.lower), read(previous.upper)), read(previous.stride)),
            )
          : elementSize,
      });
    }
    return dimensions;
  }

  /** Ends the last dimension where the storage of the actual argument does. */
  private cutToActual(
    dimensions: readonly Draft<Dimension>[],
    declared: ast.Dimension[],
    { address, limit }: Received,
  ): void {
    const last = dimensions[dimensions.length - 1];
    const isAssumed =
      declared.at(-1)?.upper.kind === 'star' || (last.lower === 1 && last.upper === 1);
    last.declared = isAssumed ? '*' : last.upper;
    if (isAssumed) last.upper = MEMORY_END;
    if (!limit) return;
    const room = subtract(read(limit), read(address));
    // The last column of a matrix counts even if only a part of it is there.
    const count =
      dimensions.length === 1
        ? quotient(room, last.stride)
        : add(quotient(subtract(room, int(1)), last.stride), int(1));
    const fits = add(count, subtract(read(last.lower), int(1)));
    last.upper = this.frame.bound(isAssumed ? fits : binary('min', read(last.upper), fits));
  }
}

function quotient(bytes: Expression, stride: Bound): Expression {
  const divisor = binary('max', read(stride), int(1));
  const shift = Math.log2(numberOf(divisor) ?? NaN);
  if (!Number.isInteger(shift)) return binary('divide', bytes, divisor);
  return shift === 0 ? bytes : binary('shiftRight', bytes, int(shift));
}

function roleOf(unit: Unit, entity: Entity, area: Area): Role {
  if (area.threadprivate) return 'threadprivate';
  if (area.common !== undefined) return 'common';
  if (entity.isResult) return 'result';
  return entity.saved || (area.saved && unit.syntax.kind !== 'program') ? 'saved' : 'local';
}

function displaced(storage: Storage, bytes: number): Storage {
  if (storage.class === 'static') return { class: 'static', address: storage.address + bytes };
  return storage.class === 'indirect'
    ? storage
    : { class: storage.class, offset: storage.offset + bytes };
}

/** The attributes, bounds and length of an entity must suit each other, once all are declared. */

import { invalid } from '../../diagnostics/reporter.js';
import type { Context } from './context.js';
import { isVariable, type Entity } from './entities.js';

export function checkAttributes({ unit }: Context, entity: Entity): void {
  const { name, dummy, indirection, at } = entity;
  const declared = unit.knownType(entity);
  const indirectly = 'declare it ALLOCATABLE';
  if (declared?.length?.kind === 'colon' && !indirection)
    invalid(
      at,
      `the length of ${name} is deferred, but it is not ALLOCATABLE or a POINTER`,
      indirectly,
    );
  if (declared?.polymorphic && !indirection && !dummy) {
    const message = `${name} is polymorphic, but it is not ALLOCATABLE, a POINTER or a dummy argument`;
    invalid(at, message, `${indirectly}, or with TYPE`);
  }
  if (indirection === 'pointer' && entity.target)
    invalid(at, `${name} cannot be both a POINTER and a TARGET`);
  if (indirection === 'allocatable' && entity.common !== undefined)
    invalid(at, `${name} is ALLOCATABLE, and cannot be in COMMON`, 'put it in a module');
  if (entity.automatic && (entity.saved || entity.common !== undefined))
    invalid(at, `${name} is AUTOMATIC, and cannot be saved, in COMMON or given an initial value`);
  if (entity.pointer) checkPointee(entity, entity.pointer);
  checkBounds(entity);
}

function checkPointee(entity: Entity, pointer: Entity): void {
  const { name, dummy, isResult, saved, placement, indirection, at } = entity;
  if (dummy || isResult || saved || placement || indirection)
    invalid(at, `${name} is the pointee of ${pointer.name}, and cannot have storage of its own`);
  const type = pointer.declared?.type;
  if (type?.base !== 'integer' || type.kind < 4 || pointer.dimensions || !isVariable(pointer))
    invalid(
      pointer.at,
      `${pointer.name} is a Cray pointer, and must be an INTEGER scalar variable`,
      'leave its type out',
    );
}

function checkBounds({ name, dummy, indirection, dimensions = [], at }: Entity): void {
  const star = dimensions.slice(0, -1).find(({ upper }) => upper.kind === 'star');
  if (star) invalid(star.upper.at, 'only the last bound of an array can be *');
  const open = dimensions.filter(({ upper }) => upper.kind === 'colon');
  const deferred = `${name}(${dimensions.map(() => ':').join()})`;
  if (indirection && (open.length < dimensions.length || open.some(({ lower }) => lower))) {
    const message = `${name} is ${indirection.toUpperCase()}, so its declaration cannot give it bounds`;
    invalid(at, message, `declare it as ${deferred}, and give the bounds in ALLOCATE`);
  }
  if (indirection || open.length === 0) return;
  if (open.length < dimensions.length)
    invalid(
      at,
      `${name} has an upper bound in some dimensions only`,
      `give all, or write ${deferred}`,
    );
  if (!dummy) {
    const message = `${name} has no bounds, but it is not ALLOCATABLE, a POINTER or a dummy argument`;
    invalid(at, message, 'give it bounds, or declare it ALLOCATABLE');
  }
}

/** Gives an entity its type, its bounds and its other attributes, and refuses those that conflict. */

import type * as ast from '../../ast/ast.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import { CHARACTER } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import {
  ADDRESS_TYPE,
  describeEntity,
  isVariable,
  type DeclaredType,
  type Entity,
} from '../core/entities.js';
import { baseName } from '../core/syntax-walk.js';

const MAX_RANK = 15;

/** Declares something about an entity, and remembers if that is refused. */
export function declaring(cx: Context, entity: Entity, work: (entity: Entity) => void): void {
  const done = cx.resolution.reporter.guard(() => {
    work(entity);
    return true;
  });
  entity.draft = undefined;
  if (!done) entity.broken = true;
}

export function giveType(entity: Entity, declared: DeclaredType, at: Place): void {
  if (entity.declared && entity.declared !== ADDRESS_TYPE) {
    refuse('syntax', at, `${entity.name} is given a type twice`, {
      related: [related(entity.at, 'first declared here')],
    });
  }
  const { constant } = entity;
  if (constant && constant.type !== CHARACTER && constant.type !== declared.type) {
    invalid(at, `the type of ${entity.name} must be declared before its PARAMETER statement`);
  }
  entity.declared = declared;
  entity.at = at;
}

export function giveDimensions(
  entity: Entity,
  dimensions: ast.Dimension[] | undefined,
  at: Place,
): void {
  if (!dimensions) return;
  if (entity.dimensions) invalid(at, `${entity.name} is given dimensions twice`);
  if (!isVariable(entity))
    invalid(at, `${entity.name} is ${describeEntity(entity)}, and cannot be an array`);
  entity.dimensions = dimensions;
  entity.at = at;
  if (dimensions.length > MAX_RANK)
    refuse('limit', at, `an array may have at most ${MAX_RANK} dimensions`);
}

export function giveAttribute(
  entity: Entity,
  attribute: ast.Attribute | ast.AttributeStatement | ast.IntentStatement,
  at: Place,
): void {
  switch (attribute.kind) {
    case 'save':
      return save(entity, at);
    case 'external':
    case 'intrinsic':
      if (entity.pointer)
        unsupported(at, 'a Cray pointer to a procedure', 'use a PROCEDURE pointer');
      if (entity.dimensions || entity.constant || entity.common !== undefined) {
        invalid(at, `${entity.name} is ${describeEntity(entity)}, and cannot be a procedure`);
      }
      if (!entity.isResult) entity.procedure = attribute.kind;
      else entity.owner.pending.push(() => declareProcedureResult(entity));
      return;
    case 'intent':
      if (!entity.dummy)
        invalid(at, `${entity.name} is not a dummy argument, so it cannot have an INTENT`);
      entity.intent = entity.dummy.intent = attribute.intent;
      return;
    case 'volatile':
      entity.volatile = true;
      return;
    case 'allocatable':
    case 'pointer':
      if (entity.indirection)
        invalid(at, `${entity.name} is already ${entity.indirection.toUpperCase()}`);
      if (entity.constant)
        invalid(at, `${entity.name} is a named constant, and has no storage to change`);
      entity.indirection = attribute.kind;
      return;
    case 'contiguous':
      if (entity.dummy) entity.dummy.contiguous = true;
      return;
    case 'automatic':
      entity.automatic = true;
      return;
    case 'target':
      entity.target = true;
      return;
    case 'pass':
    case 'nopass':
      return invalid(at, `only a procedure of a type can be ${attribute.kind.toUpperCase()}`);
    case 'optional':
    case 'value':
      if (!entity.dummy)
        invalid(
          at,
          `${entity.name} is not a dummy argument, so it cannot be ${attribute.kind.toUpperCase()}`,
        );
      entity[attribute.kind === 'value' ? 'byValue' : 'optional'] = true;
      return;
    case 'protected':
      entity.protected = true;
      return;
    case 'public':
    case 'private':
      entity.access = attribute.kind;
      return;
    case 'asynchronous':
    case 'bind':
    case 'parameter':
    case 'dimension':
      return;
  }
}

/** Old code calls a function's own name EXTERNAL. With POINTER, that makes the result a procedure. */
function declareProcedureResult(entity: Entity): void {
  if (entity.indirection === 'pointer') entity.procedure = 'external';
}

/** Refuses an entity that has no storage of its own. */
export function requireStorage(entity: Entity, at: Place, purpose: string): void {
  if (!isVariable(entity) || entity.dummy || entity.isResult || entity.pointer) {
    invalid(at, `${entity.name} is ${describeEntity(entity)}, and cannot be ${purpose}`);
  }
}

export function save(entity: Entity, at: Place): void {
  requireStorage(entity, at, 'saved or given an initial value');
  entity.saved = true;
}

export function addToCommon(
  { unit }: Context,
  block: string,
  entity: Entity,
  { name, dimensions }: ast.Entity,
): void {
  requireStorage(entity, name.at, 'in COMMON');
  if (entity.common !== undefined) invalid(name.at, `${name.name} is already in COMMON`);
  giveDimensions(entity, dimensions, name.at);
  entity.common = block;
  const members = unit.commonBlocks.get(block);
  if (members) members.push(entity);
  else unit.commonBlocks.set(block, [entity]);
}

export function addData(cx: Context, set: ast.DataStatement['sets'][number]): void {
  const saveAll = (items: ast.ListItem[]): void => {
    for (const item of items) {
      if (item.kind === 'impliedDo') saveAll(item.items);
      else
        save(
          cx.scope.local.declare(
            baseName(item) ?? invalid(item.at, 'DATA can only give values to variables'),
          ),
          item.at,
        );
    }
  };
  saveAll(set.objects);
  cx.scope.local.data.push(set);
}

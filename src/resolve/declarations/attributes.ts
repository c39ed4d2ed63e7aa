/** Gives an entity its type, its bounds and its other attributes, and refuses those that conflict. */

import type * as ast from '../../ast/ast.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import { fitText, textConstant, textOf } from '../../typed/constants.js';
import { CHARACTER, DOUBLE, DOUBLE_COMPLEX, INTEGER1 } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { asText, convert } from '../core/conversions.js';
import { describeEntity, isVariable, type DeclaredType, type Entity } from '../core/entities.js';
import { requireConstant } from '../core/folding.js';
import { typeWithKind } from '../core/kinds.js';
import { baseName } from '../core/syntax-walk.js';
import { constantInteger, constantValue } from '../expressions/expressions.js';
import { draftOf, elementBytes } from '../expressions/variables.js';
import { OMP_CONSTANTS } from '../intrinsics/omp-lib.js';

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

export function resolveType(cx: Context, spec: ast.TypeSpec, ownLength?: ast.Length): DeclaredType {
  if ('name' in spec) unsupported(spec.at, 'a derived type');
  const length = ownLength ?? spec.length;
  if (length?.kind === 'colon') unsupported(length.at, 'a deferred length');
  const { base, kindParameter, at } = spec;
  if (base === 'doublePrecision') return { type: DOUBLE };
  if (base === 'doubleComplex') return { type: DOUBLE_COMPLEX };
  if (base === 'byte') return { type: INTEGER1 };
  const kind = kindParameter && constantInteger(cx, kindParameter, 'a kind');
  if (base === 'character') return { type: typeWithKind(base, kind ?? 1, at), length };
  if (!length) return { type: typeWithKind(base, kind ?? 4, at) };
  if (length.kind === 'star') invalid(length.at, 'only a CHARACTER length can be *');
  const bytes = constantInteger(cx, length, 'a length');
  return { type: typeWithKind(base, base === 'complex' ? bytes / 2 : bytes, at) };
}

export function declareTyped(
  cx: Context,
  { type, attributes }: ast.TypeStatement,
  item: ast.Entity,
): void {
  const { name, initial, data } = item;
  if (item.initialTarget) unsupported(item.initialTarget.at, 'the initial target of a pointer');
  const entity = cx.scope.local.declare(name);
  const shared = attributes.find((attribute) => attribute.kind === 'dimension');
  giveDimensions(entity, item.dimensions ?? shared?.dimensions, name.at);
  giveType(entity, resolveType(cx, type, item.length), name.at);
  for (const attribute of attributes) giveAttribute(entity, attribute, name.at);
  if (attributes.some(({ kind }) => kind === 'parameter')) {
    defineConstant(
      cx,
      entity,
      initial ?? invalid(name.at, `the named constant ${name.name} needs a value`),
    );
  } else if (initial) {
    save(entity, name.at);
    cx.scope.local.initialValues.push({ name, value: initial });
  } else if (data) {
    addData(cx, { objects: [name], values: data });
  }
}

export function giveType(entity: Entity, declared: DeclaredType, at: Place): void {
  // Old programs declare again what an included omp_lib.h has declared.
  if (entity.declared && !(entity.name in OMP_CONSTANTS)) {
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
  const star = dimensions.slice(0, -1).find(({ upper }) => upper.kind === 'star');
  if (star) invalid(star.upper.at, 'only the last bound of an array can be *');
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
      if (entity.dimensions || entity.constant || entity.common !== undefined) {
        invalid(at, `${entity.name} is ${describeEntity(entity)}, and cannot be a procedure`);
      }
      if (!entity.isResult) entity.procedure = attribute.kind;
      return;
    case 'intent':
      if (!entity.dummy)
        invalid(at, `${entity.name} is not a dummy argument, so it cannot have an INTENT`);
      entity.intent = attribute.intent;
      return;
    case 'volatile':
      entity.volatile = true;
      return;
    case 'allocatable':
    case 'pointer':
    case 'target':
    case 'contiguous':
    case 'pass':
    case 'nopass':
      return unsupported(at, `the ${attribute.kind.toUpperCase()} attribute`);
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

/** Refuses an entity that has no storage of its own. */
export function requireStorage(entity: Entity, at: Place, purpose: string): void {
  if (!isVariable(entity) || entity.dummy || entity.isResult) {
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

export function defineConstant(cx: Context, entity: Entity, node: ast.Expression): void {
  const { name } = entity;
  if (entity.dimensions)
    unsupported(
      node.at,
      `array syntax (the constant array ${name})`,
      'give it its values with DATA',
    );
  if (entity.common !== undefined)
    invalid(node.at, `${name} is in COMMON, and cannot be a named constant`);
  if (!(name in OMP_CONSTANTS))
    requireStorage(entity, node.at, entity.constant ? 'defined again' : 'a named constant');
  const value = constantValue(cx, node, `the value of ${name}`);
  const { type } = cx.unit.typeOf(entity);
  if (type !== CHARACTER) {
    entity.constant = requireConstant(convert(cx, value, type, node.at), `the value of ${name}`);
    return;
  }
  const text = textOf(asText(value, `the value of ${name}`))!;
  const length = elementBytes(draftOf(cx, entity)) ?? text.length;
  entity.constant = textConstant(fitText(text, length), node.at);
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

/** Storage association: places the members of COMMON blocks and EQUIVALENCE groups in their areas. */

import { plural } from '../../diagnostics/plural.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../syntax/ast.js';
import type { Compilation } from '../core/compilation.js';
import type { Area, Entity } from '../core/entities.js';
import { invalid, refuse, unsupported } from '../core/reporter.js';
import { baseName, isExpression } from '../core/syntax-walk.js';
import { CHARACTER } from '../core/types.js';
import {
  constantInteger,
  requireShape,
  shapeOf,
  type UnitContext,
} from '../expressions/constants.js';
import { isSubstringOfName } from '../expressions/designators.js';
import { requireStorage } from './declarations.js';

/** Entities at fixed distances from one another. Offsets may be negative until the group is placed. */
type Group = Map<Entity, number>;

/** A variable, element or substring whose place in its entity is known before the run. */
export interface FixedPart {
  entity: Entity;
  offset: number;
  /** Bytes in an element or the substring. */
  size: number;
  /** More than one only for a whole array. */
  count: number;
}

export function associateStorage(cx: UnitContext): void {
  const { reporter } = cx.compilation;
  for (const [name, members] of cx.unit.commonBlocks) placeCommon(cx, name, members);
  const groups = new Map<Entity, Group>();
  for (const set of cx.unit.equivalences) reporter.guard(() => associate(cx, groups, set));
  for (const group of new Set(groups.values())) reporter.guard(() => placeGroup(cx, group));
}

/** Once every unit is read, a COMMON block has its final size. */
export function reserveCommonBlocks(compilation: Compilation): void {
  for (const [name, area] of compilation.commonBlocks) {
    area.threadprivate = compilation.threadprivateBlocks.has(name);
    // A block that is refused still gets a place, so that it is refused only once.
    area.storage =
      compilation.reporter.guard(() =>
        compilation.reserve(area.size, area.threadprivate, area.at),
      ) ?? compilation.reserve(0, false, area.at);
  }
}

function placeCommon(cx: UnitContext, name: string, members: Entity[]): void {
  const { compilation } = cx;
  const area = compilation.commonBlocks.get(name) ?? {
    ...newArea(compilation, members[0].at),
    common: name,
  };
  compilation.commonBlocks.set(name, area);
  let offset = 0;
  for (const entity of members) {
    const shape = compilation.reporter.guard(() => requireShape(cx, cx.unit.entity(entity)));
    if (!shape) entity.broken = true;
    entity.placement = { area, offset };
    offset += shape?.size ?? 0;
  }
  area.size = Math.max(area.size, offset);
}

function newArea(compilation: Compilation, at: Place): Area {
  return { block: compilation.newBlock(), size: 0, at, saved: false, threadprivate: false };
}

function associate(cx: UnitContext, groups: Map<Entity, Group>, set: ast.Expression[]): void {
  const members = set.map((node) => {
    const name = baseName(node) ?? invalid(node.at, 'EQUIVALENCE can only name variables');
    requireStorage(cx.unit.entity(name), node.at, 'in an EQUIVALENCE');
    const { entity, offset } = fixedPart(cx, node, false);
    if (!groups.has(entity)) groups.set(entity, new Map([[entity, 0]]));
    return { entity, offset, at: node.at };
  });
  const locate = ({ entity, offset }: (typeof members)[number]) => {
    const group = groups.get(entity)!;
    return { group, position: group.get(entity)! + offset };
  };
  for (const member of members.slice(1)) {
    const [small, large] = [locate(members[0]), locate(member)].sort(
      (a, b) => a.group.size - b.group.size,
    );
    const shift = large.position - small.position;
    if (small.group === large.group) {
      if (shift !== 0)
        invalid(member.at, `this EQUIVALENCE gives ${member.entity.name} two different places`);
      continue;
    }
    for (const [entity, offset] of small.group) {
      large.group.set(entity, offset + shift);
      groups.set(entity, large.group);
    }
  }
}

function placeGroup(cx: UnitContext, group: Group): void {
  const members = [...group];
  const anchor = members.find(([entity]) => entity.placement);
  const area = anchor?.[0].placement?.area ?? newArea(cx.compilation, members[0][0].at);
  const shift = anchor
    ? anchor[0].placement!.offset - anchor[1]
    : -members.reduce((least, [, offset]) => Math.min(least, offset), Infinity);
  for (const [entity, position] of members) {
    const offset = position + shift;
    const { placement, name, at } = entity;
    if (placement && (placement.area !== area || placement.offset !== offset)) {
      invalid(
        at,
        `EQUIVALENCE cannot join ${name} and ${anchor?.[0].name}, which are both in COMMON`,
      );
    }
    if (offset < 0) invalid(at, `EQUIVALENCE would make ${name} begin before its COMMON block`);
    entity.placement = { area, offset };
    area.size = Math.max(area.size, offset + requireShape(cx, entity).size);
    area.saved ||= isStatic(cx, entity);
    area.threadprivate ||= entity.threadprivate ?? false;
  }
}

/** Whether a variable outside COMMON has one copy for the whole run. */
export function isStatic(cx: UnitContext, entity: Entity): boolean {
  if (entity.saved || entity.threadprivate) return true;
  if (cx.unit.syntax.kind === 'program') return entity.dimensions !== undefined;
  return cx.unit.savesAll && !entity.isResult && shapeOf(cx, entity) !== undefined;
}

/** DATA must stay within bounds. EQUIVALENCE need not, and may count elements with one subscript. */
export function fixedPart(cx: UnitContext, node: ast.Expression, checked: boolean): FixedPart {
  switch (node.kind) {
    case 'name': {
      const entity = cx.unit.entity(node);
      const { elementSize, bounds } = requireShape(cx, entity);
      const count = bounds.reduce(
        (product, { lower, upper }) => product * Math.max(upper - lower + 1, 0),
        1,
      );
      return { entity, offset: 0, size: elementSize, count };
    }
    case 'apply': {
      const parent = fixedPart(cx, node.name, checked);
      if (isSubstringOfName(node))
        return fixedSubstring(
          cx,
          { ...parent, count: checked ? parent.count : 1 },
          node.arguments[0],
        );
      return parent.entity.dimensions
        ? fixedElement(cx, parent.entity, node, checked)
        : invalid(node.at, `${parent.entity.name} is not an array`);
    }
    case 'substring':
      return fixedSubstring(cx, fixedPart(cx, node.parent, checked), node.range);
    default:
      invalid(node.at, 'a variable is needed here');
  }
}

function fixedElement(
  cx: UnitContext,
  entity: Entity,
  node: ast.Application,
  checked: boolean,
): FixedPart {
  const { elementSize, bounds } = requireShape(cx, entity);
  const count = node.arguments.length;
  if (count !== bounds.length && (checked || count !== 1)) {
    invalid(
      node.at,
      `${entity.name} has ${plural(bounds.length, 'dimension')}, but is given ${plural(count, 'subscript')}`,
    );
  }
  let offset = 0;
  let stride = elementSize;
  node.arguments.forEach((argument, i) => {
    if (argument.kind === 'range') refuseSection(entity, argument.at);
    if (!isExpression(argument)) invalid(argument.at, `this is not a subscript of ${entity.name}`);
    const subscript = constantInteger(cx, argument, 'this subscript');
    const { lower, upper } = bounds[i];
    if (checked && (subscript < lower || subscript > upper)) {
      refuse(
        'bounds',
        argument.at,
        `the subscript ${subscript} is outside the bounds ${lower}:${upper} of ${entity.name}`,
      );
    }
    offset += (subscript - lower) * stride;
    stride *= upper - lower + 1;
  });
  return { entity, offset, size: elementSize, count: 1 };
}

function refuseSection({ name }: Entity, at: Place): never {
  unsupported(at, `array syntax (a section of ${name})`, 'use an implied DO');
}

function fixedSubstring(
  cx: UnitContext,
  { entity, offset, size, count }: FixedPart,
  { low, high, at }: ast.Range,
): FixedPart {
  if (count !== 1) refuseSection(entity, at);
  if (cx.unit.typeOf(entity).type !== CHARACTER)
    invalid(at, `${entity.name} is not CHARACTER, so it has no substrings`);
  const first = low ? constantInteger(cx, low, 'this position') : 1;
  const last = high ? constantInteger(cx, high, 'this position') : size;
  if (first < 1 || last > size)
    refuse(
      'bounds',
      at,
      `the substring (${first}:${last}) is outside ${entity.name}, of length ${size}`,
    );
  return { entity, offset: offset + first - 1, size: Math.max(last - first + 1, 0), count: 1 };
}

/** Storage association: places the members of COMMON blocks and EQUIVALENCE groups in their blocks. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import type { StorageBlock } from '../../typed/tree.js';
import type { Context, Resolution } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import { baseName } from '../core/syntax-walk.js';
import { isStatic, requireSize, variableOf } from '../expressions/variables.js';
import { requireStorage } from './attributes.js';
import { fixedStart } from './fixed-parts.js';

/** Entities at fixed distances from one another. Offsets may be negative until the group is placed. */
type Group = Map<Entity, number>;

export function associateStorage(cx: Context): void {
  const { reporter } = cx.resolution;
  for (const [name, members] of cx.unit.commonBlocks) placeCommon(cx, name, members);
  const groups = new Map<Entity, Group>();
  for (const set of cx.unit.equivalences) reporter.guard(() => associate(cx, groups, set));
  for (const group of new Set(groups.values())) reporter.guard(() => placeGroup(cx, group));
}

export function commonBlock({ commonBlocks }: Resolution, name: string, at: Place): StorageBlock {
  let block = commonBlocks.get(name);
  if (!block) {
    block = { size: 0, lifetime: 'program', common: name, initialValues: [], at };
    commonBlocks.set(name, block);
  }
  return block;
}

function placeCommon(cx: Context, name: string, members: Entity[]): void {
  const { resolution } = cx;
  const block = commonBlock(resolution, name, members[0].at);
  let offset = 0;
  for (const entity of members) {
    const size = resolution.reporter.guard(() => requireSize(cx, entity));
    if (size === undefined) entity.broken = true;
    entity.placement = { block, offset };
    offset += size ?? 0;
  }
  block.size = Math.max(block.size, offset);
}

function associate(cx: Context, groups: Map<Entity, Group>, set: ast.Expression[]): void {
  const members = set.map((node) => {
    const name = baseName(node) ?? invalid(node.at, 'EQUIVALENCE can only name variables');
    requireStorage(cx.scope.local.declare(name), node.at, 'in an EQUIVALENCE');
    const { entity, offset } = fixedStart(cx, node);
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

function placeGroup(cx: Context, group: Group): void {
  const members = [...group];
  const anchor = members.find(([entity]) => entity.placement);
  const block: StorageBlock = anchor?.[0].placement?.block ?? {
    size: 0,
    lifetime: 'call',
    initialValues: [],
    at: members[0][0].at,
  };
  const shift = anchor
    ? anchor[0].placement!.offset - anchor[1]
    : -members.reduce((least, [, offset]) => Math.min(least, offset), Infinity);
  for (const [entity, position] of members) {
    const offset = position + shift;
    const { placement, name, at } = entity;
    if (placement && (placement.block !== block || placement.offset !== offset))
      invalid(
        at,
        `EQUIVALENCE cannot join ${name} and ${anchor?.[0].name}, which are both in COMMON`,
      );
    if (offset < 0) invalid(at, `EQUIVALENCE would make ${name} begin before its COMMON block`);
    entity.placement = { block, offset };
    block.size = Math.max(block.size, offset + requireSize(cx, entity));
    if (entity.threadprivate && !anchor) block.lifetime = 'thread';
    else if (block.lifetime === 'call' && (isStatic(cx, entity) || hasDefaults(cx, entity)))
      block.lifetime = 'program';
  }
  // Its default values count even if no statement names it.
  for (const [entity] of members) if (hasDefaults(cx, entity)) variableOf(cx, entity, entity.at);
}

function hasDefaults({ unit }: Context, entity: Entity): boolean {
  const type = unit.knownType(entity)?.type;
  return type?.base === 'derived' && type.defaults !== undefined;
}

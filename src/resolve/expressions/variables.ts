/** Makes the symbol of a variable from its declarations: its length, its bounds and its storage. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { integerConstant, numberOf } from '../../typed/constants.js';
import { SCALAR } from '../../typed/expressions.js';
import { MAX_DATA_BYTES, refuseSize } from '../../typed/limits.js';
import type {
  Characteristics,
  Declaration,
  Expression,
  Placement,
  StorageBlock,
  Variable,
} from '../../typed/tree.js';
import { CHARACTER, INTEGER, PROCEDURE } from '../../typed/types.js';
import { descriptorSize, extentOf } from '../../typed/variables.js';
import { sizeExpressions } from '../../typed/walk.js';
import { checkAttributes } from '../core/attribute-rules.js';
import { contextOf, type Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import { refuseVarying, requireConstant, variablesIn } from '../core/folding.js';
import { noteAssociation } from '../core/host-association.js';
import { resolveInteger } from './expressions.js';

/** The symbol for a use of the variable at `at`. */
export function variableOf(cx: Context, entity: Entity, at: Place): Variable {
  if (entity.dummy && !cx.wantsConstant) entity.dummy.used = true;
  return passedVariable(cx, entity, at);
}

/** The same where the variable is only passed on. */
export function passedVariable(cx: Context, entity: Entity, at: Place): Variable {
  if (!entity.procedure) cx.unit.typeOf(entity, at);
  if (cx.wantsConstant) return draftOf(cx, entity);
  const variable = symbolOf(cx, entity);
  if (entity.pointer) variableOf(cx, entity.pointer, at);
  if (!entity.pointer || variable.sizedBy) noteAssociation(cx, entity, variable);
  return variable;
}

function symbolOf(cx: Context, entity: Entity): Variable {
  if (entity.variable) return entity.variable;
  if (entity.variable === null) invalid(entity.at, `the size of ${entity.name} depends on itself`);
  entity.variable = null;
  let variable: Variable | undefined;
  try {
    variable = createVariable(contextOf(cx.resolution, entity.owner), entity);
    entity.owner.variables.push(variable);
    return variable;
  } finally {
    entity.variable = variable;
    if (!variable) entity.broken = true;
  }
}

/** The variable as far as constants describe it. It has no storage, and makes no use of others. */
export function draftOf({ resolution }: Context, entity: Entity): Variable {
  if (entity.draft) return entity.draft;
  const cx: Context = contextOf(resolution, entity.owner);
  cx.wantsConstant = true;
  // A declaration that refers to itself is not constant.
  if (entity.draft === null) return declare(cx, entity, ({ at }) => unknown(at));
  entity.draft = null;
  let draft: Variable | undefined;
  try {
    return (draft = declare(cx, entity, (node, what) => resolveInteger(cx, node, what)));
  } finally {
    entity.draft = draft;
  }
}

function unknown(at: Place): Expression {
  const characteristics = { type: INTEGER, shape: SCALAR };
  return { op: 'bound', binding: { name: '', ...characteristics }, ...characteristics, at };
}

function declare(
  { unit }: Context,
  entity: Entity,
  integer: (node: ast.Expression, what: string) => Expression,
): Variable {
  const { name, at } = entity;
  const declared = entity.procedure ? unit.knownType(entity) : unit.typeOf(entity);
  const { type, length, polymorphic } = declared ?? { type: INTEGER };
  const specified = (node: ast.Length, what: string) =>
    node.kind === 'star' ? '*' : node.kind === 'colon' ? ':' : integer(node, what);
  const variable: Variable = { kind: 'variable', name, type, dimensions: [], at };
  if (polymorphic) variable.polymorphic = true;
  if (entity.indirection && type !== PROCEDURE) variable.indirection = entity.indirection;
  if (entity.target) variable.target = true;
  if (type === CHARACTER)
    variable.length = length ? specified(length, 'a length') : integerConstant(1, at);
  variable.dimensions = (entity.dimensions ?? []).map(({ lower, upper }) => ({
    lower: lower ? integer(lower, 'a bound') : integerConstant(1, at),
    upper: specified(upper, 'a bound'),
  }));
  const bytes = elementBytes(variable);
  if (bytes !== undefined && bytes > MAX_DATA_BYTES) refuseSize(at, name, bytes);
  const size = storageSize(variable);
  if (size !== undefined) variable.size = size;
  return variable;
}

/** The bytes of its own storage, if they are constant. */
export function storageSize(declaration: Declaration): number | undefined {
  const { indirection, polymorphic, dimensions } = declaration;
  if (indirection) return descriptorSize(dimensions.length);
  const factors = [elementBytes(declaration), ...dimensions.map(extentOf)];
  return !polymorphic && factors.every((factor) => factor !== undefined)
    ? factors.reduce((a, b) => a * b)
    : undefined;
}

/** Those of all of a variable or a component. */
export function characteristicsFrom(declaration: Declaration): Characteristics {
  const { type, dimensions, polymorphic } = declaration;
  const shape = dimensions.length === 0 ? SCALAR : dimensions.map(extentOf);
  const length = type === CHARACTER ? elementBytes(declaration) : undefined;
  return polymorphic ? { type, shape, polymorphic } : { type, shape, length };
}

/** What a component is declared to be. `entity` is in no scope. */
export function componentDeclaration(cx: Context, entity: Entity): Declaration & { size: number } {
  checkAttributes(cx, entity);
  const draft = draftOf(cx, entity);
  const { name, type, polymorphic, length, dimensions, indirection, at } = draft;
  if (typeof length === 'object') requireConstant(length, `the length of ${name}`);
  if (length === '*') invalid(at, `the length of a component cannot be *`);
  return {
    name,
    type,
    polymorphic,
    length,
    dimensions,
    indirection,
    size: requireSize(cx, entity),
  };
}

/** Undefined if the length is assumed or varies. */
export function elementBytes({ type, length }: Declaration): number | undefined {
  if (length === undefined) return type.size;
  const count = numberOf(length);
  return count === undefined ? undefined : Math.max(count, 0);
}

/** The size of something whose storage is laid out before the run. */
export function requireSize(cx: Context, entity: Entity): number {
  const draft = draftOf(cx, entity);
  const { name, size, at } = draft;
  if (size === undefined) checkAttributes(cx, entity);
  if (size !== undefined) return size > MAX_DATA_BYTES ? refuseSize(at, name, size) : size;
  refuseStar(draft);
  refuseVarying(sizeExpressions(draft), at, `the size of ${name}`);
}

function refuseStar({ name, length, dimensions, at }: Variable): void {
  if (length === '*' || dimensions.some(({ upper }) => upper === '*'))
    invalid(at, `${name} is not a dummy argument, so its size cannot be *`);
}

/** Whether a variable outside COMMON has one copy for the whole run. */
export function isStatic(cx: Context, entity: Entity): boolean {
  if (entity.saved || entity.threadprivate) return true;
  const { owner } = entity;
  if (owner.unit.syntax.kind === 'module') return true;
  if (isOfMainProgram(entity)) {
    const { dimensions, indirection, target } = entity;
    const isStructure = cx.unit.knownType(entity)?.type.base === 'derived';
    return (
      dimensions !== undefined || indirection === 'allocatable' || target === true || isStructure
    );
  }
  return (
    owner.savesAll &&
    !entity.isResult &&
    !entity.automatic &&
    draftOf(cx, entity).size !== undefined
  );
}

function isOfMainProgram({ owner }: Entity): boolean {
  return owner === owner.unit && owner.unit.syntax.kind === 'program';
}

function createVariable(cx: Context, entity: Entity): Variable {
  const { dummy, isResult, volatile } = entity;
  checkAttributes(cx, entity);
  const draft = draftOf(cx, entity);
  if (entity.pointer) return createPointee(cx, entity, entity.pointer);
  const isMain = isOfMainProgram(entity);
  const needsSize = !dummy && (entity.placement !== undefined || isMain || isStatic(cx, entity));
  const isFixed = draft.size !== undefined && !(draft.indirection && hasVaryingLength(draft));
  const variable = needsSize || isFixed ? { ...draft } : varying(cx, entity);
  if (dummy) variable.dummy = dummy;
  else if (needsSize || variable.size !== undefined) {
    const size = requireSize(cx, entity);
    variable.placement = entity.placement ?? { block: ownBlock(cx, entity, size), offset: 0 };
    const { lifetime, common } = variable.placement.block;
    if (entity.saved || (lifetime !== 'call' && common === undefined && !isMain))
      variable.saved = true;
    if (lifetime !== 'call')
      giveDefaults(variable, variable.placement, entity.placement !== undefined);
  }
  if (isResult) variable.isResult = true;
  if (volatile) variable.volatile = true;
  if (entity.isOnDevice) variable.isOnDevice = true;
  return variable;
}

function createPointee(cx: Context, entity: Entity, pointer: Entity): Variable {
  const draft = draftOf(cx, entity);
  const { name, at } = entity;
  const sizes = sizeExpressions(draft);
  const isFixed = sizes.every(({ op }) => op === 'constant');
  if (!isFixed && (isOfMainProgram(entity) || cx.unit.syntax.kind === 'module'))
    refuseVarying(sizes, at, `the size of ${name}`);
  if (draft.length === '*') invalid(at, `${name} is a pointee, so its length cannot be *`);
  const variable = variableOf(cx, pointer, at);
  const address: Expression = {
    op: 'designator',
    variable,
    path: [],
    ...characteristicsFrom(variable),
    at,
  };
  return {
    ...(isFixed ? draft : varying(cx, entity)),
    address,
    ...(entity.volatile && { volatile: true }),
  };
}

function hasVaryingLength({ length }: Variable): boolean {
  return typeof length === 'object' && length.op !== 'constant';
}

/** Static data starts with the default values of its type. */
function giveDefaults(
  { name, type, indirection, size, at }: Variable,
  { block, offset }: Placement,
  isShared: boolean,
): void {
  if (type.base !== 'derived' || indirection || !size || !type.defaults) return;
  const bytes = type.defaults;
  const value = { offset, bytes, repeat: size / bytes.length, isDefault: true as const, name, at };
  if (type.defaultProcedures)
    return void block.initialValues.push({ ...value, withProcedures: type });
  if (bytes.every((byte) => byte === 0)) return;
  // Its zeros must not hide the defaults of a structure that is equivalenced with it.
  if (!isShared || value.repeat > 1) return void block.initialValues.push(value);
  bytes.forEach((byte, i) => {
    if (byte)
      block.initialValues.push({ ...value, offset: offset + i, bytes: Uint8Array.of(byte) });
  });
}

function ownBlock(cx: Context, entity: Entity, size: number): StorageBlock {
  const lifetime = entity.threadprivate ? 'thread' : isStatic(cx, entity) ? 'program' : 'call';
  return { size, lifetime, initialValues: [], at: entity.at };
}

/** A dummy argument, a result or automatic data, whose size is settled when the procedure starts. */
function varying(cx: Context, entity: Entity): Variable {
  if (!entity.dummy && !entity.isResult && !entity.pointer) refuseStar(draftOf(cx, entity));
  const variable = declare(cx, entity, (node, what) => resolveInteger(cx, node, what));
  variable.sizedBy = [];
  for (const { variable: used, at } of variablesIn(sizeExpressions(variable))) {
    // A BLOCK starts later, and what is global has its value from elsewhere.
    if (used.dummy && cx.unit.variables.includes(used)) variable.sizedBy.push(used);
    else if (
      entity.owner === cx.unit &&
      cx.unit.variables.includes(used) &&
      used.placement &&
      used.placement.block.common === undefined
    ) {
      invalid(
        at,
        `the size of ${entity.name} depends on ${used.name}, which has no value when ${cx.unit.name} starts`,
        `make ${used.name} a PARAMETER or a dummy argument`,
      );
    }
  }
  return variable;
}

/** Makes the symbol of a variable from its declarations: its length, its bounds and its storage. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { integerConstant, numberOf } from '../../typed/constants.js';
import { SCALAR } from '../../typed/expressions.js';
import { MAX_DATA_BYTES, refuseSize } from '../../typed/limits.js';
import type { Expression, StorageBlock, Variable } from '../../typed/tree.js';
import { CHARACTER, INTEGER } from '../../typed/types.js';
import { extentOf } from '../../typed/variables.js';
import { sizeExpressions } from '../../typed/walk.js';
import { contextOf, type Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import { refuseVarying, variablesIn } from '../core/folding.js';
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
  noteAssociation(cx, entity, variable);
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
  const cx: Context = { ...contextOf(resolution, entity.owner), wantsConstant: true };
  // A declaration that refers to itself is not constant.
  if (entity.draft === null) return declare(cx, entity, ({ at }) => unknown(at));
  if (entity.draft) return entity.draft;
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
  const { type, length } = declared ?? { type: INTEGER };
  const orStar = (node: ast.Expression | ast.Star | ast.Colon, what: string) => {
    if (node.kind === 'colon') unsupported(node.at, 'an assumed or deferred shape');
    return node.kind === 'star' ? '*' : integer(node, what);
  };
  const variable: Variable = { kind: 'variable', name, type, dimensions: [], at };
  if (type === CHARACTER)
    variable.length = length ? orStar(length, 'a length') : integerConstant(1, at);
  variable.dimensions = (entity.dimensions ?? []).map(({ lower, upper }) => ({
    lower: lower ? integer(lower, 'a bound') : integerConstant(1, at),
    upper: orStar(upper, 'a bound'),
  }));
  const bytes = elementBytes(variable);
  if (bytes !== undefined && bytes > MAX_DATA_BYTES) refuseSize(at, name, bytes);
  const factors = [bytes, ...variable.dimensions.map(extentOf)];
  if (factors.every((factor) => factor !== undefined))
    variable.size = factors.reduce((a, b) => a * b);
  return variable;
}

/** Undefined if the length is assumed or varies. */
export function elementBytes({ type, length }: Variable): number | undefined {
  if (length === undefined) return type.size;
  const count = numberOf(length);
  return count === undefined ? undefined : Math.max(count, 0);
}

/** The size of something whose storage is laid out before the run. */
export function requireSize(cx: Context, entity: Entity): number {
  const draft = draftOf(cx, entity);
  const { name, size, at } = draft;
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
  if (isOfMainProgram(entity)) return entity.dimensions !== undefined;
  return owner.savesAll && !entity.isResult && draftOf(cx, entity).size !== undefined;
}

function isOfMainProgram({ owner }: Entity): boolean {
  return owner === owner.unit && owner.unit.syntax.kind === 'program';
}

function createVariable(cx: Context, entity: Entity): Variable {
  const { dummy, isResult, volatile } = entity;
  const draft = draftOf(cx, entity);
  const isMain = isOfMainProgram(entity);
  const needsSize = !dummy && (entity.placement !== undefined || isMain || isStatic(cx, entity));
  const variable = needsSize || draft.size !== undefined ? { ...draft } : varying(cx, entity);
  if (dummy) variable.dummy = dummy;
  else if (needsSize || variable.size !== undefined) {
    const size = requireSize(cx, entity);
    variable.placement = entity.placement ?? { block: ownBlock(cx, entity, size), offset: 0 };
    const { lifetime, common } = variable.placement.block;
    if (entity.saved || (lifetime !== 'call' && common === undefined && !isMain))
      variable.saved = true;
  }
  if (isResult) variable.isResult = true;
  if (volatile) variable.volatile = true;
  return variable;
}

function ownBlock(cx: Context, entity: Entity, size: number): StorageBlock {
  const lifetime = entity.threadprivate ? 'thread' : isStatic(cx, entity) ? 'program' : 'call';
  return { size, lifetime, initialValues: [], at: entity.at };
}

/** A dummy argument, a result or automatic data, whose size is settled when the procedure starts. */
function varying(cx: Context, entity: Entity): Variable {
  if (!entity.dummy && !entity.isResult) refuseStar(draftOf(cx, entity));
  const variable = declare(cx, entity, (node, what) => resolveInteger(cx, node, what));
  variable.sizedBy = [];
  for (const { variable: used, at } of variablesIn(sizeExpressions(variable))) {
    // A BLOCK starts later, and what is global has its value from elsewhere.
    if (used.dummy && cx.unit.variables.includes(used)) variable.sizedBy.push(used);
    else if (
      entity.owner === cx.unit &&
      cx.unit.variables.includes(used) &&
      used.placement?.block.common === undefined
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

/** The designators of EQUIVALENCE and DATA, whose places are known before the run. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { elementCount, elementSize } from '../../typed/array-constants.js';
import { numberOf } from '../../typed/constants.js';
import { declarationOf } from '../../typed/expressions.js';
import type { Variable } from '../../typed/tree.js';
import { CHARACTER, type Type } from '../../typed/types.js';
import { extentOf } from '../../typed/variables.js';
import { operandsOf } from '../../typed/walk.js';
import { declarationsOf } from '../core/association-rules.js';
import type { Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import { requireConstant } from '../core/folding.js';
import { baseName, isExpression, isSubstringOfName } from '../core/syntax-walk.js';
import { elementOffsets, refuseBounds } from '../expressions/constant-parts.js';
import { resolveDesignator } from '../expressions/designators.js';
import { constantInteger, resolveObject } from '../expressions/expressions.js';
import { refuseRank } from '../expressions/subscripts.js';
import { draftOf, elementBytes, requireSize } from '../expressions/variables.js';

/** Elements that follow each other, at a place in their entity that is known before the run. */
export interface FixedPart {
  entity: Entity;
  type: Type;
  offset: number;
  /** Bytes in an element or the substring. */
  size: number;
  count: number;
  /** It is a pointer, and these are not its bytes. */
  isPointer?: true;
  /** The element that it is a substring of. */
  parent?: { offset: number; size: number };
}

/** What an object in DATA stands for. */
export function fixedParts(cx: Context, node: ast.Expression): FixedPart[] {
  const entity = cx.scope.lookup(baseName(node)!);
  requireSize(cx, entity);
  const element = node.kind === 'apply' ? plainElement(cx, entity, node) : undefined;
  if (element) return [element];
  const part = resolveDesignator({ ...cx, wantsConstant: true }, node);
  if (!part) invalid(node.at, `${entity.name} is not an array`);
  const { type } = part;
  const indirect = declarationsOf(part).find(({ indirection }) => indirection);
  if (indirect?.indirection === 'pointer' && indirect === declarationOf(part))
    return [{ entity, type, offset: 0, size: 0, count: 1, isPointer: true }];
  if (indirect) {
    const attribute = indirect.indirection!.toUpperCase();
    invalid(
      node.at,
      `${indirect.name} is ${attribute}, and has no storage to give an initial value`,
    );
  }
  for (const operand of operandsOf(part)) requireConstant(operand, 'this subscript');
  const size = elementSize(part);
  if (part.path.length === 0)
    return [{ entity, type, offset: 0, size, count: elementCount(part.shape)! }];
  const parents =
    part.path.at(-1)?.kind === 'substring'
      ? elementOffsets({ ...part, path: part.path.slice(0, -1) }, refuseBounds)
      : undefined;
  const parentSize = elementBytes(declarationsOf(part).at(-1)!)!;
  return elementOffsets(part, refuseBounds).map((offset, i) => {
    const parent = parents && { offset: parents[i], size: parentSize };
    return { entity, type, offset, size, count: 1, parent };
  });
}

/** The short way for an element that is within its bounds: an implied DO may name millions. */
function plainElement(cx: Context, entity: Entity, node: ast.Application): FixedPart | undefined {
  const array = draftOf(cx, entity);
  const { type, dimensions, indirection } = array;
  if (indirection || node.arguments.length !== dimensions.length) return undefined;
  const subscripts: number[] = [];
  for (const [i, argument] of node.arguments.entries()) {
    const subscript = isExpression(argument) ? constantSubscript(cx, argument) : undefined;
    const { lower, upper } = dimensions[i];
    if (subscript === undefined || subscript < numberOf(lower)! || subscript > numberOf(upper)!)
      return undefined;
    subscripts.push(subscript);
  }
  return {
    entity,
    type,
    offset: offsetOf(array, subscripts),
    size: elementBytes(array)!,
    count: 1,
  };
}

function constantSubscript(cx: Context, node: ast.Expression): number | undefined {
  const bound = node.kind === 'name' ? cx.scope.find(node.name)?.value : undefined;
  const value = bound ?? resolveObject({ ...cx, wantsConstant: true }, node);
  return value.type.base === 'integer' ? numberOf(value) : undefined;
}

/** Where a member of an EQUIVALENCE begins. It may be out of bounds, and may count elements with one subscript. */
export function fixedStart(cx: Context, node: ast.Expression): { entity: Entity; offset: number } {
  const named = node.kind === 'substring' ? node.parent : node;
  if (named.kind !== 'name' && named.kind !== 'apply')
    invalid(node.at, 'EQUIVALENCE can only name a variable, an element or a substring');
  const entity = cx.scope.lookup(named.kind === 'name' ? named : named.name);
  if (entity.indirection)
    invalid(
      node.at,
      `${entity.name} is ${entity.indirection.toUpperCase()}, and cannot be in an EQUIVALENCE`,
    );
  requireSize(cx, entity);
  const draft = draftOf(cx, entity);
  if (named.kind === 'name') return { entity, offset: 0 };
  if (node === named && isSubstringOfName(named))
    return { entity, offset: substringOffset(cx, draft, named.arguments[0]) };
  const within = node.kind === 'substring' ? substringOffset(cx, draft, node.range) : 0;
  return { entity, offset: elementOffset(cx, draft, named) + within };
}

function elementOffset(cx: Context, array: Variable, node: ast.Application): number {
  const { name, dimensions } = array;
  if (dimensions.length === 0) invalid(node.at, `${name} is not an array`);
  const count = node.arguments.length;
  if (count !== dimensions.length && count !== 1) refuseRank(name, dimensions.length, node);
  const subscripts = node.arguments.map((argument) => {
    if (!isExpression(argument)) invalid(argument.at, `this is not a subscript of ${name}`);
    return constantInteger(cx, argument, 'this subscript');
  });
  return offsetOf(array, subscripts);
}

function offsetOf(array: Variable, subscripts: readonly number[]): number {
  let offset = 0;
  let stride = elementBytes(array)!;
  subscripts.forEach((subscript, i) => {
    offset += (subscript - numberOf(array.dimensions[i].lower)!) * stride;
    stride *= extentOf(array.dimensions[i])!;
  });
  return offset;
}

function substringOffset(cx: Context, text: Variable, { low, high, at }: ast.Range): number {
  const { name, type } = text;
  if (type !== CHARACTER) invalid(at, `${name} is not CHARACTER, so it has no substrings`);
  const length = elementBytes(text)!;
  const first = low ? constantInteger(cx, low, 'this position') : 1;
  const last = high ? constantInteger(cx, high, 'this position') : length;
  if (first < 1 || last > length)
    refuseBounds(at, `the substring (${first}:${last}) is outside ${name}, of length ${length}`);
  return first - 1;
}

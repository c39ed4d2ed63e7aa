/** Resolves ALLOCATE and DEALLOCATE. */

import type * as ast from '../../ast/ast.js';
import { plural } from '../../diagnostics/plural.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { integerConstant } from '../../typed/constants.js';
import { UNLIMITED } from '../../typed/derived-types.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import type { Allocate, Deallocate, Designator, StatusVariables } from '../../typed/tree.js';
import { PROCEDURE, typeName } from '../../typed/types.js';
import { extentOf } from '../../typed/variables.js';
import { isTypeCompatible, nameOf } from '../core/association-rules.js';
import type { Context } from '../core/context.js';
import { describeRank, withType } from '../core/conversions.js';
import { commonShape } from '../core/shapes.js';
import { resolveDescriptor, withBoundsKept } from '../expressions/designators.js';
import { resolveInteger, resolveOperand } from '../expressions/expressions.js';
import { resolveType, specifiedLength } from '../expressions/type-specs.js';
import { definedVariable } from './io-specifiers.js';

export function resolveAllocate(cx: Context, node: ast.Allocate): Allocate {
  const { at } = node;
  const statement: Allocate = { kind: 'allocate', objects: [], ...statusOf(cx, node), at };
  const model = node.source ?? node.mold;
  if (model) statement.source = withBoundsKept(withType(cx, resolveOperand(cx, model)));
  if (node.mold) statement.isMold = true;
  if (node.type) {
    const declared = resolveType(cx, node.type);
    statement.type = declared.type;
    if (declared.length?.kind !== 'star') statement.length = specifiedLength(cx, declared, at);
  }
  for (const allocation of node.allocations) {
    const object = allocatedObject(cx, allocation.object);
    checkType(cx, object, statement);
    statement.objects.push({ object, bounds: boundsOf(cx, object, allocation, statement) });
  }
  return statement;
}

export function resolveDeallocate(cx: Context, node: ast.Deallocate): Deallocate {
  const objects = node.objects.map((object) => allocatedObject(cx, object));
  return { kind: 'deallocate', objects, ...statusOf(cx, node), at: node.at };
}

function allocatedObject(cx: Context, node: ast.Name | ast.Component): Designator {
  const object = resolveDescriptor(cx, node, 'allocatable');
  if (object.type !== PROCEDURE) return object;
  invalid(node.at, `${nameOf(object)} points at a procedure, and has no storage`);
}

function statusOf(cx: Context, { stat, errmsg }: ast.Allocate | ast.Deallocate): StatusVariables {
  return {
    status: stat && definedVariable(cx, { keyword: 'STAT', value: stat, at: stat.at }, 'integer'),
    message:
      errmsg &&
      definedVariable(cx, { keyword: 'ERRMSG', value: errmsg, at: errmsg.at }, 'character'),
  };
}

function checkType(cx: Context, object: Designator, { type, source }: Allocate): void {
  const { at } = object;
  const name = nameOf(object);
  const given = type ?? source?.type;
  if (given && !isTypeCompatible(object, { type: given }))
    invalid(
      at,
      `${name} is ${typeName(object.type)}, and cannot be allocated as ${typeName(given)}`,
    );
  if (source) return;
  if (!type && declarationOf(object)?.length === ':') {
    const help = `write ALLOCATE(CHARACTER(N) :: ${name}), or assign to it`;
    invalid(at, `the length of ${name} is deferred, and this gives it none`, help);
  }
  const made = type ?? object.type;
  if (made.base !== 'derived') return;
  if (made === UNLIMITED || cx.resolution.derivedTypes.get(made)?.syntax.abstract) {
    const help = `give its type, as in ALLOCATE(T :: ${name}), or SOURCE=`;
    invalid(at, `nothing can be allocated as ${typeName(made)} itself`, help);
  }
}

function boundsOf(
  cx: Context,
  object: Designator,
  { bounds = [], at }: ast.Allocation,
  { source, isMold }: Allocate,
): Allocate['objects'][number]['bounds'] {
  const name = nameOf(object);
  const rank = object.shape.length;
  const takesShape = bounds.length === 0 && source && isArray(source);
  if (bounds.length !== rank && !takesShape) {
    if (bounds.length === 0)
      invalid(
        at,
        `${name} is an array, and needs bounds`,
        `write ${name}(${Array(rank).fill('N')})`,
      );
    invalid(
      at,
      `${name} has ${plural(rank, 'dimension')}, but is given bounds for ${bounds.length}`,
    );
  }
  if (source && isArray(source) && source.shape.length !== rank) {
    const ranks = `${describeRank(object)}, and its source is ${describeRank(source)}`;
    refuse('shape-mismatch', at, `${name} is ${ranks}`);
  }
  const resolved = bounds.map(({ lower, upper }) => ({
    lower: lower ? resolveInteger(cx, lower, 'a bound') : integerConstant(1, at),
    upper: resolveInteger(cx, upper, 'a bound'),
  }));
  if (!isMold)
    commonShape([{ shape: resolved.map(extentOf) }, source], `${name} and its source`, at);
  return resolved;
}

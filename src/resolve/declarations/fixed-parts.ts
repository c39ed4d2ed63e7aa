/** The designators of EQUIVALENCE and DATA, whose places are known before the run. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import { numberOf } from '../../typed/constants.js';
import { CHARACTER } from '../../typed/types.js';
import { extentOf } from '../../typed/variables.js';
import type { Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import { isExpression, isSubstringOfName } from '../core/syntax-walk.js';
import { refuseRank } from '../expressions/designators.js';
import { constantInteger } from '../expressions/expressions.js';
import { draftOf, elementBytes, requireSize } from '../expressions/variables.js';

/** A variable, element or substring whose place in its entity is known before the run. */
export interface FixedPart {
  entity: Entity;
  offset: number;
  /** Bytes in an element or the substring. */
  size: number;
  /** More than one only for a whole array. */
  count: number;
}

/** DATA must stay within bounds. EQUIVALENCE need not, and may count elements with one subscript. */
export function fixedPart(cx: Context, node: ast.Expression, checked: boolean): FixedPart {
  if (node.kind === 'substring')
    return fixedSubstring(cx, fixedPart(cx, node.parent, checked), node.range);
  if (node.kind !== 'name' && node.kind !== 'apply') invalid(node.at, 'a variable is needed here');
  const entity = cx.scope.lookup(node.kind === 'name' ? node : node.name);
  requireSize(cx, entity);
  const draft = draftOf(cx, entity);
  const count = draft.dimensions.reduce((product, bounds) => product * extentOf(bounds)!, 1);
  const whole = { entity, offset: 0, size: elementBytes(draft)!, count };
  if (node.kind === 'name') return whole;
  if (isSubstringOfName(node))
    return fixedSubstring(cx, { ...whole, count: checked ? count : 1 }, node.arguments[0]);
  if (!entity.dimensions) invalid(node.at, `${entity.name} is not an array`);
  return fixedElement(cx, whole, node, checked);
}

function fixedElement(
  cx: Context,
  { entity, size }: FixedPart,
  node: ast.Application,
  checked: boolean,
): FixedPart {
  const { dimensions } = draftOf(cx, entity);
  const count = node.arguments.length;
  if (count !== dimensions.length && (checked || count !== 1))
    refuseRank(entity.name, dimensions.length, node);
  let offset = 0;
  let stride = size;
  node.arguments.forEach((argument, i) => {
    if (argument.kind === 'range') refuseSection(entity, argument.at);
    if (!isExpression(argument)) invalid(argument.at, `this is not a subscript of ${entity.name}`);
    const subscript = constantInteger(cx, argument, 'this subscript');
    const [lower, upper] = [numberOf(dimensions[i].lower)!, numberOf(dimensions[i].upper)!];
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
  return { entity, offset, size, count: 1 };
}

function refuseSection({ name }: Entity, at: Place): never {
  unsupported(at, `array syntax (a section of ${name})`, 'use an implied DO');
}

function fixedSubstring(
  cx: Context,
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

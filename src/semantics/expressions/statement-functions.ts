/** Inlines a statement function where it is referenced. */

import { plural } from '../../diagnostics/plural.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../syntax/ast.js';
import type { Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import { invalid, refuse } from '../core/reporter.js';
import { isExpression } from '../core/syntax-walk.js';
import { CHARACTER } from '../core/types.js';
import { convertValue, scalar, type Value } from '../core/values.js';
import { constantLength } from './constants.js';
import { asText, lower } from './expressions.js';
import { withLength } from './text.js';

/** Functions that each use the one before twice would otherwise grow without bound. */
const MAX_EXPANSIONS = 10_000;
const MAX_DEPTH = 100;

export function inlineStatementFunction(
  cx: Context,
  entity: Entity,
  { dummies, value }: NonNullable<Entity['statementFunction']>,
  node: ast.Application,
): Value {
  const { active, budget } = cx.inlining ?? { active: [], budget: { expansions: MAX_EXPANSIONS } };
  if (active.includes(entity))
    invalid(node.at, `the statement function ${entity.name} refers to itself`);
  if (active.length >= MAX_DEPTH || budget.expansions-- === 0) {
    refuse(
      'limit',
      node.at,
      `one reference may expand to ${MAX_EXPANSIONS} statement functions, ${MAX_DEPTH} deep`,
      {
        help: `make ${entity.name} a FUNCTION`,
      },
    );
  }
  if (node.arguments.length !== dummies.length) {
    refuse(
      'argument-mismatch',
      node.at,
      `${entity.name} takes ${plural(dummies.length, 'argument')}, but is given ${node.arguments.length}`,
    );
  }
  const bindings = new Map<string, Value>();
  node.arguments.forEach((argument, i) => {
    if (!isExpression(argument))
      invalid(argument.at, 'an argument of a statement function must be an expression');
    const actual = asDeclared(cx, cx.unit.entity(dummies[i]), argument, node.at);
    bindings.set(
      dummies[i].name,
      actual.kind === 'scalar' ? scalar(actual.type, cx.frame.once(actual.code)) : actual,
    );
  });
  return asDeclared(
    { ...cx, bindings, inlining: { active: [...active, entity], budget } },
    entity,
    value,
    node.at,
  );
}

/** The value of `node`, as it would be once assigned to the entity. */
function asDeclared(cx: Context, entity: Entity, node: ast.Expression, at: Place): Value {
  const { type } = cx.unit.typeOf(entity);
  const value = lower(cx, node);
  if (type !== CHARACTER) return convertValue(value, type, node.at);
  const text = asText(value, node, entity.name);
  const length = constantLength(cx, entity);
  if (length === undefined) invalid(at, `${entity.name} must have a constant length`);
  return withLength(cx, text, length, cx.compilation.site(at));
}

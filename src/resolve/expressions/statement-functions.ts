/** Expands a statement function where it is referenced. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { plural } from '../../diagnostics/plural.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { characteristicsOf, define, valueOf } from '../../typed/expressions.js';
import type { Expression } from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { asText, convert, withLength } from '../core/conversions.js';
import type { Entity } from '../core/entities.js';
import { StatementScope } from '../core/scope.js';
import { isExpression } from '../core/syntax-walk.js';
import { resolveValue } from './expressions.js';
import { draftOf, elementBytes } from './variables.js';

/** Functions that each use the one before twice would otherwise grow without bound. */
const MAX_EXPANSIONS = 10_000;
const MAX_DEPTH = 100;

export function expandStatementFunction(
  cx: Context,
  entity: Entity,
  { dummies, value: body }: NonNullable<Entity['statementFunction']>,
  { arguments: args, at }: ast.Application,
): Expression {
  const { name } = entity;
  const { active, budget } = cx.expanding ?? { active: [], budget: { expansions: MAX_EXPANSIONS } };
  if (active.includes(entity)) invalid(at, `the statement function ${name} refers to itself`);
  if (active.length >= MAX_DEPTH || budget.expansions-- === 0) {
    refuse(
      'limit',
      at,
      `one reference may expand to ${MAX_EXPANSIONS} statement functions, ${MAX_DEPTH} deep`,
      { help: `make ${name} a FUNCTION` },
    );
  }
  if (args.length !== dummies.length) {
    const takes = plural(dummies.length, 'argument');
    refuse('argument-mismatch', at, `${name} takes ${takes}, but is given ${args.length}`);
  }
  const scope = new StatementScope(entity.owner);
  const definitions = args.map((argument, i) => {
    if (!isExpression(argument))
      invalid(argument.at, 'an argument of a statement function must be an expression');
    const actual = asDeclared(cx, entity.owner.lookup(dummies[i]), argument, at);
    const definition = define(dummies[i].name, actual);
    scope.bind(dummies[i], actual.op === 'constant' ? actual : valueOf(definition.binding, at));
    return definition;
  });
  const inside = { ...cx, scope, expanding: { active: [...active, entity], budget } };
  const value = asDeclared(inside, entity, body, at);
  if (value.op === 'constant' && definitions.every(({ value }) => value.op === 'constant'))
    return { ...value, at };
  return { op: 'let', definitions, value, ...characteristicsOf(value), at };
}

/** The value of `node`, as it would be once assigned to the entity. */
function asDeclared(cx: Context, entity: Entity, node: ast.Expression, at: Place): Expression {
  const { type } = cx.unit.typeOf(entity);
  const value = resolveValue(cx, node);
  if (type !== CHARACTER) return convert(cx, value, type, node.at);
  const text = asText(value, entity.name);
  const length = elementBytes(draftOf(cx, entity));
  if (length === undefined) invalid(at, `${entity.name} must have a constant length`);
  return withLength(cx, text, length, at);
}

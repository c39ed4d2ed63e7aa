/** Defines named constants: those of PARAMETER, and enumerators. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { integerConstant, numberOf } from '../../typed/constants.js';
import { scalarFrom } from '../../typed/array-constants.js';
import { isArray } from '../../typed/expressions.js';
import type { Constant, Variable } from '../../typed/tree.js';
import { INTEGER } from '../../typed/types.js';
import { sizeExpressions } from '../../typed/walk.js';
import type { Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import { refuseVarying } from '../core/folding.js';
import { constantFor, resolveConstant, storedBytes } from '../expressions/assigned-values.js';
import { constantInteger } from '../expressions/expressions.js';
import { characteristicsFrom, draftOf, storageSize } from '../expressions/variables.js';
import { requireStorage } from './attributes.js';

export function defineConstant(cx: Context, entity: Entity, node: ast.Expression): void {
  const { name, indirection } = entity;
  const { at } = node;
  if (entity.common !== undefined || indirection) {
    const conflict = indirection?.toUpperCase() ?? 'in COMMON';
    invalid(at, `${name} is ${conflict}, and cannot be a named constant`);
  }
  requireStorage(entity, at, entity.constant ? 'defined again' : 'a named constant');
  const draft = draftOf(cx, entity);
  const what = `the value of ${name}`;
  const value = constantFor(cx, draft, resolveConstant(cx, node, what), what);
  const variable = sizedBy(draft, value);
  const bytes = storedBytes(variable, value);
  entity.constant = namedConstant(variable, bytes, at);
}

/** One that has parts is also a variable, whose storage holds `bytes`. */
export function namedConstant(variable: Variable, bytes: Uint8Array, at: Place): Constant {
  const characteristics = characteristicsFrom(variable);
  if (!isArray(characteristics) && variable.type.base !== 'derived')
    return scalarFrom(bytes, variable.type, at);
  const initialValues = [{ offset: 0, bytes, repeat: 1, name: variable.name, at }];
  const block = { size: bytes.length, lifetime: 'program', initialValues, at } as const;
  Object.assign(variable, { isConstant: true, placement: { block, offset: 0 } });
  return { op: 'constant', ...characteristics, value: bytes, variable, at };
}

/** The declaration, with each `*` in its length and bounds taken from its value. */
function sizedBy(draft: Variable, value: Constant): Variable {
  const { name, at } = draft;
  const variable = { ...draft };
  if (draft.length === '*') variable.length = integerConstant(value.length!, at);
  variable.dimensions = draft.dimensions.map(({ lower, upper }, i) => {
    const [first, extent] = [numberOf(lower), value.shape.at(i)];
    if (upper !== '*' || first === undefined) return { lower, upper };
    if (extent === undefined) invalid(value.at, `${name} takes its shape from an array`);
    return { lower, upper: integerConstant(first + extent - 1, at) };
  });
  variable.size =
    storageSize(variable) ?? refuseVarying(sizeExpressions(variable), at, `the size of ${name}`);
  return variable;
}

export function defineEnum(cx: Context, { enumerators }: ast.EnumDefinition): void {
  let next = 0;
  for (const { name, value } of enumerators) {
    const entity = cx.scope.local.declare(name);
    requireStorage(entity, name.at, 'an enumerator');
    if (value) next = constantInteger(cx, value, `the value of ${name.name}`);
    entity.declared = { type: INTEGER };
    entity.constant = integerConstant(next++, name.at);
  }
}

/** From a type specification to a type. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { integerConstant } from '../../typed/constants.js';
import { UNLIMITED } from '../../typed/derived-types.js';
import type { DerivedType, Expression } from '../../typed/tree.js';
import { CHARACTER, DOUBLE, DOUBLE_COMPLEX, INTEGER1, typeName } from '../../typed/types.js';
import type { Type } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { describeEntity, type DeclaredType } from '../core/entities.js';
import { typeWithKind } from '../core/kinds.js';
import type { Mention } from '../core/scope.js';
import { constantInteger, resolveInteger } from './expressions.js';

export function resolveType(cx: Context, spec: ast.TypeSpec, ownLength?: ast.Length): DeclaredType {
  if ('name' in spec) {
    const { base, name } = spec;
    if (ownLength) invalid(ownLength.at, 'only CHARACTER data has a length');
    if (name.kind === 'star' && base === 'type') unsupported(name.at, 'TYPE(*)');
    const type = name.kind === 'star' ? UNLIMITED : derivedTypeNamed(cx, name);
    return base === 'class' ? { type, polymorphic: true } : { type };
  }
  const length = ownLength ?? spec.length;
  const { base, kindParameter, at } = spec;
  if (base === 'doublePrecision') return { type: DOUBLE };
  if (base === 'doubleComplex') return { type: DOUBLE_COMPLEX };
  if (base === 'byte') return { type: INTEGER1 };
  const kind = kindParameter && constantInteger(cx, kindParameter, 'a kind');
  if (base === 'character') return { type: typeWithKind(base, kind ?? 1, at), length };
  if (!length && kind === undefined) return { type: cx.unit.defaultOf(typeWithKind(base, 4, at)) };
  if (!length) return { type: typeWithKind(base, kind ?? 4, at) };
  if (length.kind === 'star' || length.kind === 'colon')
    invalid(length.at, `only a CHARACTER length can be ${length.kind === 'star' ? '*' : ':'}`);
  const bytes = constantInteger(cx, length, 'a length');
  return { type: typeWithKind(base, base === 'complex' ? bytes / 2 : bytes, at) };
}

/** The type of this name that the scope defines. A pointer may name it before it has components. */
export function announceType({ scope }: Context, { name, at }: Mention): DerivedType {
  const empty = { size: 0, components: [], bindings: new Map() };
  const entity = scope.local.declare({ name, at });
  return (entity.derivedType ??= { base: 'derived', kind: 0, name, ...empty, at });
}

export function derivedTypeNamed(cx: Context, { name, at }: ast.Name): DerivedType {
  const { local } = cx.scope;
  const isDefinedBelow = (statement: ast.Statement) =>
    statement.kind === 'typeDefinition' && statement.name.name === name;
  const isKnown = local.associated.has(name) || local.entities.get(name)?.derivedType;
  if (!isKnown && local === cx.unit && cx.unit.syntax.body.some(isDefinedBelow))
    return announceType(cx, { name, at });
  // TYPE may name a STRUCTURE too.
  const entity = cx.scope.find(name) ?? cx.scope.find(`/${name}/`);
  if (!entity || entity.broken || entity.refuse) cx.scope.lookup({ name, at });
  if (entity?.derivedType) return entity.derivedType;
  if (entity?.declared ?? entity?.procedure)
    invalid(at, `${name} is ${describeEntity(entity)}, not a type`);
  invalid(
    at,
    `there is no type ${name} here`,
    `define it above this line, USE its module or, in an interface, IMPORT it`,
  );
}

/** The length that the type of an array constructor or an ALLOCATE statement gives, if it is CHARACTER. */
export function specifiedLength(
  cx: Context,
  { type, length }: DeclaredType,
  at: Place,
): Expression | undefined {
  if (type !== CHARACTER) return undefined;
  if (!length) return integerConstant(1, at);
  if (length.kind === 'star' || length.kind === 'colon')
    invalid(length.at, 'this length must be an expression');
  return resolveInteger(cx, length, 'a length');
}

/** An index of an implied DO or a FORALL has the type that its name has around it. */
export function indexType(cx: Context, { name, at }: ast.Name, declared?: Type): Type {
  const entity = cx.scope.find(name) ?? { name, at, owner: cx.scope.local };
  const type = declared ?? entity.value?.type ?? cx.unit.typeOf(entity, at).type;
  if (type.base === 'integer') return type;
  invalid(at, `the index ${name} must be INTEGER, and it is ${typeName(type)}`);
}

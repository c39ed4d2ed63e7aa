/** The actions for the types of declarations, constructors and ALLOCATE. */

import type * as Ast from '../src/ast/ast.js';
import { alternatives } from '../src/diagnostics/alternatives.js';
import type { Place } from '../src/diagnostics/diagnostic.js';
import { Refusal, unsupported } from '../src/source/report.js';
import { withKeywords, type Specifier } from './actions.js';

type TypeParameter = Specifier<Ast.Length>;

const BASE_TYPES = new Map<string, Ast.IntrinsicTypeSpec['base']>([
  ['INTEGER', 'integer'],
  ['REAL', 'real'],
  ['COMPLEX', 'complex'],
  ['LOGICAL', 'logical'],
  ['CHARACTER', 'character'],
  ['DOUBLEPRECISION', 'doublePrecision'],
  ['DOUBLECOMPLEX', 'doubleComplex'],
]);

export function intrinsicType(
  base: Ast.IntrinsicTypeSpec['base'],
  list: TypeParameter[],
  at: Place,
): Ast.TypeSpec {
  const type: Ast.IntrinsicTypeSpec = { base, at };
  const keywords = base === 'character' ? ['LEN', 'KIND'] : ['KIND'];
  for (const { keyword, value, at } of withKeywords(list, keywords)) {
    if (!keywords.includes(keyword)) {
      throw new Refusal('syntax', at, `expected ${alternatives(keywords)}, but found ${keyword}`);
    }
    if (keyword === 'LEN') type.length = value;
    else if (value.kind === 'star' || value.kind === 'colon') {
      throw new Refusal('syntax', at, `a kind cannot be ${value.kind === 'star' ? '*' : ':'}`);
    } else type.kindParameter = value;
  }
  return type;
}

export function refuseTypeParameters(at: Place): never {
  throw unsupported(at, 'a parameterised derived type', 'make the components ALLOCATABLE');
}

/** A type where only its name tells whether it is intrinsic, as in `ALLOCATE(REAL :: X)`. */
export function namedType(name: Ast.Name, list: TypeParameter[], at: Place): Ast.TypeSpec {
  const base = BASE_TYPES.get(name.name);
  if (base) return intrinsicType(base, list, at);
  if (list.length === 0) return { base: 'type', name, at };
  const [{ value }] = list;
  if (value.kind === 'name' || value.kind === 'star') {
    if (name.name === 'TYPE') return { base: 'type', name: value, at };
    if (name.name === 'CLASS') return { base: 'class', name: value, at };
  }
  refuseTypeParameters(at);
}

export function namedTypeWithLength(name: Ast.Name, length: Ast.Length, at: Place): Ast.TypeSpec {
  const base = BASE_TYPES.get(name.name);
  if (base) return { base, length, at };
  throw new Refusal('syntax', at, `${name.name} is not an intrinsic type, so it has no length`);
}

export function polymorphic(type: Ast.TypeSpec, at: Place): Ast.TypeSpec {
  if ('name' in type) return { base: 'class', name: type.name, at };
  throw new Refusal('syntax', type.at, 'CLASS needs the name of a derived type');
}

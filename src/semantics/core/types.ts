/** Fortran's types, and how the Program represents each. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { SIZE_OF, type StoredType, type ValueType } from '../../program/program.js';
import { invalid, unsupported } from './reporter.js';

export type Base = 'integer' | 'real' | 'complex' | 'logical' | 'character';

/** There is one object for each type. The length of a CHARACTER datum is kept apart from it. */
export interface Type {
  base: Base;
  /** As gfortran numbers them: bytes, or bytes in one part of a complex number. */
  kind: number;
  stored: StoredType;
  value: ValueType;
  size: number;
}

const TYPES: Type[] = [];

function define(base: Base, kind: number, stored: StoredType, value: ValueType): Type {
  const type = { base, kind, stored, value, size: SIZE_OF[stored] };
  TYPES.push(type);
  return type;
}

export const INTEGER1 = define('integer', 1, 'i8', 'i32');
export const INTEGER = define('integer', 4, 'i32', 'i32');
export const INTEGER8 = define('integer', 8, 'i64', 'i64');
export const REAL = define('real', 4, 'f32', 'f32');
export const DOUBLE = define('real', 8, 'f64', 'f64');
export const COMPLEX = define('complex', 4, 'c32', 'c32');
export const DOUBLE_COMPLEX = define('complex', 8, 'c64', 'c64');
export const LOGICAL = define('logical', 4, 'i32', 'i32');
export const CHARACTER = define('character', 1, 'u8', 'i32');
define('integer', 2, 'i16', 'i32');
define('logical', 1, 'i8', 'i32');
define('logical', 2, 'i16', 'i32');
define('logical', 8, 'i64', 'i32');

/** A number that tells the types apart, from 1. */
export function typeNumber(type: Type): number {
  return TYPES.indexOf(type) + 1;
}

export function typeWithKind(base: Base, kind: number, at: Place): Type {
  const found = TYPES.find((type) => type.base === base && type.kind === kind);
  if (found) return found;
  const name = spell(base, kind);
  const floating = base === 'real' || base === 'complex';
  if (base === 'character' ? kind === 4 : kind === 16 || (floating && kind === 10)) {
    unsupported(at, name, floating ? 'use double precision' : undefined);
  }
  const kinds = TYPES.filter((type) => type.base === base).sort((a, b) => a.kind - b.kind);
  invalid(at, `there is no type ${name}`, `use one of ${kinds.map(typeName).join(', ')}`);
}

export function realOfKind(kind: number): Type {
  return kind === 8 ? DOUBLE : REAL;
}

export function complexOfKind(kind: number): Type {
  return kind === 8 ? DOUBLE_COMPLEX : COMPLEX;
}

export function isNumeric({ base }: Type): boolean {
  return base === 'integer' || base === 'real' || base === 'complex';
}

/** The type in which two numbers, or two logical values, are combined. */
export function commonType(a: Type, b: Type): Type {
  if (a.base === b.base) return a.kind >= b.kind ? a : b;
  if (a.base === 'integer') return b;
  if (b.base === 'integer') return a;
  return complexOfKind(Math.max(a.kind, b.kind));
}

export function typeName(type: Type): string {
  return type === DOUBLE ? 'DOUBLE PRECISION' : spell(type.base, type.kind);
}

function spell(base: Base, kind: number): string {
  const name = base.toUpperCase();
  if (base === 'character') return kind === 1 ? name : `${name}(KIND=${kind})`;
  return kind === 4 ? name : `${name}*${base === 'complex' ? 2 * kind : kind}`;
}

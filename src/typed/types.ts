/** Fortran's types. */

import type { DerivedType } from './derived-types.js';

export type Base = Type['base'];

/** There is one object for each type. The length of CHARACTER data is kept apart from it. */
export type Type = IntrinsicType | DerivedType;

export interface IntrinsicType {
  base: 'integer' | 'real' | 'complex' | 'logical' | 'character' | 'procedure';
  /** As gfortran numbers them: bytes, or bytes in one part of a complex number. */
  kind: number;
  /** Bytes in a value, or in one character. */
  size: number;
}

const types: Type[] = [];

function define(base: IntrinsicType['base'], kind: number): Type {
  const type = { base, kind, size: base === 'complex' ? 2 * kind : kind };
  types.push(type);
  return type;
}

export const INTEGER1 = define('integer', 1);
export const INTEGER = define('integer', 4);
export const INTEGER8 = define('integer', 8);
export const REAL = define('real', 4);
export const DOUBLE = define('real', 8);
export const COMPLEX = define('complex', 4);
export const DOUBLE_COMPLEX = define('complex', 8);
export const LOGICAL = define('logical', 4);
export const CHARACTER = define('character', 1);
export const INTEGER2 = define('integer', 2);
for (const kind of [1, 2, 8]) define('logical', kind);

/** Of a procedure pointer, and of a procedure as a value. */
export const PROCEDURE: Type = { base: 'procedure', kind: 4, size: 4 };

export const INTRINSIC_TYPES: readonly Type[] = types;

/** As SELECTED_CHAR_KIND names them. The wide one is named so that a declaration is refused by name. */
export const CHARACTER_KINDS = new Map(Object.entries({ DEFAULT: 1, ASCII: 1, ISO_10646: 4 }));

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
  if (type.base === 'derived') return type.name === '*' ? 'CLASS(*)' : `TYPE(${type.name})`;
  return type === DOUBLE ? 'DOUBLE PRECISION' : spellType(type.base, type.kind);
}

export function spellType(base: Base, kind: number): string {
  const name = base.toUpperCase();
  if (base === 'character') return kind === 1 ? name : `${name}(KIND=${kind})`;
  return kind === 4 ? name : `${name}*${base === 'complex' ? 2 * kind : kind}`;
}

/** Results with the same number can stand for each other, as they can in compiled code. */
export function resultClass(type: Type | undefined): number {
  if (!type) return 0;
  const isWord = type.base === 'logical' || (type.base === 'integer' && type.kind <= 4);
  return isWord ? -1 : types.indexOf(type) + 1;
}

/** The standard's model of a real number. */
export interface RealModel {
  digits: number;
  precision: number;
  range: number;
  minExponent: number;
  maxExponent: number;
}

export function modelOf({ kind }: Type): RealModel {
  return kind === 8
    ? { digits: 53, precision: 15, range: 307, minExponent: -1021, maxExponent: 1024 }
    : { digits: 24, precision: 6, range: 37, minExponent: -125, maxExponent: 128 };
}

/** The decimal digits that every integer of a kind has room for. */
export function integerRange(kind: number): number {
  return Math.floor((8 * kind - 1) * Math.log10(2));
}

/** The values of IEEE_CLASS_TYPE. Each is at the index that stands for it, as in gfortran. */
export const IEEE_CLASSES = `OTHER_VALUE SIGNALING_NAN QUIET_NAN NEGATIVE_INF NEGATIVE_NORMAL
  NEGATIVE_DENORMAL NEGATIVE_ZERO POSITIVE_ZERO POSITIVE_DENORMAL POSITIVE_NORMAL POSITIVE_INF`
  .split(/\s+/)
  .map((name) => `IEEE_${name}`);

/** What a Fortran expression becomes, and the conversions between types. */

import { complex, constant, convert, int, load, sign, truth, unary } from '../build/build.js';
import type { Expression, Reference } from '../../program/expressions.js';
import { INTEGER, LOGICAL, realOfKind, type Type } from '../../typed/types.js';
import type { Designated } from './instances.js';
import { storedType, valueType } from './representation.js';

/** A number or a logical value. */
export interface Scalar {
  kind: 'scalar';
  type: Type;
  code: Expression;
}

/** A CHARACTER value. `length` and `start` have no effects, so they may be evaluated again. */
export type Text = { kind: 'text'; length: Expression } & (
  | { form: 'literal'; value: string }
  | { form: 'stored'; start: Reference }
  /** One character, which is in no variable. */
  | { form: 'code'; code: Expression }
  /** A concatenation that has not been carried out yet. */
  | { form: 'joined'; parts: Text[] }
);

/** A value of derived type is always in memory. */
export interface Structure {
  kind: 'structure';
  object: Designated;
}

export type Value = Scalar | Text | Structure;

export function scalar(type: Type, code: Expression): Scalar {
  return { kind: 'scalar', type, code };
}

export const integer = (code: Expression) => scalar(INTEGER, code);
export const logical = (code: Expression) => scalar(LOGICAL, code);

/** The typed tree says which of these a value is. */
export function asScalar(value: Value): Scalar {
  if (value.kind !== 'scalar') throw new Error(`a ${value.kind} is used as a number`);
  return value;
}

export function asText(value: Value): Text {
  if (value.kind !== 'text') throw new Error(`a ${value.kind} is used as CHARACTER data`);
  return value;
}

export function asStructure(value: Value): Designated {
  if (value.kind !== 'structure') throw new Error(`a ${value.kind} is used as a structure`);
  return value.object;
}

export function literal(value: string): Text {
  return { kind: 'text', form: 'literal', value, length: int(value.length) };
}

/** Cuts the result of 32-bit arithmetic down to a narrow integer. */
export function narrow(type: Type, code: Expression): Scalar {
  return scalar(
    type,
    type.kind > 2 || type.base !== 'integer'
      ? code
      : unary(type.kind === 1 ? 'extend8' : 'extend16', code),
  );
}

export function loadScalar(type: Type, from: Reference): Scalar {
  return scalar(
    type,
    storedType(type) === 'i64' && type.base === 'logical' ? sign('ne', load(from)) : load(from),
  );
}

/** A value of the type as its variable holds it. */
export function storedForm({ type, code }: Scalar): Expression {
  return storedType(type) === 'i64' ? convert('i64', code) : code;
}

/** Converts as assignment does, which in old code includes between INTEGER and LOGICAL. */
export function convertValue(value: Scalar, to: Type): Scalar {
  const { type: from, code } = value;
  if (from === to) return value;
  if (from.base !== 'logical' && to.base !== 'logical') return convertNumber(value, to);
  if (from.base === to.base) return scalar(to, code);
  return scalar(to, from.base === 'integer' ? truth(code) : convert(valueType(to), code));
}

export function convertNumber({ type: from, code }: Scalar, to: Type): Scalar {
  if (from.base === 'complex') {
    if (to.base === 'complex') return scalar(to, convert(valueType(to), code));
    return convertNumber(scalar(realOfKind(from.kind), unary('real', code)), to);
  }
  if (to.base === 'complex') {
    const part = valueType(realOfKind(to.kind));
    return scalar(to, complex(convert(part, code), constant(part, 0)));
  }
  const widens = from.base === 'integer' && from.kind <= to.kind;
  return widens
    ? scalar(to, convert(valueType(to), code))
    : narrow(to, convert(valueType(to), code));
}

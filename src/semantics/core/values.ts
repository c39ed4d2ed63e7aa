/** What a Fortran expression becomes, and the conversions between types. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression, Reference } from '../../program/expressions.js';
import { complex, constant, convert, int, load, pairOf, sign, truth, unary } from './build.js';
import { invalid } from './reporter.js';
import { bytesOf } from './segment.js';
import { CHARACTER, INTEGER, INTEGER8, LOGICAL, realOfKind, typeName, type Type } from './types.js';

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

/** Constants that take their type from where they stand. */
export type Typeless = { kind: 'hollerith'; value: string } | { kind: 'boz'; bits: bigint };

export type Value = Scalar | Text | Typeless;

export function scalar(type: Type, code: Expression): Scalar {
  return { kind: 'scalar', type, code };
}

export const integer = (code: Expression) => scalar(INTEGER, code);
export const logical = (code: Expression) => scalar(LOGICAL, code);

export function literal(value: string): Text {
  return { kind: 'text', form: 'literal', value, length: int(value.length) };
}

export function fitText(value: string, length: number): string {
  return value.slice(0, length).padEnd(length);
}

export function describeValue(value: Value): string {
  if (value.kind === 'scalar') return typeName(value.type);
  if (value.kind === 'text') return typeName(CHARACTER);
  return value.kind === 'boz' ? 'a BOZ constant' : 'a Hollerith constant';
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
    type.stored === 'i64' && type.base === 'logical' ? sign('ne', load(from)) : load(from),
  );
}

/** A value of the type as its variable holds it. */
export function storedForm({ type, code }: Scalar): Expression {
  return type.stored === 'i64' ? convert('i64', code) : code;
}

/** Converts as assignment does, which in old code includes between INTEGER and LOGICAL. */
export function convertValue(value: Value, to: Type, at: Place): Scalar {
  if (value.kind === 'hollerith') return decode(bytesOf(fitText(value.value, to.size)), to);
  if (value.kind === 'boz') return decode(bozBytes(value.bits), to);
  if (value.kind === 'text' && value.form === 'literal')
    return decode(bytesOf(fitText(value.value, to.size)), to);
  if (value.kind === 'scalar') {
    const { type: from, code } = value;
    if (from === to) return value;
    if (from.base !== 'logical' && to.base !== 'logical') return convertNumber(value, to);
    if (from.base === to.base) return scalar(to, code);
    if (from.base === 'integer') return scalar(to, truth(code));
    if (to.base === 'integer') return scalar(to, convert(to.value, code));
  }
  invalid(at, `${describeValue(value)} cannot be converted to ${typeName(to)}`);
}

export function convertNumber({ type: from, code }: Scalar, to: Type): Scalar {
  if (from.base === 'complex') {
    if (to.base === 'complex') return scalar(to, convert(to.value, code));
    return convertNumber(scalar(realOfKind(from.kind), unary('real', code)), to);
  }
  if (to.base === 'complex') {
    const part = realOfKind(to.kind).value;
    return scalar(to, complex(convert(part, code), constant(part, 0)));
  }
  const widens = from.base === 'integer' && from.kind <= to.kind;
  return widens ? scalar(to, convert(to.value, code)) : narrow(to, convert(to.value, code));
}

/** The type of a typeless constant where nothing else gives it one. */
export function naturalType(value: Typeless): Type {
  const wide = value.kind === 'boz' ? value.bits >= 2n ** 32n : value.value.length > 4;
  return wide ? INTEGER8 : INTEGER;
}

function bozBytes(bits: bigint): Uint8Array {
  return Uint8Array.from({ length: 16 }, (_, i) => Number((bits >> BigInt(8 * i)) & 0xffn));
}

/** The constant that these bytes are in memory. */
export function decode(bytes: Uint8Array, type: Type): Scalar {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const real = (offset: number) =>
    type.kind === 4
      ? constant('f32', view.getFloat32(offset, true))
      : constant('f64', view.getFloat64(offset, true));
  if (type.base === 'real') return scalar(type, real(0));
  if (type.base === 'complex') return scalar(type, complex(real(0), real(type.kind)));
  const bits = bytes
    .subarray(0, type.size)
    .reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return scalar(type, constant(type.value, BigInt.asIntN(8 * type.size, bits)));
}

/** The bytes of a constant in memory; undefined if it is not one. */
export function encode({ type, code }: Scalar): Uint8Array | undefined {
  const parts = code.op === 'constant' ? [code.value] : pairOf(code);
  if (!parts) return undefined;
  const view = new DataView(new ArrayBuffer(16));
  parts.forEach((part, i) => {
    if (type.base === 'integer' || type.base === 'logical') view.setBigInt64(0, BigInt(part), true);
    else if (type.kind === 4) view.setFloat32(4 * i, Number(part), true);
    else view.setFloat64(8 * i, Number(part), true);
  });
  return new Uint8Array(view.buffer.slice(0, type.size));
}

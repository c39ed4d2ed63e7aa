/** Constants: making them, reading them, and their bytes in memory. */

import type { Place } from '../diagnostics/diagnostic.js';
import { SCALAR, type Constant, type ConstantValue, type Expression } from './expressions.js';
import { CHARACTER, INTEGER, modelOf, type Type } from './types.js';

export function constant(type: Type, value: ConstantValue, at: Place): Constant {
  return typeof value === 'string'
    ? { op: 'constant', type, shape: SCALAR, length: value.length, value, at }
    : { op: 'constant', type, shape: SCALAR, value, at };
}

export function integerConstant(value: number, at: Place): Constant {
  return constant(INTEGER, BigInt(value), at);
}

export function textConstant(value: string, at: Place): Constant {
  return constant(CHARACTER, value, at);
}

/** The value of an INTEGER or REAL constant. */
export function numberOf(expression: Expression | '*' | ':' | undefined): number | undefined {
  if (typeof expression !== 'object' || expression.op !== 'constant') return undefined;
  const { value } = expression;
  return typeof value === 'bigint' || typeof value === 'number' ? Number(value) : undefined;
}

/** The value of a CHARACTER or Hollerith constant. */
export function textOf(expression: Expression): string | undefined {
  return expression.op === 'constant' && typeof expression.value === 'string'
    ? expression.value
    : undefined;
}

export function fitText(value: string, length: number): string {
  return value.slice(0, length).padEnd(length);
}

/** Text has one character for each byte. */
export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The `size` bytes of a constant in memory. Text is padded with blanks. */
export function encode({ type, value }: Constant, size = type.size): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (typeof value === 'string') return bytesOf(fitText(value, size));
  if (typeof value === 'bigint')
    return Uint8Array.from({ length: size }, (_, i) => Number((value >> BigInt(8 * i)) & 0xffn));
  const view = new DataView(new ArrayBuffer(type.size));
  (typeof value === 'number' ? [value] : value).forEach((part, i) => {
    if (type.kind === 4) view.setFloat32(4 * i, part, true);
    else view.setFloat64(8 * i, part, true);
  });
  return new Uint8Array(view.buffer);
}

/** The number or logical value that these bytes are in memory. */
export function decode(bytes: Uint8Array, type: Type, at: Place): Constant {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const real = (offset: number) =>
    type.kind === 4 ? view.getFloat32(offset, true) : view.getFloat64(offset, true);
  if (type.base === 'real') return constant(type, real(0), at);
  if (type.base === 'complex') return constant(type, [real(0), real(type.kind)], at);
  const bits = bytes
    .subarray(0, type.size)
    .reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return constant(type, BigInt.asIntN(8 * type.size, bits), at);
}

/** The largest number of an INTEGER or REAL type. */
export function huge(type: Type): number | bigint {
  const { digits, maxExponent } = modelOf(type);
  if (type.base === 'integer') return 2n ** BigInt(8 * type.size - 1) - 1n;
  return (2 - 2 ** (1 - digits)) * 2 ** (maxExponent - 1);
}

/** Constant arrays: their elements, in array element order. */

import type { Place } from '../diagnostics/diagnostic.js';
import { decode, encode, textConstant } from './constants.js';
import { SCALAR, type Characteristics, type Constant, type Shape } from './expressions.js';
import { CHARACTER } from './types.js';

/** How many elements there are, if that is constant. A scalar has one. */
export function elementCount(shape: Shape): number | undefined {
  if (shape.includes(0)) return 0;
  return shape.every((extent) => extent !== undefined)
    ? shape.reduce((count, extent) => count * extent, 1)
    : undefined;
}

/** The bytes in one element of a constant. */
export function elementSize({ type, length }: Pick<Characteristics, 'type' | 'length'>): number {
  return type === CHARACTER ? length! : type.size;
}

/** The scalar that these bytes are in memory, of any type. */
export function scalarFrom(bytes: Uint8Array, type: Constant['type'], at: Place): Constant {
  if (type.base === 'derived') return { op: 'constant', type, shape: SCALAR, value: bytes, at };
  if (type !== CHARACTER) return decode(bytes, type, at);
  return textConstant(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''), at);
}

/** The element that `position` others precede. A scalar stands for every element. */
export function elementAt(array: Constant, position: number): Constant {
  if (array.shape.length === 0) return array;
  const size = elementSize(array);
  const bytes = encode(array).subarray(position * size, (position + 1) * size);
  return scalarFrom(bytes, array.type, array.at);
}

export function elementsOf(array: Constant): Constant[] {
  return Array.from({ length: elementCount(array.shape)! }, (_, i) => elementAt(array, i));
}

/**
 * The array of `parts`, which are scalars or arrays of its type. Scalar text is cut or padded to
 * `length`, which is that of the first part unless it is given.
 */
export function arrayConstant(
  parts: readonly Constant[],
  { type, shape, length = parts[0]?.length ?? 0 }: Characteristics,
  at: Place,
): Constant {
  const size = elementSize({ type, length });
  const value = new Uint8Array(elementCount(shape)! * size);
  let offset = 0;
  for (const part of parts) {
    const bytes = encode(part, size);
    value.set(bytes, offset);
    offset += bytes.length;
  }
  return { op: 'constant', type, shape, ...(type === CHARACTER && { length }), value, at };
}

/**
 * The primitives of the kernels in this folder, which run both as JavaScript and, translated by
 * scripts/build-math-wasm.js, as WebAssembly. There each primitive is a few instructions.
 *
 * So the other files keep to a subset of TypeScript: functions that do not recurse, constants and
 * variables of type `number`, `Int` or `boolean`, `if`, `while`, `return`, and plain operators.
 * Top-level names are unique in the folder. A top-level `let` lasts for one call from outside.
 */

import { TABLE_LENGTH, TABLES } from '../generated/tables.js';
import { decodeBase64 } from './base64.js';

/** A whole number, never beyond 32 bits. Sums, products and bitwise operations of Ints are Ints. */
export type Int = number;

/** In WebAssembly the tables lie in the control area of the shared memory, from this address. */
export const MATH_TABLES_START = 8 * 2 ** 20;

export const { abs, fround, sqrt, trunc } = Math;

const MAX_EXPONENT = 1023;

const tables = new Float64Array(TABLE_LENGTH);
const powersOfTwo = new Float64Array(2 * MAX_EXPONENT + 1);
const lastTail = new Float64Array(1);
const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

let loaded = false;

/** Must precede the first call of a kernel, and yields the tables. */
export function loadTables(): Uint8Array {
  const bytes = new Uint8Array(tables.buffer);
  if (!loaded) {
    bytes.set(decodeBase64(TABLES));
    powersOfTwo[0] = 2 ** -MAX_EXPONENT;
    for (let i = 1; i < powersOfTwo.length; i++) powersOfTwo[i] = 2 * powersOfTwo[i - 1];
    loaded = true;
  }
  return bytes;
}

/** A number from the tables. `column` is a constant. */
export function tableValue(row: Int, column: Int): number {
  return tables[row + column];
}

/** For exponents from -1022 to 1023. */
export function powerOfTwo(exponent: Int): number {
  return powersOfTwo[exponent + MAX_EXPONENT];
}

/** The sign, the exponent and the first 20 bits of the fraction. */
export function highWord(x: number): Int {
  scratch[0] = x;
  return scratchWords[1];
}

export function lowWord(x: number): Int {
  scratch[0] = x;
  return scratchWords[0];
}

export function copySign(magnitude: number, sign: number): number {
  return sign < 0 || (sign === 0 && 1 / sign < 0) ? -abs(magnitude) : abs(magnitude);
}

/** Returns a wide number, which is the sum of two doubles: yields `head`, and keeps the rest. */
export function wide(head: number, rest: number): number {
  lastTail[0] = rest;
  return head;
}

/** The rest of the wide number that was returned last. */
export function tail(): number {
  return lastTail[0];
}

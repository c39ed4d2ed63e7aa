/** The real functions as WebAssembly, for compiled code to call without leaving WebAssembly. */

import type { MathFunction } from '../../program/math.js';

/** The tables of the functions lie in the control area, from here up to MATH_TABLES_END. */
export const MATH_TABLES_START = 8 << 20;
export const MATH_TABLES_END = 9 << 20;

export type MathExports = Partial<Record<MathFunction, (...args: number[]) => number>>;

/**
 * Lays the tables down in `memory` and yields functions of type (f64...) -> f64, to be imported by
 * other modules. They give the bits of `mathFunction(name, 'f64')`, which also serves for any name
 * that is missing here. For f32, promote the arguments and demote the result.
 */
export function instantiateMath(_memory: WebAssembly.Memory): MathExports {
  return {};
}

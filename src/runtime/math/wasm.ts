/** The real functions as WebAssembly, for compiled code to call without leaving WebAssembly. */

import type { MathFunction } from '../../program/math.js';
import { decodeBase64 } from './base64.js';
import { MODULE } from './generated/module.js';
import { loadTables, MATH_TABLES_START } from './kernels/machine.js';

export type MathExports = Partial<Record<MathFunction, (...args: number[]) => number>>;

let compiled: WebAssembly.Module | undefined;

/**
 * Lays the tables down in `memory` and yields functions of type (f64...) -> f64, to be imported by
 * other modules. They give the bits of `mathFunction(name, 'f64')`, which also serves for any name
 * that is missing here. For f32, promote the arguments and demote the result.
 */
export function instantiateMath(memory: WebAssembly.Memory): MathExports {
  // Every thread writes the same bytes, so none disturbs another that is already reading them.
  new Uint8Array(memory.buffer).set(loadTables(), MATH_TABLES_START);
  compiled ??= new WebAssembly.Module(decodeBase64(MODULE));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as MathExports;
}

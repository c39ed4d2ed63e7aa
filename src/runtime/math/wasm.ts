/** The real functions as WebAssembly, for compiled code to call without leaving WebAssembly. */

import type { MathFunction } from '../../program/math.js';
import type { ValueType } from '../../program/program.js';
import { decodeBase64 } from './kernels/base64.js';
import { MODULE } from './generated/module.js';
import * as kernels from './kernels/index.js';
import { loadTables, MATH_TABLES_START } from './kernels/machine.js';
import { singleKernelName, type KernelName, type RealFunction } from './real.js';

export type MathExports = Record<KernelName, RealFunction>;

/**
 * The export that gives the bits of `mathFunction(name, type)`, if there is one. All are of type
 * (f64...) -> f64, so for f32 the caller promotes the arguments and demotes the result.
 */
export function mathExportName(name: MathFunction, type: ValueType): KernelName | undefined {
  if (name === 'complexAbs') return 'hypot';
  const single = type === 'f32' ? singleKernelName(name) : undefined;
  return single ?? (name in kernels ? (name as KernelName) : undefined);
}

let compiled: WebAssembly.Module | undefined;

/** Lays the tables down in `memory`, and yields functions for other modules to import. */
export function instantiateMath(memory: WebAssembly.Memory): MathExports {
  // Every thread writes the same bytes, so none disturbs another that is already reading them.
  new Uint8Array(memory.buffer).set(loadTables(), MATH_TABLES_START);
  compiled ??= new WebAssembly.Module(decodeBase64(MODULE));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as MathExports;
}

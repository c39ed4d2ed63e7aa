/** What the parts of the verifier share. */

import type { Procedure, Program, Site, StoredType, ValueType } from '../program.js';

export interface Context {
  program: Program;
  procedure: Procedure;
  /** Notes a problem unless the rule holds, and yields whether it does. */
  expect(holds: boolean, problem: string, at?: Site): boolean;
}

export const INTEGERS: readonly ValueType[] = ['i32', 'i64'];
export const REALS: readonly ValueType[] = ['f32', 'f64'];
export const COMPLEXES: readonly ValueType[] = ['c32', 'c64'];
export const ORDERED_TYPES = [...INTEGERS, ...REALS];
export const ALL_TYPES = [...ORDERED_TYPES, ...COMPLEXES];

export function loadedType(type: StoredType): ValueType {
  return type === 'i8' || type === 'i16' || type === 'u8' ? 'i32' : type;
}

export function expectType(
  cx: Context,
  what: string,
  { type }: { type: StoredType },
  ...wanted: readonly StoredType[]
): void {
  if (!wanted.includes(type)) cx.expect(false, `${what} is ${type}, not ${wanted.join(' or ')}`);
}

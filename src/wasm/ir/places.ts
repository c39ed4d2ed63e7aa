/** Which accesses may touch the same bytes. */

import { DATA_START } from '../../program/program.js';
import { split } from './build.js';
import type { Access, Place, Value, Width } from './nodes.js';
import { keyOf } from './walk.js';

export const BYTES: Record<Width, number> = {
  u8: 1,
  i8: 1,
  i16: 2,
  i32: 4,
  f32: 4,
  i64: 8,
  f64: 8,
  v128: 16,
};

/**
 * The part of an address that can be an instruction's offset. That is added without wrapping, so the
 * rest must not be negative. Data lies above DATA_START, so any smaller offset is safe.
 */
export function displacementOf(address: Value): number {
  return split(address)[1] & (DATA_START / 4 - 1);
}

export function anywhereIn(block: Place['block'], visible: boolean): Place {
  return { block, visible, start: -Infinity, end: Infinity, alwaysValid: false };
}

export const ANY_DATA = anywhereIn('data', true);

export const CONTROL_WORDS = anywhereIn('control', false);

export function mayOverlap(a: Place, b: Place): boolean {
  if (a.holds && b.holds && a.holds !== b.holds) return false;
  if (a.block === b.block) return a.start < b.end && b.start < a.end;
  if (a.block === 'control' || b.block === 'control') return false;
  if (a.block === 'data' || b.block === 'data') return true;
  return (a.block === 'dummy' || b.block === 'dummy') && a.visible && b.visible;
}

/** `to - from`, where the two differ only in their constant terms. */
export function distance(from: Value, to: Value): number | undefined {
  if (from.op === 'affine' && to.op === 'affine') {
    return keyOf(from.step) === keyOf(to.step) ? distance(from.first, to.first) : undefined;
  }
  const [a, m] = split(from);
  const [b, n] = split(to);
  return a === b || (a && b && keyOf(a) === keyOf(b)) ? (n - m) | 0 : undefined;
}

/** Whether two accesses, the second `gap` bytes after the first, have no byte in common. */
export function apart(
  first: Pick<Access, 'width'>,
  second: Pick<Access, 'width'>,
  gap: number,
): boolean {
  return gap >= BYTES[first.width] || -gap >= BYTES[second.width];
}

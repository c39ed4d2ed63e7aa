/** The items of an I/O list: their types, their values in memory, and what transfers them. */

import type { ITEM_TYPES } from '../../program/io.js';

export type ItemType = (typeof ITEM_TYPES)[number];

/** One READ or WRITE in progress. Its methods throw a Condition. */
export interface Transfer {
  /** Transfers `count` consecutive elements of `size` bytes each. */
  items(type: ItemType, size: number, count: number, address: number): void;
  /** Completes the statement after its last item. */
  finish(): void;
  /** Leaves the file in order when the statement is cut short. */
  abandon(): void;
  /** Where in the format or group it stands, for a diagnostic. */
  describe?(): string | undefined;
}

/** A BigInt only when a number would not be exact. */
export type Integer = number | bigint;

export function loadInteger(view: DataView, address: number, size: number): Integer {
  if (size === 4) return view.getInt32(address, true);
  if (size === 2) return view.getInt16(address, true);
  if (size < 8) return view.getInt8(address);
  const value = view.getInt32(address + 4, true) * 2 ** 32 + view.getUint32(address, true);
  return Number.isSafeInteger(value) ? value : view.getBigInt64(address, true);
}

export function storeInteger(view: DataView, address: number, size: number, value: Integer): void {
  if (size === 4) view.setInt32(address, Number(value), true);
  else if (size === 2) view.setInt16(address, Number(value), true);
  else if (size < 8) view.setInt8(address, Number(value));
  else view.setBigInt64(address, BigInt(value), true);
}

export function loadReal(view: DataView, address: number, size: number): number {
  return size === 4 ? view.getFloat32(address, true) : view.getFloat64(address, true);
}

export function storeReal(view: DataView, address: number, size: number, value: number): void {
  if (size === 4) view.setFloat32(address, value, true);
  else view.setFloat64(address, value, true);
}

/** The reduction operators, on values in memory. */

import type { StoredType } from '../program/program.js';
import type { ReductionOperator } from '../program/statements.js';

/** Replaces the value at `to` by its combination with the one at `from`. */
export function combine(
  view: DataView,
  operator: ReductionOperator,
  type: StoredType,
  to: number,
  from: number,
): void {
  switch (type) {
    case 'u8':
    case 'i8':
      return view.setInt8(to, integer(operator, view.getInt8(to), view.getInt8(from)));
    case 'i16': {
      const value = integer(operator, view.getInt16(to, true), view.getInt16(from, true));
      return view.setInt16(to, value, true);
    }
    case 'i32': {
      const value = integer(operator, view.getInt32(to, true), view.getInt32(from, true));
      return view.setInt32(to, value, true);
    }
    case 'i64': {
      const value = long(operator, view.getBigInt64(to, true), view.getBigInt64(from, true));
      return view.setBigInt64(to, value, true);
    }
    case 'f32': {
      const value = real(operator, view.getFloat32(to, true), view.getFloat32(from, true));
      return view.setFloat32(to, value, true);
    }
    case 'f64': {
      const value = real(operator, view.getFloat64(to, true), view.getFloat64(from, true));
      return view.setFloat64(to, value, true);
    }
    case 'c32':
    case 'c64':
      return complex(view, operator, type === 'c32', to, from);
  }
}

function real(operator: ReductionOperator, a: number, b: number): number {
  if (operator === 'min') return b < a ? b : a;
  if (operator === 'max') return a < b ? b : a;
  return operator === 'multiply' ? a * b : a + b;
}

function integer(operator: ReductionOperator, a: number, b: number): number {
  if (operator === 'add') return a + b;
  return Number(BigInt.asIntN(32, long(operator, BigInt(a), BigInt(b))));
}

function long(operator: ReductionOperator, a: bigint, b: bigint): bigint {
  switch (operator) {
    case 'add':
      return a + b;
    case 'multiply':
      return a * b;
    case 'min':
      return b < a ? b : a;
    case 'max':
      return a < b ? b : a;
    case 'iand':
      return a & b;
    case 'ior':
      return a | b;
    case 'ieor':
      return a ^ b;
    case 'and':
      return BigInt(a !== 0n && b !== 0n);
    case 'or':
      return BigInt(a !== 0n || b !== 0n);
    case 'eqv':
      return BigInt((a !== 0n) === (b !== 0n));
    case 'neqv':
      return BigInt((a !== 0n) !== (b !== 0n));
  }
}

function complex(
  view: DataView,
  operator: ReductionOperator,
  single: boolean,
  to: number,
  from: number,
): void {
  const half = single ? 4 : 8;
  const round = single ? Math.fround : Number;
  const [a, b, c, d] = [to, to + half, from, from + half].map((address) =>
    single ? view.getFloat32(address, true) : view.getFloat64(address, true),
  );
  const parts =
    operator === 'multiply'
      ? [round(a * c) - round(b * d), round(a * d) + round(b * c)]
      : [a + c, b + d];
  parts.forEach((part, i) =>
    single
      ? view.setFloat32(to + i * half, part, true)
      : view.setFloat64(to + i * half, part, true),
  );
}

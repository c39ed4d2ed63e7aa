/** Conversions between types. */

import type { Expression } from '../program/expressions.js';
import type { ValueType } from '../program/program.js';
import { imaginary } from '../runtime/math/index.js';
import type { Code, Value } from './code.js';
import { expression, long, numeric } from './expressions.js';
import type { Walker } from './walker.js';

/** Rounds once: what does not fit a double is kept as one sticky bit, far below a single's last. */
function longToSingle(value: bigint): number {
  const magnitude = value < 0n ? -value : value;
  if (magnitude < 2n ** 53n) return Math.fround(Number(value));
  const kept = (magnitude & 0x7ffn) === 0n ? magnitude : (magnitude & ~0x7ffn) | 0x800n;
  return Math.fround(Number(value < 0n ? -kept : kept));
}

export function convert(walker: Walker, operand: Expression, type: ValueType): Code<Value> {
  if (operand.type === type) return expression(walker, operand);
  if (operand.type === 'i64') {
    const a = long(walker, operand);
    if (type === 'i32') return (fp) => Number(BigInt.asIntN(32, a(fp)));
    return type === 'f32' ? (fp) => longToSingle(a(fp)) : (fp) => Number(a(fp));
  }
  const a = numeric(walker, operand);
  switch (type) {
    case 'i32':
      return (fp) => {
        const x = a(fp);
        return Math.abs(x) < 2 ** 31 ? x | 0 : -0x80000000;
      };
    case 'i64':
      return (fp) => {
        const x = a(fp);
        return Math.abs(x) < 2 ** 63 ? BigInt(Math.trunc(x)) : -(2n ** 63n);
      };
    case 'f32':
      return (fp) => Math.fround(a(fp));
    case 'c32':
      return (fp) => {
        const real = a(fp);
        imaginary[0] = Math.fround(imaginary[0]);
        return Math.fround(real);
      };
    case 'f64':
    case 'c64':
      return a;
  }
}

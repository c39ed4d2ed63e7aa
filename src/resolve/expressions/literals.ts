/** The types and values of literal constants. */

import type * as ast from '../../ast/ast.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { constant, numberOf, textConstant } from '../../typed/constants.js';
import { roundDecimal } from '../../runtime/math/rounding.js';
import type { Constant } from '../../typed/tree.js';
import {
  complexOfKind,
  DOUBLE,
  INTEGER,
  INTEGER8,
  LOGICAL,
  REAL,
  realOfKind,
  typeName,
  type Type,
} from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { convert } from '../core/conversions.js';
import { typeWithKind } from '../core/kinds.js';
import { constantInteger, resolveNumber } from './expressions.js';

const RADIX_PREFIXES = { 2: '0b', 8: '0o', 16: '0x' };

export function resolveLiteral(cx: Context, node: ast.Constant): Constant {
  const { at } = node;
  switch (node.kind) {
    case 'integer':
      return integerLiteral(cx, node, 1n);
    case 'real':
      return realLiteral(cx, node);
    case 'complex':
      return complexLiteral(cx, node);
    case 'logical':
      return constant(suffixedType(cx, LOGICAL, node), BigInt(node.value), at);
    case 'character':
      if (node.prefix) typeWithKind('character', constantInteger(cx, node.prefix, 'a kind'), at);
      return textConstant(node.value, at);
    case 'hollerith':
      return { ...textConstant(node.value, at), typeless: 'hollerith' };
    case 'boz': {
      const bits = BigInt(RADIX_PREFIXES[node.radix] + node.digits);
      return { ...constant(bits >= 2n ** 32n ? INTEGER8 : INTEGER, bits, at), typeless: 'boz' };
    }
  }
}

function suffixedType(
  cx: Context,
  plain: Type,
  { suffix, at }: ast.IntegerConstant | ast.RealConstant | ast.LogicalConstant,
): Type {
  return suffix
    ? typeWithKind(plain.base, constantInteger(cx, suffix, 'a kind'), at)
    : cx.unit.defaultOf(plain);
}

/** It takes its sign, since the most negative integer has no positive twin. */
export function integerLiteral(cx: Context, node: ast.IntegerConstant, sign: bigint): Constant {
  const type = suffixedType(cx, INTEGER, node);
  const value = sign * BigInt(node.digits);
  if (BigInt.asIntN(8 * type.size, value) === value) return constant(type, value, node.at);
  const help =
    BigInt.asIntN(64, value) === value
      ? `write ${node.digits}_8 for an INTEGER*8`
      : 'write it as a DOUBLE PRECISION constant';
  invalid(node.at, `this constant is too large for ${typeName(type)}`, help);
}

function realLiteral(cx: Context, node: ast.RealConstant): Constant {
  if (node.exponent === 'Q') unsupported(node.at, 'REAL*16', 'write the exponent with D');
  const type = suffixedType(cx, node.exponent === 'D' ? DOUBLE : REAL, node);
  const value = roundDecimal(node.text, type === REAL ? 'f32' : 'f64');
  if (Number.isFinite(value)) return constant(type, value, node.at);
  invalid(
    node.at,
    `this constant is too large for ${typeName(type)}`,
    type === REAL ? 'write the exponent with D' : undefined,
  );
}

function complexLiteral(cx: Context, node: ast.ComplexConstant): Constant {
  const parts = [node.real, node.imaginary].map((part) => {
    const value = resolveNumber(cx, part, 'a part of a complex constant');
    if (value.op === 'constant') return value;
    invalid(part.at, 'the parts of a complex constant must be constants', 'use CMPLX(X, Y)');
  });
  const reals = parts.map(({ type }) => type).filter(({ base }) => base === 'real');
  const { kind } = reals.includes(DOUBLE) ? DOUBLE : (reals.at(0) ?? cx.unit.defaultOf(REAL));
  const [re, im] = parts.map((part) => numberOf(convert(cx, part, realOfKind(kind)))!);
  return constant(complexOfKind(kind), [re, im], node.at);
}

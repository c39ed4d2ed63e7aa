/** Evaluates the operand of #if, once its macros are expanded: C's expressions, on 64-bit integers. */

import type { Place } from '../diagnostics/diagnostic.js';
import { LIMITS, showLimit } from './limits.js';
import { Refusal } from './report.js';

type Operation = (a: bigint, b: bigint) => bigint | boolean;

const shifted = (a: bigint, by: bigint) => a << (by > 64n ? 64n : by);

/** From the loosest to the tightest. */
const LEVELS: Record<string, Operation>[] = [
  { '||': (a, b) => a !== 0n || b !== 0n },
  { '&&': (a, b) => a !== 0n && b !== 0n },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '<<': shifted, '>>': (a, b) => shifted(a, -b) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => b && a / b, '%': (a, b) => b && a % b },
];

const BINARY = new Map(
  LEVELS.flatMap((operations, level) =>
    Object.entries(operations).map(([sign, apply]) => [sign, { level, apply }] as const),
  ),
);

const UNARY = new Map<string, (a: bigint) => bigint>([
  ['!', (a) => BigInt(a === 0n)],
  ['~', (a) => ~a],
  ['-', (a) => -a],
  ['+', (a) => a],
]);

const TOKEN = /[A-Z_a-z]\w*|[\w.]+|'[^']'|\|\||&&|<<|>>|[=!<>]=|\S/g;
const INTEGER = /^(?:(0x[\da-f]{1,16}|0b[01]{1,64}|[1-9]\d{0,19})|(0[0-7]{0,22}))[ul]*$/i;

export function holds(condition: string, at: Place): boolean {
  const tokens = (condition.match(TOKEN) ?? []).reverse();
  const take = (sign: string) => tokens.at(-1) === sign && tokens.pop() !== undefined;

  function refuse(expected: string): never {
    const found = tokens.at(-1);
    const instead = found === undefined ? 'at its end' : `in place of "${found}"`;
    throw new Refusal('syntax', at, `this condition needs ${expected} ${instead}`, {
      help: 'write it as in C, with whole numbers, defined(NAME), &&, || and ==',
    });
  }

  /** `counts` is false in an operand whose value is not needed, which may divide by zero. */
  function operand(counts: boolean, depth: number): bigint {
    if (depth > LIMITS.parenthesisDepth) {
      const message = `this condition is nested more than ${showLimit('parenthesisDepth')} deep`;
      throw new Refusal('limit', at, message);
    }
    if (take('(')) {
      const value = conditional(counts, depth + 1);
      return take(')') ? value : refuse(')');
    }
    const token = tokens.at(-1) ?? '';
    const unary = UNARY.get(token);
    const [, plain, octal] = INTEGER.exec(token) ?? [];
    if (!unary && !plain && !octal && !/^(?:[A-Z_a-z]|'.')/.test(token)) refuse('a whole number');
    tokens.pop();
    if (unary) return unary(operand(counts, depth + 1));
    if (plain || octal) return BigInt.asIntN(64, BigInt(plain ?? `0o${octal}`));
    // A name that is no macro counts as zero.
    return token.startsWith("'") ? BigInt(token.charCodeAt(1)) : 0n;
  }

  function binary(least: number, counts: boolean, depth: number): bigint {
    let left = operand(counts, depth);
    for (let next; (next = BINARY.get(tokens.at(-1) ?? '')) && next.level >= least;) {
      const sign = tokens.pop();
      const isSettled = sign === (left === 0n ? '&&' : '||');
      const right = binary(next.level + 1, counts && !isSettled, depth);
      if (counts && right === 0n && (sign === '/' || sign === '%')) {
        throw new Refusal('syntax', at, 'this condition divides by zero');
      }
      left = BigInt.asIntN(64, BigInt(next.apply(left, right)));
    }
    return left;
  }

  function conditional(counts: boolean, depth: number): bigint {
    const test = binary(0, counts, depth);
    if (!take('?')) return test;
    const first = conditional(counts && test !== 0n, depth + 1);
    if (!take(':')) refuse(':');
    const second = conditional(counts && test === 0n, depth + 1);
    return test === 0n ? second : first;
  }

  const value = conditional(true, 0);
  return tokens.length === 0 ? value !== 0n : refuse('an operator');
}

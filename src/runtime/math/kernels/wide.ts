/** Arithmetic beyond 53 bits with no fused multiply-add, after Dekker and Knuth. */

import { sqrt, tail, wide } from './machine.js';

/** Adding this rounds a number to a whole one, which is then the low word of the sum. */
export const ROUNDER = 1.5 * 2 ** 52;

/** The first 26 bits of x, so that the product of two such is exact. For |x| below 2**996. */
export function leading(x: number): number {
  const scaled = x * (2 ** 27 + 1);
  return scaled - (scaled - x);
}

/** What was lost when a + b was rounded to `sum`. */
export function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** What was lost when a * b was rounded to `product`. */
export function productError(a: number, b: number, product: number): number {
  const aHead = leading(a);
  const bHead = leading(b);
  const aRest = a - aHead;
  const bRest = b - bHead;
  return aHead * bHead - product + aHead * bRest + aRest * bHead + aRest * bRest;
}

/** The exact sum, whose head is the nearest double. `large` is zero or the larger. */
export function normalised(large: number, small: number): number {
  const sum = large + small;
  return wide(sum, large - sum + small);
}

export function add(a: number, aTail: number, b: number, bTail: number): number {
  const heads = a + b;
  const rest = sumError(a, b, heads) + aTail + bTail;
  const sum = heads + rest;
  return wide(sum, sumError(heads, rest, sum));
}

export function multiply(a: number, aTail: number, b: number, bTail: number): number {
  const product = a * b;
  return normalised(product, productError(a, b, product) + (a * bTail + aTail * b));
}

/** Good to 78 bits, of which the head has 26. */
export function divide(a: number, aTail: number, b: number, bTail: number): number {
  const inverse = 1 / b;
  const head = leading(a * inverse);
  const bHead = leading(b);
  return wide(head, (a - head * bHead - head * (b - bHead + bTail) + aTail) * inverse);
}

/** Good to 78 bits, of which the head has 26. For x above zero. */
export function squareRoot(x: number, xTail: number): number {
  const root = sqrt(x);
  const head = leading(root);
  return wide(head, (x - head * head + xTail) / (root + head));
}

/** The double nearest to the wide number that was just returned. */
export function rounded(head: number): number {
  return head + tail();
}

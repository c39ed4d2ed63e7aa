/** Short ways to write the optimiser's input, and to compare its output with a dump. */

import { apply, int, load, local } from '../../src/wasm/ir/build.js';
import { anywhereIn } from '../../src/wasm/ir/places.js';
import { printSteps } from '../../src/wasm/ir/print.js';
import { Preheader } from '../../src/wasm/optimise/preheader.js';

const names = new Map();
const named = (type, letters) =>
  [...letters].map((name) => {
    const made = local(type);
    names.set(made, name);
    return made;
  });

/** `a` and `b` are addresses. */
export const [a, b, c, i, j, k, n] = named('i32', 'abcijkn');
export const [s, t, x] = named('f64', 'stx');

export const [A, B] = [1, 2].map((block) => ({ ...anywhereIn(block, true), alwaysValid: true }));
export const DUMMY = { ...A, block: 'dummy' };

const failure = { values: [] };
export const poll = { kind: 'poll', failure };
export const check = (value, limit) => ({ kind: 'check', value, limit, failure });
export const store = (address, value, place = A) => ({
  kind: 'store',
  width: value.type,
  address,
  value,
  place,
});
export const real = (address, place = A) => load('f64', address, place);
const label = Symbol();
export const jump = { kind: 'jump', label };
export const block = (...body) => ({ kind: 'block', label, body });
export const loop = (...body) => ({ kind: 'loop', counter: n, body });
export const yields = (...values) => ({ kind: 'return', values });
export const fence = {
  kind: 'call',
  callee: { via: 'import' },
  args: [],
  results: [],
  clobbers: true,
};
export const affine = (first, step) => ({ op: 'affine', type: 'i32', first, step: int(step) });
export const plus = (left, right) => apply('f64.add', left, right);
export const times = (left, right) => apply('f64.mul', left, right);

/** Runs a pass over the body of a loop, and yields the preheader and the loop. */
export function inLoop(body, pass) {
  const preheader = new Preheader(loop(...body));
  const result = pass(body, preheader);
  return result && [...preheader.flush(), loop(...result)];
}

export function expectDump(steps, expected) {
  const [, indent] = /^\n?( *)/.exec(expected);
  expect(printSteps(steps, names)).toBe(expected.replaceAll(`\n${indent}`, '\n').trim());
}

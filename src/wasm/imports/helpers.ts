/** Small routines that compiled code calls, where a call of JavaScript would cost more than the work. */

import {
  add,
  apply,
  constant,
  int,
  load,
  local,
  not,
  offset,
  select,
  set,
  subtract,
  typed,
  when,
} from '../ir/build.js';
import type { Routine, Scalar, Step, Value, Width } from '../ir/nodes.js';
import { ANY_DATA, BYTES } from '../ir/places.js';

const BLANK = 0x20;
const EIGHT_BLANKS = constant('i64', 0x2020202020202020n);

/** From this many bytes on, the bulk instructions are quicker than a loop. */
const BULK = 256;

const below = (a: Value, b: Value): Value => apply('i32.lt_s', a, b);
const at = (width: Width, start: Value, index: Value): Value =>
  load(width, add(start, index), ANY_DATA);
const yields = (...values: Value[]): Step => ({ kind: 'return', values });
const integers = (count: number) => Array.from({ length: count }, () => local('i32'));

function put(width: Width, start: Value, index: Value, value: Value): Step {
  return { kind: 'store', width, address: add(start, index), value, place: ANY_DATA };
}

/** Repeats `body` for as long as the conditions, tested from the left, all hold. */
function whileLoop(conditions: Value[], ...body: Step[]): Step {
  const label = Symbol();
  const tests = conditions.map((condition) => when(not(condition), [{ kind: 'jump', label }]));
  return { kind: 'block', label, body: [{ kind: 'loop', body: [...tests, ...body] }] };
}

/** The exponent is not negative. */
function power(type: Scalar): Routine {
  const counting = type === 'i64' ? type : 'i32';
  const [square, rest, result] = [local(type), local(counting), local(type)];
  const [zero, one] = [constant(counting, 0), constant(counting, 1)];
  const odd = typed('ne', typed('and', rest, one), zero);
  const halve = set(rest, typed('shr_u', rest, one));
  const body = [
    set(result, select(odd, square, constant(type, 1))),
    halve,
    whileLoop(
      [typed('ne', rest, zero)],
      set(square, typed('mul', square, square)),
      when(odd, [set(result, typed('mul', result, square))]),
      halve,
    ),
    yields(result),
  ];
  return { parameters: [square, rest], results: [type], body };
}

function copy(): Routine {
  const [to, toLength, from, fromLength, common, i] = integers(6);
  const forwards = (width: Width, end: Value, value: Value): Step =>
    whileLoop(
      [not(below(end, offset(i, BYTES[width])))],
      put(width, to, i, value),
      set(i, offset(i, BYTES[width])),
    );
  const bulk: Step = {
    kind: 'call',
    callee: { via: 'instruction', effect: 'memory.copy' },
    args: [to, from, common],
    results: [],
    clobbers: true,
  };
  const wouldOverwrite = apply('i32.lt_u', subtract(to, from), common);
  const body = [
    set(common, select(below(toLength, fromLength), toLength, fromLength)),
    when(below(common, int(0)), [set(common, int(0))]),
    when(
      apply('i32.or', wouldOverwrite, below(int(BULK), common)),
      [bulk, set(i, common)],
      (['i64', 'u8'] as const).map((width) => forwards(width, common, at(width, from, i))),
    ),
    forwards('i64', toLength, EIGHT_BLANKS),
    forwards('u8', toLength, int(BLANK)),
    yields(),
  ];
  return { parameters: [to, toLength, from, fromLength], results: [], body };
}

function compare(): Routine {
  const [left, leftLength, right, rightLength, common, i] = integers(6);
  /** Moves `i` on to `end`, unless the two sides differ before that. */
  const scan = (end: Value, a: Value | undefined, b: Value | undefined): Step[] => {
    const word = (side: Value | undefined): Value => (side ? at('i64', side, i) : EIGHT_BLANKS);
    const byte = (side: Value | undefined): Value => (side ? at('u8', side, i) : int(BLANK));
    return [
      whileLoop([below(offset(i, 7), end), typed('eq', word(a), word(b))], set(i, offset(i, 8))),
      whileLoop(
        [below(i, end)],
        when(typed('ne', byte(a), byte(b)), [yields(subtract(byte(a), byte(b)))]),
        set(i, offset(i, 1)),
      ),
    ];
  };
  const body = [
    set(common, select(below(leftLength, rightLength), leftLength, rightLength)),
    ...scan(common, left, right),
    ...scan(leftLength, left, undefined),
    ...scan(rightLength, undefined, right),
    yields(int(0)),
  ];
  return { parameters: [left, leftLength, right, rightLength], results: ['i32'], body };
}

function index(): Routine {
  const [text, length, part, partLength, back, start, last, i] = integers(8);
  const body = [
    set(last, subtract(length, partLength)),
    when(below(last, int(0)), [yields(int(0))]),
    set(start, select(back, last, int(0))),
    whileLoop(
      [apply('i32.le_u', start, last)],
      set(i, int(0)),
      whileLoop(
        [below(i, partLength), typed('eq', at('u8', add(text, start), i), at('u8', part, i))],
        set(i, offset(i, 1)),
      ),
      when(typed('eq', i, partLength), [yields(offset(start, 1))]),
      set(start, add(start, select(back, int(-1), int(1)))),
    ),
    yields(int(0)),
  ];
  return { parameters: [text, length, part, partLength, back], results: ['i32'], body };
}

function trimmedLength(): Routine {
  const [text, length] = integers(2);
  const trim = (width: Width, blanks: Value): Step => {
    const shorter = offset(length, -BYTES[width]);
    return whileLoop(
      [below(int(BYTES[width] - 1), length), typed('eq', at(width, text, shorter), blanks)],
      set(length, shorter),
    );
  };
  return {
    parameters: [text, length],
    results: ['i32'],
    body: [trim('i64', EIGHT_BLANKS), trim('u8', int(BLANK)), yields(length)],
  };
}

/** The text helpers do what the services of the same names do. */
export const HELPERS = {
  powerOfI32: () => power('i32'),
  powerOfI64: () => power('i64'),
  powerOfF32: () => power('f32'),
  powerOfF64: () => power('f64'),
  copy,
  compare,
  index,
  trimmedLength,
};

export type HelperName = keyof typeof HELPERS;

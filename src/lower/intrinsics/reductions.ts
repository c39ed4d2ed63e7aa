/** The functions that reduce an array. Each takes the elements in array element order, as gfortran. */

import {
  add,
  assign,
  binary,
  compare,
  constant,
  convert,
  int,
  multiply,
  not,
  numberOf,
  read,
  subtract,
  truth,
  unary,
  when,
  whole,
} from '../build/build.js';
import type { BinaryOperator, Expression } from '../../program/expressions.js';
import {
  arrayOf,
  emitShapeCheck,
  forEachIndex,
  inMemory,
  type ArrayValue,
} from '../core/arrays.js';
import { designatedValue, store } from '../core/designated.js';
import { valueType } from '../core/representation.js';
import { asScalar, narrow, scalar, type Value } from '../core/values.js';
import { elementOf, newObject } from '../core/views.js';
import { onlyIf, type Indices } from './dimensions.js';
import type { FunctionTable, Invocation } from './invocation.js';
import { Scan, type Accumulator } from './scan.js';

/** A reduction whose only state is its result so far. */
interface Operation {
  identity: number;
  combine: (sum: Expression, element: Expression) => Expression;
  isSettled?: (sum: Expression) => Expression;
}

function by(identity: number, operator: BinaryOperator): Operation {
  return { identity, combine: (sum, element) => binary(operator, sum, element) };
}

const SUM = by(0, 'add');

const ANY: Operation = {
  identity: 0,
  combine: (sum, element) => binary('or', sum, truth(element)),
  isSettled: (sum) => sum,
};

const ALL: Operation = {
  identity: 1,
  combine: (sum, element) => binary('and', sum, truth(element)),
  isSettled: not,
};

const PARITY: Operation = {
  identity: 0,
  combine: (sum, element) => binary('xor', sum, truth(element)),
};

const COUNT: Operation = {
  identity: 0,
  combine: (sum, element) => add(sum, convert(sum.type, truth(element))),
};

const codeOf = (value: Value) => asScalar(value).code;

function accumulator({ cx: { frame }, type }: Invocation, operation: Operation): Accumulator {
  const sum = frame.store(constant(valueType(type), operation.identity));
  return {
    take: (element) =>
      frame.emit(assign(whole(sum), operation.combine(read(sum), codeOf(element)))),
    isSettled: operation.isSettled?.(read(sum)),
    result: () => narrow(type, read(sum)),
  };
}

/** An array of results that `add` combines terms into. */
function sums(call: Invocation, operation: Operation, counts: Indices) {
  const { cx, type, site } = call;
  const result = newObject(cx, { type }, counts, site);
  const identity = scalar(type, constant(valueType(type), operation.identity));
  forEachIndex(cx, counts, site, (indices) => store(cx, elementOf(result, indices), identity));
  return {
    array: arrayOf(result),
    add(indices: Indices, ...terms: Expression[]): void {
      const place = elementOf(result, indices);
      store(
        cx,
        place,
        scalar(type, terms.reduce(operation.combine, codeOf(designatedValue(place)))),
      );
    },
  };
}

function reduction(operation: Operation): FunctionTable[string] {
  return (call) => {
    const scan = new Scan(call, call.array(0), 1);
    const { array, axis, mask } = scan;
    const isAcross = axis && (numberOf(axis.dim) ?? 1) > 1;
    if (!isAcross || operation.isSettled) return scan.results(() => accumulator(call, operation));
    // All the lines advance together, so that the array is read in the order of its storage.
    const result = sums(call, operation, axis.dropFrom(array.extents));
    forEachIndex(call.cx, array.extents, call.site, (indices) =>
      onlyIf(call, mask(indices), () =>
        result.add(axis.dropFrom(indices), codeOf(array.element(indices))),
      ),
    );
    return result.array;
  };
}

/** The squares are scaled by the largest element so far, so that they cannot overflow. */
function norm(call: Invocation): Accumulator {
  const { frame } = call.cx;
  const number = (value: number) => constant(valueType(call.type), value);
  const [sum, scale] = [0, 1].map((value) => frame.store(number(value)));
  const squared = (a: Expression, b: Expression) => {
    const ratio = call.once(binary('divide', a, b));
    return multiply(ratio, ratio);
  };
  return {
    take(element) {
      const size = frame.snapshot(unary('abs', codeOf(element)));
      const rescale = frame.collect(() => {
        frame.emit(
          assign(whole(sum), add(multiply(squared(read(scale), size), read(sum)), number(1))),
        );
        frame.emit(assign(whole(scale), size));
      });
      const plain = frame.collect(() =>
        frame.emit(assign(whole(sum), add(squared(size, read(scale)), read(sum)))),
      );
      frame.emit(when(compare('gt', size, read(scale)), rescale, plain));
    },
    result: () => scalar(call.type, multiply(unary('sqrt', read(sum)), read(scale))),
  };
}

/** How the terms of a product are made, and how they are added up. */
function algebraOf({ type }: Invocation) {
  const isLogical = type.base === 'logical';
  const times = (a: Expression, b: Expression) =>
    isLogical ? binary('and', truth(a), truth(b)) : multiply(a, b);
  return { operation: isLogical ? ANY : SUM, times };
}

/** The sum of `term` over `count` indices. */
function innerProduct(
  call: Invocation,
  count: Expression,
  term: (k: Expression) => Expression,
): Value {
  const sum = accumulator(call, algebraOf(call).operation);
  forEachIndex(call.cx, [count], call.site, (indices) =>
    sum.take(scalar(call.type, term(indices[0])), indices),
  );
  return sum.result();
}

function dotProduct(call: Invocation): Value {
  const [left, right] = [call.array(0), call.array(1)];
  emitShapeCheck(call.cx, left.extents, right.extents, 'the arguments of DOT_PRODUCT', call.site);
  return innerProduct(call, left.extents[0], (k) => {
    const a = codeOf(left.element([k]));
    const first = call.type.base === 'complex' ? unary('conjugate', a) : a;
    return algebraOf(call).times(first, codeOf(right.element([k])));
  });
}

/** So many columns are added to a column of the result in one pass over it. */
const COLUMNS_AT_ONCE = 4;

/** The innermost loop runs down a column, and each sum still takes its terms in order. */
function matrixProduct(call: Invocation): ArrayValue {
  const { cx, type, site } = call;
  const { operation, times } = algebraOf(call);
  const [first, right] = [call.array(0), call.array(1)];
  const [rows, columns] = [first.extents.slice(0, -1), right.extents.slice(1)];
  const [inner] = right.extents;
  const what = 'a row of the first argument of MATMUL and a column of the second';
  emitShapeCheck(cx, first.extents.slice(-1), [inner], what, site);
  // Only the first is read more than once, and only if there are many columns.
  const left = columns.length > 0 ? arrayOf(inMemory(cx, first, site)) : first;
  if (rows.length === 0) {
    const result = newObject(cx, { type }, columns, site);
    forEachIndex(cx, columns, site, ([j]) => {
      const term = (k: Expression) =>
        times(codeOf(left.element([k])), codeOf(right.element([k, j])));
      store(cx, elementOf(result, [j]), innerProduct(call, inner, term));
    });
    return arrayOf(result);
  }
  const result = sums(call, operation, [...rows, ...columns]);
  const addColumns = (first: Expression, count: number, column: Indices) => {
    const places = Array.from({ length: count }, (_, k) => call.once(add(first, int(k))));
    const factors = places.map((k) => cx.frame.snapshot(codeOf(right.element([k, ...column]))));
    forEachIndex(cx, rows, site, ([i]) => {
      const terms = places.map((k, n) => times(codeOf(left.element([i, k])), factors[n]));
      result.add([i, ...column], ...terms);
    });
  };
  const passes = call.once(binary('divide', inner, int(COLUMNS_AT_ONCE), site));
  const done = multiply(passes, int(COLUMNS_AT_ONCE));
  const rest = call.once(subtract(inner, done));
  forEachIndex(cx, columns, site, (column) => {
    if (numberOf(passes) !== 0)
      forEachIndex(cx, [passes], site, ([pass]) =>
        addColumns(multiply(pass, int(COLUMNS_AT_ONCE)), COLUMNS_AT_ONCE, column),
      );
    if (numberOf(rest) !== 0)
      forEachIndex(cx, [rest], site, ([k]) => addColumns(add(done, k), 1, column));
  });
  return result.array;
}

export const REDUCTION_FUNCTIONS: FunctionTable = {
  SUM: reduction(SUM),
  PRODUCT: reduction(by(1, 'multiply')),
  IALL: reduction(by(-1, 'and')),
  IANY: reduction(by(0, 'or')),
  IPARITY: reduction(by(0, 'xor')),
  ALL: reduction(ALL),
  ANY: reduction(ANY),
  PARITY: reduction(PARITY),
  COUNT: reduction(COUNT),
  NORM2: (call) => new Scan(call, call.array(0), 1).results(() => norm(call)),
  DOT_PRODUCT: dotProduct,
  MATMUL: matrixProduct,
};

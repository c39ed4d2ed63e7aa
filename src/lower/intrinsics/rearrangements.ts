/** The functions that make an array from the elements of others. Most only compute other indices. */

import {
  add,
  and,
  assign,
  binary,
  compare,
  constant,
  convert,
  fail,
  int,
  multiply,
  numberOf,
  or,
  read,
  saturated,
  select,
  sign,
  subtract,
  truth,
  unary,
  when,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { elementsOf } from '../../typed/array-constants.js';
import { ArrayBuilder } from '../core/array-builder.js';
import {
  arrayOf,
  emitShapeCheck,
  forEachIndex,
  inMemory,
  packed,
  type ArrayValue,
} from '../core/arrays.js';
import { construct, designatedValue } from '../core/designated.js';
import { elementCount, product, saturatedProduct } from '../core/instances.js';
import { releaseAtEnd } from '../core/lifetime.js';
import { valueType } from '../core/representation.js';
import { asScalar, literal, scalar, type Value } from '../core/values.js';
import { elementOf, newObject, reinterpreted, type ElementType } from '../core/views.js';
import { Axis, demand, entryAt, maskOf, onlyIf, type Indices } from './dimensions.js';
import type { FunctionTable, Invocation } from './invocation.js';

function rearranged(
  { type, length, dynamic }: ElementType,
  extents: Indices,
  element: ArrayValue['element'],
): ArrayValue {
  return { type, length, dynamic, extents, element };
}

/** Computes only the value that the condition picks. */
function choose(
  call: Invocation,
  like: ElementType,
  condition: Expression,
  ...values: [then: () => Value, otherwise: () => Value]
): Value {
  const { cx, site } = call;
  const { type } = like;
  if (type.base !== 'character' && type.base !== 'derived') {
    const [then, otherwise] = values.map((value) =>
      cx.frame.sequence(() => asScalar(value()).code),
    );
    return scalar(type, select(condition, then, otherwise));
  }
  const result = newObject(cx, like, [], site);
  const [then, otherwise] = values.map((value) =>
    cx.frame.collect(() => construct(cx, result, value())),
  );
  cx.frame.emit(when(condition, then, otherwise));
  releaseAtEnd(cx, result);
  return designatedValue(result);
}

/** An argument whose elements are each read many times, and so are computed first. */
function reread(call: Invocation, i: number): ArrayValue {
  const array = call.array(i);
  return array.extents.length === 0 ? array : arrayOf(inMemory(call.cx, array, call.site));
}

/** The elements of an INTEGER vector of constant size. */
function integersOf(call: Invocation, i: number, count: number): Expression[] {
  const node = call.node(i);
  if (node.op === 'constant') return elementsOf(node).map(({ value }) => int(Number(value)));
  const vector = call.array(i);
  return Array.from({ length: count }, (_, k) =>
    call.cx.frame.snapshot(saturated(asScalar(vector.element([int(k)])).code)),
  );
}

/** An argument's elements, in a row. */
function sequenceOf(call: Invocation, array: ArrayValue) {
  const object = packed(call.cx, array, call.site);
  const count = call.once(elementCount(object));
  return { object, count, row: arrayOf(reinterpreted(call.cx, object.reference, object, [count])) };
}

function tooFew(call: Invocation, argument: string, help: string) {
  return fail(
    'shape-mismatch',
    call.site,
    `the ${argument} of ${call.name} has too few elements`,
    help,
  );
}

/** How far apart in the source are two elements that are next to each other in each dimension. */
function stridesOf(call: Invocation, extents: Indices): Expression[] {
  const dims = extents.map((_, i) => int(i + 1));
  const order = call.has(3) ? integersOf(call, 3, extents.length) : dims;
  const isComplete = dims.map((dim) => order.map((entry) => compare('eq', entry, dim)).reduce(or));
  const message = `the ORDER of RESHAPE is no permutation of 1:${extents.length}`;
  demand(
    call,
    isComplete.reduce(and),
    fail('bounds', call.site, message, 'name each dimension once'),
  );
  const steps = order.map((_, k) => product(order.slice(0, k).map((dim) => entryAt(extents, dim))));
  return dims.map((dim) =>
    call.once(
      steps.reduceRight((rest, step, k) => select(compare('eq', order[k], dim), step, rest)),
    ),
  );
}

function reshape(call: Invocation): ArrayValue {
  const { cx, site } = call;
  const given = call.array(0);
  const source = sequenceOf(call, given);
  const extents = integersOf(call, 1, call.node(1).shape[0]!);
  const negative = fail('bounds', site, 'the SHAPE of RESHAPE has a negative extent');
  demand(call, extents.map((extent) => sign('ge', extent)).reduce(and), negative);
  const isPadded = call.isPresent(2);
  const pad = call.has(2)
    ? cx.frame.provided(isPadded, () => sequenceOf(call, call.array(2)))
    : undefined;
  const isEnough = compare('le', saturatedProduct(extents), source.count);
  const fault = tooFew(call, 'source', 'give it a PAD, or a smaller shape');
  demand(call, pad ? or(isEnough, and(isPadded, sign('gt', pad.count))) : isEnough, fault);
  if (!pad && !call.has(3)) {
    const view = arrayOf(reinterpreted(cx, source.object.reference, given, extents));
    // A value must not share its storage with a variable.
    return call.node(0).op === 'array' ? view : { ...view, stored: undefined };
  }
  const strides = stridesOf(call, extents);
  return rearranged(given, extents, (indices) => {
    const position = call.once(indices.map((index, i) => multiply(index, strides[i])).reduce(add));
    const own = () => source.row.element([position]);
    if (!pad) return own();
    const padding = () =>
      pad.row.element([binary('remainder', subtract(position, source.count), pad.count, site)]);
    return choose(call, given, compare('lt', position, source.count), own, padding);
  });
}

function transpose(call: Invocation): ArrayValue {
  const matrix = call.array(0);
  return rearranged(matrix, [...matrix.extents].reverse(), ([i, j]) => matrix.element([j, i]));
}

function spread(call: Invocation): ArrayValue {
  const source = reread(call, 0);
  const axis = new Axis(call, 1, source.extents.length + 1);
  const copies = call.cx.frame.snapshot(binary('max', call.integer(2), int(0)));
  const extents = axis.insertIn(source.extents, copies);
  return rearranged(source, extents, (indices) => source.element(axis.dropFrom(indices)));
}

function pack(call: Invocation): ArrayValue {
  const { cx, site } = call;
  const array = call.array(0);
  const mask = maskOf(call, 1, array.extents);
  const builder = new ArrayBuilder(cx, array, site);
  forEachIndex(cx, array.extents, site, (indices) =>
    onlyIf(call, mask(indices), () => builder.append(array.element(indices))),
  );
  call.ifPresent(2, () => {
    const vector = call.array(2);
    const used = cx.frame.snapshot(builder.size);
    const rest = call.once(subtract(vector.extents[0], used));
    demand(
      call,
      sign('ge', rest),
      tooFew(call, 'VECTOR', 'it needs one for each true element of the MASK'),
    );
    builder.appendAll(rearranged(vector, [rest], ([k]) => vector.element([add(used, k)])));
  });
  return arrayOf(builder.finish());
}

function unpack(call: Invocation): ArrayValue {
  const { cx, site } = call;
  const { frame } = cx;
  const [vector, mask, field] = [0, 1, 2].map((i) => call.array(i));
  emitShapeCheck(cx, field.extents, mask.extents, 'the FIELD and the MASK of UNPACK', site);
  const result = newObject(cx, vector, mask.extents, site);
  const next = frame.store(int(0));
  const fault = tooFew(call, 'VECTOR', 'it needs one for each true element of the MASK');
  forEachIndex(cx, mask.extents, site, (indices) => {
    const place = elementOf(result, indices);
    const condition = truth(asScalar(mask.element(indices)).code);
    const fromVector = frame.collect(() => {
      demand(call, compare('lt', read(next), vector.extents[0]), fault);
      construct(cx, place, vector.element([read(next)]));
      frame.emit(assign(whole(next), add(read(next), int(1))));
    });
    frame.emit(
      when(
        condition,
        fromVector,
        frame.collect(() => construct(cx, place, field.element(indices))),
      ),
    );
  });
  releaseAtEnd(cx, result);
  return arrayOf(result);
}

/** Argument `i` of a shift, which is a scalar or has an element for each line. */
function forEachLine(call: Invocation, i: number, lines: Indices): ArrayValue {
  const array = reread(call, i);
  emitShapeCheck(call.cx, array.extents, lines, `the arguments of ${call.name}`, call.site);
  return array;
}

/** The shift of each line, as `reduce` makes it from an i64. A scalar one is reduced only once. */
function shiftsOf(call: Invocation, lines: Indices, reduce: (shift: Expression) => Expression) {
  const shifts = forEachLine(call, 1, lines);
  const shiftAt = (line: Indices) =>
    call.once(convert('i32', reduce(convert('i64', asScalar(shifts.element(line)).code))));
  const common = shifts.extents.length === 0 ? shiftAt([]) : undefined;
  return (line: Indices) => common ?? shiftAt(line);
}

function circularShift(call: Invocation): ArrayValue {
  const array = call.array(0);
  const axis = new Axis(call, 2, array.extents.length);
  const extent = call.once(axis.of(array.extents));
  const period = convert('i64', binary('max', extent, int(1)));
  const modulo = (shift: Expression) => binary('remainder', shift, period, call.site);
  const shiftOf = shiftsOf(call, axis.dropFrom(array.extents), (shift) =>
    modulo(add(modulo(shift), period)),
  );
  return rearranged(array, array.extents, (indices) => {
    const line = axis.dropFrom(indices);
    const moved = call.once(add(axis.of(indices), shiftOf(line)));
    const index = call.once(select(compare('lt', moved, extent), moved, subtract(moved, extent)));
    return array.element(axis.insertIn(line, index));
  });
}

function endOffShift(call: Invocation): ArrayValue {
  const array = call.array(0);
  const { type } = array;
  const axis = new Axis(call, 3, array.extents.length);
  const extent = call.once(axis.of(array.extents));
  const lines = axis.dropFrom(array.extents);
  const most = convert('i64', extent);
  const shiftOf = shiftsOf(call, lines, (shift) =>
    binary('max', binary('min', shift, most), unary('negate', most)),
  );
  const isGiven = call.cx.frame.snapshot(call.isPresent(2));
  const given = call.has(2) && call.cx.frame.provided(isGiven, () => forEachLine(call, 2, lines));
  const blank = () => (array.length ? literal('') : scalar(type, constant(valueType(type), 0)));
  const boundary = (line: Indices): Value => {
    if (!given) return blank();
    const own = () => given.element(line);
    return numberOf(isGiven) || type.base === 'derived'
      ? own()
      : choose(call, array, isGiven, own, blank);
  };
  return rearranged(array, array.extents, (indices) => {
    const line = axis.dropFrom(indices);
    const index = call.once(add(axis.of(indices), shiftOf(line)));
    const isInside = and(sign('ge', index), compare('lt', index, extent));
    return choose(
      call,
      array,
      isInside,
      () => array.element(axis.insertIn(line, index)),
      () => boundary(line),
    );
  });
}

export const REARRANGING_FUNCTIONS: FunctionTable = {
  RESHAPE: reshape,
  TRANSPOSE: transpose,
  SPREAD: spread,
  PACK: pack,
  UNPACK: unpack,
  CSHIFT: circularShift,
  EOSHIFT: endOffShift,
};

/** The inquiries whose answers may have to wait for the run, and TRANSFER. */

import {
  add,
  addressOf,
  binary,
  compare,
  int,
  multiply,
  read,
  select,
  subtract,
  unary,
  whole,
} from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { IOSTAT_END, IOSTAT_END_OF_RECORD } from '../../program/io.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import { DATA_START } from '../../program/program.js';
import { passedDummy } from '../../typed/procedures.js';
import {
  CHARACTER,
  DOUBLE,
  integerRange,
  modelOf,
  REAL,
  type RealModel,
} from '../../typed/types.js';
import { arrayOf, elementTypeOf, packed, type ArrayValue } from '../core/arrays.js';
import { Descriptor } from '../core/descriptor.js';
import { takesDescriptor } from '../core/convention.js';
import { designatedValue } from '../core/designated.js';
import { elementSize, product, spanOf, spanOfDesignated } from '../core/instances.js';
import { storedType } from '../core/representation.js';
import { spanOfValue } from '../core/text.js';
import { integer, loadScalar, logical, type Value } from '../core/values.js';
import { newObject, type ElementType } from '../core/views.js';
import type { FunctionTable, Invocation } from './invocation.js';

const INTEGER_KINDS = [1, 2, 4, 8];

const WIDEST = { precision: 33, range: 4931 };

function selectedRealKind(call: Invocation): Value {
  const [precision, range] = [0, 1].map((i) => call.once(call.integer(i, 0)));
  const ifFits = (
    most: Pick<RealModel, 'precision' | 'range'>,
    kind: number,
    otherwise: Expression,
  ) =>
    select(
      select(
        compare('le', precision, int(most.precision)),
        compare('le', range, int(most.range)),
        int(0),
      ),
      int(kind),
      otherwise,
    );
  const lacksPrecision = compare('gt', precision, int(WIDEST.precision));
  const lacksRange = compare('gt', range, int(WIDEST.range));
  // The wider kinds are named so that a declaration with one is refused by name.
  const wider = ifFits(
    { precision: 18, range: 4931 },
    10,
    ifFits(WIDEST, 16, unary('negate', add(lacksPrecision, multiply(int(2), lacksRange)))),
  );
  const kind = ifFits(modelOf(REAL), 4, ifFits(modelOf(DOUBLE), 8, wider));
  return integer(select(compare('eq', call.integer(2, 2), int(2)), kind, int(-5)));
}

function selectedIntKind(call: Invocation): Value {
  const range = call.once(call.integer(0));
  return integer(
    [...INTEGER_KINDS, 16].reduceRight(
      (otherwise, kind) =>
        select(compare('le', range, int(integerRange(kind))), int(kind), otherwise),
      int(-1),
    ),
  );
}

/** The bytes of a variable, an array or a value. */
function storageOfArgument(call: Invocation): Span {
  const { cx, site } = call;
  const node = call.node(0);
  if (isArray(node)) return spanOfDesignated(cx, packed(cx, call.array(0), site), call.at);
  const designated = call.designated(0);
  return designated ? spanOf(designated) : spanOfValue(cx, call.value(0), site);
}

/** Old programs test for an argument that was left out, or given as `%VAL(0)`, by its address. */
function location(call: Invocation): Expression {
  const node = call.node(0);
  const dummy = passedDummy(node);
  const mayBeNowhere = dummy && (dummy.mayBeWild ?? dummy.mayBeAbsent) && !takesDescriptor(dummy);
  if (node.op !== 'designator' || !mayBeNowhere)
    return addressOf(call.designated(0)?.reference ?? storageOfArgument(call).start);
  const { variable, room } = call.cx.environment.lookup(node.variable, node.at);
  const address = addressOf(whole(variable));
  return typeof room === 'object'
    ? select(compare('gt', read(room), int(DATA_START)), address, int(0))
    : address;
}

/** What the elements of an argument are. Their values are not needed. */
function elementOfArgument(call: Invocation, i: number): ElementType {
  const { type, length, polymorphic } = call.node(i);
  if (length !== undefined) return { type, length: int(length) };
  if (type !== CHARACTER && !polymorphic) return { type };
  const stored = polymorphic && declarationOf(call.node(i))?.indirection && call.stored(i);
  if (stored instanceof Descriptor) {
    // With no object, its dynamic type is its declared one.
    const size = select(stored.isSet, stored.size, int(type.size));
    return { type, dynamic: { tag: stored.tag, size } };
  }
  if (isArray(call.node(i))) return call.array(i);
  return call.designated(i) ?? elementTypeOf(call.value(i));
}

function sizeOf(call: Invocation): Value {
  const array = isArray(call.node(0)) ? call.array(0) : undefined;
  const size = elementSize(array ?? elementOfArgument(call, 0));
  return call.counted(product([size, ...(array?.extents ?? [])]));
}

function transfer(call: Invocation): Value | ArrayValue {
  const { cx, type, site } = call;
  const source = storageOfArgument(call);
  const { length } = elementOfArgument(call, 1);
  const size = length ?? int(type.size);
  const enough = () => {
    const divisor = binary('max', size, int(1));
    return binary('divide', add(source.length, subtract(divisor, int(1))), divisor, site);
  };
  const isVector = call.has(2) || isArray(call.node(1));
  const counts = isVector
    ? [call.once(call.has(2) ? binary('max', call.integer(2), int(0)) : enough())]
    : [];
  if (!isVector && storedType(type) !== 'u8') {
    const start = whole(cx.frame.temporary(storedType(type)));
    call.emitService('copy', { start, length: size }, source);
    return loadScalar(type, start);
  }
  const result = newObject(cx, { type, length }, counts, site);
  call.emitService('copy', spanOf(result), source);
  return isVector ? arrayOf(result) : designatedValue(result);
}

export const INQUIRY_FUNCTIONS: FunctionTable = {
  SELECTED_INT_KIND: selectedIntKind,
  SELECTED_REAL_KIND: selectedRealKind,
  SIZEOF: sizeOf,
  STORAGE_SIZE: (call) => call.counted(multiply(elementSize(elementOfArgument(call, 0)), int(8))),
  LOC: (call) => call.counted(location(call)),
  TRANSFER: transfer,
  IS_IOSTAT_END: (call) => logical(compare('eq', call.integer(0), int(IOSTAT_END))),
  IS_IOSTAT_EOR: (call) => logical(compare('eq', call.integer(0), int(IOSTAT_END_OF_RECORD))),
};

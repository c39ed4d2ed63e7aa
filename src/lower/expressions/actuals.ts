/** Lowers the actual arguments of a call of the user's procedure. */

import {
  add,
  addressOf,
  and,
  assign,
  binary,
  compare,
  int,
  multiply,
  not,
  read,
  select,
  whole,
} from '../build/build.js';
import type { Expression, Reference } from '../../program/expressions.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import { isMadeValue, passedDummy, yieldsPointer } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER, PROCEDURE } from '../../typed/types.js';
import { isAssumedSize } from '../../typed/variables.js';
import { forEachIndex } from '../core/arrays.js';
import type { Context } from '../core/context.js';
import {
  ABSENT,
  forward,
  passDescriptor,
  passSpan,
  takesDescriptor,
  type Passed,
} from '../core/convention.js';
import { Descriptor, objectOf } from '../core/descriptor.js';
import { designatedValue, store } from '../core/designated.js';
import {
  contiguity,
  elementCount,
  elementSize,
  extents,
  isContiguous,
  limitOf,
  spanOf,
  type Designated,
} from '../core/instances.js';
import { finalizeAtEnd } from '../core/lifetime.js';
import { assignText, copyOfText, newText, spanOfValue } from '../core/text.js';
import { anonymous, elementOf, newObject, reinterpreted } from '../core/views.js';
import { follow, isPresent, passedStorage } from './designators.js';
import { locate, lowerCode, lowerStorage, lowerValue } from './expressions.js';
import { passPointee } from './pointees.js';

/** Hollerith data is padded to a whole number of the widest words. */
const WORD_SIZE = 8;

/** `dummy` is what it is passed to, if that is known. Copying back is put off to the call's end. */
export function lowerActual(
  cx: Context,
  node: typed.Expression | undefined,
  dummy: typed.Dummy | undefined,
): Passed {
  if (!node) return ABSENT;
  if (node.type === PROCEDURE && dummy?.type !== PROCEDURE) return procedureActual(cx, node);
  if (dummy?.indirection) return descriptorActual(cx, node, dummy);
  if (node.op === 'null' && node.type !== PROCEDURE) return ABSENT;
  const presence = dummy?.optional && presenceOf(cx, node);
  if (presence) return ifPresent(cx, presence, () => dataActual(cx, node, dummy));
  const passed = dataActual(cx, node, dummy);
  const mayHoldProcedure = passedDummy(node)?.used === false;
  return dummy?.isProcedure && !mayHoldProcedure ? ABSENT : passed;
}

function procedureActual(cx: Context, node: typed.Expression): Passed {
  const address = lowerCode(cx, node);
  const named = node.op === 'procedure' ? node.procedure : undefined;
  const received =
    named?.kind === 'variable' ? cx.environment.lookup(named, node.at).variable : undefined;
  return { ...ABSENT, address, length: read(received?.length ?? node.length ?? 0) };
}

/** An absent dummy argument, a null pointer and an unallocated object are all absent as actual ones. */
export function presenceOf(cx: Context, node: typed.Expression): Expression | undefined {
  if (node.op !== 'designator' || cx.operands?.has(node)) return cx.absences?.get(node);
  const isOptional = node.path.length === 0 && node.variable.dummy?.optional;
  const given = isOptional ? isPresent(cx, node) : undefined;
  if (!declarationOf(node)?.indirection) return given;
  const isSet = cx.frame.sequence(() => {
    const stored = follow(cx, node);
    return stored instanceof Descriptor ? stored.isSet : int(1);
  });
  return and(given ?? int(1), isSet);
}

function ifPresent(cx: Context, presence: Expression, pass: () => Passed): Passed {
  const { frame } = cx;
  const [address, limit, length] = [0, 0, 0].map((zero) => frame.store(int(zero)));
  frame.provided(presence, () => {
    const passed = pass();
    frame.emit(assign(whole(address), passed.address));
    frame.emit(assign(whole(limit), passed.limit));
    frame.emit(assign(whole(length), passed.length));
  });
  return forward({ address, limit, length });
}

/** For a pointer or an allocatable. A pointer may also be given a target, or NULL(). */
function descriptorActual(cx: Context, node: typed.Expression, dummy: typed.Dummy): Passed {
  if (node.op === 'null') {
    const none = Descriptor.temporary(
      cx,
      { ...dummy, type: dummy.type ?? node.type },
      cx.lowering.site(node.at),
    );
    none.clear();
    return passDescriptor(none);
  }
  const isName = node.op === 'designator' && node.path.length === 0;
  const stored = isName ? passedStorage(cx, node.variable, node.at) : lowerStorage(cx, node);
  return passDescriptor(stored instanceof Descriptor ? stored : Descriptor.of(cx, stored));
}

function dataActual(cx: Context, node: typed.Expression, dummy: typed.Dummy | undefined): Passed {
  if (dummy && takesDescriptor(dummy)) return describedActual(cx, node, dummy);
  const isName = node.op === 'designator' && node.path.length === 0 && !cx.operands?.has(node);
  const { address } = isName ? node.variable : {};
  if (isName && address && dummy && checksItself(dummy))
    return passPointee(cx, address, node, dummy);
  // A dummy argument may be absent as long as nothing reads it.
  const object =
    isName && dummy ? objectOf(passedStorage(cx, node.variable, node.at)) : locate(cx, node);
  if (object)
    return object.isArray ? arrayActual(cx, object, dummy) : scalarActual(cx, object, dummy);
  if (cx.operands?.has(node)) return valueActual(cx, node, dummy);
  if (isArray(node)) return arrayActual(cx, actualObject(cx, node), dummy);
  if (yieldsPointer(node) || (isMadeValue(node) && node.type.base === 'derived'))
    return passObject(actualObject(cx, node));
  return valueActual(cx, node, dummy);
}

function actualObject(cx: Context, node: typed.Expression): Designated {
  const object = objectOf(lowerStorage(cx, node));
  if (isMadeValue(node) && !node.polymorphic) finalizeAtEnd(cx, object);
  return object;
}

/** For an assumed shape or a CLASS. */
function describedActual(cx: Context, node: typed.Expression, dummy: typed.Dummy): Passed {
  const found = actualObject(cx, node);
  const object = dummy.polymorphic ? found : { ...found, dynamic: undefined };
  // What the dummy sees of an array of an extension is not contiguous, and its strides say so.
  if (!object.isArray || (dummy.assumesShape && !dummy.contiguous))
    return passDescriptor(Descriptor.of(cx, object), object.length);
  const address = cx.frame.store(arrayActual(cx, found, dummy).address);
  const packed = reinterpreted(
    cx,
    anonymous(address, object.reference.at),
    object,
    extents(object),
  );
  return passDescriptor(Descriptor.of(cx, packed), object.length);
}

function passObject(object: Designated): Passed {
  return {
    address: addressOf(object.reference),
    limit: limitOf(object),
    length: elementSize(object),
  };
}

/** An old routine expects elements that follow one another: any others are copied in and out. */
function arrayActual(cx: Context, array: Designated, dummy: typed.Dummy | undefined): Passed {
  const { frame } = cx;
  const { at } = array.reference;
  const dynamic = dummy?.polymorphic && array.dynamic;
  const element = { type: array.type, length: array.length, dynamic };
  const isUnbounded = array.instance && isAssumedSize(array.instance.symbol);
  if (isUnbounded || (isContiguous(array) && array.dynamic === dynamic)) return passObject(array);
  const seen = { ...array, dynamic, reference: strided(array.reference) };
  const address = frame.store(addressOf(array.reference));
  frame.provided(not(contiguity(seen)), () => {
    const copy = newObject(cx, element, extents(array), at);
    const move = (to: Designated, from: Designated) =>
      forEachIndex(cx, extents(array), at, (indices) => {
        const [target, source] = [elementOf(to, indices), elementOf(from, indices)];
        if (dynamic) frame.emitService('copy', at, spanOf(target), spanOf(source));
        else store(cx, target, designatedValue(source));
      });
    move(copy, seen);
    frame.emit(assign(whole(address), addressOf(copy.reference)));
    const mayChange = dummy?.intent !== 'IN' && !dummy?.byValue && !array.vectors;
    if (mayChange && array.reference.variable.role !== 'constant')
      frame.atEnd(() => move(seen, copy));
  });
  const length = elementSize(element);
  return {
    address: read(address),
    limit: add(read(address), multiply(elementCount(array), length)),
    length,
  };
}

function strided(reference: Reference): Reference {
  return { ...reference, variable: { ...reference.variable, discontiguous: true } };
}

function scalarActual(cx: Context, object: Designated, dummy: typed.Dummy | undefined): Passed {
  const { reference } = object;
  const passed = passObject(object);
  const isElement = reference.subscripts.length > 0 && !reference.substring;
  if (!isElement || !dummy || dummy.optional || dummy.byValue) return passed;
  return checksItself(dummy) ? anyElement(cx, reference, passed, dummy) : passed;
}

/** Whether the callee finds out that its argument is nowhere, if it uses it at all. */
function checksItself({ rank, mayBeOutside, accessed, byValue }: typed.Dummy): boolean {
  return !byValue && (rank > 0 || mayBeOutside || !accessed);
}

/**
 * To pass an element outside the bounds, such as `B(0)`, is no fault, but to use it is. An array
 * dummy gets the nearest element and no room after it, and a scalar one gets the address 0.
 */
function anyElement(cx: Context, element: Reference, passed: Passed, dummy: typed.Dummy): Passed {
  const { frame } = cx;
  if (!cx.lowering.options.boundsChecks)
    return { ...passed, address: addressOf({ ...element, mayPassEnd: true }) };
  const given = element.subscripts.map((subscript) => frame.snapshot(subscript));
  const subscripts = element.variable.dimensions.map(({ lower, upper }, i) => {
    const last = add(read(upper), int(Number(dummy.rank > 0)));
    return frame.snapshot(binary('max', binary('min', given[i], last), read(lower)));
  });
  const isInside = subscripts.map((nearest, i) => compare('eq', nearest, given[i])).reduce(and);
  const address = addressOf({ ...element, subscripts, mayPassEnd: true });
  if (dummy.rank === 0 && dummy.accessed)
    return { ...passed, address: select(isInside, address, int(0)) };
  return { ...passed, address, limit: select(isInside, passed.limit, address) };
}

/** A value is passed in a temporary, which the callee may overwrite. */
function valueActual(cx: Context, node: typed.Expression, dummy: typed.Dummy | undefined): Passed {
  const site = cx.lowering.site(node.at);
  const value = lowerValue(cx, node);
  if (value.kind !== 'text') return passSpan(spanOfValue(cx, value, site));
  if (value.form !== 'literal') return passSpan(copyOfText(cx, value, site));
  const isHollerith = node.op === 'constant' && node.typeless !== undefined;
  const asNumbers = isHollerith || (dummy?.type ?? CHARACTER) !== CHARACTER;
  const { length } = value.value;
  // A dummy argument that is declared longer than the constant finds blanks after it.
  const declared = dummy?.rank === 0 ? (dummy.size ?? 0) : 0;
  const padded = asNumbers ? Math.ceil(length / WORD_SIZE) * WORD_SIZE : Math.max(length, declared);
  const copy = newText(cx, int(padded), site);
  assignText(cx, copy, value);
  return { ...passSpan(copy), length: value.length };
}

/**
 * What happens to an object when it begins, is copied and ends. Each derived type that owns storage
 * gets a procedure for each of these, since types may be recursive, and may be known only at run time.
 */

import { addressOf, compare, evaluate, int, read, service, when, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { needsDestruction, ownsStorage } from '../../typed/derived-types.js';
import type * as typed from '../../typed/tree.js';
import type { Type } from '../../typed/types.js';
import { forEachElement } from './arrays.js';
import type { Context } from './context.js';
import { directCall, passSpan } from './convention.js';
import { componentOf, Descriptor, type Stored } from './descriptor.js';
import { designatedValue, store } from './designated.js';
import { Frame } from './frame.js';
import { spanOf, type Designated } from './instances.js';
import { anonymous, reinterpreted } from './views.js';

/** `finalize` also runs final subroutines, which gfortran does not for a temporary or in an assignment. */
export type Ending = 'release' | 'finalize';

type Operation = 'initialize' | 'duplicate' | Ending;

const NEEDED: Record<Operation, (type: Type) => boolean> = {
  initialize: (type) =>
    type.base === 'derived' && (type.defaults !== undefined || ownsStorage(type)),
  duplicate: ownsStorage,
  release: ownsStorage,
  finalize: needsDestruction,
};

/** Gives an object its default values. */
export function initialize(cx: Context, stored: Stored): void {
  if (stored instanceof Descriptor) return stored.clear();
  const { type } = stored;
  if (stored.dynamic) return perform(cx, 'initialize', stored);
  if (type.base !== 'derived' || !NEEDED.initialize(type)) return;
  const start = whole(cx.lowering.bytesConstant(type.defaults ?? new Uint8Array(type.size)));
  const defaults = designatedValue(reinterpreted(cx, start, { type }));
  forEachElement(cx, stored, (element) => store(cx, element, defaults));
}

/** After an object's bytes have been copied, gives the copy its own allocatable components. */
export function duplicate(cx: Context, stored: Stored): void {
  if (!(stored instanceof Descriptor)) return perform(cx, 'duplicate', stored);
  if (stored.described.indirection !== 'allocatable') return;
  const { frame } = cx;
  const { at } = stored.start;
  const copy = frame.collect(() => {
    const original = spanOf(stored.view());
    const length = frame.snapshot(original.length);
    stored.setAddress(service('heapAllocate', at, length, int(0)));
    const data = stored.view();
    frame.emitService('copy', at, { start: data.reference, length }, { ...original, length });
    duplicate(cx, data);
  });
  frame.emit(when(stored.isSet, copy));
}

/** Frees what an object owns. An allocatable owns its data, and is left unallocated. */
export function destroy(cx: Context, stored: Stored, ending: Ending): void {
  if (!(stored instanceof Descriptor)) return perform(cx, ending, stored);
  if (stored.described.indirection !== 'allocatable') return;
  const free = cx.frame.collect(() => cx.frame.emit(evaluate(deallocation(cx, stored, ending))));
  cx.frame.emit(when(stored.isSet, free));
}

/** Frees the object of a descriptor that has one. Yields whether that was not what ALLOCATE gave. */
export function deallocation(cx: Context, descriptor: Descriptor, ending: Ending): Expression {
  const { type, polymorphic } = descriptor.described;
  const pointer = cx.frame.store(descriptor.address);
  if (polymorphic || NEEDED[ending](type)) destroy(cx, descriptor.view(pointer), ending);
  descriptor.clear();
  return service('heapFree', descriptor.start.at, read(pointer));
}

/** For a temporary. */
export function releaseAtEnd(cx: Context, stored: Stored): void {
  cx.frame.atEnd(() => destroy(cx, stored, 'release'));
}

function perform(cx: Context, asked: Operation, object: Designated): void {
  const { frame, lowering } = cx;
  const { type, dynamic, reference } = object;
  const hasFinalizers = lowering.program.derivedTypes.some(({ finalizer }) => finalizer);
  const operation = asked === 'finalize' && !hasFinalizers ? 'release' : asked;
  const candidates = (dynamic ? lowering.extensionsOf(type) : [type]).filter(NEEDED[operation]);
  for (const candidate of candidates) {
    if (candidate.base !== 'derived') continue;
    const callee = typeProcedure(cx, operation, candidate);
    const calls = frame.collect(() =>
      forEachElement(cx, object, (element) => {
        const args = [addressOf(element.reference)];
        frame.emit(evaluate({ op: 'call', type: 'i32', callee, args, at: reference.at }));
      }),
    );
    frame.emitAll(
      dynamic ? [when(compare('eq', dynamic.tag, int(lowering.tagOf(candidate))), calls)] : calls,
    );
  }
}

/** The index of a procedure that does `operation` to the object whose address it is given. */
function typeProcedure(outer: Context, operation: Operation, type: typed.DerivedType): number {
  const { lowering } = outer;
  const key = `${operation} ${lowering.tagOf(type)}`;
  const known = lowering.typeProcedures.get(key);
  if (known !== undefined) return known;
  const frame = new Frame(lowering, lowering.reserveProcedure(), type.at);
  lowering.typeProcedures.set(key, frame.index);
  const cx = { ...outer, frame };
  const object = reinterpreted(cx, anonymous(frame.parameter(), lowering.site(type.at)), { type });
  const body = frame.collect(() => {
    if (operation === 'initialize') initialize(cx, object);
    else if (operation === 'duplicate')
      for (const component of owning(type.components))
        duplicate(cx, componentOf(cx, object, component));
    else emitEnding(cx, object, type, operation);
  });
  frame.finish({ name: type.name, kind: 'subprogram' }, body);
  return frame.index;
}

function owning(components: readonly typed.Component[]): typed.Component[] {
  return components.filter(({ type, indirection }) =>
    indirection ? indirection === 'allocatable' : needsDestruction(type),
  );
}

/** The type's own final subroutine comes first, then its own components, and then its parent. */
function emitEnding(
  cx: Context,
  object: Designated,
  type: typed.DerivedType,
  ending: Ending,
): void {
  const { finalizer, parent, components } = type;
  if (finalizer && ending === 'finalize') {
    const self = passSpan(spanOf(object));
    cx.frame.emit(evaluate(directCall(cx, finalizer, undefined, [self], object.reference.at)));
  }
  for (const component of owning(components.slice(parent?.components.length ?? 0)))
    destroy(cx, componentOf(cx, object, component), ending);
  if (parent) emitEnding(cx, object, parent, ending);
}

/**
 * What happens to an object when it begins, is copied and ends. Each derived type that owns storage
 * gets a procedure for each of these, since types may be recursive, and may be known only at run time.
 */

import { addressOf, compare, evaluate, int, read, service, when, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { needsDestruction, ownComponents, ownsStorage } from '../../typed/derived-types.js';
import type * as typed from '../../typed/tree.js';
import { forEachElement } from './arrays.js';
import type { Context } from './context.js';
import { callWithObjects } from './convention.js';
import { componentOf, Descriptor, type Stored } from './descriptor.js';
import { designatedValue, store } from './designated.js';
import { Frame } from './frame.js';
import { dimensionsOf, spanOf, type Designated } from './instances.js';
import { anonymous, reinterpreted } from './views.js';

/**
 * `release` only frees, as for a copy that the program never saw. `finalize` runs final subroutines
 * too, and `finalizeParts` those of the components alone.
 */
export type Ending = 'release' | 'finalize' | 'finalizeParts';

/** What a procedure of a type does. `finalizeComponents` leaves the inherited ones alone. */
type Operation = 'initialize' | 'duplicate' | 'release' | 'finalizeComponents';

const NEEDED: Record<Operation, (type: typed.DerivedType) => boolean> = {
  initialize: (type) => type.defaults !== undefined || ownsStorage(type),
  duplicate: ownsStorage,
  release: ownsStorage,
  finalizeComponents: (type) => owning(ownComponents(type)).length > 0,
};

/** Gives an object its default values. */
export function initialize(cx: Context, stored: Stored): void {
  if (stored instanceof Descriptor) return stored.clear();
  const { type } = stored;
  if (stored.dynamic) return perform(cx, 'initialize', stored);
  if (type.base !== 'derived' || !NEEDED.initialize(type)) return;
  const start = whole(cx.lowering.bytesConstant(cx.lowering.defaultsOf(type)));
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
  if (!(stored instanceof Descriptor)) {
    if (ending === 'release' || !cx.lowering.hasFinalizers) return perform(cx, 'release', stored);
    return forEachType(cx, stored, (type) => finalize(cx, stored, type, ending));
  }
  if (stored.described.indirection !== 'allocatable') return;
  const free = cx.frame.collect(() => cx.frame.emit(evaluate(deallocation(cx, stored, ending))));
  cx.frame.emit(when(stored.isSet, free));
}

/** Frees the object of a descriptor that has one. Yields whether that was not what ALLOCATE gave. */
export function deallocation(cx: Context, descriptor: Descriptor, ending: Ending): Expression {
  const { type, polymorphic } = descriptor.described;
  const pointer = cx.frame.store(descriptor.address);
  if (polymorphic || needsDestruction(type)) destroy(cx, descriptor.view(pointer), ending);
  descriptor.clear();
  return service('heapFree', descriptor.start.at, read(pointer));
}

/** For a temporary. */
export function releaseAtEnd(cx: Context, stored: Stored): void {
  cx.frame.atEnd(() => destroy(cx, stored, 'release'));
}

/**
 * For a value that a function or a constructor made, and that has been used. As in gfortran, it is
 * finalized only if it is polymorphic, and its components only if some of them are allocatable.
 */
export function finalizeAtEnd(cx: Context, object: Designated): void {
  if (!cx.lowering.hasFinalizers || !(object.dynamic ?? ownsStorage(object.type))) return;
  cx.frame.atEnd(() => destroy(cx, object, object.dynamic ? 'finalize' : 'finalizeParts'));
}

/** Emits what `work` emits for the derived type that the object turns out to have. */
function forEachType(
  { frame, lowering }: Context,
  { type, dynamic }: Designated,
  work: (type: typed.DerivedType) => void,
): void {
  for (const candidate of dynamic ? lowering.extensionsOf(type) : [type]) {
    if (candidate.base !== 'derived') continue;
    const code = frame.collect(() => work(candidate));
    if (code.length === 0) continue;
    frame.emitAll(
      dynamic ? [when(compare('eq', dynamic.tag, int(lowering.tagOf(candidate))), code)] : code,
    );
  }
}

/** The type's final subroutine for this rank comes first, then its own components, and then its parent. */
function finalize(cx: Context, object: Designated, type: typed.DerivedType, ending: Ending): void {
  const { finalizers = [], parent } = type;
  const rank = dimensionsOf(object).length;
  const finalizer =
    finalizers.find(({ dummies }) => dummies[0].rank === rank) ??
    finalizers.find(({ elemental }) => elemental);
  if (finalizer && ending === 'finalize') {
    const call = (self: Designated) =>
      callWithObjects(cx, finalizer, [{ ...self, type, dynamic: undefined }]);
    if (finalizer.elemental) forEachElement(cx, object, call);
    else call(object);
  }
  performAs(cx, 'finalizeComponents', object, type);
  if (parent) finalize(cx, object, parent, 'finalize');
}

function perform(cx: Context, operation: Operation, object: Designated): void {
  forEachType(cx, object, (type) => performAs(cx, operation, object, type));
}

function performAs(
  outer: Context,
  operation: Operation,
  object: Designated,
  type: typed.DerivedType,
): void {
  if (!NEEDED[operation](type)) return;
  const emitBody = (cx: Context, [self]: Designated[]) => {
    if (operation === 'initialize') return initialize(cx, self);
    const isFinal = operation === 'finalizeComponents';
    for (const component of owning(isFinal ? ownComponents(type) : type.components)) {
      const part = componentOf(cx, self, component);
      if (operation === 'duplicate') duplicate(cx, part);
      else destroy(cx, part, isFinal ? 'finalize' : 'release');
    }
  };
  forEachElement(outer, object, (element) =>
    callTypeProcedure(outer, operation, type, [element], emitBody),
  );
}

/** Calls the procedure that does something to scalars of a type. It is made at its first call. */
export function callTypeProcedure(
  outer: Context,
  purpose: string,
  type: typed.DerivedType,
  objects: Designated[],
  emitBody: (cx: Context, objects: Designated[]) => void,
): void {
  const { lowering } = outer;
  const key = `${purpose} ${lowering.tagOf(type)}`;
  let callee = lowering.typeProcedures.get(key);
  if (callee === undefined) {
    const frame = new Frame(lowering, (callee = lowering.reserveProcedure()), type.at);
    lowering.typeProcedures.set(key, callee);
    const cx = { ...outer, frame };
    const dummies = objects.map(() =>
      reinterpreted(cx, anonymous(frame.parameter(), lowering.site(type.at)), { type }),
    );
    const body = frame.collect(() => emitBody(cx, dummies));
    frame.finish({ name: type.name, kind: 'subprogram' }, body);
  }
  const args = objects.map(({ reference }) => addressOf(reference));
  outer.frame.emit(
    evaluate({ op: 'call', type: 'i32', callee, args, at: objects[0].reference.at }),
  );
}

function owning(components: readonly typed.Component[]): typed.Component[] {
  return components.filter(({ type, indirection }) =>
    indirection ? indirection === 'allocatable' : needsDestruction(type),
  );
}

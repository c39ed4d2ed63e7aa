/** Intrinsic assignment of a structure, some of whose parts have subroutines for assignment or FINAL. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { when } from '../build/build.js';
import { hasDefinedParts, ownComponents, ownsStorage } from '../../typed/derived-types.js';
import type * as typed from '../../typed/tree.js';
import type { Type } from '../../typed/types.js';
import { arrayOf, frozen } from '../core/arrays.js';
import { assignStored, assignValue, type Assigner } from '../core/assignment.js';
import type { Context } from '../core/context.js';
import { callWithObjects } from '../core/convention.js';
import { componentOf, Descriptor, objectOf, type Stored } from '../core/descriptor.js';
import { assignTo, designatedValue } from '../core/designated.js';
import type { Designated } from '../core/instances.js';
import { callTypeProcedure, destroy } from '../core/lifetime.js';
import { asStructure, type Value } from '../core/values.js';
import { reinterpreted } from '../core/views.js';

/** As an assignment statement does it, which calls the subroutines that components bind to `=`. */
export function assignElement(cx: Context, target: Designated, value: Value, at: Place): void {
  const { type, reference } = target;
  if (type.base !== 'derived' || !hasDefinedParts(type)) return assignTo(cx, target, value, at);
  const source = asStructure(frozen(cx, value, reference.at));
  callTypeProcedure(cx, 'assign', type, [target, source], (inner, [to, from]) =>
    assignParts(inner, type, to, from),
  );
}

function assignParts(cx: Context, type: typed.DerivedType, to: Designated, from: Designated): void {
  const { parent, at } = type;
  if (parent) {
    const [target, source] = [to, from].map((it) =>
      reinterpreted(cx, it.reference, { type: parent }),
    );
    assignerOf(parent, 0)(cx, target, designatedValue(source), at);
  }
  for (const component of ownComponents(type)) {
    const [target, source] = [to, from].map((object) => componentOf(cx, object, component));
    const assigner = assignerOf(component.type, component.dimensions.length);
    const assign = () => assignValue(cx, target, arrayOf(objectOf(source)), at, assigner);
    if (component.indirection === 'pointer') {
      assignStored(cx, target, source, at);
    } else if (source instanceof Descriptor) {
      destroy(cx, target, 'finalize');
      cx.frame.emit(when(source.isSet, cx.frame.collect(assign)));
    } else assign();
  }
}

function assignerOf(type: Type, rank: number): Assigner {
  const procedure = type.base === 'derived' ? type.assignment : undefined;
  if (!procedure || (rank > 0 && !procedure.elemental)) return assignElement;
  return (cx, target, value) => callWithObjects(cx, procedure, [target, asStructure(value)]);
}

/** As in gfortran, an assignment finalizes the components of an object that has allocatable ones. */
export function finalizesParts({ lowering }: Context, { type }: typed.Designator): boolean {
  return lowering.hasFinalizers && ownsStorage(type) && !hasDefinedParts(type);
}

export function finalizeParts(cx: Context, target: Stored): void {
  if (!(target instanceof Descriptor)) return destroy(cx, target, 'finalizeParts');
  const finalize = cx.frame.collect(() => destroy(cx, target.view(), 'finalizeParts'));
  cx.frame.emit(when(target.isSet, finalize));
}

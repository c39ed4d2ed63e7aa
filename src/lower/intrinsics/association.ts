/** The procedures for allocatables, pointers, optional arguments and dynamic types. */

import { addressOf, and, compare, int, or, read, select, sign } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { UNLIMITED } from '../../typed/derived-types.js';
import { PROCEDURE, type Type } from '../../typed/types.js';
import { Descriptor, type Stored } from '../core/descriptor.js';
import {
  contiguity,
  dimensionsOf,
  elementSize,
  extents,
  type Designated,
} from '../core/instances.js';
import { destroy } from '../core/lifetime.js';
import { integer, logical } from '../core/values.js';
import type { FunctionTable, Invocation, SubroutineTable } from './invocation.js';

function isSet(stored: Stored): Expression {
  return stored instanceof Descriptor ? stored.isSet : int(1);
}

/** With no check that there is an object. */
function viewOf(stored: Stored): Designated {
  return stored instanceof Descriptor ? stored.view() : stored;
}

/** Two objects are the same only if they have some storage. */
function isSameObject(a: Designated, b: Designated): Expression {
  const [counts, others] = [extents(a), extents(b)];
  const sameDimensions = dimensionsOf(a).flatMap(({ stride }, i) => [
    sign('gt', counts[i]),
    compare('eq', counts[i], others[i]),
    or(
      compare('eq', counts[i], int(1)),
      compare('eq', read(stride), read(dimensionsOf(b)[i].stride)),
    ),
  ]);
  return [
    compare('eq', addressOf(a.reference), addressOf(b.reference)),
    ...(a.length ? [sign('gt', a.length), compare('eq', a.length, elementSize(b))] : []),
    ...sameDimensions,
  ].reduce(and);
}

function associated(call: Invocation): Expression {
  const { frame } = call.cx;
  const isProcedure = call.node(0).type === PROCEDURE;
  const pointer = isProcedure ? call.once(call.scalar(0).code) : call.stored(0);
  const hasTarget = 'op' in pointer ? sign('ne', pointer) : isSet(pointer);
  if (!call.has(1)) return hasTarget;
  const isSame = frame.sequence(() => {
    if ('op' in pointer) return compare('eq', pointer, call.scalar(1).code);
    return isSameObject(viewOf(pointer), viewOf(call.stored(1)));
  });
  return and(hasTarget, or(sign('eq', call.isPresent(1)), isSame));
}

/** An object that is not allocated or associated has its declared type. */
function tagOf(call: Invocation, i: number): Expression {
  const { type, polymorphic } = call.node(i);
  const declared = int(call.cx.lowering.tagOf(type));
  if (!polymorphic) return declared;
  const stored = call.stored(i);
  if (stored instanceof Descriptor) return call.once(select(stored.isSet, stored.tag, declared));
  return call.once(stored.dynamic?.tag ?? declared);
}

function extendsTypeOf(call: Invocation): Expression {
  const { lowering } = call.cx;
  const [object, mold] = [tagOf(call, 0), tagOf(call, 1)];
  const has = (tag: Expression, type: Type) => compare('eq', tag, int(lowering.tagOf(type)));
  const candidates = lowering.extensionsOf(call.node(1).type).map((ancestor) => {
    const heirs = lowering.extensionsOf(ancestor).map((type) => has(object, type));
    return and(has(mold, ancestor), heirs.reduce(or));
  });
  // Everything extends a CLASS(*) that has no object.
  return candidates.reduce(or, has(mold, UNLIMITED));
}

function sameTypeAs(call: Invocation): Expression {
  const tag = tagOf(call, 0);
  return and(
    compare('eq', tag, tagOf(call, 1)),
    compare('ne', tag, int(call.cx.lowering.tagOf(UNLIMITED))),
  );
}

function moveAllocation(call: Invocation): void {
  const { cx, site } = call;
  const [from, to] = [call.stored(0), call.stored(1)];
  if (!(from instanceof Descriptor && to instanceof Descriptor))
    throw new Error('an argument of MOVE_ALLOC has no descriptor');
  // FROM may be a part of what TO owns, as when the head of a list is dropped.
  const moved = Descriptor.temporary(cx, from.described, site);
  moved.copyFrom(from);
  from.clear();
  destroy(cx, to, 'finalize');
  to.copyFrom(moved);
  // The data has had two names, which the hot tier takes to be apart.
  call.emitService('fence');
  call.define(2, integer(int(0)));
}

export const ASSOCIATION_FUNCTIONS: FunctionTable = {
  ALLOCATED: (call) => logical(isSet(call.stored(0))),
  ASSOCIATED: (call) => logical(associated(call)),
  PRESENT: (call) => logical(call.isPresent(0)),
  IS_CONTIGUOUS(call) {
    const object = call.designated(0);
    return logical(object ? contiguity(object) : int(1));
  },
  SAME_TYPE_AS: (call) => logical(sameTypeAs(call)),
  EXTENDS_TYPE_OF: (call) => logical(extendsTypeOf(call)),
};

export const ASSOCIATION_SUBROUTINES: SubroutineTable = {
  MOVE_ALLOC: moveAllocation,
};

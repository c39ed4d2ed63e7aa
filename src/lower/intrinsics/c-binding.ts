/** The procedures of ISO_C_BINDING. A C_PTR holds an address, and a C_FUNPTR a procedure as a value. */

import {
  addressOf,
  and,
  binary,
  compare,
  fail,
  int,
  not,
  or,
  read,
  saturated,
  sign,
  when,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { CHARACTER, PROCEDURE } from '../../typed/types.js';
import { isData } from '../core/addresses.js';
import { Descriptor } from '../core/descriptor.js';
import { assignTo } from '../core/designated.js';
import { elementSize, saturatedProduct } from '../core/instances.js';
import { asScalar, logical, scalar } from '../core/values.js';
import { anonymous, reinterpreted } from '../core/views.js';
import type { FunctionTable, Invocation, SubroutineTable } from './invocation.js';

/** That of a pointer with no target, or of an unallocated object, is null. */
function location(call: Invocation): Expression {
  const stored = call.stored(0);
  return stored instanceof Descriptor ? stored.address : addressOf(stored.reference);
}

function associated(call: Invocation): Expression {
  const address = call.once(call.unwrapped(0));
  if (!call.has(1)) return sign('ne', address);
  const isSame = call.cx.frame.sequence(() => compare('eq', address, call.unwrapped(1)));
  return and(sign('ne', address), or(sign('eq', call.isPresent(1)), isSame));
}

/** Its target must lie in the program's data, which keeps it from the runtime's words. */
function dataPointer(call: Invocation): void {
  const { cx, site } = call;
  const { frame } = cx;
  const address = frame.store(saturated(call.unwrapped(0)));
  const pointer = call.stored(1);
  if (!(pointer instanceof Descriptor)) throw new Error('C_F_POINTER is given no descriptor');
  const { type, rank, length } = pointer.described;
  const element = { type, length: type === CHARACTER ? (length ?? int(0)) : undefined };
  const shape = rank > 0 ? call.array(2) : undefined;
  const counts = Array.from({ length: rank }, (_, i) =>
    frame.snapshot(binary('max', saturated(asScalar(shape!.element([int(i)])).code), int(0))),
  );
  const isValid = isData(cx, address, saturatedProduct([elementSize(element), ...counts]), site);
  const message = `this gives ${pointer.name} a target outside all of the program's data`;
  const fault = fail(
    'bounds',
    site,
    message,
    'take the address from C_LOC, and keep to the size that is there',
  );
  frame.emit(when(and(sign('ne', read(address)), not(isValid)), [fault]));
  pointer.describe(reinterpreted(cx, anonymous(address, site), element, counts));
}

export const C_FUNCTIONS: FunctionTable = {
  C_LOC: (call) => call.wrapped(location(call)),
  C_FUNLOC: (call) => call.wrapped(call.scalar(0).code),
  C_ASSOCIATED: (call) => logical(associated(call)),
};

export const C_SUBROUTINES: SubroutineTable = {
  C_F_POINTER: dataPointer,
  C_F_PROCPOINTER: (call) =>
    assignTo(call.cx, call.target(1), scalar(PROCEDURE, saturated(call.unwrapped(0))), call.at),
};

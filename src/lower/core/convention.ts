/**
 * How arguments are passed. A direct call passes the link to the callee's host, if it has one, the
 * address and length of a result that is not a plain value, and then for each dummy argument its
 * address, its limit if the callee checks against that, and its length if the callee assumes that.
 * The address is that of a descriptor where the callee needs one, and 0 for an absent argument.
 *
 * A call through a dummy procedure cannot know what the callee needs. It passes the kind of result
 * that it expects, the result as before, and all three words for each argument, to an adapter.
 */

import type { Site } from '../../diagnostics/fault.js';
import { add, addressOf, evaluate, int, read } from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { MEMORY_END, type ValueType, type Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER, resultClass } from '../../typed/types.js';
import type { Context } from './context.js';
import { Descriptor } from './descriptor.js';
import type { Frame } from './frame.js';
import { spanOf, type Designated } from './instances.js';
import type { Lowering } from './lowering.js';
import { storedType, valueType } from './representation.js';

/** The words of one argument, as a caller supplies them. */
export interface Passed {
  address: Expression;
  /** The address at which its storage block ends. */
  limit: Expression;
  length: Expression;
}

/** The words of one argument, as the callee receives them. */
export interface Received {
  address: Variable;
  limit?: Variable;
  length?: Variable;
}

export const ABSENT: Passed = { address: int(0), limit: int(0), length: int(0) };

function takesLimit({ options }: Lowering, dummy: typed.Dummy): boolean {
  return options.boundsChecks && dummy.mayOverrun;
}

export function receive(lowering: Lowering, frame: Frame, dummy: typed.Dummy): Received {
  return {
    address: frame.parameter(),
    limit: takesLimit(lowering, dummy) ? frame.parameter() : undefined,
    length: dummy.assumesLength ? frame.parameter() : undefined,
  };
}

export function receiveResult(frame: Frame): Received {
  return { address: frame.parameter(), length: frame.parameter() };
}

/** Hands on what was received. */
export function forward({ address, limit, length }: Received): Passed {
  return { address: read(address), limit: read(limit ?? 0), length: read(length ?? 0) };
}

export function passSpan({ start, length }: Span): Passed {
  const address = addressOf(start);
  return { address, limit: add(address, length), length };
}

export function passDescriptor(
  { start, described }: Descriptor,
  length = described.length,
): Passed {
  return { address: addressOf(start), limit: int(MEMORY_END), length: length ?? int(0) };
}

export function wordsFor(lowering: Lowering, dummy: typed.Dummy, passed: Passed): Expression[] {
  return [
    passed.address,
    ...(takesLimit(lowering, dummy) ? [passed.limit] : []),
    ...(dummy.assumesLength ? [passed.length] : []),
  ];
}

export function resultWords(result: Passed | undefined): Expression[] {
  return result ? [result.address, result.length] : [];
}

export function takesDescriptor({ indirection, polymorphic, assumesShape }: typed.Dummy): boolean {
  return (indirection ?? polymorphic ?? assumesShape) !== undefined;
}

/** The caller gives storage for a result whose size it knows, and else a descriptor to fill. */
export function resultPassing(result: typed.FunctionResult): 'value' | 'storage' | 'descriptor' {
  const { type, indirection, shape, length, assumesLength } = result;
  const hasLength = type !== CHARACTER || length !== undefined || assumesLength;
  if (indirection || !hasLength || shape.includes(undefined)) return 'descriptor';
  return storedType(type) === 'u8' || shape.length > 0 ? 'storage' : 'value';
}

/** The caller of an adapter and the adapter must agree on this number. */
export function resultCode(result: typed.FunctionResult | undefined): number {
  if (!result) return resultClass(undefined);
  if (resultPassing(result) === 'descriptor') return -2;
  return result.type.base === 'derived' || result.shape.length > 0 ? -3 : resultClass(result.type);
}

/** What the procedure yields. A subroutine yields the number of an alternate return. */
export function returnedType({ result, unit }: typed.Procedure): ValueType | undefined {
  if (result) return yieldedValue(result);
  return unit.procedures.some(({ alternateReturns }) => alternateReturns > 0) ? 'i32' : undefined;
}

export function yieldedValue(result: typed.FunctionResult | undefined): ValueType | undefined {
  return result && resultPassing(result) === 'value' ? valueType(result.type) : undefined;
}

export function directCall(
  { lowering, frame, hostLink }: Context,
  procedure: typed.Procedure,
  result: Passed | undefined,
  actuals: readonly Passed[],
  at: Site,
): Expression {
  const link: Expression[] = procedure.unit.host ? [read(frame.import(hostLink ?? 0))] : [];
  const words = procedure.dummies.map((dummy, i) =>
    wordsFor(lowering, dummy, actuals[i] ?? ABSENT),
  );
  return {
    op: 'call',
    type: returnedType(procedure) ?? 'i32',
    callee: lowering.indexOf(procedure),
    args: link.concat(resultWords(result), ...words),
    at,
  };
}

/** Calls a subroutine that a type binds, where no statement names it. */
export function callWithObjects(
  cx: Context,
  procedure: typed.Procedure,
  objects: readonly Designated[],
): void {
  const actuals = objects.map((object, i) =>
    takesDescriptor(procedure.dummies[i])
      ? passDescriptor(Descriptor.of(cx, object))
      : passSpan(spanOf(object)),
  );
  cx.frame.emit(evaluate(directCall(cx, procedure, undefined, actuals, objects[0].reference.at)));
}

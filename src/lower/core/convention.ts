/**
 * How arguments are passed. A direct call passes the address and length of a CHARACTER result, and
 * then for each dummy argument its address, its limit if the callee checks against that, and its
 * length if the callee assumes that.
 *
 * A call through a dummy procedure cannot know what the callee needs. It passes the kind of result
 * that it expects, a CHARACTER result as before, and all three words for each argument, to an adapter.
 */

import type { Site } from '../../diagnostics/fault.js';
import { add, addressOf, int, read } from '../../program/build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import type { ValueType, Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER, resultClass, type Type } from '../../typed/types.js';
import type { Frame } from './frame.js';
import type { Lowering } from './lowering.js';
import { valueType } from './representation.js';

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

export function takesLimit({ options }: Lowering, dummy: typed.Dummy): boolean {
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

/** What the procedure yields. A subroutine yields the number of an alternate return. */
export function returnedType({ result, unit }: typed.Procedure): ValueType | undefined {
  if (result) return result.type === CHARACTER ? undefined : valueType(result.type);
  return unit.procedures.some(({ alternateReturns }) => alternateReturns > 0) ? 'i32' : undefined;
}

export function directCall(
  lowering: Lowering,
  procedure: typed.Procedure,
  result: Passed | undefined,
  actuals: readonly Passed[],
  at: Site,
): Expression {
  const words = procedure.dummies.flatMap((dummy, i) =>
    wordsFor(lowering, dummy, actuals[i] ?? ABSENT),
  );
  return {
    op: 'call',
    type: returnedType(procedure) ?? 'i32',
    callee: lowering.indexOf(procedure),
    args: [...resultWords(result), ...words],
    at,
  };
}

/** `type` is that of the result, unless it is a subroutine. */
export function indirectCall(
  callee: Expression,
  type: Type | undefined,
  result: Passed | undefined,
  actuals: readonly Passed[],
  at: Site,
): Expression {
  const words = actuals.flatMap(({ address, limit, length }) => [address, limit, length]);
  return {
    op: 'call',
    type: type ? valueType(type) : 'i32',
    callee,
    args: [int(resultClass(type)), ...resultWords(result), ...words],
    at,
  };
}

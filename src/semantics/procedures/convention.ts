/**
 * How arguments are passed. A direct call passes the address and length of a CHARACTER result, and
 * then for each dummy argument its address, its limit if the callee checks against that, and its
 * length if the callee assumes that.
 *
 * A call through a dummy procedure cannot know what the callee needs. It passes the kind of result
 * that it expects, a CHARACTER result as before, and all three words for each argument, to an adapter.
 */

import type { Expression } from '../../program/expressions.js';
import type { Site, ValueType, Variable } from '../../program/program.js';
import { int, read } from '../core/build.js';
import type { Entity, Entry, Unit } from '../core/entities.js';
import type { Frame } from '../core/frame.js';
import { CHARACTER, typeNumber, type Type } from '../core/types.js';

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

function assumesLength(unit: Unit, entity: Entity): boolean {
  return unit.knownType(entity)?.length?.kind === 'star';
}

export function receive(frame: Frame, unit: Unit, dummy: Entity): Received {
  return {
    address: frame.parameter(),
    limit: dummy.dummy?.needsLimit ? frame.parameter() : undefined,
    length: assumesLength(unit, dummy) ? frame.parameter() : undefined,
  };
}

export function receiveResult(frame: Frame): Received {
  return { address: frame.parameter(), length: frame.parameter() };
}

/** Hands on what was received. */
export function forward({ address, limit, length }: Received): Passed {
  return { address: read(address), limit: read(limit ?? 0), length: read(length ?? 0) };
}

export function wordsFor(
  unit: Unit,
  dummy: Entity,
  { address, limit, length }: Passed,
): Expression[] {
  return [
    address,
    ...(dummy.dummy?.needsLimit ? [limit] : []),
    ...(assumesLength(unit, dummy) ? [length] : []),
  ];
}

export function resultWords(result: Passed | undefined): Expression[] {
  return result ? [result.address, result.length] : [];
}

/** Undefined for a subroutine. */
export function resultType({ unit, result }: Entry): Type | undefined {
  return result && unit.knownType(result)?.type;
}

/** What the entry's procedure yields. A subroutine yields the number of an alternate return. */
export function returnedType(entry: Entry): ValueType | undefined {
  const type = resultType(entry);
  if (type) return type === CHARACTER ? undefined : type.value;
  return entry.unit.entries.some(({ alternateReturns }) => alternateReturns > 0)
    ? 'i32'
    : undefined;
}

/** Results with the same number can stand for each other, as they can in compiled code. */
export function resultClass(type: Type | undefined): number {
  if (!type) return 0;
  return type !== CHARACTER && type.value === 'i32' ? -1 : typeNumber(type);
}

export function directCall(
  entry: Entry,
  result: Passed | undefined,
  actuals: readonly Passed[],
  at: Site,
): Expression {
  const words = entry.dummies.flatMap((dummy, i) =>
    wordsFor(entry.unit, dummy, actuals[i] ?? ABSENT),
  );
  return {
    op: 'call',
    type: returnedType(entry) ?? 'i32',
    callee: entry.procedure,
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
    type: type?.value ?? 'i32',
    callee,
    args: [int(resultClass(type)), ...resultWords(result), ...words],
    at,
  };
}

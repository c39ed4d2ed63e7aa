/**
 * Turns a program unit into procedures. One with ENTRY statements becomes a master procedure, which
 * has every dummy argument and stores every result in one place, and a thin procedure for each entry.
 */

import { addressOf, evaluate, int, read, whole } from './build/build.js';
import type { Expression } from '../program/expressions.js';
import type { ValueType } from '../program/program.js';
import type { Statement } from '../program/statements.js';
import { needsDestruction } from '../typed/derived-types.js';
import type * as typed from '../typed/tree.js';
import { emitStatements } from './body.js';
import type { Context } from './core/context.js';
import {
  ABSENT,
  forward,
  receive,
  receiveResult,
  resultWords,
  returnedType,
  wordsFor,
  yieldedValue,
} from './core/convention.js';
import { resolveJumps } from './core/flatten.js';
import { Frame } from './core/frame.js';
import type { Lowering } from './core/lowering.js';
import { storedType } from './core/representation.js';
import { loadScalar } from './core/values.js';
import { completeDefaults } from './expressions/adapters.js';
import { emitHostRecord, isHost } from './expressions/host-association.js';
import { hasLifetime, inOrderOfCreation, UnitEnvironment } from './expressions/unit-environment.js';
import type { StatementContext } from './statements/context.js';
import { emitSwitch } from './statements/jumps.js';

function dummiesOf({ procedures }: typed.ProgramUnit): typed.Dummy[] {
  return [...new Set(procedures.flatMap(({ dummies }) => dummies))];
}

/** Whether the unit's procedure stores its result for the caller. */
function storesResult({ kind, procedures }: typed.ProgramUnit): boolean {
  return kind === 'function' && (procedures.length > 1 || !yieldedValue(procedures[0].result));
}

function yieldedType(unit: typed.ProgramUnit): ValueType | undefined {
  return unit.kind === 'program' || storesResult(unit)
    ? undefined
    : returnedType(unit.procedures[0]);
}

export function lowerUnit(lowering: Lowering, unit: typed.ProgramUnit, index: number): void {
  const { name, kind, procedures, at } = unit;
  const frame = new Frame(lowering, index, at);
  const hostLink = unit.host
    ? frame.parameter()
    : isHost(unit)
      ? frame.temporary('i32')
      : undefined;
  const selector = procedures.length > 1 ? frame.parameter() : undefined;
  const storedResult = storesResult(unit) ? receiveResult(frame) : undefined;
  const received = new Map(
    dummiesOf(unit).map((dummy) => [dummy, receive(lowering, frame, dummy)]),
  );
  const { context } = new UnitEnvironment(
    { lowering, unit, frame, hostLink },
    received,
    storedResult,
  );
  if (kind === 'program') completeDefaults(context);
  if (hostLink && !unit.host) emitHostRecord(context, hostLink);
  for (const symbol of inOrderOfCreation(unit.variables))
    if (isActedOn(symbol)) context.environment.lookup(symbol, symbol.at);

  const result = yieldedType(unit);
  const cx: StatementContext = {
    ...context,
    emitBody: emitStatements,
    returning: (alternate) => ({
      kind: 'return',
      value: result && returnedValue(context, alternate),
    }),
  };
  const body = frame.collect(() => {
    if (selector)
      emitSwitch(
        cx,
        read(selector),
        procedures.flatMap(({ label }) => label ?? []),
        at,
      );
    emitStatements(cx, unit.body);
  });
  const last = result ? [cx.returning()] : [];
  const heading = { name, kind: kind === 'program' ? 'main' : 'subprogram', result } as const;
  frame.finish(heading, resolveJumps(frame, body), last);
}

/** Whether its procedure does something with it even if no statement names it. */
function isActedOn(symbol: typed.Variable): boolean {
  const { dummy, isResult, placement, type, polymorphic } = symbol;
  if (isResult) return hasLifetime(symbol) || symbol.size === undefined;
  if (dummy) return dummy.intent === 'OUT' && hasLifetime(symbol);
  return (
    (placement?.block.lifetime ?? 'call') === 'call' && (polymorphic ?? needsDestruction(type))
  );
}

function returnedValue(cx: Context, alternate: Expression | undefined): Expression {
  const symbol = cx.unit.procedures[0].result?.variable;
  if (!symbol) return alternate ?? int(0);
  const { variable } = cx.environment.lookup(symbol, symbol.at);
  return loadScalar(symbol.type, whole(variable, cx.lowering.site(cx.unit.end))).code;
}

/** The thin procedure that calls `master`. */
export function lowerEntry(lowering: Lowering, procedure: typed.Procedure, master: number): void {
  const { name, unit, dummies, at } = procedure;
  const frame = new Frame(lowering, lowering.indexOf(procedure), at);
  const type = procedure.result?.type;
  // The results of the other entries share this storage, and may be larger.
  const stored =
    type && yieldedValue(procedure.result)
      ? { ...frame.temporary('c64'), type: storedType(type) }
      : undefined;
  const result = stored
    ? { ...ABSENT, address: addressOf(whole(stored)) }
    : type && forward(receiveResult(frame));
  const own = new Map(dummies.map((dummy) => [dummy, forward(receive(lowering, frame, dummy))]));
  const words = dummiesOf(unit).flatMap((dummy) =>
    wordsFor(lowering, dummy, own.get(dummy) ?? ABSENT),
  );
  const call: Expression = {
    op: 'call',
    type: 'i32',
    callee: master,
    args: [int(unit.procedures.indexOf(procedure)), ...resultWords(result), ...words],
    at: lowering.site(at),
  };
  const body: Statement[] = yieldedType(unit)
    ? [{ kind: 'return', value: call }]
    : [evaluate(call)];
  if (type && stored) body.push({ kind: 'return', value: loadScalar(type, whole(stored)).code });
  frame.finish({ name, kind: 'adapter', result: returnedType(procedure) }, body);
}

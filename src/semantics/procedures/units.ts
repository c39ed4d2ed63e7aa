/**
 * Turns a program unit into procedures. One with ENTRY statements becomes a master procedure, which
 * has every dummy argument and stores every result in one place, and a thin procedure for each entry.
 */

import type { Expression } from '../../program/expressions.js';
import type { Site, ValueType } from '../../program/program.js';
import type { Label, Statement } from '../../program/statements.js';
import { addressOf, evaluate, int, read, whole } from '../core/build.js';
import type { Compilation } from '../core/compilation.js';
import type { Context } from '../core/context.js';
import type { Entity, Entry, Unit } from '../core/entities.js';
import { Frame } from '../core/frame.js';
import { isDeclaration } from '../core/syntax-walk.js';
import { CHARACTER, DOUBLE_COMPLEX } from '../core/types.js';
import { loadScalar } from '../core/values.js';
import { initializeData } from '../declarations/initial-values.js';
import { resolveJumps } from '../passes/flatten.js';
import { Labels, type StatementContext } from '../statements/flow.js';
import { defineLabel, emitBody } from '../statements/statements.js';
import {
  ABSENT,
  forward,
  receive,
  receiveResult,
  resultType,
  resultWords,
  returnedType,
  wordsFor,
  type Received,
} from './convention.js';
import { UnitScope } from './unit-scope.js';

export const MAIN_PROCEDURE = 0;

export function lowerUnit(compilation: Compilation, unit: Unit): void {
  const { syntax, entries } = unit;
  const isMaster = entries.length > 1;
  const index =
    syntax.kind === 'program'
      ? MAIN_PROCEDURE
      : isMaster
        ? compilation.reserveProcedure()
        : (entries.at(0)?.procedure ?? -1);
  const frame = new Frame(compilation, index, syntax.at);
  const selector = isMaster ? frame.parameter() : undefined;
  const dummies = [...new Set(entries.flatMap((entry) => entry.dummies))];
  const storesResult =
    syntax.kind === 'function' &&
    (isMaster || entries.some((entry) => resultType(entry) === CHARACTER));
  const received = new Map<Entity, Received>();
  const storedResult = storesResult ? receiveResult(frame) : undefined;
  for (const { result } of entries) if (result && storedResult) received.set(result, storedResult);
  for (const dummy of dummies) received.set(dummy, receive(frame, unit, dummy));

  const { context } = new UnitScope(compilation, unit, frame, received);
  initializeData(context);
  if (syntax.kind === 'blockData') return checkBlockData(context);

  const result = storesResult || entries.length === 0 ? undefined : returnedType(entries[0]);
  const cx: StatementContext = {
    ...context,
    labels: new Labels(compilation, unit),
    entryLabels: new Map(entries.slice(1).map(({ name }) => [name, frame.newLabel()])),
    returning: (alternate) => ({
      kind: 'return',
      value: result && returnedValue(context, alternate),
    }),
  };
  const body = frame.collect(() => {
    if (selector)
      frame.emit(
        dispatch(read(selector), [...cx.entryLabels.values()], compilation.site(syntax.at)),
      );
    emitBody(cx, syntax.body);
    defineLabel(cx, syntax.end);
  });
  cx.labels.check();
  for (const { result } of entries) if (result) unit.typeOf(result);
  const last = result && compilation.reporter.guard(() => cx.returning());
  const heading = {
    name: unit.name,
    kind: syntax.kind === 'program' ? 'main' : 'subprogram',
    result,
  } as const;
  frame.finish(heading, resolveJumps(frame, body), last ? [last] : []);
  if (isMaster)
    entries.forEach((entry, number) =>
      lowerEntry(compilation, entry, number, { index, dummies, result }),
    );
}

function returnedValue(cx: Context, alternate: Expression | undefined): Expression {
  const { result } = cx.unit.entries[0];
  if (!result) return alternate ?? int(0);
  const { type, variable } = cx.scope.lookup(result, result.at);
  return loadScalar(type, whole(variable, cx.compilation.site(cx.unit.syntax.end.at))).code;
}

function dispatch(selector: Expression, labels: Label[], at: Site): Statement {
  return {
    kind: 'switch',
    value: selector,
    cases: labels.map((label, i) => ({ low: i + 1, high: i + 1, label })),
    at,
  };
}

interface Master {
  index: number;
  dummies: Entity[];
  result: ValueType | undefined;
}

function lowerEntry(compilation: Compilation, entry: Entry, number: number, master: Master): void {
  const { unit } = entry;
  const frame = new Frame(compilation, entry.procedure, entry.at);
  const type = resultType(entry);
  // The results of the other entries share this storage, and may be larger.
  const stored =
    type && type !== CHARACTER
      ? { ...frame.temporary(DOUBLE_COMPLEX.stored), type: type.stored }
      : undefined;
  const result = stored
    ? { ...ABSENT, address: addressOf(whole(stored)) }
    : type && forward(receiveResult(frame));
  const own = new Map(entry.dummies.map((dummy) => [dummy, forward(receive(frame, unit, dummy))]));
  const words = master.dummies.flatMap((dummy) => wordsFor(unit, dummy, own.get(dummy) ?? ABSENT));
  const call: Expression = {
    op: 'call',
    type: 'i32',
    callee: master.index,
    args: [int(number), ...resultWords(result), ...words],
    at: compilation.site(entry.at),
  };
  const body: Statement[] = master.result ? [{ kind: 'return', value: call }] : [evaluate(call)];
  if (type && stored) body.push({ kind: 'return', value: loadScalar(type, whole(stored)).code });
  frame.finish({ name: entry.name, kind: 'adapter', result: returnedType(entry) }, body);
}

function checkBlockData({ compilation, unit }: Context): void {
  const executable = unit.syntax.body.find(
    (statement) => !isDeclaration(statement) && statement.kind !== 'invalid',
  );
  if (executable)
    compilation.reporter.report(
      'syntax',
      executable.at,
      'BLOCK DATA cannot hold executable statements',
    );
}

/**
 * Adapters: the procedures through which one that was passed as an argument is called. Old solvers
 * call the user's routine with more arguments than it has, so there is a row of adapters, one for
 * each of `Program.indirectArities`. A procedure as a value is the index of the first. For one that
 * has a host, it is the address of a word in the host's record, which holds that index.
 */

import type { Site } from '../../diagnostics/fault.js';
import { add, addressOf, compare, fail, int, read, subtract, when, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { DATA_START, type Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER, typeName } from '../../typed/types.js';
import { withBindings, type Context } from '../core/context.js';
import {
  directCall,
  forward,
  receiveResult,
  resultCode,
  resultPassing,
  takesDescriptor,
  type Received,
} from '../core/convention.js';
import { Frame } from '../core/frame.js';
import { storedType } from '../core/representation.js';
import { storedText } from '../core/text.js';
import { loadScalar } from '../core/values.js';
import { lowerCode } from './expressions.js';

type Passable = typed.Procedure | typed.PassedIntrinsic;

/** Where its word is in its host's record, if it has a host. */
function closureOffset(procedure: typed.Procedure): number | undefined {
  const { host } = procedure.unit;
  return host && 4 * host.closures.indexOf(procedure);
}

export function procedureValue(cx: Context, { procedure, at }: typed.ProcedureValue): Expression {
  if (procedure.kind === 'variable')
    return addressOf(whole(cx.environment.lookup(procedure, at).variable));
  const offset = procedure.kind === 'procedure' ? closureOffset(procedure) : undefined;
  if (offset === undefined) return int(adapterFor(cx, procedure));
  return add(read(cx.frame.import(cx.hostLink ?? 0)), int(offset));
}

/** The index of the first adapter for a procedure of the user or an intrinsic function. */
export function adapterFor(cx: Context, procedure: Passable): number {
  const { adapters, program } = cx.lowering;
  const { indirectArities } = program;
  const key = procedure.kind === 'procedure' ? procedure : procedure.name;
  const arities = indirectArities.length > 0 ? indirectArities : [0];
  let row = adapters.get(key);
  if (!row) {
    adapters.set(key, (row = arities.map(() => cx.lowering.reserveProcedure())));
    row.forEach((index, i) => lowerAdapter(cx, procedure, arities[i], index));
  }
  return row[0];
}

/** Puts the values of procedures into the defaults of types, before any object is given those. */
export function completeDefaults(cx: Context): void {
  const { lowering } = cx;
  for (const type of lowering.program.derivedTypes) {
    if (!type.defaultProcedures) continue;
    const bytes = lowering.defaultsOf(type).slice();
    for (const { offset, target } of type.defaultProcedures)
      new DataView(bytes.buffer).setInt32(offset, adapterFor(cx, target.procedure!), true);
    lowering.completedDefaults.set(type, bytes);
  }
}

function lowerAdapter(outer: Context, procedure: Passable, arity: number, index: number): void {
  const { lowering } = outer;
  const { name, at } = procedure;
  const frame = new Frame(lowering, index, at);
  const site = lowering.site(at);
  const expected = frame.parameter();
  const closure = lowering.hasClosures ? frame.parameter() : undefined;
  const offset = procedure.kind === 'procedure' ? closureOffset(procedure) : undefined;
  const hostLink =
    closure && offset !== undefined ? frame.store(subtract(read(closure), int(offset))) : undefined;
  const cx = { ...outer, frame, hostLink };
  const [result, value] =
    procedure.kind === 'procedure'
      ? [procedure.result, callProcedure(cx, procedure, arity, site)]
      : [procedure.value, callIntrinsic(cx, procedure, site)];
  const type = result?.type;
  const is = type ? `a function of type ${typeName(type)}` : 'a subroutine';
  const message = `${name} is ${is}, but the dummy procedure that it was passed to is not`;
  const check = when(compare('ne', read(expected), int(resultCode(result))), [
    fail('argument-mismatch', site, message),
  ]);
  frame.finish({ name, kind: 'adapter', result: value.type }, [check, { kind: 'return', value }]);
}

function receiveAll(frame: Frame): Required<Received> {
  return { address: frame.parameter(), limit: frame.parameter(), length: frame.parameter() };
}

function requireData(frame: Frame, { address }: Received, what: string, at: Site): void {
  const message = `${what} is data, but is given a procedure`;
  frame.emit(
    when(compare('lt', read(address), int(DATA_START)), [fail('argument-mismatch', at, message)]),
  );
}

/**
 * An array dummy argument that a call through an adapter may have at this position. If there is one, the
 * caller lets an element pass that is outside its bounds, and the adapter of a scalar dummy refuses it.
 */
export function likelyArrayDummy(
  { lowering }: Context,
  arity: number,
  position: number,
): typed.Dummy | undefined {
  for (const { procedures } of lowering.program.units) {
    for (const { dummies } of procedures) {
      const dummy = dummies.length === arity ? dummies[position] : undefined;
      if (dummy?.rank && dummy.type !== CHARACTER && !dummy.optional && !takesDescriptor(dummy))
        return dummy;
    }
  }
  return undefined;
}

/** An element outside its bounds comes with no room after it. */
function requireInside(
  cx: Context,
  { address, limit }: Required<Received>,
  what: string,
  at: Site,
): void {
  if (!cx.lowering.options.boundsChecks) return;
  const message = `${what} is given an element that is outside its array's bounds`;
  cx.frame.emit(when(compare('eq', read(address), read(limit)), [fail('bounds', at, message)]));
}

/** If `arity` leaves out an argument that the procedure needs, the adapter does not fit the call. */
function callProcedure(
  cx: Context,
  procedure: typed.Procedure,
  arity: number,
  at: Site,
): Expression {
  const { frame } = cx;
  const { name, dummies } = procedure;
  const result =
    procedure.result && resultPassing(procedure.result) !== 'value'
      ? forward(receiveResult(frame))
      : undefined;
  const needed = dummies.findLastIndex(({ accessed }) => accessed) + 1;
  const actuals = Array.from({ length: Math.max(arity, needed) }, (_, i) => {
    const received = receiveAll(frame);
    const dummy = dummies.at(i);
    if (dummy?.accessed && !dummy.optional) {
      const what = `the argument ${dummy.name} of ${name}`;
      requireData(frame, received, what, at);
      if (
        dummy.rank === 0 &&
        dummy.type !== CHARACTER &&
        dummy.size !== 0 &&
        likelyArrayDummy(cx, arity, i)
      )
        requireInside(cx, received, what, at);
    }
    return forward(received);
  });
  return directCall(cx, procedure, result, actuals, at);
}

function callIntrinsic(
  cx: Context,
  { name, dummies, value }: typed.PassedIntrinsic,
  at: Site,
): Expression {
  const bindings = dummies.map((dummy, i) => {
    const { type } = dummy;
    const received = receiveAll(cx.frame);
    requireData(cx.frame, received, `an argument of ${name}`, at);
    if (type !== CHARACTER && likelyArrayDummy(cx, dummies.length, i))
      requireInside(cx, received, `an argument of ${name}`, at);
    const variable: Variable = {
      name: '',
      role: 'dummy',
      storage: { class: 'indirect', pointer: received.address },
      type: storedType(type),
      ...(type === CHARACTER && { length: received.length }),
      dimensions: [],
      visible: true,
    };
    const start = whole(variable, at);
    const argument =
      type === CHARACTER
        ? storedText({ start, length: read(received.length) })
        : loadScalar(type, start);
    return [dummy, argument] as const;
  });
  return lowerCode(withBindings(cx, bindings), value);
}

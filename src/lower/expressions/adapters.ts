/**
 * Adapters: the procedures through which one that was passed as an argument is called. Old solvers
 * call the user's routine with more arguments than it has, so there is a row of adapters, one for
 * each of `Lowering.indirectArities`. What is passed is the index of the first.
 */

import type { Site } from '../../diagnostics/fault.js';
import { compare, fail, int, read, when, whole } from '../../program/build/build.js';
import type { Expression } from '../../program/expressions.js';
import { DATA_START, type Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER, resultClass, typeName } from '../../typed/types.js';
import { withBindings, type Context } from '../core/context.js';
import { directCall, forward, receiveResult, type Received } from '../core/convention.js';
import { Frame } from '../core/frame.js';
import { storedType } from '../core/representation.js';
import { storedText } from '../core/text.js';
import { loadScalar } from '../core/values.js';
import { lowerCode } from './expressions.js';

type Passable = typed.Procedure | typed.PassedIntrinsic;

/** The index of the first adapter for a procedure of the user or an intrinsic function. */
export function adapterFor(cx: Context, procedure: Passable): number {
  const { adapters, indirectArities } = cx.lowering;
  const key = procedure.kind === 'procedure' ? procedure : procedure.name;
  const arities = indirectArities.length > 0 ? indirectArities : [0];
  const row = adapters.get(key) ?? arities.map((arity) => newAdapter(cx, procedure, arity));
  adapters.set(key, row);
  return row[0];
}

function newAdapter(outer: Context, procedure: Passable, arity: number): number {
  const { lowering } = outer;
  const { name, at } = procedure;
  const frame = new Frame(lowering, lowering.reserveProcedure(), at);
  const cx = { ...outer, frame };
  const site = lowering.site(at);
  const expected = frame.parameter();
  const [type, value] =
    procedure.kind === 'procedure'
      ? [procedure.result?.type, callProcedure(cx, procedure, arity, site)]
      : [procedure.value.type, callIntrinsic(cx, procedure, site)];
  const is = type ? `a function of type ${typeName(type)}` : 'a subroutine';
  const message = `${name} is ${is}, but the dummy procedure that it was passed to is not`;
  const check = when(compare('ne', read(expected), int(resultClass(type))), [
    fail('argument-mismatch', site, message),
  ]);
  frame.finish({ name, kind: 'adapter', result: value.type }, [check, { kind: 'return', value }]);
  return frame.index;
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

/** If `arity` leaves out an argument that the procedure needs, the adapter does not fit the call. */
function callProcedure(
  cx: Context,
  procedure: typed.Procedure,
  arity: number,
  at: Site,
): Expression {
  const { frame, lowering } = cx;
  const { name, dummies } = procedure;
  const result = procedure.result?.type === CHARACTER ? forward(receiveResult(frame)) : undefined;
  const needed = dummies.findLastIndex(({ accessed }) => accessed) + 1;
  const actuals = Array.from({ length: Math.max(arity, needed) }, (_, i) => {
    const received = receiveAll(frame);
    const dummy = dummies.at(i);
    if (dummy?.accessed) requireData(frame, received, `the argument ${dummy.name} of ${name}`, at);
    return forward(received);
  });
  return directCall(lowering, procedure, result, actuals, at);
}

function callIntrinsic(
  cx: Context,
  { name, dummies, value }: typed.PassedIntrinsic,
  at: Site,
): Expression {
  const bindings = dummies.map((dummy) => {
    const { type } = dummy;
    const received = receiveAll(cx.frame);
    requireData(cx.frame, received, `an argument of ${name}`, at);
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

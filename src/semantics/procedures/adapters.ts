/**
 * Adapters: the procedures through which one that was passed as an argument is called. Old solvers
 * call the user's routine with more arguments than it has, so there is a row of adapters, one for
 * each of `Compilation.indirectArities`. What is passed is the index of the first.
 */

import type { Expression } from '../../program/expressions.js';
import { DATA_START, type Site, type Variable } from '../../program/program.js';
import type * as ast from '../../syntax/ast.js';
import { compare, fail, int, read, when, whole } from '../core/build.js';
import type { Context } from '../core/context.js';
import type { Entity, Entry } from '../core/entities.js';
import { Frame } from '../core/frame.js';
import { invalid } from '../core/reporter.js';
import { CHARACTER, typeName, type Type } from '../core/types.js';
import { loadScalar, type Value } from '../core/values.js';
import { storedText } from '../expressions/text.js';
import {
  findFunction,
  findSubroutine,
  lowerIntrinsicFunction,
  passedArgumentTypes,
} from '../intrinsics/intrinsics.js';
import {
  directCall,
  forward,
  receiveResult,
  resultClass,
  resultType,
  type Received,
} from './convention.js';
import { refuseUnknown, userEntry } from './resolve.js';

/** The index of the first adapter for a procedure of the user or an intrinsic function. */
export function adapterFor(cx: Context, entity: Entity, name: ast.Name): number {
  const { adapters, indirectArities } = cx.compilation;
  const entry = userEntry(cx, entity, 'argument');
  const key = entry ? name.name : `intrinsic ${name.name}`;
  const arities = indirectArities.length > 0 ? indirectArities : [0];
  const row = adapters.get(key) ?? arities.map((arity) => newAdapter(cx, name, entry, arity));
  adapters.set(key, row);
  return row[0];
}

function newAdapter(cx: Context, name: ast.Name, entry: Entry | undefined, arity: number): number {
  const { compilation } = cx;
  const frame = new Frame(compilation, compilation.reserveProcedure(), entry?.at ?? name.at);
  const site = compilation.site(entry?.at ?? name.at);
  const expected = frame.parameter();
  const { type, value } = entry
    ? callEntry(frame, entry, arity, site)
    : callIntrinsic({ ...cx, frame }, name, site);
  const is = type ? `a function of type ${typeName(type)}` : 'a subroutine';
  const message = `${name.name} is ${is}, but the dummy procedure that it was passed to is not`;
  const check = when(compare('ne', read(expected), int(resultClass(type))), [
    fail('argument-mismatch', site, message),
  ]);
  frame.finish({ name: name.name, kind: 'adapter', result: value.type }, [
    check,
    { kind: 'return', value },
  ]);
  return frame.index;
}

interface Adapted {
  type: Type | undefined;
  value: Expression;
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

/** If `arity` leaves out an argument that the entry needs, the adapter does not fit the call. */
function callEntry(frame: Frame, entry: Entry, arity: number, at: Site): Adapted {
  const type = resultType(entry);
  const result = type === CHARACTER ? forward(receiveResult(frame)) : undefined;
  const needed = entry.dummies.findLastIndex(({ dummy }) => dummy?.accessed) + 1;
  const actuals = Array.from({ length: Math.max(arity, needed) }, (_, i) => {
    const received = receiveAll(frame);
    const dummy = entry.dummies.at(i);
    if (dummy?.dummy?.accessed)
      requireData(frame, received, `the argument ${dummy.name} of ${entry.name}`, at);
    return forward(received);
  });
  return { type, value: directCall(entry, result, actuals, at) };
}

function callIntrinsic(cx: Context, name: ast.Name, at: Site): Adapted {
  const intrinsic = findFunction(name.name);
  if (!intrinsic && !findSubroutine(name.name)) refuseUnknown(cx, name, 'argument');
  const refusal = `the intrinsic procedure ${name.name} cannot be passed as an argument`;
  const help = 'write a procedure that calls it, and pass that';
  const types = passedArgumentTypes(name.name);
  if (!intrinsic || !types) invalid(name.at, refusal, help);

  const bindings = new Map<string, Value>();
  const args = types.map((type, i): ast.Name => {
    const received = receiveAll(cx.frame);
    requireData(cx.frame, received, `an argument of ${name.name}`, at);
    const variable: Variable = {
      name: '',
      role: 'dummy',
      storage: { class: 'indirect', pointer: received.address },
      type: type.stored,
      ...(type === CHARACTER && { length: received.length }),
      dimensions: [],
      visible: true,
    };
    const start = whole(variable, at);
    bindings.set(
      `%${i}`,
      type === CHARACTER
        ? storedText({ start, length: read(received.length) })
        : loadScalar(type, start),
    );
    return { kind: 'name', name: `%${i}`, at: name.at };
  });
  const value = lowerIntrinsicFunction({ ...cx, bindings }, intrinsic, {
    kind: 'apply',
    name,
    arguments: args,
    at: name.at,
  });
  if (value.kind !== 'scalar') invalid(name.at, refusal, help);
  return { type: value.type, value: value.code };
}

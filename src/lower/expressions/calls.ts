/** Lowers calls of the user's procedures. */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  addressOf,
  assign,
  binary,
  compare,
  constant,
  evaluate,
  fail,
  int,
  load,
  or,
  select,
  sign,
  when,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { DATA_START } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { declarationOf, SCALAR } from '../../typed/expressions.js';
import { interfaceOf, passedDummy } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER, INTEGER } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import {
  ABSENT,
  directCall,
  passSpan,
  resultCode,
  resultPassing,
  resultWords,
  yieldedValue,
  type Passed,
} from '../core/convention.js';
import { Descriptor, type Stored } from '../core/descriptor.js';
import { elementSize, spanOf, type Designated } from '../core/instances.js';
import { releaseAtEnd } from '../core/lifetime.js';
import { newText } from '../core/text.js';
import { scalar, type Value } from '../core/values.js';
import { anonymous, newObject, reinterpreted } from '../core/views.js';
import { lowerActual } from './actuals.js';
import { likelyArrayDummy } from './adapters.js';
import { dynamicTag, lowerCode, lowerInteger } from './expressions.js';

/** A call in the making. */
interface Calling {
  call: typed.Call;
  site: Site;
  /** What the caller takes a function's result to be. */
  expected?: typed.FunctionResult;
  /** The storage or the descriptor for a result that is not a plain value. */
  result?: Passed;
}

/** A result in memory lasts until the statement ends. */
export function lowerFunctionReference(cx: Context, node: typed.FunctionReference): Value | Stored {
  const { call, type } = node;
  const site = cx.lowering.site(call.at);
  const defined = interfaceOf(call)?.result;
  // With an implicit interface, the caller's own declaration counts.
  const isOwn =
    !defined || call.fault || (resultPassing(defined) === 'value' && type !== defined.type);
  const expected = isOwn ? { type, shape: SCALAR, assumesLength: true as const } : defined;
  const emitCall = (result: Passed) =>
    cx.frame.emit(evaluate(lowerCall(cx, { call, site, expected, result })));
  switch (resultPassing(expected)) {
    case 'value':
      return scalar(type, lowerCall(cx, { call, site, expected }));
    case 'storage': {
      const object = resultStorage(cx, node, expected, site);
      emitCall({ ...passSpan(spanOf(object)), length: elementSize(object) });
      releaseAtEnd(cx, object);
      return object;
    }
    case 'descriptor': {
      const { polymorphic, indirection = 'allocatable', shape, length } = expected;
      const fixed = length === undefined ? undefined : int(length);
      const described = { type, polymorphic, indirection, rank: shape.length, length: fixed };
      const descriptor = Descriptor.temporary(cx, described, site);
      emitCall({ ...ABSENT, address: addressOf(descriptor.start) });
      releaseAtEnd(cx, descriptor);
      return descriptor;
    }
  }
}

function resultStorage(
  cx: Context,
  node: typed.FunctionReference,
  expected: typed.FunctionResult,
  at: Site,
): Designated {
  const { type, resultLength } = node;
  const counts = expected.shape.map((count) => int(count ?? 0));
  if (type !== CHARACTER) return newObject(cx, { type }, counts, at);
  const written = int(expected.length ?? 0);
  if (!resultLength || counts.length > 0)
    return newObject(cx, { type, length: written }, counts, at);
  // The caller may declare another length than the function does.
  const length = cx.frame.once(binary('max', lowerInteger(cx, resultLength), int(0)));
  return {
    type,
    reference: newText(cx, binary('max', length, written), at).start,
    length,
    isArray: false,
  };
}

/** Yields the number of the alternate return to take. */
export function lowerSubroutineCall(cx: Context, call: typed.Call): Expression {
  return lowerCall(cx, { call, site: cx.lowering.site(call.at) });
}

function lowerCall(cx: Context, calling: Calling): Expression {
  const { call } = calling;
  const { callee, args } = call;
  const isElement = (actual?: typed.Expression) =>
    actual?.op === 'designator' &&
    actual.path.length > 0 &&
    actual.shape.length === 0 &&
    actual.type !== CHARACTER;
  const dummies =
    interfaceOf(call)?.dummies ??
    args.map((actual, i) => (isElement(actual) ? likelyArrayDummy(cx, args.length, i) : undefined));
  return cx.frame.promptly(() => {
    const actuals = args.map((actual, i) => lowerActual(cx, actual, dummies.at(i)));
    switch (callee.kind) {
      case 'procedure':
        return callDirectly(cx, callee, calling, actuals);
      case 'indirect':
        return callIndirectly(cx, callee, calling, actuals);
      case 'bound':
        return dispatch(cx, callee, calling, actuals);
    }
  });
}

function callDirectly(
  cx: Context,
  callee: typed.Procedure,
  calling: Calling,
  actuals: Passed[],
): Expression {
  const { call, site, expected, result } = calling;
  const noValue = constant(yieldedValue(expected) ?? 'i32', 0);
  if (call.fault) {
    cx.frame.emit(fail('argument-mismatch', site, call.fault.message, call.fault.help));
    return noValue;
  }
  const made = directCall(cx, callee, result, actuals, site);
  // A CALL of a function discards the result, as compiled code does.
  if (expected || !callee.result) return made;
  return { op: 'sequence', type: 'i32', first: [evaluate(made)], value: noValue };
}

function callIndirectly(
  cx: Context,
  callee: typed.IndirectCallee,
  calling: Calling,
  actuals: Passed[],
): Expression {
  const { frame, lowering } = cx;
  const { site, expected, result } = calling;
  const value = frame.once(lowerCode(cx, callee.value));
  frame.emit(when(sign('eq', value), [noProcedure(callee.value, calling)]));
  const closure = lowering.hasClosures ? frame.store(value) : undefined;
  const inRecord =
    closure && load(reinterpreted(cx, anonymous(closure, site), { type: INTEGER }).reference);
  const first = inRecord ? select(compare('lt', value, int(DATA_START)), value, inRecord) : value;
  const words = actuals.flatMap(({ address, limit, length }) => [address, limit, length]);
  return {
    op: 'call',
    type: yieldedValue(expected) ?? 'i32',
    callee: add(first, int(lowering.program.indirectArities.indexOf(actuals.length))),
    args: [
      int(resultCode(expected)),
      ...(closure ? [value] : []),
      ...resultWords(result),
      ...words,
    ],
    at: site,
  };
}

function noProcedure(node: typed.Expression, { site, expected }: Calling): Statement {
  if (node.op !== 'procedure') {
    const message = `${declarationOf(node)?.name ?? 'a pointer'} is called, but it is not associated`;
    return fail('unallocated', site, message, 'give it a procedure with =>');
  }
  const { name } = node.procedure;
  if (passedDummy(node)?.optional)
    return fail(
      'unallocated',
      site,
      `${name} is called, but it is absent`,
      `call it only under IF (PRESENT(${name}))`,
    );
  const message = `${name} is called, but the argument given for it is not a procedure`;
  const declare = 'name the procedure in an EXTERNAL statement of the caller';
  const help = expected ? `if ${name} is an array, declare its bounds; else ${declare}` : declare;
  return fail('argument-mismatch', site, message, help);
}

/** All the types are known, so a type-bound call is a choice among direct ones. */
function dispatch(
  cx: Context,
  callee: typed.BoundCallee,
  calling: Calling,
  given: Passed[],
): Expression {
  const { frame, lowering } = cx;
  const { site, expected, result } = calling;
  const tag = frame.snapshot(dynamicTag(cx, callee.object));
  const actuals = given.map(({ address, limit, length }) => ({
    address: frame.snapshot(address),
    limit: frame.snapshot(limit),
    length: frame.snapshot(length),
  }));
  const tests = new Map<typed.Procedure, Expression>();
  for (const type of lowering.extensionsOf(callee.object.type)) {
    const procedure = type.base === 'derived' ? type.bindings.get(callee.binding) : undefined;
    const matches = compare('eq', tag, int(lowering.tagOf(type)));
    if (procedure) tests.set(procedure, or(tests.get(procedure) ?? int(0), matches));
  }
  const value = whole(frame.temporary(yieldedValue(expected) ?? 'i32'));
  const missing = fail(
    'unallocated',
    site,
    `${callee.binding} is called, but its object has no type that binds it`,
  );
  frame.emit(
    [...tests].reduceRight(
      (rest, [procedure, matches]) =>
        when(matches, [assign(value, directCall(cx, procedure, result, actuals, site))], [rest]),
      missing,
    ),
  );
  return load(value);
}

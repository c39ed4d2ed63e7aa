/** Lowers calls of the user's procedures. */

import type { Site } from '../../diagnostics/fault.js';
import { unsupported } from '../../diagnostics/reporter.js';
import {
  add,
  binary,
  constant,
  evaluate,
  fail,
  int,
  sign,
  when,
} from '../../program/build/build.js';
import type { Expression } from '../../program/expressions.js';
import type * as typed from '../../typed/tree.js';
import type { Type } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { directCall, indirectCall, passSpan, type Passed } from '../core/convention.js';
import { valueType } from '../core/representation.js';
import { newText, storedText } from '../core/text.js';
import { scalar, type Value } from '../core/values.js';
import { lowerActual } from './actuals.js';
import { lowerInteger } from './expressions.js';

/** What the caller expects of a function. */
interface Expectation {
  type?: Type;
  /** The storage for a CHARACTER result. */
  result?: Passed;
}

export function lowerFunctionReference(cx: Context, node: typed.FunctionReference): Value {
  const { call, type, resultLength } = node;
  const site = cx.lowering.site(call.at);
  if (!resultLength) return scalar(type, lowerCall(cx, call, site, { type }));
  const length = cx.frame.once(binary('max', lowerInteger(cx, resultLength), int(0)));
  const written = call.callee.kind === 'procedure' ? call.callee.result?.length : undefined;
  const { start } = newText(cx, binary('max', length, int(written ?? 0)), site);
  cx.frame.emit(evaluate(lowerCall(cx, call, site, { type, result: passSpan({ start, length }) })));
  return storedText({ start, length });
}

/** Yields the number of the alternate return to take. */
export function lowerSubroutineCall(cx: Context, call: typed.Call): Expression {
  return lowerCall(cx, call, cx.lowering.site(call.at), {});
}

function lowerCall(cx: Context, call: typed.Call, site: Site, expected: Expectation): Expression {
  const { callee, args, fault } = call;
  const { type, result } = expected;
  const dummies = callee.kind === 'procedure' ? callee.dummies : [];
  const actuals = args.map((actual, i) => lowerActual(cx, actual, dummies.at(i)));
  if (callee.kind === 'bound') return unsupported(call.at, 'a type-bound procedure');
  if (callee.kind === 'indirect')
    return indirectCall(adapterOf(cx, callee.value, call, site, type), type, result, actuals, site);

  const noValue = constant(type ? valueType(type) : 'i32', 0);
  if (fault) {
    cx.frame.emit(fail('argument-mismatch', site, fault.message, fault.help));
    return noValue;
  }
  const made = directCall(cx.lowering, callee, result, actuals, site);
  // A CALL of a function discards the result, as compiled code does.
  if (type || !callee.result) return made;
  return { op: 'sequence', type: 'i32', first: [evaluate(made)], value: noValue };
}

/** Of the adapters that a dummy procedure stands for, the one that fits this call. */
function adapterOf(
  cx: Context,
  value: typed.Expression,
  { args, at }: typed.Call,
  site: Site,
  type: Type | undefined,
): Expression {
  if (value.op !== 'procedure') unsupported(at, 'a procedure pointer');
  const { name } = value.procedure;
  const first = lowerActual(cx, value, undefined).address;
  const message = `${name} is called, but the argument given for it is not a procedure`;
  const declare = 'name the procedure in an EXTERNAL statement of the caller';
  const help = type ? `if ${name} is an array, declare its bounds; else ${declare}` : declare;
  cx.frame.emit(when(sign('eq', first), [fail('argument-mismatch', site, message, help)]));
  return add(first, int(cx.lowering.indirectArities.indexOf(args.length)));
}

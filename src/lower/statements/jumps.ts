/** Lowers the statements that jump. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { evaluate, fail, jump, sign, when } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Label, Statement } from '../../program/statements.js';
import { interfaceOf } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { forEachCall } from '../expressions/array-expressions.js';
import { lowerSubroutineCall } from '../expressions/calls.js';
import { lowerCode, lowerInteger } from '../expressions/expressions.js';

export function jumpTo(cx: Context, { label, at }: typed.Jump): Statement {
  return jump(label, cx.lowering.site(at));
}

/** Jumps to the nth label when `value` is n. */
export function emitSwitch(cx: Context, value: Expression, labels: Label[], at: Place): void {
  const cases = labels.map((label, i) => ({ low: i + 1, high: i + 1, label }));
  cx.frame.emit({ kind: 'switch', value, cases, at: cx.lowering.site(at) });
}

export function lowerCallStatement(
  cx: Context,
  { call, alternateReturns }: typed.CallStatement,
): void {
  const { elemental, dummies = [] } = interfaceOf(call) ?? {};
  if (elemental)
    return forEachCall(cx, call, dummies, (inner) =>
      cx.frame.emit(evaluate(lowerSubroutineCall(inner, call))),
    );
  const value = lowerSubroutineCall(cx, call);
  if (alternateReturns.length > 0) emitSwitch(cx, value, alternateReturns, call.at);
  else cx.frame.emit(evaluate(value));
}

export function lowerAssignedGoto(
  cx: Context,
  { variable, name, targets, at }: typed.AssignedGoto,
): void {
  const value = lowerInteger(cx, variable);
  const site = cx.lowering.site(at);
  const cases = targets.map((label) => ({ low: label, high: label, label }));
  cx.frame.emit({ kind: 'switch', value, cases, at: site });
  const message = `${name} does not hold a label that this GOTO may jump to`;
  cx.frame.emit(fail('illegal-branch', site, message, 'give it one with ASSIGN'));
}

export function lowerArithmeticIf(cx: Context, node: typed.ArithmeticIf): void {
  const { frame } = cx;
  const code = lowerCode(cx, node.value);
  const [negative, zero, positive] = [node.negative, node.zero, node.positive].map((target) =>
    jumpTo(cx, target),
  );
  if (node.negative.label === node.zero.label) {
    frame.emit(when(sign('le', code), [zero]));
  } else if (node.negative.label === node.positive.label) {
    frame.emit(when(sign('eq', code), [zero]));
  } else if (node.zero.label === node.positive.label) {
    frame.emit(when(sign('lt', code), [negative]));
  } else {
    const value = frame.once(code);
    frame.emit(when(sign('lt', value), [negative]));
    frame.emit(when(sign('eq', value), [zero]));
  }
  frame.emit(positive);
}

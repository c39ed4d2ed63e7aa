/** Lowers the statements that jump. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression } from '../../program/expressions.js';
import type { Label, Statement, SwitchCase } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import { evaluate, fail, int, jump, sign, when } from '../core/build.js';
import { invalid } from '../core/reporter.js';
import { integer } from '../core/values.js';
import { assignTo, designateTarget } from '../expressions/designators.js';
import { lowerInteger, lowerNumber } from '../expressions/expressions.js';
import { lowerSubroutineCall } from '../procedures/calls.js';
import { guardLoopVariable, refuseBranch, type StatementContext } from './flow.js';

export function jumpTo(cx: StatementContext, label: Label, at: Place, what: string): Statement {
  cx.labels.use(label, at, cx.construct, what);
  return jump(label, cx.compilation.site(at));
}

/** Jumps to the nth label when `value` is n. */
function emitSwitch(
  cx: StatementContext,
  value: Expression,
  targets: ast.Label[],
  at: Place,
  what: string,
): void {
  const cases = targets.map((target, i) => {
    cx.labels.use(target.value, target.at, cx.construct, what);
    return { low: i + 1, high: i + 1, label: target.value };
  });
  cx.frame.emit({ kind: 'switch', value, cases, at: cx.compilation.site(at) });
}

export function lowerComputedGoto(
  cx: StatementContext,
  { index, targets, at }: ast.ComputedGoto,
): void {
  emitSwitch(cx, lowerInteger(cx, index, 'the index of a computed GOTO'), targets, at, 'this GOTO');
}

export function lowerCallStatement(cx: StatementContext, node: ast.Call): void {
  const call = lowerSubroutineCall(cx, node);
  const targets = node.arguments.flatMap((argument) =>
    argument.kind === 'alternateReturn' ? argument.label : [],
  );
  if (call && targets.length > 0) emitSwitch(cx, call, targets, node.at, 'this alternate return');
  else if (call) cx.frame.emit(evaluate(call));
}

/** The variable holds the number of the label. */
export function lowerAssignLabel(
  cx: StatementContext,
  { variable, target }: ast.AssignLabel,
): void {
  guardLoopVariable(cx, variable);
  const designated = designateTarget(cx, variable);
  const { type } = designated.datum;
  if (type.base !== 'integer' || type.size < 4)
    invalid(variable.at, `ASSIGN needs an INTEGER variable, and ${variable.name} is not one`);
  if (!cx.unit.formats.has(target.value)) cx.labels.expect(target.value, target.at);
  assignTo(cx, designated, integer(int(target.value)), variable);
}

export function lowerAssignedGoto(
  cx: StatementContext,
  { variable, targets, at }: ast.AssignedGoto,
): void {
  const { labels, construct, frame, unit } = cx;
  const value = lowerInteger(cx, variable, 'the variable of an assigned GOTO');
  const site = cx.compilation.site(at);
  for (const target of targets) labels.use(target.value, target.at, construct, 'this GOTO');
  const assigned = [...(unit.assignedLabels.get(variable.name) ?? [])].filter(
    (label) => !unit.formats.has(label),
  );
  const possible =
    targets.length > 0 ? [...new Set(targets.map((target) => target.value))] : assigned;
  const cases: SwitchCase[] = possible.map((label) => ({ low: label, high: label, label }));
  frame.emit({ kind: 'switch', value, cases, at: site });
  frame.emit(
    fail(
      'illegal-branch',
      site,
      `${variable.name} does not hold a label that this GOTO may jump to`,
      'give it one with ASSIGN',
    ),
  );
  if (targets.length > 0) return;
  // A variable may serve GOTOs on both sides of a directive, so only a GOTO with nowhere to go is wrong.
  labels.later(() => {
    const legal = cases.filter(({ label }) => labels.isWithin(label, construct));
    if (legal.length === 0 && cases.length > 0)
      labels.use(cases[0].label, at, construct, 'this GOTO');
    cases.splice(0, cases.length, ...legal);
  });
}

export function lowerArithmeticIf(cx: StatementContext, node: ast.ArithmeticIf): void {
  const { frame } = cx;
  const { code } = lowerNumber(cx, node.value, 'the value of an arithmetic IF');
  const [negative, zero, positive] = [node.negative, node.zero, node.positive].map(
    ({ value, at }) => jumpTo(cx, value, at, 'this IF'),
  );
  if (node.negative.value === node.zero.value) {
    frame.emit(when(sign('le', code), [zero]));
  } else if (node.negative.value === node.positive.value) {
    frame.emit(when(sign('eq', code), [zero]));
  } else if (node.zero.value === node.positive.value) {
    frame.emit(when(sign('lt', code), [negative]));
  } else {
    const value = frame.once(code);
    frame.emit(when(sign('lt', value), [negative]));
    frame.emit(when(sign('eq', value), [zero]));
  }
  frame.emit(positive);
}

export function lowerReturn(cx: StatementContext, { alternate, at }: ast.Return): void {
  if (cx.construct && !cx.unit.syntax.damage) refuseBranch('RETURN', at, 'out of', cx.construct);
  if (alternate && cx.unit.syntax.kind !== 'subroutine')
    invalid(alternate.at, 'only a SUBROUTINE has alternate returns');
  cx.frame.emit(cx.returning(alternate && lowerInteger(cx, alternate, 'an alternate return')));
}

export function lowerLoopJump(
  cx: StatementContext,
  { kind, constructName, at }: ast.LoopJump,
): void {
  const keyword = kind.toUpperCase();
  let target = cx.enclosing;
  while (
    target &&
    (constructName ? target.constructName !== constructName.name : target.cycle === undefined)
  )
    target = target.outer;
  const label = kind === 'exit' ? target?.exit : target?.cycle;
  if (label === undefined) {
    if (cx.unit.syntax.damage) return;
    invalid(
      at,
      `this ${keyword} is not inside a DO loop${constructName ? ` named ${constructName.name}` : ''}`,
    );
  }
  cx.frame.emit(jumpTo(cx, label, at, keyword));
}

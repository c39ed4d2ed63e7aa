/** Lowers IF blocks and SELECT CASE. */

import { and, int, jump, label, when } from '../build/build.js';
import type { Comparison, Expression } from '../../program/expressions.js';
import type { Label, SwitchCase } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { spanOfText, storedText } from '../core/text.js';
import { asScalar, convertValue, scalar } from '../core/values.js';
import { lowerCode, lowerValue } from '../expressions/expressions.js';
import { compareValues } from '../expressions/operators.js';
import { emitBody, lowerBody, type StatementContext } from './context.js';
import { jumpTo } from './jumps.js';

/** A longer chain of ELSE IF is laid out flat, so that no later pass recurses once for each. */
const LONGEST_NESTED_CHAIN = 24;

export function lowerIf(cx: StatementContext, branches: readonly typed.IfBranch[]): void {
  const { frame } = cx;
  const exit = branches.length > LONGEST_NESTED_CHAIN ? frame.newLabel() : undefined;
  const emitFrom = (first: number): void => {
    for (let i = first; i < branches.length; i++) {
      const { label: own, condition, body, at } = branches[i];
      if (own !== undefined) frame.emit(label(own));
      if (!condition) return emitBody(cx, body);
      const test = frame.settled(() => lowerCode(cx, condition));
      const then = lowerBody(cx, body);
      if (exit === undefined || branches.length - i <= LONGEST_NESTED_CHAIN)
        return frame.emit(
          when(
            test,
            then,
            frame.collect(() => emitFrom(i + 1)),
          ),
        );
      frame.emit(when(test, [...then, jumpTo(cx, { label: exit, at })]));
    }
  };
  emitFrom(0);
  if (exit !== undefined) frame.emit(label(exit));
}

interface Choice extends typed.CaseRange {
  label: Label;
}

/** It becomes a jump to one of its blocks, which are laid out one after another. */
export function lowerSelect(cx: StatementContext, node: typed.SelectCase): void {
  const { frame } = cx;
  const { cases, at } = node;
  const exit = frame.newLabel();
  const labels = cases.map(() => frame.newLabel());
  const choices = cases.flatMap(({ ranges = [] }, i) =>
    ranges.map((range) => ({ ...range, label: labels[i] })),
  );
  frame.isolated(() => emitChoice(cx, node, choices));
  frame.emit(jumpTo(cx, { label: labels[cases.findIndex(({ ranges }) => !ranges)] ?? exit, at }));
  cases.forEach(({ body, at }, i) => {
    frame.emit(label(labels[i]));
    emitBody(cx, body);
    if (i < cases.length - 1) frame.emit(jumpTo(cx, { label: exit, at }));
  });
  frame.emit(label(exit));
}

function emitChoice(cx: Context, node: typed.SelectCase, choices: Choice[]): void {
  const { frame } = cx;
  const at = cx.lowering.site(node.at);
  const value = lowerValue(cx, node.selector);
  if (value.kind === 'scalar' && value.type.base === 'integer' && value.code.type === 'i32')
    return frame.emit({ kind: 'switch', value: value.code, cases: integerCases(choices), at });

  const selector =
    value.kind === 'text'
      ? storedText(spanOfText(cx, value, at))
      : scalar(node.selector.type, frame.once(asScalar(value).code));
  const test = (operator: Comparison, node: typed.Constant | undefined): Expression => {
    if (!node) return int(1);
    const bound = lowerValue(cx, node);
    const alike = bound.kind === 'scalar' ? convertValue(bound, asScalar(selector).type) : bound;
    return compareValues(cx, operator, selector, alike, cx.lowering.sites[at]);
  };
  for (const { low, high, label } of choices) {
    const matches = low === high ? test('eq', low) : and(test('ge', low), test('le', high));
    frame.emit(when(matches, [jump(label, at)]));
  }
}

function integerCases(choices: Choice[]): SwitchCase[] {
  const [least, most] = [-(2 ** 31), 2 ** 31 - 1];
  return choices
    .map(({ low, high, label }) => ({
      low: Math.max(Number(low?.value ?? least), least),
      high: Math.min(Number(high?.value ?? most), most),
      label,
    }))
    .filter(({ low, high }) => low <= high)
    .sort((a, b) => a.low - b.low);
}

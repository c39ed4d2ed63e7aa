/** Lowers SELECT CASE to a jump to one of its blocks, which are laid out one after another. */

import type { Expression } from '../../program/expressions.js';
import type { Label, SwitchCase } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import { and, compare, convert, int, jump, label, numberOf, truth, when } from '../core/build.js';
import { invalid } from '../core/reporter.js';
import { describeValue, scalar, type Scalar, type Text, type Value } from '../core/values.js';
import { constantValue } from '../expressions/constants.js';
import { lower } from '../expressions/expressions.js';
import { compareTexts, spanOfText, storedText } from '../expressions/text.js';
import type { StatementContext } from './flow.js';
import { defineLabel, emitBody, emitGuarded, emitLabel, insideBlock } from './statements.js';

interface Choice {
  low?: ast.Expression;
  high?: ast.Expression;
  label: Label;
  node: ast.Expression | ast.Range;
}

export function lowerSelect(outer: StatementContext, node: ast.SelectCase): void {
  const { frame, compilation } = outer;
  const exit = frame.newLabel();
  const cx = insideBlock(outer, node.constructName, exit);
  const labels = node.cases.map(() => frame.newLabel());
  const choices = node.cases.flatMap(({ values = [] }, i) =>
    values.map((value): Choice => {
      const { low, high } = value.kind === 'range' ? value : { low: value, high: value };
      return { low, high, label: labels[i], node: value };
    }),
  );
  emitGuarded(cx, () => emitChoice(cx, node, choices));
  frame.emit(
    jump(labels[node.cases.findIndex(({ values }) => !values)] ?? exit, compilation.site(node.at)),
  );
  node.cases.forEach((block, i) => {
    frame.emit(label(labels[i]));
    defineLabel(cx, block);
    emitBody(cx, block.body);
    if (i < node.cases.length - 1) frame.emit(jump(exit, compilation.site(block.at)));
  });
  emitLabel(cx, exit, node.end.at);
  defineLabel(cx, node.end);
}

function emitChoice(cx: StatementContext, node: ast.SelectCase, choices: Choice[]): void {
  const at = cx.compilation.site(node.at);
  const value = lower(cx, node.selector);
  if (value.kind === 'scalar' && value.type.base === 'integer' && value.type.value === 'i32') {
    return cx.frame.emit({
      kind: 'switch',
      value: value.code,
      cases: integerCases(cx, value, choices),
      at,
    });
  }
  let selector: Scalar | Text;
  if (value.kind === 'text') selector = storedText(spanOfText(cx, value, at));
  else if (value.kind === 'scalar' && value.type.base !== 'real' && value.type.base !== 'complex')
    selector = scalar(value.type, cx.frame.once(value.code));
  else
    invalid(
      node.selector.at,
      `SELECT CASE needs an INTEGER, LOGICAL or CHARACTER value, and this is ${describeValue(value)}`,
    );

  const test = (operator: 'eq' | 'ge' | 'le', bound: ast.Expression | undefined): Expression => {
    if (!bound) return int(1);
    if (selector.kind === 'text')
      return compareTexts(cx, operator, selector, caseValue(cx, selector, bound), at);
    const { code } = caseValue(cx, selector, bound);
    return selector.type.base === 'logical'
      ? compare(operator, truth(selector.code), truth(code))
      : compare(operator, selector.code, convert('i64', code));
  };
  for (const { low, high, label } of choices) {
    cx.frame.emit(
      when(low === high ? test('eq', low) : and(test('ge', low), test('le', high)), [
        jump(label, at),
      ]),
    );
  }
}

/** A constant of the selector's type. */
function caseValue<Selector extends Scalar | Text>(
  cx: StatementContext,
  selector: Selector,
  node: ast.Expression,
): Selector {
  const value = constantValue(cx, node, 'a CASE value');
  const base = (of: Value) => (of.kind === 'scalar' ? of.type.base : of.kind);
  if (base(value) === base(selector)) return value as Selector;
  invalid(
    node.at,
    `this CASE value is ${describeValue(value)}, but the selector is ${describeValue(selector)}`,
  );
}

function integerCases(cx: StatementContext, selector: Scalar, choices: Choice[]): SwitchCase[] {
  const [least, most] = [-(2 ** 31), 2 ** 31 - 1];
  const bound = (node: ast.Expression | undefined) =>
    node && numberOf(caseValue(cx, selector, node).code);
  const ranges = choices
    .map(({ low, high, label, node }) => ({
      low: Math.max(bound(low) ?? least, least),
      high: Math.min(bound(high) ?? most, most),
      label,
      node,
    }))
    .filter(({ low, high }) => low <= high)
    .sort((a, b) => a.low - b.low);
  return ranges.map(({ low, high, label, node }, i) => {
    if (i > 0 && low <= ranges[i - 1].high)
      invalid(node.at, `the value ${low} is in two CASE lists`);
    return { low, high, label };
  });
}

/** Resolves IF blocks and SELECT CASE. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { numberOf } from '../../typed/constants.js';
import type { CaseRange, Constant, Expression, IfBranch, Statement } from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { describeValue, isTypeless } from '../core/conversions.js';
import { constantValue, resolveValue } from '../expressions/expressions.js';
import {
  guarded,
  guardedCondition,
  labelOf,
  madeLabel,
  resolveBody,
  type StatementContext,
} from './context.js';

/** Resolves a block, which EXIT can leave if it has a name, and the labels at its end. */
export function resolveBlock(
  outer: StatementContext,
  { constructName, end }: Pick<ast.IfBlock, 'constructName' | 'end'>,
  resolve: (cx: StatementContext) => Statement[],
): Statement[] {
  if (!constructName) return resolve(outer).concat(labelOf(outer, end));
  const exit = outer.labels.make();
  const enclosing = { constructName: constructName.name, exit, outer: outer.enclosing };
  const block = resolve({ ...outer, enclosing });
  return block.concat(madeLabel(outer, exit, end.at), labelOf(outer, end));
}

export function resolveIf(outer: StatementContext, node: ast.IfBlock): Statement[] {
  return resolveBlock(outer, node, (cx) => {
    const branches = node.branches.map((branch): IfBranch => {
      labelOf(cx, branch);
      const condition = branch.condition && guardedCondition(cx, branch.condition);
      const body = resolveBody(cx, branch.body);
      return { label: branch.label?.value, condition, body, at: branch.at };
    });
    return [{ kind: 'if', branches }];
  });
}

export function resolveSelect(outer: StatementContext, node: ast.SelectCase): Statement[] {
  return resolveBlock(outer, node, (cx) => {
    const choice = guarded(cx, () => resolveChoice(cx, node));
    const cases = node.cases.map((block, i) => ({
      ranges: choice?.ranges[i],
      body: labelOf(cx, block).concat(resolveBody(cx, block.body)),
      at: block.at,
    }));
    return choice ? [{ kind: 'select', selector: choice.selector, cases, at: node.at }] : [];
  });
}

function resolveChoice(cx: Context, node: ast.SelectCase) {
  const selector = resolveValue(cx, node.selector);
  const { base } = selector.type;
  if (isTypeless(selector) || base === 'real' || base === 'complex' || base === 'derived') {
    invalid(
      node.selector.at,
      `SELECT CASE needs an INTEGER, LOGICAL or CHARACTER value, and this is ${describeValue(selector)}`,
    );
  }
  const value = (bound: ast.Expression | undefined) => bound && caseValue(cx, selector, bound);
  const ranges = node.cases.map(({ values }) =>
    values?.map((item): CaseRange => {
      if (item.kind === 'range') return { low: value(item.low), high: value(item.high) };
      const only = value(item);
      return { low: only, high: only };
    }),
  );
  if (base === 'integer')
    refuseOverlap(
      node,
      ranges.flatMap((list) => list ?? []),
    );
  return { selector, ranges };
}

function caseValue(cx: Context, selector: Expression, node: ast.Expression): Constant {
  const value = constantValue(cx, node, 'a CASE value');
  if (!value.typeless && value.type.base === selector.type.base) return value;
  invalid(
    node.at,
    `this CASE value is ${describeValue(value)}, but the selector is ${describeValue(selector)}`,
  );
}

function refuseOverlap({ cases }: ast.SelectCase, ranges: CaseRange[]): void {
  const nodes = cases.flatMap(({ values = [] }) => values);
  const sorted = ranges
    .map(({ low, high }, i) => ({
      low: numberOf(low) ?? -Infinity,
      high: numberOf(high) ?? Infinity,
      at: nodes[i].at,
    }))
    .filter(({ low, high }) => low <= high)
    .sort((a, b) => a.low - b.low);
  sorted.forEach(({ low, high, at }, i) => {
    const shared = Number.isFinite(low) ? low : Math.min(high, -(2 ** 31));
    if (i > 0 && low <= sorted[i - 1].high) invalid(at, `the value ${shared} is in two CASE lists`);
  });
}

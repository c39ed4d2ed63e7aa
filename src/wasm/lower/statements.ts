/** Lowers statement lists, branches and jumps. */

import { Fault } from '../../diagnostics/fault.js';
import type { Label, Statement, SwitchCase } from '../../program/statements.js';
import { apply, int, offset, set } from '../ir/build.js';
import type { Step, Value } from '../ir/nodes.js';
import type { Activation } from './activation.js';
import { isCompound, jumpIf, lowerParts, lowerValue } from './expressions.js';
import { lowerLabelled, type Resumption } from './jumps.js';
import { lowerDo, lowerWhile } from './loops.js';
import { lowerConstruct } from './openmp.js';
import { assignReference } from './references.js';
import { markStack } from './stack.js';

type Node<Kind> = Extract<Statement, { kind: Kind }>;

/** Up to this many cases are tested one by one. A table has at most this many slots a case. */
const FEW_CASES = 3;
const SPARSEST_TABLE = 8;

export function lowerList(
  cx: Activation,
  list: readonly Statement[],
  resumption?: Resumption,
): void {
  const lower = (node: Statement): void => lowerStatement(cx, node);
  if (list.some(({ kind }) => kind === 'label')) lowerLabelled(cx, list, lower, resumption);
  else list.forEach(lower);
}

function lowerStatement(cx: Activation, node: Statement): void {
  const { builder } = cx;
  switch (node.kind) {
    case 'assign':
      return assignReference(cx, node.to, () => lowerParts(cx, node.value));
    case 'evaluate':
      return void lowerParts(cx, node.value);
    case 'if':
      return lowerIf(cx, node);
    case 'do':
      return lowerDo(cx, node);
    case 'while':
      return lowerWhile(cx, node);
    case 'goto':
      return jump(cx, node.label);
    case 'switch': {
      const cases = node.cases.filter(({ low, high }) => low <= high).sort((a, b) => a.low - b.low);
      return lowerCases(cx, builder.share(lowerValue(cx, node.value)), cases);
    }
    case 'return':
      if (node.value)
        lowerParts(cx, node.value).forEach((part, i) => builder.emit(set(cx.result[i], part)));
      return jump(cx);
    case 'scope':
      cx.scopes.push(markStack(builder));
      lowerList(cx, node.body);
      return cx.scopes.pop()?.();
    case 'fail': {
      const { code, message, ...details } = node.finding;
      return builder.emit({
        kind: 'fail',
        failure: cx.failure([], () => new Fault(code, message, details)),
      });
    }
    case 'label':
    case 'undefine':
      return;
    case 'parallel':
    case 'task':
    case 'workshare':
    case 'reduce':
    case 'atomic':
    case 'barrier':
    case 'critical':
    case 'master':
    case 'ordered':
    case 'flush':
      return lowerConstruct(cx, node);
  }
}

/** With no label, a RETURN. */
function jump(cx: Activation, label?: Label): void {
  const route = label === undefined ? undefined : cx.routes.get(label);
  cx.scopes[route?.scopes ?? 0]?.();
  if (route) route.go();
  else cx.exit(label);
}

function lowerIf(cx: Activation, node: Node<'if'>): void {
  const { builder } = cx;
  const then = (): void => lowerList(cx, node.then);
  const otherwise = (): void => lowerList(cx, node.else);
  if (!isCompound(node.condition))
    return builder.when(lowerValue(cx, node.condition), then, otherwise);
  if (node.then.length === 1 && node.then[0].kind === 'goto') {
    jumpIf(cx, node.condition, true, then);
    return otherwise();
  }
  builder.enclose((leave) => {
    builder.enclose((skip) => {
      jumpIf(cx, node.condition, false, skip);
      then();
      if (node.else.length > 0) leave();
    });
    otherwise();
  });
}

/** The cases are in order. */
function lowerCases(cx: Activation, value: Value, cases: SwitchCase[]): void {
  const { builder } = cx;
  if (cases.length <= FEW_CASES) {
    for (const { low, high, label } of cases) {
      builder.when(apply('i32.le_u', offset(value, -low), int(high - low)), () => jump(cx, label));
    }
  } else if (cases[cases.length - 1].high - cases[0].low < SPARSEST_TABLE * cases.length) {
    lowerTable(cx, value, cases);
  } else {
    const middle = cases.length >> 1;
    builder.when(
      apply('i32.lt_s', value, int(cases[middle].low)),
      () => lowerCases(cx, value, cases.slice(0, middle)),
      () => lowerCases(cx, value, cases.slice(middle)),
    );
  }
}

function lowerTable(cx: Activation, value: Value, cases: SwitchCase[]): void {
  const { builder } = cx;
  const first = cases[0].low;
  builder.enclose((_, otherwise) => {
    const labels: symbol[] = Array(cases[cases.length - 1].high - first + 1).fill(otherwise);
    let steps: Step[] = [{ kind: 'table', value: offset(value, -first), labels, otherwise }];
    for (const { low, high, label: target } of cases) {
      const label = Symbol();
      labels.fill(label, low - first, high - first + 1);
      steps = [{ kind: 'block', label, body: steps }, ...builder.collect(() => jump(cx, target))];
    }
    builder.emitAll(steps);
  });
}

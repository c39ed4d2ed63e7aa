/**
 * gfortran evaluates both operands of .AND. and .OR., so that `X .LT. 0 .OR. RANF() .LT. P` always
 * draws a number. ompf evaluates the second where it has side effects, unless the first guards its
 * subscripts: `I .LE. N .AND. A(I) .GT. 0` must not be a bounds error.
 */

import { calleeOf, type Callee, type CallGraph } from '../../analysis/calls.js';
import { hasSideEffects } from '../../analysis/effects.js';
import type { Expression, ExpressionOf, Reference } from '../../program/expressions.js';
import type { Draft } from '../../program/program.js';
import { evaluations, indicesOf, referencesOf, walk } from '../../program/tree.js';

/** An .AND. or .OR. that skips its second operand when the first decides. */
export interface Connective {
  operator: 'and' | 'or';
  node: ExpressionOf<'select'>;
}

const FALSE: Expression = { op: 'constant', type: 'i32', value: 0 };
const TRUE: Expression = { op: 'constant', type: 'i32', value: 1 };

export function keepSideEffects(connectives: readonly Connective[], graph: CallGraph): void {
  let noticed: ((callee: Callee) => boolean) | undefined;
  const isNoticed = (callee: number | Expression) =>
    (noticed ??= graph.reaching(({ body }) => hasSideEffects(body, () => false)))(calleeOf(callee));
  for (const { operator, node } of connectives) {
    const second = operator === 'and' ? node.then : node.else;
    if (!hasSideEffects(evaluations([second]), isNoticed) || guards(node.condition, second))
      continue;
    const [left, right] = [node.condition, second].map(zeroOrOne);
    const draft: Draft<typeof node> = node;
    draft.condition = { op: 'binary', type: 'i32', operator, left, right };
    [draft.then, draft.else] = [TRUE, FALSE];
  }
}

function zeroOrOne(value: Expression): Expression {
  if (value.op === 'compare') return value;
  return { op: 'compare', type: 'i32', operator: 'ne', left: value, right: FALSE };
}

function referencesIn(values: readonly Expression[]): Reference[] {
  const found: Reference[] = [];
  walk(evaluations(values), { expression: (node) => void found.push(...referencesOf(node)) });
  return found;
}

/** Whether `first` tests a variable on which a subscript or a substring in `second` depends. */
function guards(first: Expression, second: Expression): boolean {
  const tested = new Set(referencesIn([first]).map(({ variable }) => variable));
  const indices = referencesIn([second]).flatMap(indicesOf);
  return referencesIn(indices).some(({ variable }) => tested.has(variable));
}

/** Recognises the assignments that make a variable's new value out of its old one. */

import { sameVariable } from '../../analysis/alias.js';
import type { Expression, Reference } from '../../program/expressions.js';
import type { Statement } from '../../program/statements.js';
import { loadsOf, subexpressions } from '../../program/tree.js';

export interface Update {
  /** The reads of the old value. */
  reads: Reference[];
  /** As a REDUCTION clause spells it, if one could do the job. */
  operator?: string;
}

const OPERATORS: Record<string, string | undefined> = {
  add: '+',
  subtract: '+',
  multiply: '*',
  min: 'MIN',
  max: 'MAX',
  and: 'IAND',
  or: 'IOR',
  xor: 'IEOR',
};

function sameValue(a: Expression, b: Expression): boolean {
  if (a.op === 'load') return b.op === 'load' && sameElement(a.from, b.from);
  if (a.op === 'constant') return b.op === 'constant' && a.value === b.value;
  const name = (node: Expression) => `${node.op} ${'operator' in node ? node.operator : ''}`;
  return name(a) === name(b) && sameValues(subexpressions(a), subexpressions(b));
}

function sameValues(a: readonly Expression[], b: readonly Expression[]): boolean {
  return a.length === b.length && a.every((node, i) => sameValue(node, b[i]));
}

function sameElement(a: Reference, b: Reference): boolean {
  return sameVariable(a.variable, b.variable) && sameValues(a.subscripts, b.subscripts);
}

/** The one operator on the way from the top of `node` to `old`: '' for none, undefined for several. */
function operatorAbove(node: Expression, old: Reference): string | undefined {
  if (node.op === 'load') return node.from === old ? '' : undefined;
  const inner = subexpressions(node).find((operand) => loadsOf(operand).includes(old));
  const below = inner && operatorAbove(inner, old);
  if (node.op === 'convert' || node.op === 'compare') return below;
  let own: string | undefined;
  if (node.op === 'binary' && (node.operator !== 'subtract' || inner === node.left)) {
    own = OPERATORS[node.operator];
  } else if (node.op === 'select') {
    own = node.else.op === 'constant' ? '.AND.' : '.OR.';
  }
  return below === '' || below === own ? own : undefined;
}

/** `IF (X .GT. BIG) BIG = X` */
function extremum(to: Reference, value: Expression, guard: Statement | undefined) {
  if (guard?.kind !== 'if' || guard.condition.op !== 'compare') return undefined;
  const { operator, left, right } = guard.condition;
  if (operator === 'eq' || operator === 'ne') return undefined;
  const [old, other] = sameValue(left, value) ? [right, left] : [left, right];
  if (old.op !== 'load' || !sameElement(old.from, to) || !sameValue(other, value)) return undefined;
  const keepsLarger = (operator === 'gt' || operator === 'ge') === (other === left);
  return { reads: [old.from], operator: keepsLarger ? 'MAX' : 'MIN' };
}

/** `guard` is the statement directly around the assignment. */
export function updateOf(
  { to, value }: Extract<Statement, { kind: 'assign' }>,
  guard: Statement | undefined,
): Update | undefined {
  const reads = loadsOf(value).filter((read) => sameElement(read, to));
  if (reads.length === 0) return extremum(to, value, guard);
  return { reads, operator: (reads.length === 1 && operatorAbove(value, reads[0])) || undefined };
}

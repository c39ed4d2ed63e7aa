/** A loop without a trip count polls if nothing that it works out can end it. */

import type { Expression } from '../../program/expressions.js';
import type { Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { jumpsOf, loadsOf } from '../../program/tree.js';
import { mayBeShared, sameBlock } from '../alias.js';
import { Parts, type Change } from './parts.js';

function conditionsOf(node: Statement): Expression[] {
  if (node.kind === 'if' || node.kind === 'while') return [node.condition];
  return node.kind === 'switch' ? [node.value] : [];
}

const TEAMWORK: readonly Statement['kind'][] = [
  'parallel',
  'task',
  'workshare',
  'barrier',
  'ordered',
];

/** `tested` are the variables on which its conditions depend. */
export function pollingOf({ statements, changes, calls }: Parts) {
  const tested = new Set<Variable>();
  const settled = new Set<Change>();

  /** `path` holds the changes being looked into: one met again feeds on itself, as a count does. */
  function steady(values: Expression[] | undefined, path: Change[]): boolean {
    const parts = values && Parts.of(values);
    if (!parts?.hasSteadyServices) return false;
    return parts.references.every(({ variable }) => {
      tested.add(variable);
      return changes.every((change) => {
        if (settled.has(change) || !sameBlock(change.variable, variable)) return true;
        if (path.includes(change) || !steady(change.source, [...path, change])) return false;
        return Boolean(settled.add(change));
      });
    });
  }

  const cooperates = statements.some(({ kind }) => TEAMWORK.includes(kind));
  const polls = calls.length === 0 && !cooperates && steady(statements.flatMap(conditionsOf), []);
  return { polls, tested };
}

const IDLE: readonly Statement['kind'][] = ['flush', 'if', 'label', 'goto', 'switch', 'return'];

function isCopyOrCount(value: Expression): boolean {
  if (value.op === 'binary') {
    return value.operator === 'add' && value.left.op === 'load' && value.right.op === 'constant';
  }
  return ['load', 'constant', 'compare', 'service'].includes(value.op);
}

function watches(node: Statement): boolean {
  const tested = conditionsOf(node).flatMap(loadsOf);
  return node.kind === 'atomic' || tested.some(({ variable }) => mayBeShared(variable));
}

/** Whether a loop that polls, or has a trip count, tests shared data and computes nothing. */
export function idles({ statements: [head, ...body], calls }: Parts): boolean {
  // SLEEP and PRINT stand for work in a loop with a count, and pass the time in one without.
  const isOpen = head.kind !== 'do';
  const isIdle = (node: Statement) =>
    IDLE.includes(node.kind) ||
    (node.kind === 'atomic' && node.access === 'read') ||
    (isOpen && (node.kind === 'evaluate' || (node.kind === 'assign' && isCopyOrCount(node.value))));
  if (calls.length > 0 || !body.every(isIdle)) return false;
  return isOpen || (body.some(watches) && jumpsOf(head).length > 0);
}

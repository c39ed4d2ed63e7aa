/** Resolves TASK, TASKLOOP and TASKGROUP. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { constant } from '../../typed/constants.js';
import type { Dependence, Statement, Task } from '../../typed/tree.js';
import { LOGICAL } from '../../typed/types.js';
import { resolveDesignator } from '../expressions/designators.js';
import {
  guarded,
  guardedCondition,
  resolveBody,
  type StatementContext,
} from '../statements/context.js';
import { cancellable } from './cancel.js';
import { findClause, integerOf, resolveSharingClauses } from './clauses.js';
import { conditionOf, sharingOf, type Directive } from './leaves.js';
import { resolveLoopNest } from './loop-nest.js';
import { inside } from './nesting.js';

interface Clauses {
  clauses: readonly ast.Clause[];
  at: Place;
}

function emptyTask(
  cx: StatementContext,
  construct: Task['construct'],
  { clauses, at }: Clauses,
): Task {
  return {
    kind: 'task',
    construct,
    dependences: clauses.flatMap((clause) => dependencesOf(cx, clause)),
    default: findClause(clauses, 'default')?.sharing ?? 'inherited',
    sharing: new Map(),
    loops: [],
    innerVariables: [],
    body: [],
    at,
    end: at,
  };
}

function dependencesOf(cx: StatementContext, clause: ast.Clause): Dependence[] {
  if (clause.kind !== 'depend') return [];
  const resolve = (node: ast.Expression): Dependence => ({
    type: clause.type,
    item:
      resolveDesignator(cx, node) ??
      invalid(node.at, 'DEPEND takes variables, array elements and array sections'),
  });
  return clause.items.flatMap((node) => guarded(cx, () => resolve(node)) ?? []);
}

/** The task of a TASKWAIT or a TARGET directive, if its clauses call for one. It has no body yet. */
export function carrierTask(
  cx: StatementContext,
  construct: 'target' | 'taskwait',
  node: Clauses,
): Task | undefined {
  const has = (kind: ast.Clause['kind']) => findClause(node.clauses, kind) !== undefined;
  if (!has('depend') && !has('nowait') && !has('in_reduction')) return undefined;
  return {
    ...emptyTask(cx, construct, node),
    condition: constant(LOGICAL, BigInt(has('nowait')), node.at),
  };
}

function taskOf(cx: StatementContext, directive: Directive, leaf: 'TASK' | 'TASKLOOP'): Task {
  const { node } = directive;
  const final = findClause(node.clauses, 'final')?.value;
  // PRIORITY is a hint, so it is only checked.
  integerOf(cx, node.clauses, 'priority');
  return {
    ...emptyTask(cx, leaf === 'TASK' ? 'task' : 'taskloop', node),
    condition: conditionOf(cx, node.clauses, leaf),
    final: final && guardedCondition(cx, final),
    isMergeable: findClause(node.clauses, 'mergeable') !== undefined,
    sharing: sharingOf(directive, leaf),
    end: node.end,
  };
}

export function resolveTask(
  cx: StatementContext,
  directive: Directive,
  body: ast.Statement[],
): Task {
  const task = taskOf(cx, directive, 'TASK');
  const inner = inside(cx, 'TASK', task.at);
  return { ...task, body: cancellable(inner, resolveBody(inner, body)) };
}

export function resolveTaskloop(cx: StatementContext, directive: Directive): Statement[] {
  const { clauses, at, end } = directive.node;
  const { before, after, loops, innerVariables, body } = resolveLoopNest(cx, directive);
  const task: Task = {
    ...taskOf(cx, directive, 'TASKLOOP'),
    grainsize: integerOf(cx, clauses, 'grainsize'),
    isStrict: findClause(clauses, 'grainsize')?.isStrict,
    tasks: integerOf(cx, clauses, 'num_tasks'),
    loops,
    innerVariables,
    body,
  };
  for (const [variable, item] of task.sharing)
    if (item.attribute === 'reduction') task.sharing.set(variable, { modifier: 'task', ...item });
  const nogroup = findClause(clauses, 'nogroup');
  if (nogroup && findClause(clauses, 'reduction')) {
    const message = 'a TASKLOOP with REDUCTION must wait for its tasks, so it cannot have NOGROUP';
    cx.resolution.reporter.report('syntax', nogroup.at, message);
  }
  return [...before, nogroup ? task : { kind: 'taskgroup', body: [task], at, end }, ...after];
}

/** Each task of a TASK_REDUCTION combines into the original itself, so the group only waits. */
export function resolveTaskgroup(
  cx: StatementContext,
  { clauses, at, end }: ast.OmpConstruct,
  body: ast.Statement[],
): Statement {
  resolveSharingClauses(cx, clauses);
  return { kind: 'taskgroup', body: resolveBody(inside(cx, 'TASKGROUP', at), body), at, end };
}

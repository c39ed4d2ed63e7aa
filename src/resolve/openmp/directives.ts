/** Resolves an OpenMP construct, one leaf inside the other. */

import type * as ast from '../../ast/ast.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Expression, Statement } from '../../typed/tree.js';
import { INTEGER, LOGICAL } from '../../typed/types.js';
import { convert } from '../core/conversions.js';
import { guarded, resolveBody, type StatementContext } from '../statements/context.js';
import { resolveAtomic } from './atomic.js';
import { integerOf } from './clauses.js';
import { splitDirective, type Directive } from './leaves.js';
import { resolveSharedLoop } from './loops.js';
import { checkCritical, checkMaster, checkOrdered, inside, isOrderedBlock } from './nesting.js';
import { resolveRegion, resolveTarget } from './regions.js';
import { resolveStandAlone } from './stand-alone.js';
import { resolveTask, resolveTaskgroup, resolveTaskloop } from './tasks.js';
import { resolveSections, resolveSingle } from './work-sharing.js';

export function resolveDirective(cx: StatementContext, node: ast.OmpStatement): Statement[] {
  if (node.kind === 'ompStandAlone') return guarded(cx, () => resolveStandAlone(cx, node)) ?? [];
  return resolveLeaf(cx, splitDirective(cx, node), 0);
}

function resolveLeaf(cx: StatementContext, directive: Directive, index: number): Statement[] {
  const { node, leaves } = directive;
  const { clauses, at } = node;
  const body = node.kind === 'ompBlock' ? node.body : [];
  const rest = (inner: StatementContext) =>
    index + 1 < leaves.length ? resolveLeaf(inner, directive, index + 1) : resolveBody(inner, body);
  const leaf = leaves[index];
  switch (leaf) {
    case 'PARALLEL':
    case 'TEAMS':
      return [resolveRegion(cx, directive, leaf, rest)];
    case 'TARGET':
      return [resolveTarget(cx, directive, rest)];
    case 'TARGET DATA':
      return rest(inside(cx, leaf, at));
    case 'DISTRIBUTE':
    case 'DO':
    case 'SIMD':
    case 'LOOP':
      return leaf === directive.core ? resolveSharedLoop(cx, directive) : rest(cx);
    case 'SECTIONS':
      return [resolveSections(cx, directive)];
    case 'SINGLE':
    case 'WORKSHARE':
      return [resolveSingle(cx, directive, leaf, body)];
    case 'TASK':
      return [resolveTask(cx, directive, body)];
    case 'TASKLOOP':
      return resolveTaskloop(cx, directive);
    case 'TASKGROUP':
      return [resolveTaskgroup(cx, node, body)];
    case 'MASTER':
    case 'MASKED': {
      guarded(cx, () => checkMaster(cx, leaf, at));
      const filter = integerOf(cx, clauses, 'filter');
      const inner = rest(inside(cx, leaf, at));
      if (!filter) return [{ kind: 'master', body: inner, at }];
      return [{ kind: 'if', branches: [{ condition: isThread(cx, filter), body: inner, at }] }];
    }
    case 'ORDERED':
      // The iterations of a SIMD loop run in order anyway.
      if (!isOrderedBlock(node)) return rest(inside(cx, leaf, at));
      guarded(cx, () => checkOrdered(cx, at));
      return [{ kind: 'ordered', body: rest(inside(cx, leaf, at)), at }];
    case 'CRITICAL': {
      const name = (node.kind === 'ompBlock' && node.name?.name) || '';
      guarded(cx, () => checkCritical(cx, name, at));
      return [
        { kind: 'critical', name, body: rest(inside(cx, leaf, at, { criticalName: name })), at },
      ];
    }
    case 'ATOMIC':
      return resolveAtomic(cx, clauses, body, at);
  }
}

function isThread(cx: StatementContext, number: Expression): Expression {
  const { at } = number;
  const [name, shape] = ['OMP_GET_THREAD_NUM', SCALAR];
  const left: Expression = { op: 'intrinsic', name, args: [], type: INTEGER, shape, at };
  const right = convert(cx, number, INTEGER);
  return { op: 'binary', operator: 'eq', left, right, type: LOGICAL, shape, at };
}

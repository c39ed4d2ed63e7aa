/** Resolves an OpenMP directive and its block. */

import type * as ast from '../../ast/ast.js';
import { refuse } from '../../diagnostics/reporter.js';
import { define, valueOf } from '../../typed/expressions.js';
import type { Expression, ListItem, Parallel, Sharing, Statement } from '../../typed/tree.js';
import { isThreadprivate } from '../../typed/variables.js';
import { resolveInteger } from '../expressions/expressions.js';
import {
  guarded,
  guardedCondition,
  labelOf,
  resolveBody,
  type StatementContext,
} from '../statements/context.js';
import { resolveAtomic } from './atomic.js';
import { findClause, listsOf, resolveList, resolveSharingClauses } from './clauses.js';
import { checkCritical, checkMaster, checkOrdered, checkWholeTeam, inside } from './nesting.js';
import { resolveChunk, resolveWorkSharing, type WorkSharingSyntax } from './work-sharing.js';

export function resolveDirective(cx: StatementContext, node: ast.OmpStatement): Statement[] {
  const { at } = node;
  switch (node.kind) {
    case 'ompParallel': {
      const region = resolveRegion(cx, node);
      return [{ ...region, body: resolveBody(inside(cx, 'PARALLEL', at), node.body) }];
    }
    case 'ompParallelDo':
    case 'ompParallelSections':
    case 'ompParallelWorkshare':
      return [resolveCombined(cx, node)];
    case 'ompDo':
    case 'ompSections':
    case 'ompSingle':
    case 'ompWorkshare': {
      guarded(cx, () => checkWholeTeam(cx, node.kind.slice('omp'.length).toUpperCase(), at));
      const sharing = resolveSharingClauses(cx, node.clauses);
      const waits = !findClause(node.clauses, 'nowait');
      return resolveWorkSharing(cx, node, {
        sharing,
        listed: sharing,
        waits,
        chunk: resolveChunk(cx, node),
      });
    }
    case 'ompMaster':
      guarded(cx, () => checkMaster(cx, at));
      return [{ kind: 'master', body: resolveBody(inside(cx, 'MASTER', at), node.body), at }];
    case 'ompOrdered':
      guarded(cx, () => checkOrdered(cx, at));
      return [{ kind: 'ordered', body: resolveBody(inside(cx, 'ORDERED', at), node.body), at }];
    case 'ompCritical': {
      const name = node.name?.name ?? '';
      guarded(cx, () => checkCritical(cx, name, at));
      const body = resolveBody(inside(cx, 'CRITICAL', at, { criticalName: name }), node.body);
      return [{ kind: 'critical', name, body, at }];
    }
    case 'ompBarrier':
      guarded(cx, () => checkWholeTeam(cx, 'BARRIER', at));
      return [{ kind: 'barrier', at }];
    case 'ompAtomic': {
      const labels = node.body.flatMap((statement) => labelOf(cx, statement));
      return labels.concat(guarded(cx, () => resolveAtomic(cx, node)) ?? []);
    }
    case 'ompFlush': {
      const items = node.items.length === 0 ? undefined : resolveList(cx, node.items);
      return [{ kind: 'flush', items, at }];
    }
  }
}

/** The clauses of a region. The caller gives it its body. */
function resolveRegion(cx: StatementContext, { clauses, at, end }: WorkSharingSyntax): Parallel {
  const sharing = resolveSharingClauses(cx, clauses);
  const condition = findClause(clauses, 'if')?.value;
  const threads = findClause(clauses, 'numThreads')?.value;
  return {
    kind: 'parallel',
    condition: condition && guardedCondition(cx, condition),
    threads: threads && guarded(cx, () => resolveInteger(cx, threads, 'NUM_THREADS')),
    definitions: [],
    default: findClause(clauses, 'default')?.sharing ?? 'shared',
    sharing,
    copyIn: listsOf(cx, clauses, 'copyin').flatMap(
      (item) => guarded(cx, () => checkCopyIn(item)) ?? [],
    ),
    body: [],
    at,
    end,
  };
}

function checkCopyIn(item: ListItem): ListItem {
  if (isThreadprivate(item.variable)) return item;
  const { name } = item.variable;
  refuse('data-scope', item.at, `${name} is not THREADPRIVATE, so it cannot be in COPYIN`, {
    help: `use FIRSTPRIVATE(${name})`,
  });
}

/** Only LASTPRIVATE needs the inner construct; the region does the rest. */
function resolveCombined(cx: StatementContext, node: WorkSharingSyntax): Parallel {
  const region = resolveRegion(cx, node);
  const listed = new Map(region.sharing);
  const sharing = new Map([...listed].filter(([, { attribute }]) => attribute === 'lastprivate'));
  for (const { variable, at } of sharing.values())
    region.sharing.set(variable, {
      variable,
      attribute: 'shared',
      explicit: true,
      at,
    } satisfies Sharing);
  const size = resolveChunk(cx, node);
  const chunk = size && evaluatedBeforeFork(region, size);
  const clauses = { sharing, listed, waits: false, chunk };
  return { ...region, body: resolveWorkSharing(inside(cx, 'PARALLEL', node.at), node, clauses) };
}

function evaluatedBeforeFork({ definitions }: Parallel, value: Expression): Expression {
  if (value.op === 'constant') return value;
  const definition = define('CHUNK', value);
  definitions.push(definition);
  return valueOf(definition.binding, value.at);
}

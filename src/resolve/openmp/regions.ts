/** Resolves PARALLEL, TEAMS and TARGET. */

import type * as ast from '../../ast/ast.js';
import { refuse } from '../../diagnostics/reporter.js';
import { define, valueOf } from '../../typed/expressions.js';
import type { Category, ListItem, Parallel, Statement, Task } from '../../typed/tree.js';
import { isThreadprivate } from '../../typed/variables.js';
import { baseName } from '../core/syntax-walk.js';
import { guarded, type StatementContext } from '../statements/context.js';
import { cancellableRegion } from './cancel.js';
import { findClause, integerOf, listsOf, resolveList } from './clauses.js';
import { conditionOf, sharingOf, type Directive } from './leaves.js';
import { resolveChunk } from './loops.js';
import { inside } from './nesting.js';
import { carrierTask } from './tasks.js';

/** Resolves what is inside a leaf. */
type Rest = (inner: StatementContext) => Statement[];

export function resolveRegion(
  cx: StatementContext,
  directive: Directive,
  leaf: 'PARALLEL' | 'TEAMS',
  rest: Rest,
): Parallel {
  const { clauses, at, end } = directive.node;
  const region: Parallel = {
    kind: 'parallel',
    definitions: [],
    default: findClause(clauses, 'default')?.sharing ?? 'shared',
    sharing: sharingOf(directive, leaf),
    copyIn: [],
    body: [],
    at,
    end,
  };
  if (leaf === 'TEAMS') {
    region.league = 'teams';
    region.threads = integerOf(cx, clauses, 'num_teams');
    region.threadLimit = integerOf(cx, clauses, 'thread_limit');
  } else {
    region.condition = conditionOf(cx, clauses, leaf);
    region.threads = integerOf(cx, clauses, 'num_threads');
    region.copyIn = listsOf(cx, clauses, 'copyin').flatMap(
      (item) => guarded(cx, () => checkCopyIn(item)) ?? [],
    );
    evaluateChunkBeforeFork(cx, directive, region);
  }
  const inner = inside(cx, leaf, at);
  region.body = cancellableRegion(inner, rest(inner), end);
  return region;
}

function checkCopyIn(item: ListItem): ListItem {
  if (isThreadprivate(item.variable)) return item;
  const { name } = item.variable;
  refuse('data-scope', item.at, `${name} is not THREADPRIVATE, so it cannot be in COPYIN`, {
    help: `use FIRSTPRIVATE(${name})`,
  });
}

function evaluateChunkBeforeFork(cx: StatementContext, directive: Directive, region: Parallel) {
  const chunk = (directive.chunk = resolveChunk(cx, directive.node.clauses, 'schedule'));
  if (!chunk || chunk.op === 'constant') return;
  const definition = define('CHUNK', chunk);
  region.definitions.push(definition);
  directive.chunk = valueOf(definition.binding, chunk.at);
}

/** On the host, mapped data is the original data. Only what is FIRSTPRIVATE is copied. */
export function resolveTarget(
  cx: StatementContext,
  directive: Directive,
  rest: Rest,
): Parallel | Task {
  const { node, leaves } = directive;
  const { clauses, at, end } = node;
  const sharing = sharingOf(directive, 'TARGET');
  for (const item of resolveList(cx, clauses.flatMap(mappedBy), true)) {
    if (!sharing.has(item.variable))
      sharing.set(item.variable, { ...item, attribute: 'shared', explicit: true });
  }
  const region: Parallel = {
    kind: 'parallel',
    league: 'target',
    threadLimit: leaves.includes('TEAMS') ? undefined : integerOf(cx, clauses, 'thread_limit'),
    definitions: [],
    default: copiedCategories(clauses),
    sharing,
    copyIn: [],
    body: rest(inside(cx, 'TARGET', at)),
    at,
    end,
  };
  const task = carrierTask(cx, 'target', node);
  if (!task) return region;
  // The task takes the copies when it is generated, and the region then works on those.
  for (const [variable, item] of sharing) {
    if (item.attribute === 'private') continue;
    task.sharing.set(variable, item);
    sharing.set(variable, { variable, attribute: 'shared', explicit: true, at: item.at });
  }
  return { ...task, default: region.default, body: [{ ...region, default: 'shared' }], end };
}

function mappedBy(clause: ast.Clause): ast.OmpListItem[] {
  if (!['map', 'is_device_ptr', 'has_device_addr'].includes(clause.kind) || !('items' in clause))
    return [];
  return clause.items.flatMap((item) =>
    item.kind === 'commonName' ? item : (baseName(item) ?? []),
  );
}

const CATEGORIES: readonly Category[] = ['scalar', 'aggregate', 'pointer', 'allocatable'];

function copiedCategories(clauses: readonly ast.Clause[]): Category[] {
  const defaults = clauses.filter((clause) => clause.kind === 'defaultmap');
  return CATEGORIES.filter((wanted) => {
    const clause = defaults.find(
      ({ category = 'all' }) => category === 'all' || category === wanted,
    );
    const behavior = clause?.behavior ?? 'default';
    return behavior === 'firstprivate' || (behavior === 'default' && wanted === 'scalar');
  });
}

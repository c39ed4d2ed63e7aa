/** Outlines a PARALLEL region as a procedure that each thread of the team calls. */

import type { Expression } from '../../program/expressions.js';
import type { Parallel } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import { addressOf, read, service, sign, when, whole } from '../core/build.js';
import { isThreadprivate } from '../core/entities.js';
import { Frame } from '../core/frame.js';
import { refuse } from '../core/reporter.js';
import { visitStatements } from '../core/syntax-walk.js';
import { lowerCondition, lowerInteger } from '../expressions/expressions.js';
import { resolveJumps } from '../passes/flatten.js';
import type { StatementContext } from '../statements/flow.js';
import { guardedValue } from '../statements/statements.js';
import { findClause, membersOfClauses, type Listed } from './clauses.js';
import { emitCopy, RegionEnvironment, viewAt } from './data-environment.js';
import { inside } from './directives.js';
import { associatedLoops } from './loop-nest.js';

type Region = ast.OmpBlock | ast.OmpDo | ast.OmpSections;

/** `emitBody` is given the chunk size of a combined directive, which is evaluated before the fork. */
export function lowerRegion(
  outer: StatementContext,
  node: Region,
  listed: readonly Listed[],
  emitBody: (cx: StatementContext, chunk?: Expression) => void,
): void {
  const { compilation } = outer;
  const { clauses } = node;
  const frame = new Frame(compilation, compilation.reserveProcedure(), node.at, outer.frame);
  const evaluated = (
    value: ast.Expression | undefined,
    lower: (value: ast.Expression) => Expression,
  ) => value && guardedValue(outer, () => lower(value));
  const condition = evaluated(findClause(clauses, 'if')?.value, (value) =>
    lowerCondition(outer, value),
  );
  const threads = evaluated(findClause(clauses, 'numThreads')?.value, (value) =>
    lowerInteger(outer, value, 'NUM_THREADS'),
  );
  const chunk = evaluated(findClause(clauses, 'schedule')?.chunk, (value) =>
    lowerInteger(outer, value, 'a chunk size'),
  );

  const environment = new RegionEnvironment(outer, frame, node.at, {
    rule: findClause(clauses, 'default')?.sharing ?? 'shared',
    shared: new Map(
      listed.filter(({ clause }) => clause === 'shared').map(({ entity, at }) => [entity, at]),
    ),
    loopVariables: sequentialLoopVariables(outer, node),
  });
  environment.apply(listed.filter(({ clause }) => clause !== 'shared'));
  const cx = inside({ ...outer, frame, scope: environment }, 'PARALLEL', node.at);
  const body = frame.collect(() => {
    emitCopyIn(outer, cx, node);
    emitBody(cx, chunk && (chunk.op === 'constant' ? chunk : read(frame.capture(chunk))));
    environment.close(node.end);
  });
  // An assigned GOTO knows where it may go only when every label of the unit is defined.
  outer.labels.later(() =>
    frame.finish({ name: outer.unit.name, kind: 'region' }, resolveJumps(frame, body)),
  );

  const parallel: Parallel = {
    kind: 'parallel',
    region: frame.index,
    args: frame.captured,
    at: compilation.site(node.at),
    endAt: compilation.site(node.end),
  };
  outer.frame.emitAll(environment.beforeFork);
  outer.frame.emit({ ...parallel, ...(condition && { condition }), ...(threads && { threads }) });
}

/** These are private in the innermost region that holds their loop, unless a clause says otherwise. */
function sequentialLoopVariables(cx: StatementContext, region: Region): Set<string> {
  const names = new Set<string>();
  const shared = new Set<ast.Statement>();
  const addImplied = (items: readonly ast.ListItem[]): void => {
    for (const item of items) {
      if (item.kind !== 'impliedDo') continue;
      names.add(item.variable.name);
      addImplied(item.items);
    }
  };
  visitStatements([region], (statement) => {
    if (statement !== region && statement.kind.startsWith('ompParallel')) return false;
    if ('loop' in statement) for (const loop of associatedLoops(cx, statement)) shared.add(loop);
    if (statement.kind === 'io') addImplied(statement.items);
    if (statement.kind === 'do' && statement.control.kind === 'counted' && !shared.has(statement))
      names.add(statement.control.variable.name);
    return true;
  });
  return names;
}

/** The master must not change its copies until every other thread has read them. */
function emitCopyIn(outer: StatementContext, cx: StatementContext, node: Region): void {
  const { frame, compilation } = cx;
  const members = membersOfClauses(outer, node.clauses, 'copyin');
  if (members.length === 0) return;
  const copies = frame.collect(() => {
    for (const { entity, at } of members) {
      compilation.reporter.guard(() => {
        if (!isThreadprivate(entity)) {
          refuse(
            'data-scope',
            at,
            `${entity.name} is not THREADPRIVATE, so it cannot be in COPYIN`,
            { help: `use FIRSTPRIVATE(${entity.name})` },
          );
        }
        const own = cx.scope.lookup(entity, at);
        emitCopy(
          cx,
          own,
          viewAt(own, frame.capture(addressOf(whole(own.variable, compilation.site(at))))),
          at,
        );
      });
    }
  });
  const at = compilation.site(node.at);
  frame.emit(when(sign('ne', service('threadNumber', at)), copies));
  frame.emit({ kind: 'barrier', closes: 'copy', at });
}

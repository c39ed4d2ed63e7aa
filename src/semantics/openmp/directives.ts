/** Lowers an OpenMP directive and its block. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../syntax/ast.js';
import { reachOfDatum } from '../core/data.js';
import type { Construct, StatementContext } from '../statements/flow.js';
import { defineLabel, emitBody, emitGuarded, lowerBody } from '../statements/statements.js';
import { lowerAtomic } from './atomic.js';
import { membersOf, readSharingClauses } from './clauses.js';
import { checkCritical, checkMaster, checkOrdered, checkWholeTeam } from './nesting.js';
import { lowerRegion } from './parallel.js';
import { lowerWorkSharing } from './work-sharing.js';

export function inside(
  cx: StatementContext,
  name: Construct['name'],
  at: Place,
  details?: Pick<Construct, 'ordered' | 'criticalName'>,
): StatementContext {
  return { ...cx, construct: { name, at, outer: cx.construct, ...details } };
}

export function lowerDirective(cx: StatementContext, node: ast.OmpStatement): void {
  const { frame, compilation } = cx;
  const { reporter } = compilation;
  const at = compilation.site(node.at);
  switch (node.kind) {
    case 'ompParallel':
      return lowerRegion(cx, node, readSharingClauses(cx, node.clauses), (region) =>
        emitBody(region, node.body),
      );
    case 'ompParallelDo':
    case 'ompParallelSections':
    case 'ompParallelWorkshare': {
      // Only LASTPRIVATE needs the inner construct; the region does the rest.
      const listed = readSharingClauses(cx, node.clauses);
      const last = listed.filter(({ clause }) => clause === 'lastprivate');
      const ofRegion = listed.map((item) =>
        item.clause === 'lastprivate'
          ? { entity: item.entity, at: item.at, clause: 'shared' as const }
          : item,
      );
      return lowerRegion(cx, node, ofRegion, (region, chunk) =>
        lowerWorkSharing(region, node, { own: last, all: listed, chunk }),
      );
    }
    case 'ompDo':
    case 'ompSections':
    case 'ompSingle':
    case 'ompWorkshare': {
      reporter.guard(() =>
        checkWholeTeam(cx, node.kind.slice('omp'.length).toUpperCase(), node.at),
      );
      const listed = readSharingClauses(cx, node.clauses);
      return lowerWorkSharing(cx, node, { own: listed, all: listed });
    }
    case 'ompMaster':
      reporter.guard(() => checkMaster(cx, node.at));
      return frame.emit({
        kind: 'master',
        body: lowerBody(inside(cx, 'MASTER', node.at), node.body),
        at,
      });
    case 'ompOrdered':
      reporter.guard(() => checkOrdered(cx, node.at));
      return frame.emit({
        kind: 'ordered',
        body: lowerBody(inside(cx, 'ORDERED', node.at), node.body),
        at,
      });
    case 'ompCritical': {
      const criticalName = node.name?.name ?? '';
      const { criticalNames } = compilation;
      const name = criticalNames.get(criticalName) ?? criticalNames.size;
      criticalNames.set(criticalName, name);
      reporter.guard(() => checkCritical(cx, criticalName, node.at));
      return frame.emit({
        kind: 'critical',
        name,
        body: lowerBody(inside(cx, 'CRITICAL', node.at, { criticalName }), node.body),
        at,
      });
    }
    case 'ompBarrier':
      reporter.guard(() => checkWholeTeam(cx, 'BARRIER', node.at));
      return frame.emit({ kind: 'barrier', at });
    case 'ompAtomic':
      for (const statement of node.body) defineLabel(cx, statement);
      return emitGuarded(cx, () => lowerAtomic(cx, node));
    case 'ompFlush':
      return emitGuarded(cx, () => {
        const spans = membersOf(cx, node.items).map(({ entity, at }) =>
          reachOfDatum(cx, cx.scope.lookup(entity, at), at),
        );
        frame.emit({ kind: 'flush', set: node.items.length === 0 ? 'thread-visible' : spans, at });
      });
  }
}

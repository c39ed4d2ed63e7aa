/** Reads the data-sharing clauses of a directive, and checks them against one another. */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../syntax/ast.js';
import type { Context } from '../core/context.js';
import { describeEntity, isThreadprivate, isVariable, type Entity } from '../core/entities.js';
import { refuse } from '../core/reporter.js';

export interface Member {
  entity: Entity;
  at: Place;
}

/** A variable that a data-sharing clause names. */
export interface Listed extends Member {
  clause: 'private' | 'shared' | 'firstprivate' | 'lastprivate' | 'reduction';
  /** With `lastprivate`: FIRSTPRIVATE names it too. */
  alsoFirst?: true;
  operator?: ast.ReductionOperator;
}

export function findClause<Kind extends ast.Clause['kind']>(
  clauses: readonly ast.Clause[],
  kind: Kind,
): (ast.Clause & { kind: Kind }) | undefined {
  return clauses.find((clause): clause is ast.Clause & { kind: Kind } => clause.kind === kind);
}

/** The variables of a list, with each COMMON block spelt out. Those that are wrong are reported. */
export function membersOf(
  cx: Context,
  items: readonly ast.OmpListItem[],
  allowsProcedures = false,
): Member[] {
  const { unit, compilation } = cx;
  const expand = (item: ast.OmpListItem): Entity[] => {
    if (item.kind === 'commonName') return unit.membersOf(item);
    const entity = unit.entity(item);
    if (allowsProcedures && entity.procedure && entity.dummy) return [];
    if (!isVariable(entity)) {
      refuse('data-scope', item.at, `${item.name} is ${describeEntity(entity)}, not a variable`, {
        help: 'take it out of the list',
      });
    }
    unit.typeOf(entity, item.at);
    return entity.broken ? [] : [entity];
  };
  return items.flatMap((item) =>
    (compilation.reporter.guard(() => expand(item)) ?? []).map((entity) => ({
      entity,
      at: item.at,
    })),
  );
}

export function membersOfClauses(
  cx: Context,
  clauses: readonly ast.Clause[],
  kind: 'copyin' | 'copyprivate',
): Member[] {
  return clauses.flatMap((clause) => (clause.kind === kind ? membersOf(cx, clause.items) : []));
}

export function readSharingClauses(cx: Context, clauses: readonly ast.Clause[]): Listed[] {
  const listed = new Map<Entity, Listed>();
  for (const clause of clauses) {
    if (!('items' in clause)) continue;
    const { kind } = clause;
    if (kind === 'copyin' || kind === 'copyprivate') continue;
    for (const member of membersOf(cx, clause.items, kind === 'shared')) {
      const item: Listed = {
        ...member,
        clause: kind,
        operator: clause.kind === 'reduction' ? clause.operator : undefined,
      };
      cx.compilation.reporter.guard(() =>
        listed.set(item.entity, merge(listed.get(item.entity), item)),
      );
    }
  }
  return [...listed.values()];
}

function merge(earlier: Listed | undefined, item: Listed): Listed {
  const { entity, at, clause } = item;
  if (isThreadprivate(entity)) {
    refuse(
      'data-scope',
      at,
      `${entity.name} is THREADPRIVATE, so it cannot be ${clause.toUpperCase()} too`,
      {
        help: clause === 'firstprivate' ? `use COPYIN(${entity.name})` : 'take it out of the list',
      },
    );
  }
  if (clause !== 'shared' && entity.dimensions?.at(-1)?.upper.kind === 'star') {
    refuse(
      'data-scope',
      at,
      `the size of ${entity.name} is not known, so a thread cannot have a copy of it`,
      {
        help: `declare ${entity.name} with all its bounds`,
      },
    );
  }
  if (!earlier) return item;
  const pair = [earlier.clause, clause];
  if (!earlier.alsoFirst && pair.includes('firstprivate') && pair.includes('lastprivate'))
    return { ...item, clause: 'lastprivate', alsoFirst: true };
  refuse('data-scope', at, `${entity.name} is named twice in the data-sharing clauses`, {
    related: [related(earlier.at, `${earlier.clause.toUpperCase()} here`)],
    help: 'keep one of the two',
  });
}

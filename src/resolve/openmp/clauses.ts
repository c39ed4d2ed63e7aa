/** Reads the data-sharing clauses of a directive, and checks them against one another. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { refuse } from '../../diagnostics/reporter.js';
import type { ListItem, ReductionOperator, Sharing, Variable } from '../../typed/tree.js';
import { typeName, type Base } from '../../typed/types.js';
import { isAssumedSize, isThreadprivate } from '../../typed/variables.js';
import type { Context } from '../core/context.js';
import { describeEntity, isVariable, type Entity } from '../core/entities.js';
import { variableOf } from '../expressions/variables.js';
import { NUMERIC, ORDERED } from '../intrinsics/reference.js';
import { guarded } from '../statements/context.js';

const REDUCED_TYPES: Record<ReductionOperator, readonly Base[]> = {
  '+': NUMERIC,
  '-': NUMERIC,
  '*': NUMERIC,
  max: ORDERED,
  min: ORDERED,
  iand: ['integer'],
  ior: ['integer'],
  ieor: ['integer'],
  and: ['logical'],
  or: ['logical'],
  eqv: ['logical'],
  neqv: ['logical'],
};

export function findClause<Kind extends ast.Clause['kind']>(
  clauses: readonly ast.Clause[],
  kind: Kind,
): (ast.Clause & { kind: Kind }) | undefined {
  return clauses.find((clause): clause is ast.Clause & { kind: Kind } => clause.kind === kind);
}

/** The variables of a list, with each COMMON block spelt out. Those that are wrong are reported. */
export function resolveList(
  cx: Context,
  items: readonly ast.OmpListItem[],
  allowsProcedures = false,
): ListItem[] {
  const { unit } = cx;
  const entitiesOf = (item: ast.OmpListItem): Entity[] => {
    if (item.kind === 'commonName') return unit.membersOf(item);
    const entity = cx.scope.lookup(item);
    if (allowsProcedures && entity.procedure && entity.dummy) return [];
    if (!isVariable(entity)) {
      refuse('data-scope', item.at, `${item.name} is ${describeEntity(entity)}, not a variable`, {
        help: 'take it out of the list',
      });
    }
    unit.typeOf(entity, item.at);
    return [entity];
  };
  const expand = (item: ast.OmpListItem): ListItem[] =>
    entitiesOf(item)
      .filter(({ broken }) => !broken)
      .map((entity) => ({ variable: variableOf(cx, entity, item.at), at: item.at }));
  return items.flatMap((item) => guarded(cx, () => expand(item)) ?? []);
}

export function listsOf(
  cx: Context,
  clauses: readonly ast.Clause[],
  kind: 'copyin' | 'copyprivate',
): ListItem[] {
  return clauses.flatMap((clause) => (clause.kind === kind ? resolveList(cx, clause.items) : []));
}

export function resolveSharingClauses(
  cx: Context,
  clauses: readonly ast.Clause[],
): Map<Variable, Sharing> {
  const listed = new Map<Variable, Sharing>();
  for (const clause of clauses) {
    if (!('items' in clause)) continue;
    const { kind: attribute } = clause;
    if (attribute === 'copyin' || attribute === 'copyprivate') continue;
    for (const item of resolveList(cx, clause.items, attribute === 'shared')) {
      const sharing: Sharing = { ...item, attribute, explicit: true };
      if (clause.kind === 'reduction') sharing.operator = clause.operator;
      guarded(cx, () => {
        checkVariable(sharing);
        listed.set(item.variable, merge(listed.get(item.variable), sharing));
        checkOperator(sharing);
      });
    }
  }
  return listed;
}

function checkVariable({ variable, attribute, at }: Sharing): void {
  const { name } = variable;
  if (isThreadprivate(variable)) {
    const message = `${name} is THREADPRIVATE, so it cannot be ${attribute.toUpperCase()} too`;
    const help = attribute === 'firstprivate' ? `use COPYIN(${name})` : 'take it out of the list';
    refuse('data-scope', at, message, { help });
  }
  if (attribute !== 'shared' && isAssumedSize(variable)) {
    const message = `the size of ${name} is not known, so a thread cannot have a copy of it`;
    refuse('data-scope', at, message, { help: `declare ${name} with all its bounds` });
  }
}

function checkOperator({ variable: { name, type }, operator, at }: Sharing): void {
  const bases = operator && REDUCED_TYPES[operator];
  if (!bases || bases.includes(type.base)) return;
  const spelling = bases[0] === 'logical' ? `.${operator.toUpperCase()}.` : operator.toUpperCase();
  refuse(
    'data-scope',
    at,
    `a REDUCTION with ${spelling} needs ${bases.join(' or ').toUpperCase()}, and ${name} is ${typeName(type)}`,
  );
}

function merge(earlier: Sharing | undefined, item: Sharing): Sharing {
  if (!earlier) return item;
  const pair = [earlier.attribute, item.attribute];
  if (!earlier.alsoFirst && pair.includes('firstprivate') && pair.includes('lastprivate'))
    return { ...item, attribute: 'lastprivate', alsoFirst: true };
  refuse(
    'data-scope',
    item.at,
    `${item.variable.name} is named twice in the data-sharing clauses`,
    {
      related: [related(earlier.at, `${earlier.attribute.toUpperCase()} here`)],
      help: 'keep one of the two',
    },
  );
}

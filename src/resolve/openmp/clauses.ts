/** Reads the data-sharing clauses of a directive, and checks them against one another. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { integerConstant } from '../../typed/constants.js';
import type { Expression, ListItem, MemoryOrder, Sharing, Variable } from '../../typed/tree.js';
import { isAssumedSize, isThreadprivate } from '../../typed/variables.js';
import type { Context } from '../core/context.js';
import { describeEntity, isVariable, type Entity } from '../core/entities.js';
import { resolveDesignator } from '../expressions/designators.js';
import { resolveInteger } from '../expressions/expressions.js';
import { variableOf } from '../expressions/variables.js';
import { guarded, type StatementContext } from '../statements/context.js';
import { resolveReduction } from './reductions.js';

export function findClause<Kind extends ast.Clause['kind']>(
  clauses: readonly ast.Clause[],
  kind: Kind,
): (ast.Clause & { kind: Kind }) | undefined {
  return clauses.find((clause): clause is ast.Clause & { kind: Kind } => clause.kind === kind);
}

export function integerOf(
  cx: Context,
  clauses: readonly ast.Clause[],
  kind: ast.ValueClause['kind'],
): Expression | undefined {
  const clause = findClause(clauses, kind);
  return clause && guarded(cx, () => resolveInteger(cx, clause.value, kind.toUpperCase()));
}

const MEMORY_ORDERS = ['relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst'] as const;

export function memoryOrderOf(clauses: readonly ast.Clause[]): MemoryOrder | undefined {
  return MEMORY_ORDERS.find((order) => findClause(clauses, order));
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
  cx: StatementContext,
  clauses: readonly ast.Clause[],
): Map<Variable, Sharing> {
  const listed = new Map<Variable, Sharing>();
  for (const clause of clauses) {
    for (const item of itemsOf(cx, clause)) {
      guarded(cx, () => {
        checkVariable(item);
        const merged = merge(listed.get(item.variable), item);
        const meaning = 'identifier' in clause && resolveReduction(cx, clause, item);
        listed.set(item.variable, { ...merged, ...meaning });
      });
    }
  }
  return listed;
}

/** Nothing, unless it is a data-sharing clause. */
function itemsOf(cx: Context, clause: ast.Clause): Sharing[] {
  const { kind } = clause;
  if ('identifier' in clause) {
    const written = clause.modifier === 'default' ? undefined : clause.modifier;
    const modifier = kind === 'in_reduction' ? 'joins' : written;
    return clause.items
      .flatMap((node) => guarded(cx, () => reducedItems(cx, node)) ?? [])
      .map((item) => ({
        ...item,
        attribute: 'reduction',
        explicit: true,
        ...(modifier && { modifier }),
      }));
  }
  if (clause.kind === 'linear') {
    const step = guarded(cx, () =>
      clause.step
        ? resolveInteger(cx, clause.step, 'the step of LINEAR')
        : integerConstant(1, clause.at),
    );
    const linear = { attribute: 'lastprivate', alsoFirst: true, explicit: true, step } as const;
    return resolveList(cx, clause.items).map((item) => ({ ...item, ...linear }));
  }
  if (kind !== 'shared' && kind !== 'private' && kind !== 'firstprivate' && kind !== 'lastprivate')
    return [];
  const items = resolveList(cx, clause.items, kind === 'shared');
  return items.map((item) => ({ ...item, attribute: kind, explicit: true }));
}

function reducedItems(
  cx: Context,
  node: ast.OmpLocator,
): Pick<Sharing, 'variable' | 'section' | 'at'>[] {
  if (node.kind === 'name' || node.kind === 'commonName') return resolveList(cx, [node]);
  const section = resolveDesignator(cx, node);
  if (!section?.path.every(({ kind }) => kind === 'subscripts'))
    invalid(node.at, 'REDUCTION takes variables, array elements and array sections');
  return [{ variable: section.variable, section, at: node.at }];
}

function checkVariable({ variable, attribute, step, at }: Sharing): void {
  const { name, type, dimensions, indirection } = variable;
  if (step && (type.base !== 'integer' || dimensions.length > 0 || indirection))
    refuse('data-scope', at, `${name} is LINEAR, so it must be an INTEGER scalar`);
  if (variable.address && attribute !== 'shared') {
    const message = `${name} lies where its Cray pointer says, so it cannot be ${attribute.toUpperCase()}`;
    refuse('data-scope', at, message, { help: 'name the pointer instead' });
  }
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

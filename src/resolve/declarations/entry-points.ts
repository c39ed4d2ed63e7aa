/** Finds the ways into a subprogram, and makes them known to the whole program. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, SourceError } from '../../diagnostics/reporter.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Dummy, Procedure, Variable } from '../../typed/tree.js';
import { CHARACTER, INTEGER } from '../../typed/types.js';
import { extentOf } from '../../typed/variables.js';
import type { Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import type { EntryPoint } from '../core/scope.js';
import { draftOf, elementBytes } from '../expressions/variables.js';
import { readDeclarations } from './specifications.js';

type Heading = Pick<ast.EntryStatement, 'name' | 'dummies' | 'result' | 'bind'>;

export function declareEntryPoints(cx: Context): void {
  const { syntax } = cx.unit;
  const { reporter } = cx.resolution;
  const isSubprogram = syntax.kind === 'subroutine' || syntax.kind === 'function';
  const declare = (heading: Heading) => publish(cx, createEntryPoint(cx, heading), heading);
  if (isSubprogram && syntax.name) declare({ ...syntax, name: syntax.name });
  for (const statement of syntax.body) {
    if (statement.kind !== 'entry') continue;
    if (isSubprogram) declare(statement);
    else reporter.report('syntax', statement.at, 'ENTRY may only be in a SUBROUTINE or FUNCTION');
  }
}

function newDummy({ name, at }: ast.Name): Dummy {
  const use = { used: false, accessed: false };
  const hazards = { mayOverrun: false, mayBeAbsent: false, mayBeOutside: false };
  return { name, isProcedure: false, rank: 0, assumesLength: false, ...use, ...hazards, at };
}

export function createEntryPoint(cx: Context, heading: Heading): EntryPoint {
  const { resolution, unit } = cx;
  const { reporter } = resolution;
  const { name, at } = heading.name;
  const dummies = new Map<Entity, Dummy>();
  for (const dummy of heading.dummies) {
    if (dummy.kind === 'star') continue;
    const entity = unit.declare(dummy);
    if (dummies.has(entity) || dummy.name === name)
      reporter.report('syntax', dummy.at, `${dummy.name} appears twice in the heading of ${name}`);
    dummies.set(entity, (entity.dummy ??= newDummy(dummy)));
  }
  const procedure: Procedure = {
    kind: 'procedure',
    name,
    unit: unit.tree,
    dummies: [...dummies.values()],
    alternateReturns: heading.dummies.filter(({ kind }) => kind === 'star').length,
    ...(unit.syntax.elemental && { elemental: true }),
    at,
  };
  let isDescribed = false;
  const describe = (): Procedure => {
    if (!isDescribed) {
      isDescribed = true;
      readDeclarations(cx);
      resolution.within(unit, () => describeEntryPoint(cx, entry));
    }
    return procedure;
  };
  const entry: EntryPoint = { procedure, scope: unit, dummies: [...dummies.keys()], describe };
  if (unit.syntax.kind === 'function') {
    entry.result = unit.declare(heading.result ?? heading.name);
    entry.result.isResult = true;
  }
  unit.entryPoints.push(entry);
  unit.tree.procedures.push(procedure);
  return entry;
}

/** An external procedure is known everywhere, and any other one where its host's names are. */
function publish({ resolution, unit }: Context, entry: EntryPoint, heading: Heading): void {
  const { name, at } = entry.procedure;
  const host = unit.host?.local;
  const earlier = host ? host.entities.get(name) : resolution.entryPoints.get(name)?.procedure;
  if (earlier) {
    return resolution.reporter.report('syntax', at, `${name} is defined twice`, {
      related: [related(earlier.at, 'first defined here')],
    });
  }
  const label = bindingLabelOf(heading);
  if (label) resolution.bindingLabels.set(label, entry);
  if (!host) return void resolution.entryPoints.set(name, entry);
  Object.assign(host.declare(heading.name), {
    procedure: 'external',
    interface: entry,
    interfaceKind: 'definition',
  } satisfies Partial<Entity>);
}

export function bindingLabelOf({ name, bind }: Pick<Heading, 'name' | 'bind'>): string | undefined {
  if (!bind) return undefined;
  return bind.name?.kind === 'character' ? bind.name.value.trim() : name.name.toLowerCase();
}

/** Tells the callers of the unit's procedures what their dummy arguments and results are. */
export function describeEntryPoints(cx: Context): void {
  for (const entry of cx.unit.entryPoints) describeEntryPoint(cx, entry);
}

/** It is written for scalars, and is called for each element of an array. */
function checkElemental({ procedure, dummies, result }: EntryPoint): void {
  const wrong = [...dummies, ...(result ? [result] : [])].find(
    ({ dimensions, indirection }) => dimensions ?? indirection,
  );
  if (!wrong) return;
  procedure.elemental = undefined;
  const is = wrong.dimensions
    ? 'an array'
    : wrong.indirection === 'pointer'
      ? 'a POINTER'
      : 'ALLOCATABLE';
  invalid(
    wrong.at,
    `${procedure.name} is ELEMENTAL, so ${wrong.name} cannot be ${is}`,
    'write it for one element, or leave out ELEMENTAL',
  );
}

/** Types and ranks come first, since a bound may refer to a procedure that is being described. */
function describeEntryPoint(cx: Context, entry: EntryPoint): void {
  const { procedure, dummies, result } = entry;
  const { unit } = cx;
  dummies.forEach((entity, i) => {
    const declared = unit.knownType(entity);
    const { dimensions = [], indirection, optional, byValue, intent, at } = entity;
    const assumesShape = !indirection && dimensions.at(0)?.upper.kind === 'colon';
    Object.assign(procedure.dummies[i], {
      isProcedure: entity.procedure !== undefined,
      type: declared?.type,
      polymorphic: declared?.polymorphic,
      rank: dimensions.length,
      assumesLength: declared?.length?.kind === 'star',
      assumesShape: assumesShape || undefined,
      ...{ indirection, optional, byValue, intent, at },
    } satisfies Partial<Dummy>);
  });
  if (result) {
    const { type = INTEGER, polymorphic, length } = unit.knownType(result) ?? {};
    const shape = result.dimensions?.map(() => undefined) ?? SCALAR;
    const known = (procedure.result ??= { type, shape });
    Object.assign(known, { type, shape, polymorphic, indirection: result.indirection });
    if (length?.kind === 'star') known.assumesLength = true;
    const draft = type === CHARACTER || result.dimensions ? quietDraft(cx, result) : undefined;
    if (draft && type === CHARACTER) known.length = elementBytes(draft);
    if (draft && result.dimensions) known.shape = draft.dimensions.map(extentOf);
  }
  dummies.forEach((entity, i) => {
    const dummy = procedure.dummies[i];
    if (!dummy.indirection && !dummy.polymorphic) dummy.size = quietDraft(cx, entity)?.size;
  });
  if (procedure.elemental) checkElemental(entry);
}

/** A mistake in the declaration is reported where the entity is used, if it is. */
function quietDraft(cx: Context, entity: Entity): Variable | undefined {
  if (entity.broken || !cx.unit.knownType(entity)) return undefined;
  try {
    return draftOf(cx, entity);
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

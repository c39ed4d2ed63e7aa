/** Finds the ways into a subprogram, and makes them known to the whole program. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { SourceError } from '../../diagnostics/reporter.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Dummy, Procedure, Variable } from '../../typed/tree.js';
import { CHARACTER, INTEGER } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { mayBeProcedure, type Entity } from '../core/entities.js';
import type { EntryPoint } from '../core/scope.js';
import { isDeclaration, isSubstringOfName, visitNodes, type Node } from '../core/syntax-walk.js';
import { entryPointOf } from '../expressions/procedure-names.js';
import { draftOf } from '../expressions/variables.js';

type Heading = Pick<ast.EntryStatement, 'name' | 'dummies' | 'result'>;

export function declareEntryPoints(cx: Context): void {
  const { syntax } = cx.unit;
  const { reporter } = cx.resolution;
  const isSubprogram = syntax.kind === 'subroutine' || syntax.kind === 'function';
  if (isSubprogram && syntax.name) declareEntryPoint(cx, { ...syntax, name: syntax.name });
  for (const statement of syntax.body) {
    if (statement.kind !== 'entry') continue;
    if (isSubprogram) declareEntryPoint(cx, statement);
    else reporter.report('syntax', statement.at, 'ENTRY may only be in a SUBROUTINE or FUNCTION');
  }
}

function newDummy({ name, at }: ast.Name): Dummy {
  const use = { used: false, accessed: false };
  const hazards = { mayOverrun: false, mayBeAbsent: false, mayBeOutside: false };
  return { name, isProcedure: false, rank: 0, assumesLength: false, ...use, ...hazards, at };
}

function declareEntryPoint({ resolution, unit }: Context, heading: Heading): void {
  const { reporter, entryPoints } = resolution;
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
    at,
  };
  const entry: EntryPoint = { procedure, scope: unit, dummies: [...dummies.keys()] };
  if (unit.syntax.kind === 'function') {
    entry.result = unit.declare(heading.result ?? heading.name);
    entry.result.isResult = true;
  }
  unit.entryPoints.push(entry);
  unit.tree.procedures.push(procedure);
  const earlier = entryPoints.get(name)?.procedure;
  if (!earlier) return void entryPoints.set(name, entry);
  reporter.report('syntax', at, `${name} is defined twice`, {
    related: [related(earlier.at, 'first defined here')],
  });
}

/** A name that is called anywhere in the unit is a procedure everywhere in it. */
export function findCalledNames(cx: Context): void {
  const { unit } = cx;
  function visit(node: Node): boolean {
    if (node.kind === 'assignment' && node.target.kind === 'apply') {
      visitNodes([node.target.arguments, node.value], visit);
      return false;
    }
    if (node.kind !== 'call' && (node.kind !== 'apply' || isSubstringOfName(node)))
      return node.kind !== 'name' && !isDeclaration(node);
    const entity = unit.lookup(node.name);
    const usage = node.kind === 'call' ? 'subroutine' : 'function';
    const isCalled = mayBeProcedure(entity) && (entity.dummy ?? entryPointOf(cx, entity, usage));
    if (isCalled && !entity.isResult) entity.procedure ??= 'called';
    return true;
  }
  visitNodes(unit.syntax.body, visit);
}

/** Tells the callers of the unit's procedures what their dummy arguments and results are. */
export function describeEntryPoints(cx: Context): void {
  const { unit } = cx;
  for (const { procedure, dummies, result } of unit.entryPoints) {
    dummies.forEach((entity, i) => {
      const declared = unit.knownType(entity);
      Object.assign(procedure.dummies[i], {
        isProcedure: entity.procedure !== undefined,
        type: declared?.type,
        rank: entity.dimensions?.length ?? 0,
        assumesLength: declared?.length?.kind === 'star',
        size: quietDraft(cx, entity)?.size,
        at: entity.at,
      } satisfies Partial<Dummy>);
    });
    if (!result) continue;
    const type = unit.knownType(result)?.type ?? INTEGER;
    const length = type === CHARACTER ? quietDraft(cx, result)?.size : undefined;
    procedure.result = { type, length, shape: SCALAR };
    if (unit.knownType(result)?.length?.kind === 'star') procedure.result.assumesLength = true;
  }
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

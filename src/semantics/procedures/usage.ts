/**
 * Finds out what the whole program does with each dummy argument, so that a call passes only what
 * is needed and a procedure checks only what can go wrong.
 */

import type * as ast from '../../syntax/ast.js';
import type { Compilation } from '../core/compilation.js';
import type { DummyUse, Entity, Unit } from '../core/entities.js';
import { isDeclaration, visitNodes, type Node } from '../core/syntax-walk.js';
import type { UnitContext } from '../expressions/constants.js';
import { isSubstringOfName } from '../expressions/designators.js';
import { mayBeProcedure, userEntry } from './resolve.js';

/** A dummy argument is passed on, as it is, to another. */
interface Passing {
  from: DummyUse;
  to: DummyUse;
}

export function analyzeUsage(compilation: Compilation, units: readonly Unit[]): void {
  const passings: Passing[] = [];
  const uses: DummyUse[] = [];
  for (const unit of units) {
    scanUnit({ compilation, unit }, passings);
    const appearances = new Map<Entity, number>();
    for (const entity of unit.entries.flatMap(({ dummies }) => dummies))
      appearances.set(entity, (appearances.get(entity) ?? 0) + 1);
    for (const [entity, count] of appearances) {
      const use = entity.dummy!;
      use.accessed = use.used && !entity.procedure;
      use.needsLimit =
        compilation.options.boundsChecks &&
        !entity.procedure &&
        (use.needsLimit || (use.used && mayOutgrowActual(unit, entity)));
      use.mayBeAbsent ||= count < unit.entries.length;
      uses.push(use);
    }
  }
  const backwards = passings.map(({ from, to }) => ({ from: to, to: from }));
  spread('accessed', uses, backwards);
  spread('needsLimit', uses, backwards);
  spread('mayBeAbsent', uses, passings);
}

/** An array, or a string that has a length of its own. */
function mayOutgrowActual(unit: Unit, entity: Entity): boolean {
  const length = unit.knownType(entity)?.length;
  const isShort =
    !length || length.kind === 'star' || (length.kind === 'integer' && length.digits === '1');
  return entity.dimensions !== undefined || !isShort;
}

function spread(property: keyof DummyUse, uses: DummyUse[], edges: Passing[]): void {
  const successors = new Map<DummyUse, DummyUse[]>(uses.map((use) => [use, []]));
  for (const { from, to } of edges) successors.get(from)?.push(to);
  const reached = new Set(uses.filter((use) => use[property]));
  for (const use of reached) {
    use[property] = true;
    for (const next of successors.get(use) ?? []) reached.add(next);
  }
}

function scanUnit(cx: UnitContext, passings: Passing[]): void {
  const { unit } = cx;
  const dummyNamed = (node: Node) =>
    node.kind === 'name' ? unit.entities.get(node.name)?.dummy : undefined;

  function scanCall(node: ast.Call | ast.Application): void {
    const entity = unit.entity(node.name);
    const entry = userEntry(cx, entity, node.kind === 'call' ? 'subroutine' : 'function');
    const isIndirect = entity.dummy !== undefined;
    if ((entry || isIndirect) && !entity.isResult) entity.procedure ??= 'called';
    const actuals = node.arguments.filter(({ kind }) => kind !== 'alternateReturn');
    const { indirectArities } = cx.compilation;
    if (isIndirect && !indirectArities.includes(actuals.length))
      indirectArities.push(actuals.length);
    actuals.forEach((argument, i) => {
      const actual = argument.kind === 'passed' ? argument.value : argument;
      const from = dummyNamed(actual);
      const to = entry?.dummies.at(i)?.dummy;
      if (from && isIndirect) from.needsLimit = true;
      if (from && to) passings.push({ from, to });
      else visitNodes(actual, visit);
    });
    for (const { dummy } of entry?.dummies.slice(actuals.length) ?? []) dummy!.mayBeAbsent = true;
  }

  function visit(node: Node): boolean {
    const dummy = dummyNamed(node);
    if (dummy) dummy.used = true;
    if (node.kind === 'assignment' && node.target.kind === 'apply') {
      visitNodes([node.target.name, node.target.arguments, node.value], visit);
      return false;
    }
    const isCall = node.kind === 'call' || (node.kind === 'apply' && !isSubstringOfName(node));
    if (!isCall || !mayBeProcedure(unit.entity(node.name))) return true;
    scanCall(node);
    return false;
  }

  visitNodes(
    unit.syntax.body.filter((statement) => !isDeclaration(statement)),
    visit,
  );
  for (const entity of [...unit.entities.values()])
    visitNodes([entity.dimensions, entity.declared?.length, entity.namelist], visit);
  for (const { length } of unit.implicitTypes.values()) visitNodes(length, visit);
}

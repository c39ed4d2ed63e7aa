/** The rules of PURE: such a procedure changes nothing but its own variables and its arguments. */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import type { Designator, Statement, Variable } from '../../typed/tree.js';
import { PROCEDURE } from '../../typed/types.js';
import { visitStatements } from '../../typed/walk.js';
import type { CallSite, Context } from '../core/context.js';
import { isVariable } from '../core/entities.js';
import type { UnitScope } from '../core/scope.js';

function refuse(unit: UnitScope, at: Place, problem: string, help?: string): void {
  const { name, syntax, reporter } = unit;
  const [attribute, remedy] = syntax.pure
    ? ['PURE', 'leave out PURE']
    : ['ELEMENTAL', 'write IMPURE ELEMENTAL'];
  reporter.report('syntax', at, `${name} is ${attribute}, so ${problem}`, {
    related: [related(syntax.at, `it is declared ${attribute} here`)],
    help: help ? `${help}, or ${remedy}` : remedy,
  });
}

/** For a unit whose statements are resolved. */
export function checkPurity({ unit }: Context): void {
  if (!unit.tree.isPure || unit.syntax.damage) return;
  checkDeclarations(unit);
  visitStatements(unit.tree.body, (statement) => {
    checkStatement(unit, statement);
    return true;
  });
}

function checkDeclarations(unit: UnitScope): void {
  const isFunction = unit.syntax.kind === 'function';
  for (const entity of unit.entities.values()) {
    const { name, dummy, intent, byValue, indirection, declared, saved, broken, at } = entity;
    if (broken || !isVariable(entity) || declared?.type === PROCEDURE) continue;
    if (saved)
      refuse(
        unit,
        at,
        `${name} cannot be saved or given an initial value`,
        'assign it in a statement',
      );
    if (!dummy || byValue || indirection === 'pointer') continue;
    if (isFunction && intent !== 'IN')
      refuse(unit, at, `its argument ${name} must be INTENT(IN)`, 'declare it so');
    else if (!intent) refuse(unit, at, `its argument ${name} needs an INTENT`, 'declare one');
  }
}

function checkStatement(unit: UnitScope, statement: Statement): void {
  for (const { variable, at } of changedBy(statement)) {
    if (isOwn(unit, variable)) continue;
    refuse(
      unit,
      at,
      `it cannot change ${variable.name}, which is not its own`,
      'pass it as an argument',
    );
  }
  if (statement.kind === 'stop') refuse(unit, statement.at, 'it cannot STOP', 'use ERROR STOP');
  else if (
    statement.kind === 'io' &&
    !statement.specifiers.some(({ kind }) => kind === 'internalFile')
  )
    refuse(unit, statement.at, 'its only files are internal ones');
  else if (statement.kind === 'intrinsic' && statement.name.startsWith('RANDOM_'))
    refuse(unit, statement.at, `it cannot call ${statement.name}`);
}

function isOwn({ variables }: UnitScope, variable: Variable): boolean {
  if (variable.placement?.block.common !== undefined) return false;
  return !variable.isGlobal || variable.isResult === true || variables.includes(variable);
}

function changedBy(statement: Statement): Designator[] {
  if (statement.kind === 'assignment') return [statement.target];
  if (statement.kind === 'pointerAssignment') return [statement.pointer];
  if (statement.kind === 'do') return [statement.control.variable];
  if (statement.kind === 'allocate') return statement.objects.map(({ object }) => object);
  return statement.kind === 'deallocate' ? statement.objects : [];
}

export function checkPureCall({ caller, call: { callee }, explicit, at }: CallSite): void {
  if (!caller.tree.isPure || explicit?.unit.isPure) return;
  if (explicit)
    refuse(
      caller,
      at,
      `it cannot call ${explicit.name}, which is not PURE`,
      `make ${explicit.name} PURE`,
    );
  else if (callee.kind === 'procedure')
    refuse(
      caller,
      at,
      `it cannot call ${callee.name} without an interface`,
      `put ${callee.name} in a module`,
    );
}
